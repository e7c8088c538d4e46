//! Reads grids and pairs in the forms that people have them in, one puzzle at a time.
//!
//! Each line is first judged alone ([`classify`]). The [`scanner`] lets the readers of each form
//! look ahead, but no further than the puzzle's own end when the input is a pipe. The alphabet
//! is settled last, from all of a puzzle's cells.

mod alphabet;
mod classic_line;
mod classify;
mod column;
mod fields;
mod grid;
mod json;
mod mark;
mod one_line;
mod preamble;
mod reader;
mod row;
mod ruled;
mod scanner;
mod table;
#[cfg(test)]
mod tests;
mod wrapped;

pub use reader::Reader;

use super::rules::Rule;
use super::write::Form;
use super::{BoxSize, Digit, Symbols};
use crate::input::Verdict;

/// What the command line says about the puzzles to come.
#[derive(Clone, Copy, Debug)]
pub struct Expect {
    /// 1 for Sudoku, 2 for pairs.
    pub grids: usize,
    pub boxes: Option<BoxSize>,
    /// Where a line has a puzzle and its solution, take the solution.
    pub answers: bool,
}

impl Expect {
    /// The flag that fixed the size, as the user typed it.
    fn flag(self) -> Option<String> {
        let pair = self.grids == 2;
        self.boxes.map(|b| if pair { format!("--k {}", b.rows) } else { format!("--box {b}") })
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Record {
    Grid(Grid),
    /// A line such as "No solution" in place of an answer, and its number.
    Verdict(usize, Verdict),
}

/// A grid, or a pair, as a file had it.
#[derive(Debug, PartialEq, Eq)]
pub struct Grid {
    pub line: usize,
    pub title: Option<String>,
    /// The numbers that stood alone on the lines above.
    pub leading_numbers: Vec<usize>,
    pub side: usize,
    /// The boxes, if the command line or the file says what they are.
    pub boxes: Option<BoxSize>,
    pub digits: Vec<Digit>,
    /// What the file demands beyond rows, columns and boxes.
    pub rules: Vec<Rule>,
    pub symbols: Symbols,
    pub form: Form,
}
