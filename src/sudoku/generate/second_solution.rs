//! The one question that generating asks: is there another solution?

use crate::sudoku::{Digit, Failure, Puzzle, Search};

/// A solution of `puzzle` that differs from `known` in the open cell `cell`.
pub fn find_rival(
    search: &mut Search,
    puzzle: &Puzzle,
    known: &[Digit],
    cell: usize,
) -> Result<Option<Vec<Digit>>, Failure> {
    if puzzle.shape().grids == 2 {
        // Most rivals of a pair leave its other grid alone, and that formula is half the size.
        let area = puzzle.shape().area();
        let other_grid = if cell < area { area..2 * area } else { 0..area };
        let mut one_grid = puzzle.clone();
        one_grid.givens[other_grid.clone()].copy_from_slice(&known[other_grid]);
        let rival = search.solve_differing(&one_grid, known, cell)?;
        if rival.is_some() || one_grid == *puzzle {
            return Ok(rival);
        }
    }
    search.solve_differing(puzzle, known, cell)
}
