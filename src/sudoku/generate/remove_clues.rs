//! Takes clues away from a full grid while one solution remains.
//!
//! A clue can go if the other clues, with "this cell is not this digit", have no solution. A clue
//! that is needed stays needed as others go, so trying each once leaves a maximal puzzle.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use rand::prelude::*;

use super::OnProgress;
use super::fill::shuffled_in_groups;
use super::ledger::{ClueVerdict, Ledger};
use super::request::Request;
use super::symmetry::Symmetry;
use crate::grade::Grade;
use crate::sat::{Limit, Size};
use crate::sudoku::second_solution::second_solution;
use crate::sudoku::steps::Steps;
use crate::sudoku::{BLANK, Digit, GridError, Puzzle, Search, Shape};

/// A puzzle with more cells loses its clues row by row: see [`removal_order`].
const MOST_CELLS_IN_RANDOM_ORDER: usize = 256;

/// Takes from `puzzle`, which starts as a full grid, every clue that can go.
///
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
    let groups = groups_of_clues(&request.draft, request.symmetry, rng);
    let tester = ClueTester {
        full: puzzle.clone(),
        ceiling,
        ledger: Mutex::new(Ledger::new(puzzle.givens.clone(), groups)),
        on_progress,
    };
    // A grade holds only for the very same clues, so with a ceiling no test starts early.
    let threads = if ceiling.is_some() { 1 } else { request.threads };
    let outcome = tester.test_on_threads(search, threads);
    puzzle.givens = std::mem::take(&mut tester.ledger().givens);
    outcome
}

/// What the threads that test clues share.
struct ClueTester<'a> {
    /// The puzzle with every cell given, so that its givens are the solution.
    full: Puzzle,
    ceiling: Option<Grade>,
    ledger: Mutex<Ledger>,
    on_progress: OnProgress<'a>,
}

impl ClueTester<'_> {
    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tests every clue, on this thread and `threads - 1` helpers. Only one error is kept.
    fn test_on_threads(&self, search: &mut Search, threads: usize) -> Result<(), GridError> {
        let limit = search.limit;
        thread::scope(|scope| {
            let mut helpers = Vec::new();
            for _ in 1..threads {
                // If the system has no thread to spare, the others do the work.
                let spawned = thread::Builder::new().spawn_scoped(scope, move || self.help(limit));
                if let Ok(helper) = spawned {
                    helpers.push(helper);
                }
            }
            let mut outcome = self.test_clues(search);
            for helper in helpers {
                match helper.join() {
                    Ok(Ok(size)) => search.size += size,
                    Ok(Err(error)) if outcome.is_ok() => outcome = Err(error),
                    _ => {}
                }
            }
            outcome
        })
    }

    /// The work of a helper thread, which needs its own `Search` as a solver cannot cross threads.
    /// Gives the size of the formulas that it solved.
    fn help(&self, limit: Limit) -> Result<Size, GridError> {
        let mut search = Search::new(limit);
        self.test_clues(&mut search)?;
        Ok(search.size)
    }

    /// Takes tests from the ledger and hands in their verdicts, until none is waiting.
    fn test_clues(&self, search: &mut Search) -> Result<(), GridError> {
        let mut puzzle = self.full.clone();
        loop {
            search.limit.check()?;
            let Some(test) = self.ledger().next_test() else { return Ok(()) };
            puzzle.givens.clone_from(&test.givens);
            let verdict = self.verdict(search, &puzzle, &test.cells)?;
            let mut ledger = self.ledger();
            let tried = ledger.hand_in(test, verdict);
            let holes = ledger.givens.iter().filter(|&&digit| digit == BLANK).count();
            (self.on_progress)(tried, holes);
        }
    }

    /// Whether the clues in `cells` can go. `puzzle` already lacks them. It was unique with them,
    /// so any second solution differs in one of those cells.
    fn verdict(
        &self,
        search: &mut Search,
        puzzle: &Puzzle,
        cells: &[usize],
    ) -> Result<ClueVerdict, GridError> {
        let solution = &self.full.givens;
        if is_harder_than(self.ceiling, puzzle, solution, search.limit)? {
            return Ok(ClueVerdict::TooHardWithout);
        }
        for &cell in cells {
            if let Some(second) = second_solution(search, puzzle, solution, cell)? {
                return Ok(ClueVerdict::AmbiguousWithout { second });
            }
        }
        Ok(ClueVerdict::Goes)
    }
}

/// Whether the grade of `puzzle` is above `ceiling`.
///
/// `puzzle` may have other solutions too. A step that assumes only one, as a unique rectangle does,
/// may then contradict `solution`. Such a puzzle is of no use either, so it counts as too hard.
pub fn is_harder_than(
    ceiling: Option<Grade>,
    puzzle: &Puzzle,
    solution: &[Digit],
    limit: Limit,
) -> Result<bool, GridError> {
    let ceiling = match ceiling {
        None | Some(Grade::Expert) => return Ok(false),
        Some(ceiling) => ceiling,
    };
    let steps = Steps::new(puzzle, solution, None, limit)?;
    match steps.grade() {
        Ok(grade) => Ok(grade > ceiling),
        Err(GridError::WrongAnswer(_)) => Ok(true),
        Err(error) => Err(error),
    }
}

/// The clues that stay or go together, in the order in which they are tested. A group that has a
/// given of the `draft` is not among them, and so it stays.
fn groups_of_clues(draft: &Puzzle, symmetry: Symmetry, rng: &mut impl Rng) -> Vec<Vec<usize>> {
    let shape = draft.shape();
    let mut groups = Vec::new();
    let mut is_listed = vec![false; shape.cells()];
    for first in removal_order(shape, rng) {
        if is_listed[first] {
            continue;
        }
        let orbit = symmetry.orbit(shape, first);
        for &cell in &orbit {
            is_listed[cell] = true;
        }
        if orbit.iter().all(|&cell| draft.givens[cell] == BLANK) {
            groups.push(orbit);
        }
    }
    groups
}

/// The order in which the cells' clues are tested.
///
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
    let mut rows = shuffled_in_groups(side, shape.boxes_or_whole_grid().rows, rng);
    let mut columns = shuffled_in_groups(side, shape.boxes_or_whole_grid().columns, rng);
    let mut order = Vec::new();
    for grid in 0..shape.grids {
        for row in &rows {
            for column in &columns {
                order.push((grid * side + row) * side + column);
            }
            columns.reverse();
        }
        rows.reverse();
        columns.reverse();
    }
    order
}
