//! Makes a puzzle whose hardest step is one given technique.
//!
//! Few maximal puzzles are like that, but many need something harder. Such a puzzle is solved step
//! by step, and wherever the easier techniques and the wanted one get stuck, a clue is given back.
//! More clues keep the solution unique, so each such try costs no call of the solver.

use rand::prelude::*;

use super::one_pass;
use super::request::{Generated, Request};
use crate::sat::Limit;
use crate::sudoku::read::Map;
use crate::sudoku::steps::{Steps, Technique, grade_of};
use crate::sudoku::{BLANK, GridError, Puzzle, Search};

const MOST_PUZZLES: usize = 5000;
/// The ways to give clues back that are tried on each maximal puzzle.
const TRIES_PER_PUZZLE: usize = 24;

/// `on_progress` hears how many maximal puzzles have been tried.
pub fn needing(
    wanted: Technique,
    search: &mut Search,
    request: &Request,
    on_progress: impl Fn(usize),
) -> Result<Generated, GridError> {
    let mut rng = request.rng();
    // A killer has no clues to give back, so its cages stop merging at the technique's grade.
    let ceiling = (request.map == Some(Map::Cages)).then(|| grade_of(wanted.difficulty()));
    for tried in 1..=MOST_PUZZLES {
        let mut made = one_pass(search, request, ceiling, &mut rng, &|_, _| {})?;
        if let Some(error) = made.cut_short {
            return Err(error);
        }
        if let Some(eased) = ease(&made, wanted, request, search.limit, &mut rng)? {
            made.is_maximal &= eased.givens == made.puzzle.givens;
            return Ok(Generated { puzzle: eased, ..made });
        }
        on_progress(tried);
    }
    Err(GridError::NotReached(format!("puzzle that needs {}", wanted.name()), MOST_PUZZLES))
}

/// The puzzle, perhaps with more clues, such that its hardest step is `wanted`.
fn ease(
    made: &Generated,
    wanted: Technique,
    request: &Request,
    limit: Limit,
    rng: &mut impl Rng,
) -> Result<Option<Puzzle>, GridError> {
    let used_it = |steps: &Steps| steps.hardest.map(Technique::rank) == Some(wanted.rank());
    let needs_it = |puzzle: &Puzzle| -> Result<bool, GridError> {
        let mut steps = Steps::new(puzzle, &made.solution, None, limit)?;
        Ok(steps.finishes_with(wanted)? && used_it(&steps))
    };
    let mut stuck = Steps::new(&made.puzzle, &made.solution, None, limit)?;
    if stuck.finishes_with(wanted)? {
        return Ok(used_it(&stuck).then(|| made.puzzle.clone()));
    }
    for _ in (0..TRIES_PER_PUZZLE).filter(|_| request.map != Some(Map::Cages)) {
        let (mut steps, mut puzzle, mut added) = (stuck.clone(), made.puzzle.clone(), Vec::new());
        while let Some(cell) = steps.open_cells().choose(rng) {
            let orbit = request.symmetry.orbit(puzzle.shape(), cell);
            for &cell in &orbit {
                steps.reveal(cell);
                puzzle.givens[cell] = made.solution[cell];
            }
            added.push(orbit);
            steps.finishes_with(wanted)?;
        }
        // With the new clues there from the start, an easier way may open.
        if used_it(&steps) && needs_it(&puzzle)? {
            for orbit in added {
                let mut without = puzzle.clone();
                orbit.iter().for_each(|&cell| without.givens[cell] = BLANK);
                if needs_it(&without)? {
                    puzzle = without;
                }
            }
            return Ok(Some(puzzle));
        }
    }
    Ok(None)
}
