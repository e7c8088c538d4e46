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
use crate::sudoku::steps::{Reached, Steps, Technique};
use crate::sudoku::{BLANK, GridError, Search};

const MOST_PUZZLES: usize = 5000;
/// The ways to give clues back that are tried on each maximal puzzle.
const TRIES_PER_PUZZLE: usize = 12;

/// `on_progress` hears how many maximal puzzles have been tried.
pub fn needing(
    wanted: Technique,
    search: &mut Search,
    request: &Request,
    on_progress: impl Fn(usize),
) -> Result<Generated, GridError> {
    let mut rng = request.rng();
    for tried in 1..=MOST_PUZZLES {
        let mut made = one_pass(search, request, None, &mut rng, &|_, _| {})?;
        if let Some(error) = made.cut_short {
            return Err(error);
        }
        let maximal = made.puzzle.givens.clone();
        for _ in 0..TRIES_PER_PUZZLE {
            let (hardest, added) = ease(&mut made, wanted, request, search.limit, &mut rng)?;
            if hardest == Some(wanted.rank()) {
                return without_spare_clues(made, &added, wanted, search.limit);
            } else if added.is_empty() {
                break;
            }
            made.puzzle.givens.clone_from(&maximal);
        }
        on_progress(tried);
    }
    Err(GridError::NotReached(format!("puzzle that needs {}", wanted.name()), MOST_PUZZLES))
}

/// Gives groups of clues back until no step is harder than `wanted`. Returns the rank of the hardest
/// step, and those groups.
fn ease(
    made: &mut Generated,
    wanted: Technique,
    request: &Request,
    limit: Limit,
    rng: &mut impl Rng,
) -> Result<(Option<usize>, Vec<Vec<usize>>), GridError> {
    let mut added = Vec::new();
    loop {
        let open = match Steps::new(&made.puzzle, &made.solution, None, limit)?.up_to(wanted)? {
            Reached::End { hardest } => return Ok((hardest.map(Technique::rank), added)),
            Reached::Stuck { open } => open,
        };
        // A killer has no givens.
        let Some(&cell) = open.choose(rng).filter(|_| request.map != Some(Map::Cages)) else {
            return Ok((None, added));
        };
        let orbit = request.symmetry.orbit(made.puzzle.shape(), cell);
        orbit.iter().for_each(|&cell| made.puzzle.givens[cell] = made.solution[cell]);
        added.push(orbit);
    }
}

fn without_spare_clues(
    mut made: Generated,
    added: &[Vec<usize>],
    wanted: Technique,
    limit: Limit,
) -> Result<Generated, GridError> {
    for orbit in added {
        orbit.iter().for_each(|&cell| made.puzzle.givens[cell] = BLANK);
        let reached = Steps::new(&made.puzzle, &made.solution, None, limit)?.up_to(wanted)?;
        if !matches!(reached, Reached::End { hardest: Some(step) } if step.rank() == wanted.rank())
        {
            orbit.iter().for_each(|&cell| made.puzzle.givens[cell] = made.solution[cell]);
            made.is_maximal = false;
        }
    }
    Ok(made)
}
