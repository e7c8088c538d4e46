//! Puzzles with one solution: fill a grid, take clues away, then perhaps swap clues for more holes.
//!
//! Clues drawn at random would seldom have exactly one solution. A full grid has exactly one, and a
//! clue can go whenever the solver proves that no second solution appears without it. A clue that
//! has to stay cannot become spare later, so one pass leaves a puzzle that is *maximal*: no clue
//! can go.
//!
//! A *clue* is a given digit, and a *hole* is a cell without one. A *ceiling* is the hardest grade
//! that a puzzle may reach while its clues are taken away. A *draft* is what the work starts from:
//! rules, and perhaps some givens, which all stay.

mod cages;
mod fill;
mod ledger;
mod needs;
mod regions;
mod remove_clues;
mod request;
mod restore_clues;
mod swap_clues;
mod symmetry;
mod unavoidable;

use std::time::{Duration, Instant};

pub use needs::needing;
use rand::rngs::ChaCha8Rng;
pub use request::{Generated, Request};
pub use symmetry::Symmetry;

use super::read::Map;
use super::steps::Steps;
use super::{Digit, GridError, Puzzle, Search};
use crate::grade::Grade;
use crate::sat::{Limit, Stop};

/// The time for swapping clues is shared among at most this many solutions.
const MOST_SOLUTIONS_TRIED: u32 = 4;
/// Swapping clues on one solution lasts at least this many times as long as [`one_pass`] took.
const PASSES_PER_SOLUTION: u32 = 50;

/// Is called with the number of clues tried since the last call, and the number of holes so far.
type OnProgress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// An [`OnProgress`] for work that is not shown.
fn ignore_progress(_tried: usize, _holes: usize) {}

pub fn generate(
    search: &mut Search,
    request: &Request,
    on_progress: OnProgress,
) -> Result<Generated, GridError> {
    let mut rng = request.rng(None);
    if request.grade.is_some() || request.clues.is_some() {
        return until_it_fits(search, request, &mut rng);
    }
    let started = Instant::now();
    let mut best = one_pass(search, request, None, &mut rng, on_progress)?;
    if let Some(effort) = request.effort
        && best.cut_short.is_none()
    {
        // Some solutions allow more holes than others, so several are tried if they come cheap.
        let period = (effort / MOST_SOLUTIONS_TRIED).max(started.elapsed() * PASSES_PER_SOLUTION);
        let limit = search.limit;
        search.limit = limit.at_most(Some(effort));
        let ended = seek_more_holes(search, request, &mut best, period, &mut rng, on_progress);
        search.limit = limit;
        // Running out of time is how the search ends, and its best puzzle is always maximal.
        if !matches!(ended, GridError::Stopped(_)) {
            return Err(ended);
        }
    }
    Ok(best)
}

/// How many puzzles [`until_it_fits`] may make.
struct Tries {
    /// The first so many are made with no ceiling, and so are maximal.
    maximal: usize,
    total: usize,
}

impl Tries {
    /// A try costs more on a larger grid, and a request that cannot be met has to end in seconds.
    fn for_request(request: &Request) -> Self {
        let tries = match request.draft.shape().cells() {
            ..=36 => Self { maximal: 1000, total: 2000 },
            37..=81 => Self { maximal: 150, total: 300 },
            82..=162 => Self { maximal: 10, total: 100 },
            _ => Self { maximal: 0, total: 20 },
        };
        if request.map.is_none() {
            return tries;
        }
        // With cages or regions to make up, each try is far more work.
        Self { maximal: tries.maximal / 15, total: (tries.total / 5).max(10) }
    }
}

/// Makes puzzles until one has the grade and the clues. Maximal ones are tried first. On a
/// large grid those are all very hard, so later tries have the wanted grade as their ceiling.
fn until_it_fits(
    search: &mut Search,
    request: &Request,
    rng: &mut ChaCha8Rng,
) -> Result<Generated, GridError> {
    let tries = Tries::for_request(request);
    // No puzzle is harder than expert, so that grade needs no ceiling.
    let later_ceiling = request.grade.filter(|&grade| grade < Grade::Expert);
    for done in 0..tries.total {
        let ceiling = if done < tries.maximal { None } else { later_ceiling };
        let mut made = one_pass(search, request, ceiling, rng, &ignore_progress)?;
        if let Some(error) = made.cut_short {
            return Err(error);
        }
        if fit_to_request(&mut made, request, search.limit, rng)? {
            return Ok(made);
        }
    }
    let mut wanted = String::from("puzzle");
    if let Some(grade) = request.grade {
        wanted = format!("{} puzzle", grade.name());
    }
    if let Some(count) = request.clues {
        wanted += &format!(" with {count} clues");
    }
    Err(GridError::NotReached(wanted, tries.total))
}

