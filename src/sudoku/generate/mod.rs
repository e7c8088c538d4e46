//! Maximal puzzles with one solution: fill a grid, take clues away, then perhaps swap clues.

mod fill;
mod remove_clues;
mod second_solution;
mod swap_clues;
mod unavoidable;

use std::rc::Rc;
use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::rules::Rules;
use super::{Digit, GridError, Puzzle, Search};
use crate::sat::Stop;

const MOST_SOLUTIONS_TRIED: u32 = 4;
/// Swapping clues on one solution lasts at least as long as this many passes that start from nothing.
const PASSES_PER_SOLUTION: u32 = 50;

/// What to make. The same request gives the same puzzle, unless `effort` is set.
pub struct Request {
    pub rules: Rc<Rules>,
    pub seed: u64,
    /// Tells apart the puzzles of one seed.
    pub index: u64,
    /// How long to search on for more holes.
    pub effort: Option<Duration>,
}

pub struct Generated {
    /// It has exactly one solution, even if the work was cut short.
    pub puzzle: Puzzle,
    pub solution: Vec<Digit>,
    /// What ended the work before the puzzle was proved maximal.
    pub cut_short: Option<GridError>,
}

/// `on_progress` hears how many more clues have been tried, and how many holes there are.
pub fn generate(
    search: &mut Search,
    request: Request,
    on_progress: &dyn Fn(usize, usize),
) -> Result<Generated, GridError> {
    let mut rng = ChaCha8Rng::seed_from_u64(request.seed);
    rng.set_stream(request.index);
    let started = Instant::now();
    let mut best = one_pass(search, &request.rules, &mut rng, on_progress)?;
    if let (None, Some(effort)) = (&best.cut_short, request.effort) {
        // Some solutions allow more holes than others, so several are tried if they come cheap.
        let period = (effort / MOST_SOLUTIONS_TRIED).max(started.elapsed() * PASSES_PER_SOLUTION);
        let limit = search.limit;
        search.limit = limit.at_most(Some(effort));
        let ended = search_on(search, &mut best, period, &mut rng, on_progress);
        search.limit = limit;
        // Running out of time is how the search ends, and its best puzzle is always maximal.
        if !matches!(ended, GridError::Stopped(_)) {
            return Err(ended);
        }
    }
    Ok(best)
}

fn one_pass(
    search: &mut Search,
    rules: &Rc<Rules>,
    rng: &mut ChaCha8Rng,
    on_progress: &dyn Fn(usize, usize),
) -> Result<Generated, GridError> {
    let blank = Puzzle::blank(Rc::clone(rules));
    let mut solution = fill::any_solution(search, &blank, rng)?;
    let randomised = fill::randomise(search, &blank, &mut solution, rng);
    let mut puzzle = blank.with_givens(solution.clone());
    let cut_short = randomised
        .and_then(|()| remove_clues::remove_clues(search, &mut puzzle, rng, on_progress))
        .err();
    Ok(Generated { puzzle, solution, cut_short })
}

/// Swaps clues for a `period` on one solution after another. Returns what ended the search.
fn search_on(
    search: &mut Search,
    best: &mut Generated,
    period: Duration,
    rng: &mut ChaCha8Rng,
    on_progress: &dyn Fn(usize, usize),
) -> GridError {
    let limit = search.limit;
    let (mut puzzle, mut solution) = (best.puzzle.clone(), best.solution.clone());
    loop {
        let most_holes = best.puzzle.holes();
        search.limit = limit.at_most(Some(period));
        let report = |tried: usize, holes: usize| on_progress(tried, holes.max(most_holes));
        let ended = swap_clues::swap_clues(search, &mut puzzle, &solution, rng, &report);
        search.limit = limit;
        if puzzle.holes() > most_holes {
            *best = Generated { puzzle, solution, cut_short: None };
        }
        if ended != GridError::Stopped(Stop::Timeout) {
            return ended;
        }
        (puzzle, solution) = match one_pass(search, &best.puzzle.rules, rng, &|_, _| {}) {
            Ok(Generated { puzzle, solution, cut_short: None }) => (puzzle, solution),
            Ok(Generated { cut_short: Some(failure), .. }) | Err(failure) => return failure,
        };
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::sat::Limit;
    use crate::sudoku::oracle::{self, rules};

    fn made(rules: Rc<Rules>, seed: u64, effort: Option<Duration>) -> Generated {
        let request = Request { rules, seed, index: 0, effort };
        generate(&mut Search::new(Limit::default()), request, &|_, _| {}).unwrap()
    }

    #[test]
    fn puzzles_are_unique_and_maximal_by_brute_force() {
        let kinds = [(2, false, 1), (2, true, 1), (2, false, 2), (2, true, 2), (3, false, 1)];
        for (columns, diagonal, grids) in kinds {
            for seed in 0..12 {
                let effort = (seed % 3 == 0).then_some(Duration::from_millis(10));
                let Generated { puzzle, solution, cut_short } =
                    made(rules(2, columns, diagonal, grids), seed, effort);
                assert_eq!(cut_short, None);
                assert_eq!(oracle::solutions(&puzzle), [solution]);
                for gone in puzzle.clues() {
                    let fewer = puzzle.keeping(puzzle.clues().filter(|&cell| cell != gone));
                    assert!(oracle::solutions(&fewer).len() > 1);
                }
            }
        }
    }

    #[test]
    fn solutions_differ_by_more_than_their_labels() {
        let pattern = |rules: &Rc<Rules>, seed| {
            let solution = made(Rc::clone(rules), seed, None).solution;
            let first_place = |digit: &Digit| solution.iter().position(|other| other == digit);
            solution.iter().map(first_place).collect::<Vec<_>>()
        };
        let distinct = |rules, seeds| {
            (0..seeds).map(|seed| pattern(&rules, seed)).collect::<HashSet<_>>().len()
        };
        // The 288 grids of side 4 fall into 12 patterns.
        assert_eq!(distinct(rules(2, 2, false, 1), 200), 12);
        assert_eq!(distinct(rules(3, 3, false, 1), 30), 30);
    }
}
