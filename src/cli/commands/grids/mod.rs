//! The `sudoku` and `pair` commands.

mod explanation;
mod findings;
pub mod flags;
pub mod input;
pub mod layout;
mod solve;

pub use solve::run;
