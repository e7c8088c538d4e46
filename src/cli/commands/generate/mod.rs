//! The `generate` command.

pub mod flags;
mod make;

pub use make::run;
