//! The `sokoban` command.

mod explanation;
pub mod flags;
mod solve;

pub use solve::run;
