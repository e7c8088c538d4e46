//! Reads grids and pairs in the forms that people have them in, one puzzle at a time.
//!
//! The form is decided first ([`detect()`]), and then that form's reader accounts for everything in
//! the text: each part is a puzzle, is known to be something else, or is refused with its place.
//! Data sets are taken apart by [`crate::input::records`], which hands each [`field`] back here.

mod assemble;
mod detect;
mod field;
mod json;
mod notation;
mod prompt;
mod reader;
mod reading;
mod rule_names;
#[cfg(test)]
mod tests;
mod text;
mod variant;
mod xml;

pub use assemble::{ReadPuzzle, Setup};
use detect::{Detected, Syntax, detect};
pub use reading::{Expect, Grid, Map, Reading, SettersWords};
use reading::{Found, grids, is_square};
pub use text::GridAttempts;
use variant::by_label;

use crate::input::{Fault, Line, Lines, Verdict, excerpt, quoted};
use crate::sudoku::{BLANK, BoxSize, Digit, DigitSet, MAX_SIDE, MIN_SIDE, Shape, Symbols};
use crate::sudoku::{rules::Rule, symbols::Alphabet, write::Form};
