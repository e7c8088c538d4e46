//! Initial phases: the value that the solver first tries for each variable. They change how soon an
//! answer comes, never what it can be.
//!
//! varisat starts every variable false and has no idea of a likely grid. On a large grid, a solver
//! that starts near a solution has few early mistakes to undo, so a guess is worth making first.

mod pattern;

use std::ops::Range;

pub use super::beliefs::likeliest;
pub use pattern::{fitted, pattern};

use super::candidates::Candidates;
use crate::sudoku::{Digit, Puzzle};

/// The numbers of candidates (digits that open cells may hold) for which `beliefs.rs` guesses a
/// grid. With fewer, a guess takes longer to make than it saves. With more, the grid is so empty
/// that all digits are about equally likely.
pub const WORTH_BELIEFS: Range<usize> = 1200..12_000;

pub enum Phases {
    /// Try "this cell holds this digit" as true first, which in a small formula decides the most.
    AllTrue,
    /// Try each variable as false first, which in a large formula seldom goes wrong.
    AllFalse,
    /// Fill each cell as `grid` does. The `assumptions` are its surest cells, surest first.
    Toward { grid: Vec<Digit>, assumptions: Vec<usize> },
}

impl Phases {
    pub fn choose(puzzle: &Puzzle, candidates: &Candidates) -> Self {
        let total = candidates.total();
        if total < WORTH_BELIEFS.start {
            Self::AllTrue
        } else if let Some(grid) = pattern::fitted(puzzle) {
            Self::toward(grid)
        } else if WORTH_BELIEFS.contains(&total) {
            likeliest(puzzle, candidates)
        } else {
            Self::AllFalse
        }
    }

    pub fn toward(grid: Vec<Digit>) -> Self {
        Self::Toward { grid, assumptions: Vec::new() }
    }

    /// Whether the solver first tries `digit` in `cell`.
    pub fn places(&self, cell: usize, digit: Digit) -> bool {
        match self {
            Self::AllTrue => true,
            Self::AllFalse => false,
            Self::Toward { grid, .. } => grid[cell] == digit,
        }
    }

    /// The cells and digits to assume at first, surest first.
    pub fn assumptions(&self) -> Vec<(usize, Digit)> {
        match self {
            Self::Toward { grid, assumptions } => {
                assumptions.iter().map(|&cell| (cell, grid[cell])).collect()
            }
            Self::AllTrue | Self::AllFalse => Vec::new(),
        }
    }
}
