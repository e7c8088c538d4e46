//! The `verify` command: marks anyone's answers, as a grader would.

mod mark;

pub use mark::run;
