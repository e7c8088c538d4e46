//! Model counting, for puzzles that varisat has shown to have many solutions.
//!
//! A SAT solver counts by forbidding each solution that it finds, and so gets slower and larger with
//! each. A model counter forbids nothing. It splits the puzzle into a case for each digit of one cell,
//! lets deduction fill in what follows, and adds up the cases. But it learns nothing from its dead
//! ends, so after a long run of those, varisat is given the next cases.
//!
//! This never finds a first solution, and never decides whether one is unique.

use super::presolve::{Bands, Deduced, Propagation};
use super::search::Finisher;
use super::{FormulaKind, Search, Solutions, checked_solution};
use crate::sudoku::{Digit, DigitSet, GridError, Puzzle, check};

/// varisat finds this many solutions before model counting starts.
const FOUND_FIRST: u64 = 8;
/// Further rules make deduction slow and weak, so there it finds more.
const FOUND_FIRST_IN_A_VARIANT: u64 = 100;
/// Dead ends in a row before varisat is asked. They cost about as much as its formula does.
const PATIENCE: u64 = 300;
/// Dead ends in a row before varisat is asked on a classic 9x9, where they are far cheaper.
const PATIENCE_IF_CLASSIC: u64 = 5000;
/// A case with more solutions than this is split after all, so that no formula grows large.
const MOST_IN_A_CASE: u64 = 1000;
/// Each level of cases holds a copy of the grid, which above this side would take too much memory.
const LARGEST_SIDE: usize = 36;
const CASES_PER_LOOK_AT_THE_CLOCK: u64 = 256;

/// As [`Search::count`], but far sooner if there are many.
pub fn count_many(
    search: &mut Search,
    puzzle: &Puzzle,
    up_to: u64,
) -> Result<Solutions, GridError> {
    let first = if puzzle.rules.is_variant() { FOUND_FIRST_IN_A_VARIANT } else { FOUND_FIRST };
    let may_split = search.formula == FormulaKind::Presolved
        && puzzle.shape().side() <= LARGEST_SIDE
        && up_to > first;
    if !may_split {
        return search.count(puzzle, up_to);
    }
    let mut found = search.count(puzzle, first)?;
    if found.count == first {
        let patience = if puzzle.as_classic().is_some() { PATIENCE_IF_CLASSIC } else { PATIENCE };
        found.count = count_by_cases(search, puzzle, up_to, patience)?;
        search.finisher = Finisher::ModelCounting;
    }
    Ok(found)
}

/// Counts from nothing, so the solutions that varisat has found are counted too.
fn count_by_cases(
    search: &mut Search,
    puzzle: &Puzzle,
    up_to: u64,
    patience: u64,
) -> Result<u64, GridError> {
    let limit = search.limit;
    let digits = puzzle.givens.clone();
    let mut counter =
        ModelCounter { search, puzzle, wanted: up_to, patience, dead_ends: 0, cases: 0, digits };
    // If deduction refutes the whole puzzle, there is nothing to count.
    if let Some(classic) = puzzle.as_classic() {
        if let Some(whole) = Bands::of(classic) {
            counter.count(whole)?;
        }
    } else if let Some(whole) = Propagation::of(puzzle, limit)? {
        counter.count(whole)?;
    }
    Ok(up_to - counter.wanted)
}

/// A case that is being split by the digit in one of its cells.
struct Split<Case> {
    case: Case,
    cell: usize,
    untried: DigitSet,
}

struct ModelCounter<'a> {
    search: &'a mut Search,
    puzzle: &'a Puzzle,
    /// How many more solutions are wanted.
    wanted: u64,
    patience: u64,
    /// Since the last solution that splitting came to.
    dead_ends: u64,
    cases: u64,
    /// Room for the digits of one case, which saves allocating it for each.
    digits: Vec<Digit>,
}

impl ModelCounter<'_> {
    /// Goes depth first. A blank 36x36 pair is split thousands deep, which is too much for recursion.
    fn count<Case: Deduced>(&mut self, whole: Case) -> Result<(), GridError> {
        let mut splits: Vec<Split<Case>> = Vec::new();
        if let Some(split) = self.count_or_split(whole)? {
            splits.push(split);
        }
        while self.wanted > 0
            && let Some(split) = splits.last_mut()
        {
            if split.untried.is_empty() {
                splits.pop();
                continue;
            }
            let digit = split.untried.lowest();
            split.untried -= DigitSet::only(digit);
            let Some(part) = split.case.with(split.cell, digit, self.search.limit)? else {
                self.dead_ends += 1;
                continue;
            };
            if let Some(deeper) = self.count_or_split(part)? {
                splits.push(deeper);
            }
        }
        Ok(())
    }

    /// Counts the solutions of `case`, or else says how to split it.
    fn count_or_split<Case: Deduced>(
        &mut self,
        case: Case,
    ) -> Result<Option<Split<Case>>, GridError> {
        self.cases += 1;
        if self.cases.is_multiple_of(CASES_PER_LOOK_AT_THE_CLOCK) {
            self.search.limit.check()?;
        }
        let Some((cell, untried)) = case.narrowest_cell() else {
            self.count_full_grid(&case)?;
            return Ok(None);
        };
        if self.dead_ends >= self.patience && self.try_counting_by_varisat(&case)? {
            return Ok(None);
        }
        Ok(Some(Split { case, cell, untried }))
    }

    /// Counts one solution, once it has passed the rules.
    fn count_full_grid(&mut self, case: &impl Deduced) -> Result<(), GridError> {
        case.settled_digits(&mut self.digits);
        if check(self.puzzle, &self.digits).is_err() {
            // This words the fault. It needs a copy of the digits, so it is not called for each.
            checked_solution(self.puzzle, self.digits.clone())?;
        }
        self.wanted -= 1;
        self.dead_ends = 0;
        Ok(())
    }

    /// Says whether varisat has counted `case`. If it has too many solutions, none is counted.
    fn try_counting_by_varisat(&mut self, case: &impl Deduced) -> Result<bool, GridError> {
        case.settled_digits(&mut self.digits);
        let part = self.puzzle.with_givens(self.digits.clone());
        let count = self.search.count(&part, self.wanted.min(MOST_IN_A_CASE))?.count;
        if count >= MOST_IN_A_CASE {
            self.dead_ends = 0;
            return Ok(false);
        }
        self.wanted -= count;
        Ok(true)
    }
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
            assert_eq!(count, Ok(expected.min(up_to)));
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
            count_by_cases(&mut Search::new(Limit::default()), &blank, 3, 300)
        };
        let small_stack = std::thread::Builder::new().stack_size(96 << 10);
        assert_eq!(small_stack.spawn(count).unwrap().join().unwrap(), Ok(3));
    }

    #[test]
    fn variants_agree_with_brute_force() {
        for kind in 0..oracle::KINDS_OF_RULE {
            assert_agrees_with_brute_force(&oracle::variant(&[kind], kind as u64));
        }
    }
}
