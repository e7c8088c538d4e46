//! The `sokoban` command.

mod explanation;
pub mod flags;
mod outcome;
mod report;
mod solve;

pub use solve::run;
