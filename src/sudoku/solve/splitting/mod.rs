//! Search with no formula: split the puzzle into cases, and deduce in each.
//!
//! A *case* is the puzzle with some guesses made. If deduction neither fills nor refutes it, it is
//! split by what one cell holds. No two cases share a solution, so each solution turns up once, and
//! when no case is left there is no other. Unlike a SAT solver, this learns no clauses from its dead
//! ends, but each case costs it far less.
//!
//! [`tree`] does this for any puzzle, and is the one to read first. [`lanes`] does it for the classic
//! 9x9, sixteen cases at a time.

mod lanes;
mod tree;
mod weights;

use lanes::Lanes;
use tree::Tree;

use super::candidates::Candidates;
use crate::sat::{Limit, Stop};
use crate::sudoku::{Digit, Puzzle};

/// What a search has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    Solution,
    /// It has met so many dead ends in a row that the caller may want to see to this open case.
    HardCase,
    /// No case is left.
    Nothing,
}

/// The cases of one puzzle that are still to be gone through.
pub trait Cases {
    /// Goes on to the next solution. Once there have been `patience` dead ends since the last one, it
    /// may also stop at each open case. Either way, `digits` gets the digits that are settled.
    fn advance(&mut self, patience: u64, digits: &mut [Digit]) -> Result<Found, Stop>;

    /// Call this after [`Found::HardCase`] to have that case split like any other. If it is not
    /// called, the next `advance` skips the case, and its solutions are the caller's to find.
    fn split_the_hard_case(&mut self) {}

    /// How many guesses have been made. The last choice that is left in a cell is no guess.
    fn guesses(&self) -> u64;
}

pub fn cases_of<'a>(puzzle: &'a Puzzle, limit: Limit) -> Result<Box<dyn Cases + 'a>, Stop> {
    if let Some(classic) = puzzle.as_classic() {
        return Ok(Box::new(Lanes::new(classic, limit)));
    }
    match Candidates::words(puzzle.shape()) {
        1 => Ok(Box::new(Tree::<1>::new(puzzle, limit)?)),
        _ => Ok(Box::new(Tree::<{ Candidates::MOST_WORDS }>::new(puzzle, limit)?)),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::sat::Limit;
    use crate::sudoku::solve::phases::pattern;
    use crate::sudoku::{FormulaKind, Puzzle, Search, oracle, possible_digits};

    fn search() -> Search {
        Search { formula: FormulaKind::None, ..Search::new(Limit::default()) }
    }

    fn assert_agrees_with_brute_force(puzzle: &Puzzle) {
        let mut search = search();
        let mut enumeration = search.enumerate(puzzle).unwrap();
        let mut found = Vec::from_iter(std::iter::from_fn(|| enumeration.next_solution().unwrap()));
        drop(enumeration);
        found.sort();
        assert_eq!(found, oracle::solutions(puzzle));
        assert_eq!(search.size.variables, 0);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(120))]

        #[test]
        fn grids_and_pairs_agree_with_brute_force(puzzle in prop_oneof![oracle::small(), oracle::classic()]) {
            assert_agrees_with_brute_force(&puzzle);
        }

        #[test]
        fn each_cell_gets_the_same_digits_as_by_varisat(puzzle in oracle::small()) {
            let by_cell = |mut search| possible_digits(&mut search, &puzzle).unwrap().map(|found| found.by_cell);
            prop_assert_eq!(by_cell(search()), by_cell(Search::new(Limit::default())));
        }
    }

    #[test]
    fn every_kind_of_rule_agrees_with_brute_force() {
        for kind in 0..oracle::KINDS_OF_RULE {
            for seed in 0..3 {
                assert_agrees_with_brute_force(&oracle::variant(&[kind], seed));
            }
        }
    }

    /// These have enough cases to keep every lane busy.
    #[test]
    fn classic_grids_with_many_solutions_agree_with_brute_force() {
        let mut most = 0;
        for seed in 0..6 {
            let puzzle = oracle::random_puzzle(oracle::rules(3, 3, false, 1), 28, seed);
            assert_agrees_with_brute_force(&puzzle);
            most = most.max(oracle::solutions(&puzzle).len());
        }
        assert!(most > 50, "{most}");
    }

    #[test]
    fn digits_beyond_the_first_64_are_split_too() {
        let mut puzzle = Puzzle::blank(oracle::rules(9, 9, false, 1));
        let full = pattern(puzzle.shape());
        puzzle.givens =
            full.iter().map(|&digit| if (64..=66).contains(&digit) { 0 } else { digit }).collect();
        let mut search = search();
        assert!(oracle::obeys(&puzzle, &search.solve(&puzzle).unwrap().unwrap()));
        assert!(search.guesses > 0);
    }
}
