//! Sudoku pairs: two k²×k² grids that differ in every cell.
//!
//! A pair is one [`Puzzle`] with two grids, and so one formula. Solving the first grid and then
//! the second would miss solutions, as the first grid's choice can leave the second with none.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::input::{Fault, Remedy};
use crate::sat::{Limit, Sink};
use crate::sudoku::grids::{Grids, square_boxes};
use crate::sudoku::read::{Grid, Setup};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::write::Form;
use crate::sudoku::{BoxSize, GridVariables, Puzzle, Shape, Solution, Variables};

/// The pair's own rule, and all that it adds to the clauses of its two grids: no digit stands both
/// in a cell of the first grid and in its twin in the second.
pub fn encode_difference(
    first_cell: usize,
    second_cell: usize,
    variables: &Variables,
    sink: &mut impl Sink,
) {
    for &(digit, in_second) in variables.choices(second_cell) {
        // A digit that deduction has ruled out of either cell has no variable, and needs no clause.
        if let Some(in_first) = variables.lit(first_cell, digit) {
            sink.add(&[!in_second, !in_first]);
        }
    }
}

/// Two Sudoku of one size, whose solutions must differ in every cell.
#[derive(Clone, Debug)]
pub struct Pair(Grids);

/// Step 1: read. The text holds exactly one pair, in any form that the command reads with
/// no flag.
impl FromStr for Pair {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let read = Setup::two_grids().read_one(text)?;
        Ok(Self(Grids::as_read(read, text)))
    }
}

impl Pair {
    /// Step 2: encode. Each grid gets the clauses of a Sudoku, and for each cell and digit one more
    /// says "not in both". Step 3 is [`Formula::solve`](crate::sat::Formula::solve), and step 4 is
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

    /// Makes a pair of k²×k² grids that has one solution, and no given to spare. It is the one that
    /// the command makes from the same seed.
    pub fn generate(k: usize, seed: u64, limit: Limit) -> Result<Self, Error> {
        let shape = Shape::new(square_boxes(k)?, 2);
        let rules = Rules::new(shape, vec![Rule::Pair { exempt: Vec::new() }]);
        Ok(Self(Grids::generate(rules, seed, limit)?))
    }

    /// The number of cells in a row. There are twice as many rows.
    pub fn side(&self) -> usize {
        self.0.puzzle.shape().side()
    }

    /// What the text has beside the pair that is not applied, such as rules told only in words.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }
}

/// The rows of both grids as CSV, or the pair as its text had it if it has further rules. Either
/// reads back.
impl fmt::Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.text(Form::Csv))
    }
}

/// Which cells must differ between the grids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Differ {
    All,
    /// Every cell but those given in both grids.
    UnlessGivenInBoth,
}

/// `grid` has the cells of both grids, as a file had them. Adds the rule that joins the two, and
/// gives their shape.
pub fn join(grid: &mut Grid, differ: Differ) -> Result<Shape, Fault> {
    let side = grid.side;
    let k = side.isqrt();
    if grid.digits.len() != 2 * side * side {
        let cause = "this is one grid, and a pair needs two";
        return Err(Fault::new(grid.line, cause).with(Remedy::SolveAsOneGrid));
    }
    if k * k != side {
        let cause =
            format!("a pair's side is k² (4, 9, 16, ...), but these rows have {side} cells");
        return Err(Fault::new(grid.line, cause));
    }
    if let [stated] = grid.leading_numbers[..]
        && grid.boxes.is_none()
        && ![k, side].contains(&stated)
    {
        let cause =
            format!("the line above says k = {stated}, but rows of {side} cells mean k = {k}");
        return Err(Fault::new(grid.line, cause).with(Remedy::StateK(k)));
    }
    let exempt = if differ == Differ::UnlessGivenInBoth {
        Puzzle::given_twice(&grid.digits)
    } else {
        Vec::new()
    };
    grid.rules.push(Rule::Pair { exempt });
    Ok(Shape::new(BoxSize { rows: k, columns: k }, 2))
}
