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
#[cfg(test)]
mod tests;

pub use deduction::{Action, Deduction};
use pencil_grid::PencilGrid;
pub use rating::{Grade, Rating};

use super::{Digit, DigitSet, GridError, Puzzle, Symbols};
use crate::sat::Limit;

/// The deductions that solve a puzzle, each the easiest that there is at the time.
pub struct Steps<'a> {
    board: PencilGrid<'a>,
    solution: &'a [Digit],
    limit: Limit,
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
        Ok(Self { board: PencilGrid::new(puzzle, symbols), solution, limit })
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
        let difficulties = self.map(|deduction| Ok(deduction?.difficulty()));
        Ok(Rating::of(&difficulties.collect::<Result<Vec<f64>, GridError>>()?))
    }

    /// The grade alone, which is far quicker: a puzzle is `Expert` as soon as it needs a chain.
    pub fn grade(mut self) -> Result<Grade, GridError> {
        let mut hardest = 0.0f64;
        while !self.board.is_solved() {
            self.limit.check()?;
            let Some(deduction) = self.without_a_chain() else { return Ok(Grade::Expert) };
            hardest = hardest.max(self.apply(deduction)?.difficulty());
        }
        Ok(Grade::of(hardest))
    }

    fn without_a_chain(&mut self) -> Option<Deduction> {
        singles::easiest(&self.board).or_else(|| patterns::easiest(&mut self.board))
    }

    fn step(&mut self) -> Result<Deduction, GridError> {
        self.limit.check()?;
        let deduction = match self.without_a_chain() {
            Some(deduction) => deduction,
            None => chains::shortest(&self.board, self.solution, self.limit)?,
        };
        self.apply(deduction)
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
        Ok(deduction)
    }
}

impl Iterator for Steps<'_> {
    type Item = Result<Deduction, GridError>;

    fn next(&mut self) -> Option<Self::Item> {
        (!self.board.is_solved()).then(|| self.step())
    }
}
