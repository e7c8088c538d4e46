//! The variables of a grid's formula, one for each open candidate: "this cell holds this digit".
//!
//! A candidate that presolving has settled or struck gets no variable, which keeps the formula
//! small. Encoders need not know which those are: they ask for a [`Fact`], which is a literal or a
//! constant, and clauses with constants simplify as they are written.

use super::candidates::Candidates;
use crate::sat::{Fact, Lit, Model, Sink};
use crate::sudoku::{BLANK, Digit, DigitSet, Shape};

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
        choices.binary_search_by_key(&digit, |choice| choice.0).ok().map(|at| choices[at].1)
    }

    /// The fact that `cell` holds `digit`, whether the cell is open or settled.
    pub fn holds(&self, cell: usize, digit: Digit) -> Fact {
        self.lit(cell, digit).map_or(Fact::Known(self.settled[cell] == digit), Fact::Open)
    }

    /// The digits that `cell` may hold, whether it is open or settled. The side is at most 64.
    pub fn possible(&self, cell: usize) -> DigitSet {
        match self.settled[cell] {
            BLANK => self.choices(cell).iter().map(|choice| choice.0).collect(),
            digit => DigitSet::only(digit),
        }
    }

    pub fn decode(&self, model: &Model) -> Vec<Digit> {
        let chosen = |cell: usize| self.choices(cell).iter().find(|choice| model.holds(choice.1));
        let digit = |cell: usize| chosen(cell).map_or(self.settled[cell], |choice| choice.0);
        (0..self.settled.len()).map(digit).collect()
    }

    /// The clause that says "anything but `solution`".
    pub fn blocking_clause(&self, solution: &[Digit]) -> Vec<Lit> {
        let open = (0..solution.len()).filter(|&cell| self.settled[cell] == BLANK);
        open.filter_map(|cell| self.lit(cell, solution[cell])).map(|lit| !lit).collect()
    }
}
