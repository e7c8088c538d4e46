//! Sudoku of any size. A pair is the same thing with two grids, so all of this serves pairs too.

mod check;
pub mod cnf;
mod digit;
pub mod draw;
mod error;
mod explain;
pub mod generate;
#[cfg(test)]
pub mod oracle;
mod puzzle;
pub mod question;
pub mod read;
pub mod rules;
mod shape;
mod solve;
pub mod steps;
mod symbols;
pub mod write;

pub use check::{Broken, check, first_broken};
pub use digit::{BLANK, Digit, DigitSet};
pub use error::GridError;
pub use explain::{Clue, Conflict, explain};
pub use puzzle::Puzzle;
pub use shape::{BoxSize, MAX_SIDE, MIN_SIDE, Shape};
pub use solve::{
    Encoding, FormulaKind, Search, Solutions, Textbook, checked, count_many, encode_complete,
    possible_digits,
};
pub use symbols::Symbols;
