//! The one question that generating asks: is there another solution?

use crate::sudoku::{Digit, GridError, Puzzle, Search};

/// A solution of `puzzle` that differs from `known` in the open cell `cell`.
pub fn second_solution(
    search: &mut Search,
    puzzle: &Puzzle,
    known: &[Digit],
    cell: usize,
) -> Result<Option<Vec<Digit>>, GridError> {
    if puzzle.shape().grids == 2 {
        // Most second solutions of a pair leave its other grid alone, and that formula is half the size.
        let area = puzzle.shape().area();
        let other_grid = if cell < area { area..2 * area } else { 0..area };
        let mut one_grid = puzzle.clone();
        one_grid.givens[other_grid.clone()].copy_from_slice(&known[other_grid]);
        let second = search.solve_differing(&one_grid, known, cell)?;
        if second.is_some() || one_grid == *puzzle {
            return Ok(second);
        }
    }
    search.solve_differing(puzzle, known, cell)
}
