//! Makes a puzzle whose hardest step is one given technique.
//!
//! Few maximal puzzles are like that, but many need something harder. Such a puzzle is solved step
//! by step, and wherever the easier techniques and the wanted one get stuck, a clue is given back.
//! More clues keep the solution unique, so each such try costs no call of the solver.

use rand::prelude::*;

use super::request::{Generated, Request};
use super::{ignore_progress, one_pass};
use crate::sat::Limit;
use crate::sudoku::read::Map;
use crate::sudoku::steps::{Steps, Technique, grade_of};
use crate::sudoku::{BLANK, Digit, GridError, Puzzle, Search};

const MOST_PUZZLES: usize = 5000;
/// How many random ways to give clues back are tried on each maximal puzzle.
const TRIES_PER_PUZZLE: usize = 24;

/// A puzzle whose hardest step is `wanted`. `on_progress` is called with the number of maximal
/// puzzles tried so far.
pub fn needing(
    wanted: Technique,
    search: &mut Search,
    request: &Request,
    on_progress: impl Fn(usize),
) -> Result<Generated, GridError> {
    let mut rng = request.rng(Some(wanted));
    // A killer has no clues to give back, so its cages stop merging at the technique's grade.
    let is_killer = request.map == Some(Map::Cages);
    let ceiling = if is_killer { Some(grade_of(wanted.difficulty())) } else { None };
    for tried in 1..=MOST_PUZZLES {
        let mut made = one_pass(search, request, ceiling, &mut rng, &ignore_progress)?;
        if let Some(error) = made.cut_short {
            return Err(error);
        }
        if let Some(eased) = ease(&made, wanted, request, search.limit, &mut rng)? {
            if eased.givens != made.puzzle.givens {
                made.is_maximal = false;
            }
            return Ok(Generated { puzzle: eased, ..made });
        }
        on_progress(tried);
    }
    Err(GridError::NotReached(format!("puzzle that needs {}", wanted.name()), MOST_PUZZLES))
}

/// The puzzle, perhaps with more clues, such that its hardest step is `wanted`. `None` if no such
/// clues were found.
fn ease(
    made: &Generated,
    wanted: Technique,
    request: &Request,
    limit: Limit,
    rng: &mut impl Rng,
) -> Result<Option<Puzzle>, GridError> {
    let solution = &made.solution;
    let mut stuck = Steps::new(&made.puzzle, solution, None, limit)?;
    if stuck.finishes_with(wanted)? {
        if is_hardest(wanted, &stuck) {
            return Ok(Some(made.puzzle.clone()));
        }
        return Ok(None);
    }
    if request.map == Some(Map::Cages) {
        return Ok(None);
    }
    for _ in 0..TRIES_PER_PUZZLE {
        let mut steps = stuck.clone();
        let mut puzzle = made.puzzle.clone();
        let mut added = Vec::new();
        while let Some(cell) = steps.open_cells().choose(rng) {
            let orbit = request.symmetry.orbit(puzzle.shape(), cell);
            for &cell in &orbit {
                steps.reveal(cell);
                puzzle.givens[cell] = solution[cell];
            }
            added.push(orbit);
            steps.finishes_with(wanted)?;
        }
        // With the new clues there from the start, an easier way may open, so solve it afresh.
        if is_hardest(wanted, &steps) && needs(wanted, &puzzle, solution, limit)? {
            let puzzle = without_spare_clues(puzzle, &added, wanted, solution, limit)?;
            return Ok(Some(puzzle));
        }
    }
    Ok(None)
}

/// Takes away each group of `added` clues without which the puzzle still needs just `wanted`.
fn without_spare_clues(
    mut puzzle: Puzzle,
    added: &[Vec<usize>],
    wanted: Technique,
    solution: &[Digit],
    limit: Limit,
) -> Result<Puzzle, GridError> {
    for orbit in added {
        let mut without = puzzle.clone();
        for &cell in orbit {
            without.givens[cell] = BLANK;
        }
        if needs(wanted, &without, solution, limit)? {
            puzzle = without;
        }
    }
    Ok(puzzle)
}

/// Whether `puzzle` can be solved with nothing harder than `wanted`, and takes a step that hard.
fn needs(
    wanted: Technique,
    puzzle: &Puzzle,
    solution: &[Digit],
    limit: Limit,
) -> Result<bool, GridError> {
    let mut steps = Steps::new(puzzle, solution, None, limit)?;
    Ok(steps.finishes_with(wanted)? && is_hardest(wanted, &steps))
}

/// Whether the hardest of the steps so far ranks with `wanted`.
fn is_hardest(wanted: Technique, steps: &Steps) -> bool {
    steps.hardest.is_some_and(|hardest| hardest.rank() == wanted.rank())
}
