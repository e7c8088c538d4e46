//! Solving as a person does, one deduction at a time, for ratings and hints.
//!
//! This never answers a puzzle. It starts from a solution that has been proved unique and checked,
//! looks for the easiest deduction toward it, and checks each deduction against that solution.
//!
//! Deductions come in three kinds, the easiest first: [`singles`], [`patterns`] and [`chains`]. A
//! *candidate* is a digit that a cell may still hold. A *house* is a row, a column, a box or any
//! other group of cells that holds every digit once.

mod chains;
mod deduction;
mod patterns;
mod pencil_grid;
mod rating;
mod singles;
mod technique;
#[cfg(test)]
mod tests;

pub use deduction::{Action, Deduction};
use pencil_grid::PencilGrid;
pub use rating::{Rating, grade_of};
pub use technique::Technique;

use super::{BLANK, Digit, DigitSet, GridError, Puzzle, Symbols};
use crate::grade::Grade;
use crate::sat::Limit;

/// The deductions that solve a puzzle, each the easiest that there is at the time.
#[derive(Clone)]
pub struct Steps<'a> {
    board: PencilGrid<'a>,
    solution: &'a [Digit],
    limit: Limit,
    /// The hardest technique of the steps so far.
    pub hardest: Option<Technique>,
}

impl<'a> Steps<'a> {
    /// With `symbols`, each deduction comes with its reason in words.
    pub fn new(
        puzzle: &'a Puzzle,
        solution: &'a [Digit],
        symbols: Option<Symbols>,
        limit: Limit,
    ) -> Result<Self, GridError> {
        if puzzle.shape().side() > DigitSet::LARGEST_DIGIT {
            return Err(GridError::TooLargeToRate);
        }
        Ok(Self { board: PencilGrid::new(puzzle, symbols), solution, limit, hardest: None })
    }

    pub fn all_deductions(self) -> Result<Vec<Deduction>, GridError> {
        self.collect()
    }

    /// The deductions up to and including the first that places a digit.
    pub fn hint(self) -> Result<Vec<Deduction>, GridError> {
        let mut deductions = Vec::new();
        for deduction in self {
            let deduction = deduction?;
            let places_a_digit = deduction.action == Action::Place;
            deductions.push(deduction);
            if places_a_digit {
                break;
            }
        }
        Ok(deductions)
    }

    pub fn rating(self) -> Result<Rating, GridError> {
        let mut techniques = Vec::new();
        for deduction in self {
            techniques.push(deduction?.technique);
        }
        Ok(Rating::of(&techniques))
    }

    /// The grade alone, which is far quicker: a puzzle is `Expert` as soon as it needs a chain.
    pub fn grade(mut self) -> Result<Grade, GridError> {
        let hardest_pattern = Technique::Fish(4);
        if !self.finishes_with(hardest_pattern)? {
            return Ok(Grade::Expert);
        }
        Ok(grade_of(self.hardest.map_or(0.0, Technique::difficulty)))
    }

    /// Takes steps for as long as none is harder than `ceiling`, and says whether they fill the grid.
    pub fn finishes_with(&mut self, ceiling: Technique) -> Result<bool, GridError> {
        while !self.board.is_solved() {
            if self.step(ceiling)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn open_cells(&self) -> impl Iterator<Item = usize> {
        (0..self.solution.len()).filter(|&cell| self.board.placed[cell] == BLANK)
    }

    /// Fills a cell from the solution, as if it had been given.
    pub fn reveal(&mut self, cell: usize) {
        if self.board.placed[cell] == BLANK {
            self.board.place(cell, self.solution[cell]);
        }
    }

    /// Finds the easiest deduction and applies it, unless it is harder than `ceiling`.
    fn step(&mut self, ceiling: Technique) -> Result<Option<Deduction>, GridError> {
        let Some(deduction) = self.easiest(ceiling)? else { return Ok(None) };
        if deduction.technique.rank() > ceiling.rank() {
            return Ok(None);
        }
        self.apply(&deduction)?;
        Ok(Some(deduction))
    }

    /// Finds the easiest deduction. `ceiling` only cuts the search short, so the deduction may
    /// still be harder than `ceiling`.
    fn easiest(&mut self, ceiling: Technique) -> Result<Option<Deduction>, GridError> {
        self.limit.check()?;
        if let Some(single) = singles::easiest(&self.board) {
            return Ok(Some(single));
        }
        if let Some(pattern) = patterns::easiest(&mut self.board, ceiling) {
            return Ok(Some(pattern));
        }
        if ceiling.rank() < Technique::Chain(0).rank() {
            return Ok(None);
        }
        let chain = chains::shortest(&self.board, self.solution, self.limit)?;
        Ok(Some(chain))
    }

    /// Fails if the deduction disagrees with the solution.
    fn apply(&mut self, deduction: &Deduction) -> Result<(), GridError> {
        for &(cell, digit) in &deduction.candidates {
            let is_in_solution = self.solution[cell] == digit;
            match deduction.action {
                Action::Place if is_in_solution => self.board.place(cell, digit),
                Action::Remove if !is_in_solution => self.board.remove(cell, digit),
                _ => {
                    let fault = format!("a step about {} is unsound", self.board.name(cell));
                    return Err(GridError::WrongAnswer(fault));
                }
            }
        }
        if self.hardest.is_none_or(|hardest| deduction.technique.rank() >= hardest.rank()) {
            self.hardest = Some(deduction.technique);
        }
        Ok(())
    }
}

impl Iterator for Steps<'_> {
    type Item = Result<Deduction, GridError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.board.is_solved() {
            return None;
        }
        // No technique is harder than a refutation, so this is no ceiling at all.
        self.step(Technique::Refutation).transpose()
    }
}
