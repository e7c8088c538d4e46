//! What the readers are told, and what they give back.

use crate::input::Verdict;
use crate::sudoku::rules::Rule;
use crate::sudoku::write::Form;
use crate::sudoku::{BoxSize, Digit, Symbols};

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
    pub(super) fn flag(self) -> Option<String> {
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
