//! How the puzzles of a batch came out.

use std::time::Duration;

use crate::cli::output::status::Status;
use crate::sat::Size;

#[derive(Clone, Copy, Default)]
pub struct Tally {
    by_status: [usize; Status::ALL.len()],
    /// The gravest outcome, or trouble with a file that was asked for.
    pub gravest: Status,
    /// The wrong answers that were missing or could not be read.
    pub unread: usize,
    pub size: Size,
    /// Those of varisat on complete formulas, if there were any.
    conflicts: Option<u64>,
    /// The puzzles that each method finished. The command knows which is which.
    pub by_finisher: [usize; 7],
}

impl Tally {
    pub fn count(&mut self, status: Status) {
        self.by_status[status as usize] += 1;
        self.worsen(status);
    }

    pub fn worsen(&mut self, status: Status) {
        self.gravest = self.gravest.max(status);
    }

    pub fn of(&self, status: Status) -> usize {
        self.by_status[status as usize]
    }

    pub fn total(&self) -> usize {
        self.by_status.iter().sum()
    }

    pub fn is_all_invalid(&self) -> bool {
        self.of(Status::Invalid) == self.total()
    }

    pub fn add_conflicts(&mut self, more: Option<u64>) {
        more.into_iter().for_each(|more| *self.conflicts.get_or_insert(0) += more);
    }

    pub fn add(&mut self, other: &Self) {
        self.by_status.iter_mut().zip(other.by_status).for_each(|(sum, more)| *sum += more);
        self.worsen(other.gravest);
        self.add_conflicts(other.conflicts);
        self.unread += other.unread;
        self.size += other.size;
        self.by_finisher.iter_mut().zip(other.by_finisher).for_each(|(sum, more)| *sum += more);
    }

    /// The line that closes a run of `verify`, if it has given several marks.
    pub fn score(&self) -> String {
        let (right, total, unread) = (self.of(Status::Right), self.total(), self.unread);
        let (percent, wrong) =
            (100.0 * right as f64 / total as f64, self.of(Status::Wrong) - unread);
        let score = format!("{right} of {total} right ({percent:.1}%)");
        match (total, unread) {
            (..=1, _) => String::new(),
            (_, 0) => format!("{score}\n"),
            _ => format!("{score}; {wrong} wrong, {unread} missing or unreadable\n"),
        }
    }

    /// The lines of `--stats` that every command shares.
    pub fn summary(&self, elapsed: Duration) -> String {
        let counts = Status::ALL.iter().zip(self.by_status).filter(|(_, count)| *count > 0);
        let counts: Vec<String> =
            counts.map(|(status, n)| format!("{n} {}", status.name())).collect();
        let conflicts = self.conflicts.map(|count| {
            format!("conflicts: {count} (counted as the clauses that varisat learned)\n")
        });
        format!(
            "puzzles: {} ({})\nvariables: {}\nclauses: {}\n{}time: {elapsed:.3?} ({:.1?} a puzzle)\n",
            self.total(),
            counts.join(", "),
            self.size.variables,
            self.size.clauses,
            conflicts.unwrap_or_default(),
            elapsed.div_f64(self.total().max(1) as f64),
        )
    }
}
