//! The `sudoku` and `pair` commands.

pub mod flags;
pub mod input;
pub mod layout;
mod solve;

pub use solve::run;
