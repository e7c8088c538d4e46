//! Where the solver starts. A guess changes how soon an answer comes, never what it can be.

mod beliefs;
mod pattern;

use std::ops::Range;

pub use beliefs::likeliest;
pub use pattern::pattern;

use super::candidates::Candidates;
use super::{Digit, Puzzle};

/// Below this many open candidates, a guess takes longer to make than it saves. Above it the grid
/// is so empty that all digits are about equally likely.
const WORTH_BELIEFS: Range<usize> = 1200..12_000;

pub enum Guess {
    /// Place a candidate, which in a small formula decides the most.
    Bold,
    /// Rule a candidate out, which in a large formula seldom goes wrong.
    Cautious,
    /// Fill each cell as `grid` does. The `hunches` are its surest cells, surest first.
    Toward { grid: Vec<Digit>, hunches: Vec<usize> },
}

impl Guess {
    pub fn choose(puzzle: &Puzzle, candidates: &Candidates) -> Self {
        let total = candidates.total();
        if total < WORTH_BELIEFS.start {
            Self::Bold
        } else if let Some(grid) = pattern::fitted(puzzle) {
            Self::toward(grid)
        } else if WORTH_BELIEFS.contains(&total) {
            likeliest(puzzle, candidates)
        } else {
            Self::Cautious
        }
    }

    pub fn toward(grid: Vec<Digit>) -> Self {
        Self::Toward { grid, hunches: Vec::new() }
    }

    /// Whether the solver first tries `digit` in `cell`.
    pub fn places(&self, cell: usize, digit: Digit) -> bool {
        match self {
            Self::Bold => true,
            Self::Cautious => false,
            Self::Toward { grid, .. } => grid[cell] == digit,
        }
    }

    pub fn hunches(&self) -> Vec<(usize, Digit)> {
        match self {
            Self::Toward { grid, hunches } => hunches.iter().map(|&c| (c, grid[c])).collect(),
            Self::Bold | Self::Cautious => Vec::new(),
        }
    }
}
