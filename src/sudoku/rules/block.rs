//! The general constraints that every named rule reduces to.

use super::{all_different, allowed};
use crate::sat::Sink;
use crate::sudoku::variables::Variables;
use crate::sudoku::{Digit, DigitSet};

/// A demand on a list of cells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    /// The cell holds one of these digits.
    Allowed(DigitSet),
    /// No two of the cells hold the same digit.
    AllDifferent,
}

impl Block {
    /// Whether the cells obey, if they hold `digits`. This knows nothing of clauses.
    pub fn holds(&self, digits: &[Digit]) -> bool {
        match self {
            Self::Allowed(allowed) => allowed::holds(*allowed, digits[0]),
            Self::AllDifferent => all_different::repeated(digits).is_none(),
        }
    }

    /// Strikes from each cell's `possible` digits some that cannot obey. If none can, it leaves a
    /// cell with none. It always does so where each cell has one digit and those do not obey.
    pub fn narrow(&self, possible: &mut [DigitSet]) {
        match self {
            Self::Allowed(allowed) => allowed::narrow(*allowed, &mut possible[0]),
            Self::AllDifferent => all_different::narrow(possible),
        }
    }

    pub fn encode(&self, cells: &[usize], variables: &Variables, sink: &mut impl Sink) {
        match self {
            Self::Allowed(allowed) => allowed::encode(*allowed, cells[0], variables, sink),
            Self::AllDifferent => all_different::encode(cells, variables, sink),
        }
    }
}
