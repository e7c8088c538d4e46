//! Why an impossible puzzle is impossible.
//!
//! A conflict is shrunk by deletion: givens are dropped for as long as the rest stay impossible.
//! Each step is a fresh question, so nothing rests on varisat's faulty `failed_core`.

use super::presolve::{Effort, Presolved, presolve};
use super::{Failure, Puzzle, Search, first_clash};

#[derive(Debug)]
pub struct Conflict {
    /// Givens that cannot all hold, though they can without any one of them.
    pub cells: Vec<usize>,
    /// The givens whose removal alone makes the whole puzzle solvable.
    pub culprits: Vec<usize>,
}

/// Explains a puzzle that is known to have no solution.
pub fn explain(search: &mut Search, puzzle: &Puzzle) -> Result<Conflict, Failure> {
    let cells = match first_clash(puzzle, &puzzle.givens) {
        Some(clash) => clash.cells.to_vec(),
        None => minimal_conflict(search, puzzle)?,
    };
    // A culprit is in every conflict, so only this one's cells need trying.
    let mut culprits = Vec::new();
    for &cell in &cells {
        let mut without = puzzle.keeping(puzzle.clues().filter(|&other| other != cell));
        if let Some(exempt) = without.exempt.get_mut(cell % puzzle.shape.area()) {
            // A cell that is no longer given in both grids has to differ again.
            *exempt = false;
        }
        if search.solve(&without)?.is_some() {
            culprits.push(cell);
        }
    }
    Ok(Conflict { cells, culprits })
}

fn minimal_conflict(search: &mut Search, puzzle: &Puzzle) -> Result<Vec<usize>, Failure> {
    // Deduction is quick, and it gets a large grid past the half-filled states that are hardest.
    let limit = search.limit;
    let mut is_plainly_impossible = |part: &Puzzle| -> Result<bool, Failure> {
        limit.check()?;
        Ok(matches!(presolve(part, None, Effort::Quick), Presolved::Impossible))
    };
    let mut cells: Vec<usize> = puzzle.clues().collect();
    if is_plainly_impossible(puzzle)? {
        cells = shrink(puzzle, cells, &mut is_plainly_impossible)?;
    }
    shrink(puzzle, cells, |part| Ok(search.solve(part)?.is_none()))
}

/// Drops runs of `cells` while the rest are impossible: long runs first, single cells last.
fn shrink(
    puzzle: &Puzzle,
    mut cells: Vec<usize>,
    mut is_impossible: impl FnMut(&Puzzle) -> Result<bool, Failure>,
) -> Result<Vec<usize>, Failure> {
    let mut run = cells.len();
    loop {
        run = (run / 8).max(1);
        let mut start = 0;
        while start < cells.len() {
            let end = cells.len().min(start + run);
            let rest = [&cells[..start], &cells[end..]].concat();
            if is_impossible(&puzzle.keeping(rest.iter().copied()))? {
                cells = rest;
            } else {
                start = end;
            }
        }
        if run == 1 {
            return Ok(cells);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sat::Limit;
    use crate::sudoku::oracle;

    proptest! {
        #![proptest_config(crate::testing::seeded(60))]

        #[test]
        fn conflicts_are_minimal_and_culprits_complete(
            puzzle in oracle::small().prop_filter("an impossible 4x4", |puzzle| {
                puzzle.shape.side() == 4
                    && puzzle.exempt.is_empty()
                    && oracle::solutions(puzzle).is_empty()
            })
        ) {
            let conflict = explain(&mut Search::new(Limit::default()), &puzzle).unwrap();
            let solvable_without = |cells: &[usize], gone| {
                let part = puzzle.keeping(cells.iter().copied().filter(|&cell| cell != gone));
                !oracle::solutions(&part).is_empty()
            };
            prop_assert!(!solvable_without(&conflict.cells, usize::MAX));
            prop_assert!(conflict.cells.iter().all(|&gone| solvable_without(&conflict.cells, gone)));
            let all: Vec<usize> = puzzle.clues().collect();
            let culprits: Vec<usize> =
                puzzle.clues().filter(|&gone| solvable_without(&all, gone)).collect();
            prop_assert_eq!(conflict.culprits, culprits);
        }
    }
}
