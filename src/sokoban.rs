//! Sokoban: levels, their readers and writers, and the [`engine`]s that solve them.

mod board;
mod complete;
mod deadlocks;
pub mod draw;
mod engine;
mod explain;
pub mod generate;
mod level;
#[cfg(test)]
mod oracle;
mod plan;
mod potential;
pub mod read;
mod shorten;
pub mod sok;
mod solve;
mod steps;
mod walks;
pub mod write;

pub use complete::CompleteFormula;
pub use engine::Method;
pub use engine::bounded::Unrolling;
pub use explain::{Explanation, explain};
pub use level::{Direction, Level, MAX_SIDE};
pub use plan::{CheckedPlan, after};
pub use solve::{Engines, Measure, Outcome, Task, solve};
