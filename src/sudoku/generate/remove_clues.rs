//! Takes clues away from a full grid while one solution remains.
//!
//! A clue can go if the other clues, with "this cell is not this digit", have no solution. A clue
//! that is needed stays needed as others go, so trying each once leaves a maximal puzzle.

use rand::prelude::*;

use super::fill::shuffled_in_groups;
use super::second_solution::second_solution;
use super::symmetry::Symmetry;
use crate::sat::Limit;
use crate::sudoku::steps::{Grade, Steps};
use crate::sudoku::{BLANK, Digit, GridError, Puzzle, Search, Shape};

const MOST_CELLS_IN_RANDOM_ORDER: usize = 256;

/// On an error `puzzle` still has one solution, but is not proved maximal. With a `ceiling`, a clue
/// also stays if the puzzle would be harder than that without it.
pub fn remove_clues(
    search: &mut Search,
    puzzle: &mut Puzzle,
    (symmetry, ceiling): (Symmetry, Option<Grade>),
    rng: &mut impl Rng,
    on_progress: &dyn Fn(usize, usize),
) -> Result<(), GridError> {
    let (solution, shape) = (puzzle.givens.clone(), puzzle.shape());
    let (mut holes, mut is_tried) = (0, vec![false; solution.len()]);
    for first in removal_order(shape, rng) {
        if is_tried[first] {
            continue;
        }
        search.limit.check()?;
        let orbit = symmetry.orbit(shape, first);
        orbit.iter().for_each(|&cell| (puzzle.givens[cell], is_tried[cell]) = (BLANK, true));
        let can_go = can_go(search, puzzle, &solution, &orbit, ceiling);
        if can_go == Ok(true) {
            holes += orbit.len();
        } else {
            orbit.iter().for_each(|&cell| puzzle.givens[cell] = solution[cell]);
            can_go?;
        }
        on_progress(orbit.len(), holes);
    }
    Ok(())
}

/// The puzzle was unique with the clues in `cells`, so any second solution differs in one of them.
fn can_go(
    search: &mut Search,
    puzzle: &Puzzle,
    solution: &[Digit],
    cells: &[usize],
    ceiling: Option<Grade>,
) -> Result<bool, GridError> {
    if is_harder_than(ceiling, puzzle, solution, search.limit)? {
        return Ok(false);
    }
    for &cell in cells {
        if second_solution(search, puzzle, solution, cell)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// `puzzle` may have other solutions too. A step that counts on there being none may then stray
/// from `solution`, and such a puzzle is as much ruled out as one that is too hard.
pub fn is_harder_than(
    ceiling: Option<Grade>,
    puzzle: &Puzzle,
    solution: &[Digit],
    limit: Limit,
) -> Result<bool, GridError> {
    let Some(ceiling) = ceiling.filter(|&grade| grade < Grade::Expert) else { return Ok(false) };
    match Steps::new(puzzle, solution, None, limit)?.grade() {
        Err(GridError::WrongAnswer(_)) => Ok(true),
        grade => Ok(grade? > ceiling),
    }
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
