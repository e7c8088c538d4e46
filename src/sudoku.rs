//! Sudoku of any size, with or without further rules. [`Sudoku`], below, is the four steps.
//!
//! The clauses are in `sudoku/solve/encode.rs`, and as a course writes them in `textbook.rs` there.
//! A pair is the same thing with two grids, so all the modules here serve pairs too.

use std::fmt;
use std::str::FromStr;

use read::Setup;
use rules::Rules;
use write::Form;

use crate::Error;
use crate::sat::{Limit, Sink};

mod check;
pub mod cnf;
mod digit;
#[cfg(feature = "cli")]
pub mod draw;
mod error;
mod explain;
pub mod generate;
pub mod grids;
pub mod mark;
pub mod maximal;
#[cfg(test)]
pub mod oracle;
mod puzzle;
pub mod question;
pub mod read;
pub mod rules;
mod second_solution;
mod shape;
mod solution;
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
pub use solution::{GridVariables, Solution};
pub use solve::{
    Encoding, Finisher, FormulaKind, PossibleDigits, Search, Solutions, Textbook, Variables,
    checked_solution, count_many, encode_complete, possible_digits,
};
pub use symbols::Symbols;

/// One grid, its givens and any further rules, such as cages. Whatever symbols its text has, its
/// digits are the numbers from 1: `A` is 1 among letters, and `0` is 1 in hexadecimal.
#[derive(Clone, Debug)]
pub struct Sudoku(grids::Grids);

/// Step 1: read. The text holds exactly one puzzle, in any form that the command reads with
/// no flag. Oblong boxes lie flat, unless the text says otherwise or its givens clash that way.
impl FromStr for Sudoku {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let read = Setup::one_grid().read_one(text)?;
        Ok(Self(grids::Grids::as_read(read, text)))
    }
}

impl Sudoku {
    /// Step 2: encode. There is a variable for each digit in each cell, and each given is a clause
    /// of one literal. Step 3 is [`Formula::solve`](crate::sat::Formula::solve), and step 4 is
    /// [`GridVariables::decode`].
    pub fn encode(&self, sink: &mut impl Sink) -> Result<GridVariables, Error> {
        self.0.encode(sink)
    }

    /// Steps 2 to 4 at once, for what deduction leaves open. The solution has been checked against
    /// the rules, and `None` is a proof that there is none.
    pub fn solve(&self, limit: Limit) -> Result<Option<Solution>, Error> {
        self.0.solve(limit)
    }

    /// The number of solutions, or `up_to` if there are at least so many.
    pub fn count(&self, up_to: u64, limit: Limit) -> Result<u64, Error> {
        self.0.count(up_to, limit)
    }

    /// Checks `solution` against the givens and the rules, with no clauses. The error says what it
    /// breaks.
    pub fn check(&self, solution: &Solution) -> Result<(), Error> {
        self.0.check(solution)
    }

    /// Makes a k²×k² puzzle that has one solution, and no given to spare. It is the one that the
    /// command makes from the same seed.
    pub fn generate(k: usize, seed: u64, limit: Limit) -> Result<Self, Error> {
        let rules = Rules::new(Shape::new(grids::square_boxes(k)?, 1), Vec::new());
        Ok(Self(grids::Grids::generate(rules, seed, limit)?))
    }

    /// The number of cells in a row.
    pub fn side(&self) -> usize {
        self.0.puzzle.shape().side()
    }

    /// What the text has beside the puzzle that is not applied, such as rules told only in words.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }
}

/// The puzzle on one line, or as its text had it if it has further rules. Either reads back.
impl fmt::Display for Sudoku {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.text(Form::Line))
    }
}
