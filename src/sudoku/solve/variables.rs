//! The variables of a grid's formula, each of which says "this cell holds this digit".
//!
//! A *candidate* is a digit that a cell may hold. Only *open* candidates get a variable: those that
//! presolving (deduction before the solver runs) has neither placed nor ruled out. Encoders need
//! not know which those are: they ask for a `Fact`, which is a literal or a constant, and clauses
//! with constants simplify as they are written.

use super::candidates::Candidates;
use crate::sat::{Fact, Lit, Model, Sink};
use crate::sudoku::{BLANK, Digit, DigitSet, Shape};

#[derive(Debug)]
pub struct Variables {
    settled: Vec<Digit>,
    /// The candidates of all cells, cell by cell.
    choices: Vec<(Digit, Lit)>,
    /// Where each cell's candidates start in `choices`, and where the last ones end.
    starts: Vec<usize>,
}

impl Variables {
    /// `phase` says whether the solver first tries a digit in a cell, or first rules it out.
    pub fn new(
        shape: Shape,
        candidates: &Candidates,
        phase: impl Fn(usize, Digit) -> bool,
        sink: &mut impl Sink,
    ) -> Self {
        let mut choices = Vec::with_capacity(candidates.total());
        let mut starts = Vec::with_capacity(shape.cells() + 1);
        for cell in 0..shape.cells() {
            starts.push(choices.len());
            for digit in candidates.digits(cell) {
                let lit = sink.lit_with_phase(phase(cell, digit));
                sink.describe(lit, || format!("{} holds {digit}", shape.name(cell)));
                choices.push((digit, lit));
            }
        }
        starts.push(choices.len());
        Self { settled: candidates.settled.clone(), choices, starts }
    }

    pub fn count(&self) -> usize {
        self.choices.len()
    }

    /// The open candidates of `cell`, lowest first. A settled cell has none.
    pub fn choices(&self, cell: usize) -> &[(Digit, Lit)] {
        &self.choices[self.starts[cell]..self.starts[cell + 1]]
    }

    /// The variable for `digit` in `cell`, if that is an open candidate.
    pub fn lit(&self, cell: usize, digit: Digit) -> Option<Lit> {
        let choices = self.choices(cell);
        let place = choices.binary_search_by_key(&digit, |&(digit, _)| digit).ok()?;
        let (_, lit) = choices[place];
        Some(lit)
    }

    /// The fact that `cell` holds `digit`, whether the cell is open or settled.
    pub fn holds(&self, cell: usize, digit: Digit) -> Fact {
        match self.lit(cell, digit) {
            Some(lit) => Fact::Open(lit),
            None => Fact::Known(self.settled[cell] == digit),
        }
    }

    /// The digits that `cell` may hold, whether it is open or settled. The side is at most 64.
    pub fn possible(&self, cell: usize) -> DigitSet {
        match self.settled[cell] {
            BLANK => self.choices(cell).iter().map(|&(digit, _)| digit).collect(),
            digit => DigitSet::only(digit),
        }
    }

    /// Each open cell gets the digit whose variable `model` makes true.
    pub fn decode(&self, model: &Model) -> Vec<Digit> {
        let mut digits = self.settled.clone();
        for (cell, decoded) in digits.iter_mut().enumerate() {
            for &(digit, lit) in self.choices(cell) {
                if model.holds(lit) {
                    *decoded = digit;
                    break;
                }
            }
        }
        digits
    }

    /// The clause that says "anything but `solution`".
    pub fn blocking_clause(&self, solution: &[Digit]) -> Vec<Lit> {
        let mut clause = Vec::new();
        for (cell, &digit) in solution.iter().enumerate() {
            if let Some(lit) = self.lit(cell, digit) {
                clause.push(!lit);
            }
        }
        clause
    }
}
