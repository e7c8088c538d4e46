//! The `sudoku` and `pair` commands.

mod explanation;
pub mod flags;
pub mod input;
pub mod layout;
mod own_model;
mod report;
mod solve;

pub use solve::run;