/// Gives clues back if a number of them is asked for. Says whether the puzzle then meets the request.
fn fit_to_request(
    made: &mut Generated,
    request: &Request,
    limit: Limit,
    rng: &mut ChaCha8Rng,
) -> Result<bool, GridError> {
    if let Some(count) = request.clues {
        // More clues are no help to a puzzle that is too easy already.
        if let Some(wanted) = request.grade
            && grade(&made.puzzle, &made.solution, limit)? < wanted
        {
            return Ok(false);
        }
        if !restore_clues::restore_clues(made, count, request, limit, rng)? {
            return Ok(false);
        }
    }
    match request.grade {
        Some(wanted) => Ok(grade(&made.puzzle, &made.solution, limit)? == wanted),
        None => Ok(true),
    }
}

/// How hard it is for a player to get from `puzzle` to `solution`.
fn grade(puzzle: &Puzzle, solution: &[Digit], limit: Limit) -> Result<Grade, GridError> {
    Steps::new(puzzle, solution, None, limit)?.grade()
}

/// Fills a grid at random, and then cuts it into cages or tries once to take each clue away.
fn one_pass(
    search: &mut Search,
    request: &Request,
    ceiling: Option<Grade>,
    rng: &mut ChaCha8Rng,
    on_progress: OnProgress,
) -> Result<Generated, GridError> {
    let (draft, mut solution) = if request.map == Some(Map::Regions) {
        regions::random_jigsaw(search, &request.draft.rules, rng)?
    } else {
        (request.draft.clone(), fill::any_solution(search, &request.draft, rng)?)
    };
    if request.map == Some(Map::Cages) {
        fill::randomise(search, &draft, &mut solution, rng)?;
        let puzzle = cages::cut_into_cages(search, request, &solution, rng)?;
        return Ok(Generated { puzzle, solution, is_maximal: false, cut_short: None });
    }
    // From here on an error still leaves a puzzle with one solution, which is worth handing back.
    let mut outcome = fill::randomise(search, &draft, &mut solution, rng);
    let mut puzzle = draft.with_givens(solution.clone());
    if outcome.is_ok() {
        outcome =
            remove_clues::remove_clues(search, &mut puzzle, request, ceiling, rng, on_progress);
    }
    let is_maximal = outcome.is_ok() && ceiling.is_none() && !request.keeps_clues();
    Ok(Generated { puzzle, solution, is_maximal, cut_short: outcome.err() })
}

