//! The `sokoban` command.

mod explanation;
pub mod flags;
pub mod lost_run;
mod outcome;
mod report;
mod solve;

pub use solve::run;
