//! The `sokoban` command.

pub mod flags;
mod solve;

pub use solve::run;
