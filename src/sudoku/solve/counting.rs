//! Model counting, for puzzles that varisat has shown to have many solutions.
//!
//! A SAT solver counts by forbidding each solution that it finds, and so gets slower and larger with
//! each. A model counter forbids nothing. It [splits](super::splitting) the puzzle into cases, and adds
//! up their solutions. But it learns nothing from its dead ends, so after a long run of those, varisat
//! is given the next cases.
//!
//! Unless the search was asked to use no formula, this never finds a first solution, and never decides
//! whether one is unique.

use super::search::Finisher;
use super::splitting::{Found, cases_of};
use super::{FormulaKind, Search, Solutions, checked_solution};
use crate::sudoku::{GridError, Puzzle, check};

/// varisat finds this many solutions before model counting starts.
const FOUND_FIRST: u64 = 8;
/// Further rules make deduction slow and weak, so there it finds more.
const FOUND_FIRST_IN_A_VARIANT: u64 = 100;
/// Dead ends in a row before varisat is asked. They cost about as much as its formula does.
const PATIENCE: u64 = 300;
/// A case with more solutions than this is split after all, so that no formula grows large.
const MOST_IN_A_CASE: u64 = 1000;
/// Above this side, splitting seldom gets to a first solution.
const LARGEST_SIDE: usize = 36;

/// As [`Search::count`], but far sooner if there are many.
pub fn count_many(
    search: &mut Search,
    puzzle: &Puzzle,
    up_to: u64,
) -> Result<Solutions, GridError> {
    if search.formula == FormulaKind::None {
        return count_by_cases(search, puzzle, up_to, u64::MAX);
    }
    let first = if puzzle.rules.is_variant() { FOUND_FIRST_IN_A_VARIANT } else { FOUND_FIRST };
    let may_split = search.formula == FormulaKind::Presolved
        && puzzle.shape().side() <= LARGEST_SIDE
        && up_to > first;
    if !may_split {
        return search.count(puzzle, up_to);
    }
    let mut found = search.count(puzzle, first)?;
    if found.count == first {
        // This counts from nothing, so the solutions that varisat has found are counted too.
        found.count = count_by_cases(search, puzzle, up_to, PATIENCE)?.count;
        search.finisher = Finisher::ModelCounting;
    }
    Ok(found)
}

/// After `patience` dead ends in a row, varisat is given the cases.
fn count_by_cases(
    search: &mut Search,
    puzzle: &Puzzle,
    up_to: u64,
    patience: u64,
) -> Result<Solutions, GridError> {
    let mut cases = cases_of(puzzle, search.limit)?;
    let mut digits = puzzle.givens.clone();
    let mut found = Solutions::default();
    while found.count < up_to {
        let outcome = cases.advance(patience, &mut digits);
        if outcome.is_err() {
            // A count that gives up has still made its guesses.
            search.add_guesses(cases.guesses());
        }
        match outcome? {
            Found::Nothing => break,
            Found::Solution => {
                // Only the first two are kept, and copying each would take as long as finding it.
                if found.count >= 2 && check(puzzle, &digits).is_ok() {
                    found.count += 1;
                } else {
                    // One that breaks a rule comes here too, and becomes the error.
                    found.add(checked_solution(puzzle, digits.clone())?);
                }
            }
            Found::HardCase => {
                let case = puzzle.with_givens(digits.clone());
                let count = search.count(&case, MOST_IN_A_CASE.min(up_to - found.count))?.count;
                if count < MOST_IN_A_CASE {
                    found.count += count;
                } else {
                    cases.split_the_hard_case();
                }
            }
        }
    }
    search.add_guesses(cases.guesses());
    Ok(found)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sat::Limit;
    use crate::sudoku::oracle;

    /// With little patience, varisat has its share of the cases.
    fn assert_agrees_with_brute_force(puzzle: &Puzzle) {
        let expected = oracle::solutions(puzzle).len() as u64;
        for (up_to, patience) in [(u64::MAX, u64::MAX), (u64::MAX, 1), (3, 1)] {
            let count = count_by_cases(&mut Search::new(Limit::default()), puzzle, up_to, patience);
            assert_eq!(count.unwrap().count, expected.min(up_to));
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(60))]

        #[test]
        fn grids_and_pairs_agree_with_brute_force(puzzle in prop_oneof![oracle::small(), oracle::classic()]) {
            assert_agrees_with_brute_force(&puzzle);
        }
    }

    #[test]
    fn deep_splitting_needs_no_deep_stack() {
        let count = || {
            let blank = Puzzle::blank(oracle::rules(4, 4, false, 2));
            count_by_cases(&mut Search::new(Limit::default()), &blank, 3, 300).unwrap().count
        };
        let small_stack = std::thread::Builder::new().stack_size(96 << 10);
        assert_eq!(small_stack.spawn(count).unwrap().join().unwrap(), 3);
    }

    #[test]
    fn variants_agree_with_brute_force() {
        for kind in 0..oracle::KINDS_OF_RULE {
            assert_agrees_with_brute_force(&oracle::variant(&[kind], kind as u64));
        }
    }
}
