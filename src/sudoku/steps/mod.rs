//! Solving as a person does, one deduction at a time, for ratings and hints.
//!
//! This never answers a puzzle. It starts from a solution that has been proved unique and checked,
//! looks for the easiest deduction toward it, and holds each one to that solution.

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
    /// Of the steps so far.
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

    /// All the deductions, or for a hint those up to the first that places a digit.
    pub fn deductions(self, is_hint: bool) -> Result<Vec<Deduction>, GridError> {
        let mut deductions = Vec::new();
        for deduction in self {
            deductions.push(deduction?);
            if is_hint && deductions.last().is_some_and(|last| last.action == Action::Place) {
                break;
            }
        }
        Ok(deductions)
    }

    pub fn rating(self) -> Result<Rating, GridError> {
        let techniques = self.map(|deduction| Ok(deduction?.technique));
        Ok(Rating::of(&techniques.collect::<Result<Vec<Technique>, GridError>>()?))
    }

    /// The grade alone, which is far quicker: a puzzle is `Expert` as soon as it needs a chain.
    pub fn grade(mut self) -> Result<Grade, GridError> {
        Ok(match self.finishes_with(Technique::Fish(4))? {
            true => grade_of(self.hardest.map_or(0.0, Technique::difficulty)),
            false => Grade::Expert,
        })
    }

    /// Takes steps for as long as none is harder than `ceiling`, and says whether they fill the grid.
    pub fn finishes_with(&mut self, ceiling: Technique) -> Result<bool, GridError> {
        while !self.board.is_solved() {
            match self.easiest(ceiling)? {
                Some(deduction) => self.apply(deduction)?,
                None => return Ok(false),
            };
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

    fn easiest(&mut self, ceiling: Technique) -> Result<Option<Deduction>, GridError> {
        self.limit.check()?;
        let mut next =
            singles::easiest(&self.board).or_else(|| patterns::easiest(&mut self.board, ceiling));
        if next.is_none() && ceiling.rank() >= Technique::Chain(0).rank() {
            next = Some(chains::shortest(&self.board, self.solution, self.limit)?);
        }
        Ok(next.filter(|next| next.technique.rank() <= ceiling.rank()))
    }

    fn apply(&mut self, deduction: Deduction) -> Result<Deduction, GridError> {
        for &(cell, digit) in &deduction.candidates {
            if (self.solution[cell] == digit) != (deduction.action == Action::Place) {
                return Err(GridError::WrongAnswer(format!(
                    "a step about {} is unsound",
                    self.board.name(cell)
                )));
            }
            match deduction.action {
                Action::Place => self.board.place(cell, digit),
                Action::Remove => self.board.remove(cell, digit),
            }
        }
        self.hardest =
            self.hardest.into_iter().chain([deduction.technique]).max_by_key(|step| step.rank());
        Ok(deduction)
    }
}

impl Iterator for Steps<'_> {
    type Item = Result<Deduction, GridError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.board.is_solved() {
            return None;
        }
        let deduction = self.easiest(Technique::Refutation).transpose()?;
        Some(deduction.and_then(|deduction| self.apply(deduction)))
    }
}
