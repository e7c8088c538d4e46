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
    /// varisat's conflicts on complete formulas, if any such formula was solved.
    conflicts: Option<u64>,
    /// The guesses made in splitting grids into cases.
    pub guesses: u64,
    /// How many puzzles each method finished, in the order of the command's own list of methods.
    pub by_finisher: [usize; 10],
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
        if let Some(more) = more {
            self.conflicts = Some(self.conflicts.unwrap_or(0) + more);
        }
    }

    pub fn add(&mut self, other: &Self) {
        for (sum, more) in self.by_status.iter_mut().zip(other.by_status) {
            *sum += more;
        }
        self.worsen(other.gravest);
        self.add_conflicts(other.conflicts);
        self.guesses += other.guesses;
        self.unread += other.unread;
        self.size += other.size;
        for (sum, more) in self.by_finisher.iter_mut().zip(other.by_finisher) {
            *sum += more;
        }
    }

    /// The line that closes a run of `verify`, if it has given several marks.
    pub fn score(&self) -> String {
        if self.total() <= 1 { String::new() } else { self.share_right() + "\n" }
    }

    /// As in "2 of 3 right (66.7%)".
    pub fn share_right(&self) -> String {
        let total = self.total();
        let right = self.of(Status::Right);
        let percent = 100.0 * right as f64 / total.max(1) as f64;
        let score = format!("{right} of {total} right ({percent:.1}%)");
        if self.unread == 0 {
            return score;
        }
        let wrong = self.of(Status::Wrong) - self.unread;
        format!("{score}; {wrong} wrong, {} missing or unreadable", self.unread)
    }

    /// How many answers were neither right nor wrong, as they were refused or the time ran out.
    pub fn unmarked(&self) -> usize {
        self.of(Status::Invalid) + self.of(Status::Unknown)
    }

    /// The lines of `--stats` that every command shares.
    pub fn summary(&self, elapsed: Duration) -> String {
        let mut counts = Vec::new();
        for status in Status::ALL {
            if self.of(status) > 0 {
                counts.push(format!("{} {}", self.of(status), status.name()));
            }
        }
        let mut text = format!("puzzles: {} ({})\n", self.total(), counts.join(", "));
        text += &format!("variables: {}\n", self.size.variables);
        text += &format!("clauses: {}\n", self.size.clauses);
        if let Some(count) = self.conflicts {
            text += &format!("conflicts: {count} (counted as the clauses that varisat learned)\n");
        }
        let each = elapsed.div_f64(self.total().max(1) as f64);
        text += &format!("time: {elapsed:.3?} ({each:.1?} a puzzle)\n");
        text
    }
}
