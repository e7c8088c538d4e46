//! Bounded model checking: the formula with a copy of the board for each move.

mod checker;
mod unrolling;

pub use checker::BoundedChecker;
pub use unrolling::Unrolling;
