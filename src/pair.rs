//! Sudoku pairs: two k²×k² grids that differ in every cell.
//!
//! A pair is one [`Puzzle`] with two grids, and so one formula. Solving the first grid and then
//! the second would miss solutions, as the first grid's choice can leave the second with none.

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
pub fn join(grid: &mut Grid, differ: Differ) -> Result<Shape, String> {
    let (side, k) = (grid.side, grid.side.isqrt());
    if grid.digits.len() != 2 * side * side {
        return Err("this is one grid, and a pair needs two (see 'satpuzzle sudoku')".into());
    }
    if k * k != side {
        return Err(format!(
            "a pair's side is k² (4, 9, 16, ...), but these rows have {side} cells"
        ));
    }
    if let [stated] = grid.leading_numbers[..]
        && grid.boxes.is_none()
        && ![k, side].contains(&stated)
    {
        return Err(format!(
            "the line above says k = {stated}, but rows of {side} cells mean k = {k} \
             (--k {k} overrides that line)"
        ));
    }
    let exempt =
        if differ == Differ::Empty { Puzzle::given_twice(&grid.digits) } else { Vec::new() };
    grid.rules.push(Rule::Pair { exempt });
    Ok(Shape::new(BoxSize { rows: k, columns: k }, 2))
}
