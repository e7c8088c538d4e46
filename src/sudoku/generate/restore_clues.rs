//! Gives clues back until a puzzle has a set number. More clues keep the solution unique.

use rand::prelude::*;

use super::request::{Generated, Request};
use crate::grade::Grade;
use crate::sat::Limit;
use crate::sudoku::steps::Steps;
use crate::sudoku::{BLANK, GridError};

/// Says whether the puzzle now has `count` clues. A clue that would make it too easy is passed over.
pub fn restore_clues(
    made: &mut Generated,
    count: usize,
    request: &Request,
    limit: Limit,
    rng: &mut impl Rng,
) -> Result<bool, GridError> {
    let Generated { puzzle, solution, .. } = made;
    let Some(mut missing) = count.checked_sub(puzzle.clues().count()) else { return Ok(false) };
    let mut cells = Vec::from_iter(0..solution.len());
    cells.shuffle(rng);
    for cell in cells {
        let mut orbit = request.symmetry.orbit(puzzle.shape(), cell);
        orbit.sort_unstable();
        orbit.dedup();
        if puzzle.givens[cell] != BLANK || orbit.len() > missing {
            continue;
        }
        orbit.iter().for_each(|&cell| puzzle.givens[cell] = solution[cell]);
        match request.grade.filter(|&grade| grade > Grade::Easy) {
            Some(grade) if Steps::new(puzzle, solution, None, limit)?.grade()? < grade => {
                orbit.iter().for_each(|&cell| puzzle.givens[cell] = BLANK)
            }
            _ => missing -= orbit.len(),
        }
    }
    made.is_maximal = false;
    Ok(missing == 0)
}
