//! Finds the clues that a puzzle with one solution does not need. With no such given, it is *maximal*.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::explain::with_only;
use super::rules::{Rule, Rules};
use super::second_solution::second_solution;
use super::{BLANK, Clue, Digit, FormulaKind, GridError, Puzzle, Search};

/// What could go, each on its own, and leave the same one solution.
#[derive(Debug, PartialEq, Eq)]
pub struct Spare {
    /// The cells of the givens, in reading order.
    pub givens: Vec<usize>,
    pub rules: Vec<Rule>,
}

impl Spare {
    /// A spare rule does not count, as a setter may keep one for its looks.
    pub fn is_maximal(&self) -> bool {
        self.givens.is_empty()
    }
}

/// `solution` has to be the only one of `puzzle`.
pub fn spare(search: &mut Search, puzzle: &Puzzle, solution: &[Digit]) -> Result<Spare, GridError> {
    let givens = spare_givens(search, puzzle, solution)?;
    let mut rules = Vec::new();
    for (place, rule) in puzzle.rules.list().iter().enumerate() {
        // Without one of these two it would be another kind of puzzle.
        if matches!(rule, Rule::Pair { .. } | Rule::Jigsaw(_)) {
            continue;
        }
        let mut others = puzzle.rules.list().to_vec();
        others.remove(place);
        let without = Puzzle::new(Rules::new(puzzle.shape(), others), puzzle.givens.clone());
        if has_only(search, &without, solution)? {
            rules.push(rule.clone());
        }
    }
    Ok(Spare { givens, rules })
}

/// The givens are tested apart from each other, so a second thread can take some of them.
fn spare_givens(
    search: &mut Search,
    puzzle: &Puzzle,
    solution: &[Digit],
) -> Result<Vec<usize>, GridError> {
    let tests =
        Tests { puzzle, solution, cells: puzzle.clues().collect(), next: AtomicUsize::new(0) };
    let mut other_search = Search { formula: search.formula, ..Search::new(search.limit) };
    let mut spare = thread::scope(|scope| -> Result<Vec<usize>, GridError> {
        let mut helper = None;
        if search.may_use_threads {
            // If the system has no thread to spare, this one does all the work.
            helper =
                thread::Builder::new().spawn_scoped(scope, || tests.run(&mut other_search)).ok();
        }
        let mut spare = tests.run(search)?;
        if let Some(helper) = helper {
            spare.extend(helper.join().expect("a test does not panic")?);
        }
        Ok(spare)
    })?;
    search.size += other_search.size;
    search.guesses += other_search.guesses;
    spare.sort_unstable();
    Ok(spare)
}

/// The givens to test, which threads take in turn.
struct Tests<'a> {
    puzzle: &'a Puzzle,
    solution: &'a [Digit],
    cells: Vec<usize>,
    /// The place in `cells` of the first that no thread has taken.
    next: AtomicUsize,
}

impl Tests<'_> {
    /// Takes givens until none is left, and returns those of them that are spare.
    fn run(&self, search: &mut Search) -> Result<Vec<usize>, GridError> {
        let mut spare = Vec::new();
        while let Some(&cell) = self.cells.get(self.next.fetch_add(1, Ordering::Relaxed)) {
            search.limit.check()?;
            if self.is_spare(search, cell)? {
                spare.push(cell);
            }
        }
        Ok(spare)
    }

    fn is_spare(&self, search: &mut Search, cell: usize) -> Result<bool, GridError> {
        // Losing a given may also lose an exemption, and so change the rules. And the short way
        // below uses a presolved formula, which another kind of search must do without.
        if self.puzzle.has_exemptions() || search.formula != FormulaKind::Presolved {
            let mut others = Clue::all(self.puzzle);
            others.retain(|&clue| clue != Clue::Given(cell));
            return has_only(search, &with_only(self.puzzle, &others), self.solution);
        }
        // With the given there is one solution, so any other has another digit in this cell.
        let mut without = self.puzzle.clone();
        without.givens[cell] = BLANK;
        Ok(second_solution(search, &without, self.solution, cell)?.is_none())
    }
}

/// Whether `solution` solves `puzzle`, and nothing else does.
fn has_only(search: &mut Search, puzzle: &Puzzle, solution: &[Digit]) -> Result<bool, GridError> {
    search.limit.check()?;
    let found = search.count(puzzle, 2)?;
    Ok(found.count == 1 && found.first.as_deref() == Some(solution))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sat::Limit;
    use crate::sudoku::oracle;

    /// `puzzle` with givens from its first solution added until that is its only one.
    fn made_unique(mut puzzle: Puzzle) -> Option<(Puzzle, Vec<Digit>)> {
        let solution = oracle::solutions(&puzzle).into_iter().next()?;
        for cell in (0..solution.len()).rev() {
            if oracle::solutions(&puzzle).len() > 1 {
                puzzle.givens[cell] = solution[cell];
            }
        }
        Some((puzzle, solution))
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(60))]

        #[test]
        fn a_clue_is_spare_just_when_brute_force_finds_one_solution_without_it(
            puzzle in prop_oneof![oracle::small(), oracle::variants(1..4)],
            may_use_threads: bool,
        ) {
            prop_assume!(puzzle.shape().side() == 4);
            let unique = made_unique(puzzle);
            prop_assume!(unique.is_some());
            let (puzzle, solution) = unique.unwrap();
            let mut expected = Spare { givens: Vec::new(), rules: Vec::new() };
            for cell in puzzle.clues() {
                let mut others = oracle::clues(&puzzle);
                others.retain(|&clue| clue != Clue::Given(cell));
                if oracle::solutions(&oracle::with_only(&puzzle, &others)) == [solution.clone()] {
                    expected.givens.push(cell);
                }
            }
            for (place, rule) in puzzle.rules.list().iter().enumerate() {
                let mut others = puzzle.rules.list().to_vec();
                others.remove(place);
                let without = Puzzle::new(Rules::new(puzzle.shape(), others), puzzle.givens.clone());
                let is_the_kind = matches!(rule, Rule::Pair { .. } | Rule::Jigsaw(_));
                if !is_the_kind && oracle::solutions(&without) == [solution.clone()] {
                    expected.rules.push(rule.clone());
                }
            }
            let mut search = Search { may_use_threads, ..Search::new(Limit::default()) };
            prop_assert_eq!(spare(&mut search, &puzzle, &solution).unwrap(), expected);
        }
    }
}
