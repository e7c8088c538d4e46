//! The `sudoku` and `pair` commands.

pub mod explanation;
pub mod flags;
pub mod input;
pub mod layout;
pub mod link;
mod own_model;
mod report;
mod solve;

pub use solve::run;
