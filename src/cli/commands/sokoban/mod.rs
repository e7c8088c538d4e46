//! The `sokoban` command.

mod solve;

pub use solve::run;
