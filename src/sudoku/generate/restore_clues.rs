//! Gives clues back until a puzzle has a set number. More clues keep the solution unique.

use rand::prelude::*;

use super::grade;
use super::request::{Generated, Request};
use crate::grade::Grade;
use crate::sat::Limit;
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
    let mut cells: Vec<usize> = (0..solution.len()).collect();
    cells.shuffle(rng);
    for cell in cells {
        let orbit = request.symmetry.orbit(puzzle.shape(), cell);
        if puzzle.givens[cell] != BLANK || orbit.len() > missing {
            continue;
        }
        for &cell in &orbit {
            puzzle.givens[cell] = solution[cell];
        }
        let is_too_easy = match request.grade {
            None | Some(Grade::Easy) => false,
            Some(wanted) => grade(puzzle, solution, limit)? < wanted,
        };
        if is_too_easy {
            for &cell in &orbit {
                puzzle.givens[cell] = BLANK;
            }
        } else {
            missing -= orbit.len();
        }
    }
    made.is_maximal = false;
    Ok(missing == 0)
}
