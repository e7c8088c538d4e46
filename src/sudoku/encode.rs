//! Candidates to clauses, and a model back to digits.
//!
//! Each open candidate is a variable: "this cell holds this digit". Three rules use them:
//!
//! 1. Each cell holds exactly one digit.
//! 2. Each house holds each digit exactly once.
//! 3. In a pair, twin cells do not hold the same digit.
//!
//! Half of rules 1 and 2 would do in logic. Stating them in full lets unit propagation find both
//! naked and hidden singles, and that saves far more search than the clauses cost.

use super::candidates::Candidates;
use super::guess::Guess;
use super::houses::{Houses, Kind};
use super::search::{Failure, within_limit};
use super::{BLANK, Digit, Puzzle};
use crate::sat::{Lit, Model, PAIRWISE_UP_TO, Sink, at_most_one, exactly_one};

/// With this few variables the search is short, and "at least once" clauses for digits with more
/// than a few places cost more to load than they save. The other clauses imply them.
const TIGHT_FORMULA: usize = 300;
const FEW_PLACES: usize = 4;

/// The variable of each open candidate.
pub struct Encoding {
    settled: Vec<Digit>,
    /// The candidates of all cells, cell by cell.
    choices: Vec<(Digit, Lit)>,
    /// Where each cell's candidates start in `choices`, and where the last ones end.
    starts: Vec<usize>,
}

impl Encoding {
    /// Writes the whole formula, with no deduction: every candidate, and the givens as units.
    pub fn complete(puzzle: &Puzzle, sink: &mut impl Sink) -> Result<Self, Failure> {
        let candidates = within_limit(Candidates::all(puzzle.shape))?;
        let encoding = Self::new(puzzle, &candidates, &Guess::Cautious, sink);
        sink.section(|| "the givens".into());
        for cell in puzzle.clues() {
            sink.add(encoding.lit(cell, puzzle.givens[cell]).as_slice());
        }
        Ok(encoding)
    }

    /// Writes the rules over `candidates`, which must already respect every settled cell.
    pub(super) fn new(
        puzzle: &Puzzle,
        candidates: &Candidates,
        guess: &Guess,
        sink: &mut impl Sink,
    ) -> Self {
        let encoding = Self::number(puzzle, candidates, guess, sink);
        encoding.cell_rule(candidates, sink);
        let is_tight = matches!(guess, Guess::Bold) && encoding.choices.len() <= TIGHT_FORMULA;
        encoding.house_rule(puzzle, if is_tight { FEW_PLACES } else { usize::MAX }, sink);
        encoding.pair_rule(puzzle, sink);
        encoding
    }

    fn number(
        puzzle: &Puzzle,
        candidates: &Candidates,
        guess: &Guess,
        sink: &mut impl Sink,
    ) -> Self {
        let mut choices = Vec::with_capacity(candidates.total());
        let mut starts = Vec::with_capacity(puzzle.givens.len() + 1);
        for cell in 0..puzzle.givens.len() {
            starts.push(choices.len());
            for digit in candidates.digits(cell) {
                let lit = sink.guessed_lit(guess.places(cell, digit));
                sink.describe(lit, || format!("{} holds {digit}", puzzle.shape.name(cell)));
                choices.push((digit, lit));
            }
        }
        starts.push(choices.len());
        Self { settled: candidates.settled.clone(), choices, starts }
    }

    fn cell_rule(&self, candidates: &Candidates, sink: &mut impl Sink) {
        sink.section(|| "each cell holds exactly one digit".into());
        let mut lits = Vec::new();
        for cell in candidates.open_cells() {
            lits.clear();
            lits.extend(self.choices(cell).iter().map(|choice| choice.1));
            exactly_one(sink, &lits);
        }
    }

    /// "At least once" is left out for a digit with more than `most_places` in the house.
    fn house_rule(&self, puzzle: &Puzzle, most_places: usize, sink: &mut impl Sink) {
        let (houses, side) = (Houses::of(puzzle.shape), puzzle.shape.side());
        // For each digit, its open places in the house at hand.
        let mut lits: Vec<Vec<Lit>> = vec![Vec::new(); side + 1];
        let mut cells: Vec<Vec<usize>> = vec![Vec::new(); side + 1];
        for house in 0..houses.count() {
            sink.section(|| format!("{} holds each digit exactly once", houses.name(house)));
            for cell in houses.cells(house) {
                for &(digit, lit) in self.choices(cell) {
                    lits[usize::from(digit)].push(lit);
                    cells[usize::from(digit)].push(cell);
                }
            }
            let is_box = houses.kind(house) == Kind::Box;
            for (lits, cells) in lits.iter_mut().zip(&mut cells).filter(|d| !d.0.is_empty()) {
                if lits.len() <= most_places {
                    sink.add(lits);
                }
                if is_box && lits.len() <= PAIRWISE_UP_TO {
                    at_most_one_in_box(sink, lits, cells, &houses);
                } else {
                    at_most_one(sink, lits);
                }
                lits.clear();
                cells.clear();
            }
        }
    }

    fn pair_rule(&self, puzzle: &Puzzle, sink: &mut impl Sink) {
        sink.section(|| "no cell holds the same digit in both grids".into());
        for cell in puzzle.shape.area()..puzzle.givens.len() {
            let Some(twin) = puzzle.twin(cell) else { continue };
            for &(digit, lit) in self.choices(cell) {
                if let Some(other) = self.lit(twin, digit) {
                    sink.add(&[!lit, !other]);
                }
            }
        }
    }

    fn choices(&self, cell: usize) -> &[(Digit, Lit)] {
        &self.choices[self.starts[cell]..self.starts[cell + 1]]
    }

    /// The variable for `digit` in `cell`, if that is an open candidate.
    pub(super) fn lit(&self, cell: usize, digit: Digit) -> Option<Lit> {
        let choices = self.choices(cell);
        choices.binary_search_by_key(&digit, |choice| choice.0).ok().map(|at| choices[at].1)
    }

    pub fn decode(&self, model: &Model) -> Vec<Digit> {
        let chosen = |cell: usize| self.choices(cell).iter().find(|choice| model.holds(choice.1));
        let digit = |cell: usize| chosen(cell).map_or(self.settled[cell], |choice| choice.0);
        (0..self.settled.len()).map(digit).collect()
    }

    /// The clause that says "anything but `solution`".
    pub fn exclusion(&self, solution: &[Digit]) -> Vec<Lit> {
        let open = (0..solution.len()).filter(|&cell| self.settled[cell] == BLANK);
        open.filter_map(|cell| self.lit(cell, solution[cell])).map(|lit| !lit).collect()
    }
}

/// Pair by pair, leaving out the pairs that a row or a column has already forbidden.
fn at_most_one_in_box(sink: &mut impl Sink, lits: &[Lit], cells: &[usize], houses: &Houses) {
    for second in 1..lits.len() {
        for first in (0..second).filter(|&i| !houses.share_a_line(cells[i], cells[second])) {
            sink.add(&[!lits[first], !lits[second]]);
        }
    }
}
