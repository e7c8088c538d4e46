//! Sokoban: a move-by-move formula for short horizons, and a property-directed engine for the rest.

mod board;
mod bounded;
mod deadlocks;
mod explain;
mod level;
#[cfg(test)]
mod oracle;
mod pdr;
mod plan;
mod potential;
mod race;
pub mod read;
mod search;
mod shorten;
pub mod sok;
mod solve;
mod steps;
pub mod svg;
mod walks;
pub mod write;

pub use bounded::Unrolling;
pub use explain::{Explanation, explain};
pub use level::{Direction, Level, MAX_SIDE};
pub use plan::Plan;
pub use solve::{Measure, Outcome, Task, solve};
