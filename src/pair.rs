//! Sudoku pairs: two k²×k² grids that differ in every cell.
//!
//! A pair is one [`Puzzle`] with two grids, and so one formula. Solving the first grid and then
//! the second would miss solutions, as the first grid's choice can leave the second with none.

use crate::input::{Fault, Remedy};
use crate::sudoku::read::Grid;
use crate::sudoku::rules::Rule;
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

/// Adds the rule that joins two grids from a file, and gives their shape.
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
    let exempt =
        if differ == Differ::Empty { Puzzle::given_twice(&grid.digits) } else { Vec::new() };
    grid.rules.push(Rule::Pair { exempt });
    Ok(Shape::new(BoxSize { rows: k, columns: k }, 2))
}
