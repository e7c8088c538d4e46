//! The `generate` command.

mod make;

pub use make::run;
