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
pub use rating::{Grade, Rating};
pub use technique::Technique;

use super::{BLANK, Digit, DigitSet, GridError, Puzzle, Symbols};
use crate::sat::Limit;

/// The deductions that solve a puzzle, each the easiest that there is at the time.
pub struct Steps<'a> {
    board: PencilGrid<'a>,
    solution: &'a [Digit],
    limit: Limit,
}

/// How far some techniques get.
pub enum Reached {
    /// A full grid has no hardest step.
    End { hardest: Option<Technique> },
    /// The cells that are still blank.
    Stuck { open: Vec<usize> },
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
        let techniques = self.map(|deduction| Ok(deduction?.technique));
        Ok(Rating::of(&techniques.collect::<Result<Vec<Technique>, GridError>>()?))
    }

    /// The grade alone, which is far quicker: a puzzle is `Expert` as soon as it needs a chain.
    pub fn grade(self) -> Result<Grade, GridError> {
        Ok(match self.up_to(Technique::Fish(4))? {
            Reached::End { hardest } => Grade::of(hardest.map_or(0.0, Technique::difficulty)),
            Reached::Stuck { .. } => Grade::Expert,
        })
    }

    /// Takes steps for as long as none is harder than `ceiling`.
    pub fn up_to(mut self, ceiling: Technique) -> Result<Reached, GridError> {
        let mut hardest = None;
        while !self.board.is_solved() {
            self.limit.check()?;
            let mut next = self.without_a_chain();
            if next.is_none() && ceiling.rank() >= Technique::Chain(0).rank() {
                next = Some(chains::shortest(&self.board, self.solution, self.limit)?);
            }
            let Some(next) = next.filter(|next| next.technique.rank() <= ceiling.rank()) else {
                let open =
                    (0..self.solution.len()).filter(|&cell| self.board.placed[cell] == BLANK);
                return Ok(Reached::Stuck { open: open.collect() });
            };
            let taken = self.apply(next)?.technique;
            hardest = hardest.into_iter().chain([taken]).max_by_key(|step| step.rank());
        }
        Ok(Reached::End { hardest })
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
