//! Each student's score, which closes a run.

use std::sync::{Mutex, PoisonError};

use super::class::{Class, Kind};
use crate::cli::batch::sources::name_of;
use crate::cli::batch::tally::Tally;

/// A tally for each student, which all workers add to.
pub struct Scores<'a> {
    class: &'a Class,
    tallies: Mutex<Vec<Tally>>,
}

impl<'a> Scores<'a> {
    pub fn new(class: &'a Class) -> Self {
        Self { class, tallies: Mutex::new(vec![Tally::default(); class.students.len()]) }
    }

    pub fn add(&self, student: usize, marks: &Tally) {
        if self.class.kind != Kind::OnePaper {
            self.tallies.lock().unwrap_or_else(PoisonError::into_inner)[student].add(marks);
        }
    }

    /// Where each student has only one mark, the score of the `whole` class says more.
    pub fn into_lines(self, whole: &Tally) -> String {
        let tallies = self.tallies.into_inner().unwrap_or_else(PoisonError::into_inner);
        if self.class.kind != Kind::Folders && tallies.iter().all(|tally| tally.total() <= 1) {
            return whole.score();
        }
        let mut lines = String::new();
        for (student, tally) in self.class.students.iter().zip(tallies) {
            lines += &format!("{}: {}", name_of(student), tally.share_right());
            if tally.unmarked() > 0 {
                lines += &format!("; {} not marked", tally.unmarked());
            }
            lines.push('\n');
        }
        lines
    }
}
