//! Takes clues away from a full grid while one solution remains.
//!
//! A clue can go if the other clues, with "this cell is not this digit", have no solution. A clue
//! that is needed stays needed as others go, so trying each once leaves a maximal puzzle.

use rand::prelude::*;

use super::fill::shuffled_in_groups;
use super::second_solution::second_solution;
use crate::sudoku::{BLANK, GridError, Puzzle, Search, Shape};

const MOST_CELLS_IN_RANDOM_ORDER: usize = 256;

/// On an error `puzzle` still has one solution, but is not proved maximal.
pub fn remove_clues(
    search: &mut Search,
    puzzle: &mut Puzzle,
    rng: &mut impl Rng,
    on_progress: &dyn Fn(usize, usize),
) -> Result<(), GridError> {
    let solution = puzzle.givens.clone();
    let mut holes = 0;
    for cell in removal_order(puzzle.shape(), rng) {
        search.limit.check()?;
        puzzle.givens[cell] = BLANK;
        let second = second_solution(search, puzzle, &solution, cell);
        if second == Ok(None) {
            holes += 1;
        } else {
            puzzle.givens[cell] = solution[cell];
            second?;
        }
        on_progress(1, holes);
    }
    Ok(())
}

/// A random order spreads the clues evenly, but on a large grid it leads through half-filled
/// puzzles that take the solver minutes. Row by row, the full rows keep each test small.
///
/// The clues that stay are those tried late. Going to and fro along the rows, and up the second
/// grid, keeps them from lining up where they would say the same thing, and gives more holes.
fn removal_order(shape: Shape, rng: &mut impl Rng) -> Vec<usize> {
    if shape.cells() <= MOST_CELLS_IN_RANDOM_ORDER {
        return shuffled_in_groups(shape.cells(), 1, rng);
    }
    let side = shape.side();
    let mut rows = shuffled_in_groups(side, shape.layout().rows, rng);
    let mut columns = shuffled_in_groups(side, shape.layout().columns, rng);
    let mut order = Vec::new();
    for grid in 0..shape.grids {
        for row in &rows {
            order.extend(columns.iter().map(|column| (grid * side + row) * side + column));
            columns.reverse();
        }
        rows.reverse();
        columns.reverse();
    }
    order
}
