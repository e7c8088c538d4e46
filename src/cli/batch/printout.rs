//! What a worker writes about a chunk of puzzles, for the printer to put out in order.

use std::fmt::Display;

use super::tally::Tally;
use crate::cli::output::animation::Animation;
use crate::cli::output::json::Object;
use crate::cli::output::status::Status;

#[derive(Default)]
pub struct Printout {
    /// For standard output, or `-o`.
    pub answers: Vec<u8>,
    /// For `--solution`.
    pub solutions: Vec<u8>,
    /// For standard error.
    pub notes: String,
    pub animation: Option<Animation>,
    pub tally: Tally,
}

impl Printout {
    pub fn line(&mut self, text: &str) {
        self.answers.extend(text.bytes().chain([b'\n']));
    }

    pub fn note(&mut self, text: impl Display) {
        self.notes += &format!("{text}\n");
    }

    /// PuzzleReader a puzzle that has no answer, but a `reason` for having none.
    pub fn refuse(&mut self, index: usize, status: Status, reason: &str, as_json: bool) {
        self.note(format!("{}{reason}", if status == Status::Invalid { "error: " } else { "" }));
        self.verdict(index, status, Some(reason), as_json);
    }

    /// PuzzleReader a puzzle whose whole answer is its `status`.
    pub fn verdict(&mut self, index: usize, status: Status, error: Option<&str>, as_json: bool) {
        if as_json {
            Object { index, status, error, ..Default::default() }.write(&mut self.answers);
        } else {
            self.line(status.words());
        }
        self.tally.count(status);
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.answers.len() + self.solutions.len() + self.notes.len()
    }
}
