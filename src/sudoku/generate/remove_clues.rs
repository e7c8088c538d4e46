//! Takes clues away from a full grid while one solution remains.
//!
//! A clue can go if the other clues, with "this cell is not this digit", have no solution. A clue
//! that is needed stays needed as others go, so trying each once leaves a maximal puzzle.

use std::sync::{Mutex, PoisonError};

use rand::prelude::*;

use super::OnProgress;
use super::fill::shuffled_in_groups;
use super::ledger::{ClueVerdict, Ledger};
use super::request::Request;
use super::second_solution::second_solution;
use crate::grade::Grade;
use crate::sat::{Limit, Size};
use crate::sudoku::rules::Rules;
use crate::sudoku::steps::Steps;
use crate::sudoku::{BLANK, Digit, GridError, Puzzle, Search, Shape};

const MOST_CELLS_IN_RANDOM_ORDER: usize = 256;

/// On an error `puzzle` still has one solution, but is not proved maximal. With a `ceiling`, a clue
/// also stays if the puzzle would be harder than that without it.
pub fn remove_clues(
    search: &mut Search,
    puzzle: &mut Puzzle,
    request: &Request,
    ceiling: Option<Grade>,
    rng: &mut impl Rng,
    on_progress: OnProgress,
) -> Result<(), GridError> {
    let (solution, shape, list, limit) =
        (puzzle.givens.clone(), puzzle.shape(), puzzle.rules.list(), search.limit);
    let mut is_listed = vec![false; solution.len()];
    let orbits =
        removal_order(shape, rng).into_iter().map(|first| request.symmetry.orbit(shape, first));
    let is_new = |orbit: &Vec<usize>| {
        orbit.iter().all(|&cell| !std::mem::replace(&mut is_listed[cell], true))
    };
    let ledger = Mutex::new(Ledger::new(solution.clone(), orbits.filter(is_new).collect()));
    let ledger_now = || ledger.lock().unwrap_or_else(PoisonError::into_inner);

    let test_clues = |search: &mut Search, mut puzzle: Puzzle| -> Result<Size, GridError> {
        loop {
            search.limit.check()?;
            let Some(test) = ledger_now().next_test() else { return Ok(search.size) };
            puzzle.givens.clone_from(&test.givens);
            let verdict = verdict(search, &puzzle, &solution, &test.cells, ceiling)?;
            let mut ledger = ledger_now();
            let tried = ledger.hand_in(test, verdict);
            on_progress(tried, ledger.givens.iter().filter(|&&digit| digit == BLANK).count());
        }
    };
    // More clues can make a puzzle harder to grade as well as easier, so those tests go in order.
    let threads = if ceiling.is_some() { 1 } else { request.threads };
    // Rules are not shared between threads, so each helper builds its own.
    let help =
        || test_clues(&mut Search::new(limit), Puzzle::blank(Rules::new(shape, list.to_vec())));
    let outcome = std::thread::scope(|scope| {
        let helpers = Vec::from_iter(
            (1..threads).filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, help).ok()),
        );
        let own = test_clues(search, puzzle.clone()).map(drop);
        let helped = helpers.into_iter().filter_map(|helper| helper.join().ok());
        helped.fold(own, |outcome, helped| outcome.and(helped.map(|size| search.size += size)))
    });
    puzzle.givens = std::mem::take(&mut ledger_now().givens);
    outcome
}

/// The puzzle was unique with the clues in `cells`, so any second solution differs in one of them.
fn verdict(
    search: &mut Search,
    puzzle: &Puzzle,
    solution: &[Digit],
    cells: &[usize],
    ceiling: Option<Grade>,
) -> Result<ClueVerdict, GridError> {
    if is_harder_than(ceiling, puzzle, solution, search.limit)? {
        return Ok(ClueVerdict::Stays(None));
    }
    for &cell in cells {
        if let Some(second) = second_solution(search, puzzle, solution, cell)? {
            return Ok(ClueVerdict::Stays(Some(second)));
        }
    }
    Ok(ClueVerdict::Goes)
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
