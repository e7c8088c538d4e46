//! Sudoku of any size. A pair is the same thing with two grids, so all of this serves pairs too.

mod candidates;
mod check;
mod encode;
mod explain;
pub mod generate;
mod guess;
mod houses;
#[cfg(test)]
pub mod oracle;
mod presolve;
mod puzzle;
pub mod read;
mod search;
mod shape;
pub mod svg;
mod symbols;
pub mod write;

pub use check::{check, first_clash};
pub use encode::Encoding;
pub use explain::{Conflict, explain};
pub use puzzle::{BLANK, Digit, Puzzle};
pub use search::{Failure, Search, Solutions};
pub use shape::{BoxSize, MAX_SIDE, MIN_SIDE, Shape};
pub use symbols::Symbols;
