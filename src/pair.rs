//! Sudoku pairs: two k²×k² grids that differ in every cell.
//!
//! A pair is one [`Puzzle`] with two grids, and so one formula. Solving the first grid and then
//! the second would miss solutions, as the first grid's choice can leave the second with none.

use crate::input::Fault;
use crate::sudoku::read::Grid;
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::{BoxSize, Puzzle, Shape};

/// Which cells must differ between the grids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Differ {
    /// Every cell
    #[default]
    All,
    /// Every cell but those given in both grids
    Empty,
}

/// The puzzle that two grids from a file make.
pub fn puzzle(grid: &mut Grid, differ: Differ) -> Result<Puzzle, Fault> {
    let (side, k) = (grid.side, grid.side.isqrt());
    if k * k != side {
        let cause =
            format!("a pair's side is k² (4, 9, 16, ...), but these rows have {side} cells");
        return Err(Fault::new(grid.line, cause));
    }
    if let [stated] = grid.leading_numbers[..]
        && grid.boxes.is_none()
        && ![k, side].contains(&stated)
    {
        let cause = format!(
            "the line above says k = {stated}, but rows of {side} cells mean k = {k} \
             (--k {k} overrides that line)"
        );
        return Err(Fault::new(grid.line, cause));
    }
    let (givens, mut rules) = (std::mem::take(&mut grid.digits), std::mem::take(&mut grid.rules));
    let exempt = if differ == Differ::Empty { Puzzle::given_twice(&givens) } else { Vec::new() };
    rules.push(Rule::Pair { exempt });
    Ok(Puzzle::new(Rules::new(Shape::new(BoxSize { rows: k, columns: k }, 2), rules), givens))
}
