//! *Presolving*: deduction before encoding. It strikes out *candidates*, the digits that a cell may
//! still hold.
//!
//! Building a formula costs far more than striking out candidates, and most published puzzles fall
//! to deduction alone. Presolving never guesses: it removes only candidates that are in no
//! solution, so the set of solutions stays the same.

mod bands;
mod classic;
mod singles;

pub use bands::Bands;
pub use singles::{Failure, Propagation};

use super::candidates::Candidates;
use crate::sat::{Limit, Stop};
use crate::sudoku::{Digit, Puzzle};

pub enum Presolved {
    Impossible,
    /// The only solution.
    Solved(Vec<Digit>),
    Open(Candidates),
}

/// A digit that an open cell must not take.
#[derive(Clone, Copy, Debug)]
pub struct Exclusion {
    pub cell: usize,
    pub digit: Digit,
}

/// Deduction has shown that there is no solution.
pub struct Contradiction;

/// Why deduction ended early.
enum Halt {
    Contradiction,
    Stopped(Stop),
}

impl From<Contradiction> for Halt {
    fn from(_: Contradiction) -> Self {
        Self::Contradiction
    }
}

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For puzzles that may well have many solutions, where trying out a candidate (a *probe*)
    /// would seldom refute it.
    Quick,
    Thorough,
}

/// Fails if the limit is reached, as rules with many states can take seconds.
pub fn presolve(
    puzzle: &Puzzle,
    exclusion: Option<Exclusion>,
    effort: Effort,
    limit: Limit,
) -> Result<Presolved, Stop> {
    if let Some(classic) = puzzle.as_classic() {
        return match classic::presolve(classic, exclusion, effort) {
            Ok(presolved) => Ok(presolved),
            Err(Contradiction) => Ok(Presolved::Impossible),
        };
    }
    match singles::presolve(puzzle, exclusion, limit) {
        Ok(presolved) => Ok(presolved),
        Err(Halt::Contradiction) => Ok(Presolved::Impossible),
        Err(Halt::Stopped(stop)) => Err(stop),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sudoku::{BLANK, oracle};

    /// No solution may be lost. None may be gained either: settled cells must break no rule.
    fn assert_same_solutions(puzzle: &Puzzle, excluded_at: usize) {
        let cell = excluded_at % puzzle.givens.len();
        let exclusion = (puzzle.givens[cell] == BLANK).then_some(Exclusion { cell, digit: 1 });
        let allowed = |solution: &Vec<Digit>| exclusion.is_none() || solution[cell] != 1;
        let before: Vec<_> = oracle::solutions(puzzle).into_iter().filter(allowed).collect();
        let after = match presolve(puzzle, exclusion, Effort::Thorough, Limit::default()).unwrap() {
            Presolved::Impossible => Vec::new(),
            Presolved::Solved(solution) => vec![solution],
            Presolved::Open(open) => {
                assert!(oracle::obeys(puzzle, &open.settled));
                let mut left =
                    oracle::solutions(&Puzzle { givens: open.settled.clone(), ..puzzle.clone() });
                left.retain(|s| open.open_cells().all(|c| open.digits(c).any(|d| d == s[c])));
                left
            }
        };
        assert_eq!(before, after);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn small_grids_and_pairs_keep_their_solutions(puzzle in oracle::small(), exclusion: usize) {
            assert_same_solutions(&puzzle, exclusion);
        }

        #[test]
        fn classic_grids_keep_their_solutions(puzzle in oracle::classic(), exclusion: usize) {
            assert_same_solutions(&puzzle, exclusion);
        }
    }
}
