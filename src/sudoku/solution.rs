//! A grid's variables and its solution, as the library gives them out: counted from 1.

use std::fmt;

use super::write::{Form, write};
use super::{Digit, Shape, Symbols, Variables};
use crate::sat::{Lit, Model};

/// Says which variable of a formula stands for which digit in which cell.
#[derive(Debug)]
pub struct GridVariables {
    shape: Shape,
    variables: Variables,
}

impl GridVariables {
    pub(crate) fn new(shape: Shape, variables: Variables) -> Self {
        Self { shape, variables }
    }

    /// The variable for "the cell at `row` and `column` holds `digit`". A pair's second grid
    /// continues the row numbers.
    ///
    /// # Panics
    ///
    /// If the puzzle has no such row, column or digit.
    #[track_caller]
    pub fn digit(&self, row: usize, column: usize, digit: usize) -> Lit {
        let cell = cell_at(self.shape, row, column);
        let lit = Digit::try_from(digit).ok().and_then(|digit| self.variables.lit(cell, digit));
        let Some(lit) = lit else {
            panic!("there is no digit {digit}: they are from 1 to {}", self.shape.side());
        };
        lit
    }

    /// Step 4: decode. Each cell gets the digit whose variable is true in `model`, which has to be
    /// a model of the formula that these variables are in.
    pub fn decode(&self, model: &Model) -> Solution {
        Solution::new(self.shape, self.variables.decode(model))
    }
}

/// A digit for each cell of a Sudoku or a pair.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    shape: Shape,
    digits: Vec<Digit>,
}

impl Solution {
    pub(crate) fn new(shape: Shape, digits: Vec<Digit>) -> Self {
        Self { shape, digits }
    }

    pub(crate) fn digits(&self) -> &[Digit] {
        &self.digits
    }

    /// The digit at `row` and `column`. A pair's second grid continues the row numbers.
    ///
    /// # Panics
    ///
    /// If the puzzle has no such row or column.
    #[track_caller]
    pub fn digit(&self, row: usize, column: usize) -> usize {
        usize::from(self.digits[cell_at(self.shape, row, column)])
    }
}

/// All the digits on one line, with spaces between them if the side is above 9.
impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut line = Vec::new();
        write(self.shape, &self.digits, Symbols::NUMBERS, Form::Line, &mut line);
        f.write_str(String::from_utf8_lossy(&line).trim_end())
    }
}

#[track_caller]
fn cell_at(shape: Shape, row: usize, column: usize) -> usize {
    let columns = shape.side();
    let rows = columns * shape.grids;
    assert!(
        (1..=rows).contains(&row) && (1..=columns).contains(&column),
        "there is no row {row} column {column}: rows are from 1 to {rows}, and columns to {columns}"
    );
    (row - 1) * columns + column - 1
}
