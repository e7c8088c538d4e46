//! Marks someone's answer to a puzzle: which flaw it has, and how much of it is right.

use super::{BLANK, Broken, Digit, GridError, Puzzle, Search, check};
use crate::sat::Limit;

/// Why a grid is no solution. The first that applies is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    ChangesGiven,
    BreaksRule,
    Unfinished,
}

impl Flaw {
    pub fn of(broken: &Broken) -> Self {
        match broken {
            Broken::GivenChanged { .. } => Self::ChangesGiven,
            Broken::Clash { .. } | Broken::Rule { .. } => Self::BreaksRule,
            Broken::Unfilled { .. } => Self::Unfinished,
        }
    }
}

pub struct Mark {
    /// A right answer breaks nothing.
    pub broken: Option<Broken>,
    /// From 0 to 1. A wrong answer has one only if it is full and the puzzle has one solution.
    pub score: Option<f64>,
}

/// Scoring a wrong answer takes solving, so it is done only if there is a `limit_for_score`.
pub fn mark(puzzle: &Puzzle, answer: &[Digit], limit_for_score: Option<Limit>) -> Mark {
    let Err(broken) = check(puzzle, answer) else {
        return Mark { broken: None, score: Some(1.0) };
    };
    let score = limit_for_score.and_then(|limit| score(puzzle, answer, limit));
    Mark { broken: Some(broken), score }
}

/// The share of the puzzle's blanks in which `answer` has the digit of the only solution.
fn score(puzzle: &Puzzle, answer: &[Digit], limit: Limit) -> Option<f64> {
    if answer.contains(&BLANK) {
        return None;
    }
    let solutions = Search::new(limit).count(puzzle, 2).ok()?;
    if solutions.count != 1 {
        return None;
    }
    let solution = solutions.first?;
    let blanks: Vec<usize> =
        (0..answer.len()).filter(|&cell| puzzle.givens[cell] == BLANK).collect();
    if blanks.is_empty() {
        return None;
    }
    let right = blanks.iter().filter(|&&cell| answer[cell] == solution[cell]).count();
    Some(right as f64 / blanks.len() as f64)
}

/// Whether a claim that `puzzle` has no solution is false.
pub fn refutes_claim(puzzle: &Puzzle, limit: Limit) -> Result<bool, GridError> {
    Ok(Search::new(limit).solve(puzzle)?.is_some())
}
