//! Sudoku of any size. A pair is the same thing with two grids, so all of this serves pairs too.

mod backbone;
mod candidates;
mod check;
mod digit;
mod encode;
mod enumeration;
mod error;
mod explain;
pub mod generate;
#[cfg(test)]
pub mod oracle;
mod phases;
mod presolve;
mod puzzle;
pub mod read;
pub mod rules;
mod search;
mod shape;
pub mod steps;
pub mod svg;
mod symbols;
mod variables;
pub mod write;

pub use backbone::possible_digits;
pub use check::{check, first_broken};
pub use digit::{BLANK, Digit, DigitSet};
pub use encode::encode_complete;
pub use enumeration::checked;
pub use error::GridError;
pub use explain::{Clue, Conflict, explain};
pub use puzzle::Puzzle;
pub use search::{Method, Search, Solutions};
pub use shape::{BoxSize, MAX_SIDE, MIN_SIDE, Shape};
pub use symbols::Symbols;