/// Swaps clues for a `period` on one solution after another, and keeps the puzzle with the most
/// holes in `best`. Only an error ends the search, usually the time limit, and that is returned.
fn seek_more_holes(
    search: &mut Search,
    request: &Request,
    best: &mut Generated,
    period: Duration,
    rng: &mut ChaCha8Rng,
    on_progress: OnProgress,
) -> GridError {
    let limit = search.limit;
    let mut puzzle = best.puzzle.clone();
    let mut solution = best.solution.clone();
    loop {
        let most_holes = best.puzzle.holes();
        search.limit = limit.at_most(Some(period));
        let report = |tried: usize, holes: usize| on_progress(tried, holes.max(most_holes));
        let ended = swap_clues::swap_clues(search, &mut puzzle, &solution, rng, &report);
        search.limit = limit;
        if puzzle.holes() > most_holes {
            *best = Generated { puzzle, solution, is_maximal: true, cut_short: None };
        }
        if ended != GridError::Stopped(Stop::Timeout) {
            return ended;
        }
        let next = match one_pass(search, request, None, rng, &ignore_progress) {
            Ok(next) => next,
            Err(failure) => return failure,
        };
        if let Some(failure) = next.cut_short {
            return failure;
        }
        puzzle = next.puzzle;
        solution = next.solution;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Arc;

    use super::*;
    use crate::sudoku::oracle::{self, rules};
    use crate::sudoku::rules::{Rule, Rules};

    fn made(rules: Arc<Rules>, seed: u64, effort: Option<Duration>) -> Generated {
        let request = Request { effort, ..Request::plain(rules, seed) };
        generate(&mut Search::new(Limit::default()), &request, &|_, _| {}).unwrap()
    }

    #[test]
    fn puzzles_are_unique_and_maximal_by_brute_force() {
        let kinds = [(2, false, 1), (2, true, 1), (2, false, 2), (2, true, 2), (3, false, 1)];
        for (columns, diagonal, grids) in kinds {
            for seed in 0..12 {
                let effort = (seed % 3 == 0).then_some(Duration::from_millis(10));
                let Generated { puzzle, solution, cut_short, .. } =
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
    fn a_draft_is_kept_and_no_added_given_is_spare_by_brute_force() {
        let mut finished = 0;
        for kind in 0..oracle::KINDS_OF_RULE {
            let draft = oracle::variant(&[kind], kind as u64);
            if !oracle::is_solvable(&draft) {
                continue;
            }
            let plain = Request::plain(Arc::clone(&draft.rules), 1);
            let request = Request { draft: draft.clone(), ..plain };
            let Generated { puzzle, solution, .. } =
                generate(&mut Search::new(Limit::default()), &request, &|_, _| {}).unwrap();
            assert_eq!(puzzle.keeping(draft.clues()), draft);
            assert_eq!(oracle::solutions(&puzzle), [solution]);
            for added in puzzle.clues().filter(|&cell| draft.givens[cell] == 0) {
                let fewer = puzzle.keeping(puzzle.clues().filter(|&cell| cell != added));
                assert!(oracle::solutions(&fewer).len() > 1);
            }
            finished += 1;
        }
        assert!(finished > oracle::KINDS_OF_RULE / 2);
    }

    #[test]
    fn clues_that_are_tested_ahead_give_the_same_puzzle() {
        for seed in 0..4 {
            let request = Request { threads: 4, ..Request::plain(rules(3, 3, false, 2), seed) };
            let ahead = generate(&mut Search::new(Limit::default()), &request, &|_, _| {}).unwrap();
            assert_eq!(ahead.puzzle, made(rules(3, 3, false, 2), seed, None).puzzle);
        }
    }

    #[test]
    fn no_symmetric_group_of_clues_can_go() {
        for symmetry in
            [Symmetry::Rotate180, Symmetry::Rotate90, Symmetry::Mirror, Symmetry::Diagonal]
        {
            let request = Request { symmetry, ..Request::plain(rules(2, 3, false, 1), 1) };
            let puzzle =
                generate(&mut Search::new(Limit::default()), &request, &|_, _| {}).unwrap().puzzle;
            assert_eq!(oracle::solutions(&puzzle).len(), 1);
            for orbit in puzzle.clues().map(|cell| symmetry.orbit(puzzle.shape(), cell)) {
                assert!(orbit.iter().all(|&cell| puzzle.givens[cell] != 0));
                assert!(
                    oracle::solutions(
                        &puzzle.keeping(puzzle.clues().filter(|cell| !orbit.contains(cell)))
                    )
                    .len()
                        > 1
                );
            }
        }
    }

    #[test]
    fn cages_and_regions_are_connected_and_leave_one_solution() {
        for (map, side, seed) in [
            (Map::Cages, 4, 1),
            (Map::Cages, 4, 2),
            (Map::Regions, 5, 1),
            (Map::Regions, 6, 1),
            (Map::Regions, 7, 1),
        ] {
            let shape = crate::sudoku::Shape::usual(side);
            let request =
                Request { map: Some(map), ..Request::plain(Rules::new(shape, vec![]), seed) };
            let Generated { puzzle, solution, .. } =
                generate(&mut Search::new(Limit::default()), &request, &|_, _| {}).unwrap();
            assert_eq!(oracle::solutions(&puzzle), [solution]);
            assert_eq!(puzzle.clues().count() == 0, map == Map::Cages);
            let groups = |rule: &Rule| crate::sudoku::rules::groups(rule, shape);
            let groups: Vec<Vec<usize>> = puzzle.rules.list().iter().flat_map(groups).collect();
            assert_eq!(groups.concat().len(), side * side);
            assert!(groups.into_iter().all(|cells| shape.connected_parts(cells).len() == 1));
        }
    }

    #[test]
    fn solutions_differ_by_more_than_their_labels() {
        let pattern = |rules: &Arc<Rules>, seed| {
            let solution = made(Arc::clone(rules), seed, None).solution;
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
