//! From a puzzle to its solutions: presolve, then encode what is left for the solver.

use super::encode::{encode_complete, within_limit};
use super::enumeration::{Encoded, Enumeration, Purpose};
use super::local_search::Walk;
use super::phases::Phases;
use super::presolve::{Effort, Exclusion, Presolved, presolve};
use super::search::{FormulaKind, Search};
use super::textbook::Textbook;
use crate::sat::{Options, Solver};
use crate::sudoku::{Digit, GridError, Puzzle};

/// Up to this side, varisat alone searches: it does not yet get lost in a grid with many solutions.
const LARGEST_WITHOUT_A_WALK: usize = 25;

/// How many solutions were found, and the first two.
#[derive(Debug, Default)]
pub struct Solutions {
    pub count: u64,
    pub first: Option<Vec<Digit>>,
    pub second: Option<Vec<Digit>>,
}

impl Search {
    /// A solution, or `None` if it is proved that there is none.
    pub fn solve(&mut self, puzzle: &Puzzle) -> Result<Option<Vec<Digit>>, GridError> {
        Ok(self.count(puzzle, 1)?.first)
    }

    /// Finds `up_to` solutions. If it finds fewer, there are no more.
    pub fn count(&mut self, puzzle: &Puzzle, up_to: u64) -> Result<Solutions, GridError> {
        let mut enumeration = self.enumerate(puzzle)?;
        let mut found = Solutions::default();
        while found.count < up_to
            && let Some(solution) = enumeration.next_solution()?
        {
            found.add(solution);
        }
        Ok(found)
    }

    /// Presolves and encodes, ready to give the solutions one by one.
    pub fn enumerate<'a>(&'a mut self, puzzle: &'a Puzzle) -> Result<Enumeration<'a>, GridError> {
        match self.formula {
            FormulaKind::Presolved => self.enumerate_presolved(puzzle, None, None),
            FormulaKind::Complete(textbook) => self.enumerate_complete(puzzle, textbook),
            FormulaKind::None => Enumeration::by_splitting(self, puzzle),
        }
    }

    /// Gives the solver the complete formula, with no deduction.
    fn enumerate_complete<'a>(
        &'a mut self,
        puzzle: &'a Puzzle,
        textbook: Option<Textbook>,
    ) -> Result<Enumeration<'a>, GridError> {
        let mut solver = Solver::new(Options::for_complete(self.limit, self.counts_conflicts));
        let variables = encode_complete(puzzle, textbook, &mut solver)?;
        self.size += solver.size();
        Ok(Enumeration::of_formula(self, puzzle, Encoded::of(solver, variables)))
    }

    /// A solution, looked for near `grid`.
    pub(in crate::sudoku) fn solve_near(
        &mut self,
        puzzle: &Puzzle,
        grid: &[Digit],
    ) -> Result<Option<Vec<Digit>>, GridError> {
        self.enumerate_presolved(puzzle, None, Some(grid))?.next_solution()
    }

    /// A solution that differs from `known` in the open cell `cell`, looked for near `known`.
    pub(in crate::sudoku) fn solve_differing(
        &mut self,
        puzzle: &Puzzle,
        known: &[Digit],
        cell: usize,
    ) -> Result<Option<Vec<Digit>>, GridError> {
        let exclusion = Exclusion { cell, digit: known[cell] };
        self.enumerate_presolved(puzzle, Some(exclusion), Some(known))?.next_solution()
    }

    /// Presolves, and gives the solver what is left. It first tries the digits of `near`.
    fn enumerate_presolved<'a>(
        &'a mut self,
        puzzle: &'a Puzzle,
        exclusion: Option<Exclusion>,
        near: Option<&[Digit]>,
    ) -> Result<Enumeration<'a>, GridError> {
        let effort = if near.is_some() { Effort::Quick } else { Effort::Thorough };
        let candidates = match presolve(puzzle, exclusion, effort, self.limit)? {
            Presolved::Impossible => return Ok(Enumeration::deduced(self, puzzle, None)),
            Presolved::Solved(solution) => {
                return Ok(Enumeration::deduced(self, puzzle, Some(solution)));
            }
            Presolved::Open(candidates) => candidates,
        };
        self.limit.check()?;
        let is_large = puzzle.shape().side() > LARGEST_WITHOUT_A_WALK;
        if near.is_none() && is_large && Walk::serves(puzzle) {
            within_limit(&candidates)?;
            return Ok(Enumeration::by_turns(self, puzzle, candidates));
        }
        let phases = match near {
            Some(grid) => Phases::toward(grid.to_vec()),
            None => Phases::choose(puzzle, &candidates),
        };
        let purpose = if near.is_some() { Purpose::SecondSolution } else { Purpose::Solving };
        let formula = Encoded::new(self, puzzle, &candidates, &phases, &[], purpose)?;
        Ok(Enumeration::of_formula(self, puzzle, formula))
    }
}

impl Solutions {
    pub fn add(&mut self, solution: Vec<Digit>) {
        self.count += 1;
        match self.count {
            1 => self.first = Some(solution),
            2 => self.second = Some(solution),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::sudoku::solve::candidates::Candidates;
    use proptest::prelude::*;
    use rand::SeedableRng;
    use rand::rngs::ChaCha8Rng;

    use super::*;
    use crate::sat::{AtMostOne, Limit};
    use crate::sudoku::solve::phases::pattern;
    use crate::sudoku::solve::search::Finisher;
    use crate::sudoku::{Encoding, oracle};

    fn assert_agrees_with_brute_force(puzzle: &Puzzle) {
        let expected = oracle::solutions(puzzle);
        let found = Search::new(Limit::default()).count(puzzle, u64::MAX).unwrap();
        assert_eq!(found.count, expected.len() as u64);
        assert!(found.first.iter().chain(&found.second).all(|one| expected.contains(one)));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn small_grids_and_pairs_agree_with_brute_force(puzzle in oracle::small()) {
            assert_agrees_with_brute_force(&puzzle);
        }

        #[test]
        fn classic_grids_agree_with_brute_force(puzzle in oracle::classic()) {
            assert_agrees_with_brute_force(&puzzle);
        }

        #[test]
        fn every_complete_formula_agrees_with_brute_force(
            puzzle in oracle::small(),
            encoding in prop::sample::select(vec![None, Some(Encoding::Minimal), Some(Encoding::Efficient), Some(Encoding::Extended)]),
            at_most_one in prop::sample::select(AtMostOne::ALL.to_vec()),
        ) {
            let formula = FormulaKind::Complete(encoding.map(|encoding| Textbook { encoding, at_most_one }));
            let mut search = Search { formula, ..Search::new(Limit::default()) };
            let found = search.count(&puzzle, u64::MAX).unwrap();
            prop_assert_eq!(found.count, oracle::solutions(&puzzle).len() as u64);
        }
    }

    fn blank(k: usize, grids: usize) -> Puzzle {
        Puzzle::blank(oracle::rules(k, k, false, grids))
    }

    /// A random 9x9 and its candidates, unless presolving settles it.
    fn left_open(clues: usize, seed: u64) -> Option<(Puzzle, Candidates)> {
        let puzzle = oracle::random_puzzle(oracle::rules(3, 3, false, 1), clues, seed);
        match presolve(&puzzle, None, Effort::Quick, Limit::default()) {
            Ok(Presolved::Open(open)) => Some((puzzle, open)),
            _ => None,
        }
    }

    /// Half-filled large grids start from assumed guesses, which are often wrong.
    #[test]
    fn assumed_guesses_lose_no_solution_and_count_none_twice() {
        let mut with_guesses = 0;
        for seed in 0..6 {
            let Some((puzzle, open)) = left_open(30, seed) else { continue };
            let phases = crate::sudoku::solve::phases::likeliest(&puzzle, &open);
            with_guesses += usize::from(!phases.assumptions().is_empty());
            let mut search = Search::new(Limit::default());
            let formula =
                Encoded::new(&mut search, &puzzle, &open, &phases, &[], Purpose::Solving).unwrap();
            let mut left = Enumeration::of_formula(&mut search, &puzzle, formula);
            let mut found = Vec::from_iter(std::iter::from_fn(|| left.next_solution().unwrap()));
            found.sort();
            assert_eq!(found, oracle::solutions(&puzzle));
        }
        assert!(with_guesses >= 3);
    }

    /// Only large grids are given to a walk, but the turns do not depend on the size.
    #[test]
    fn turns_with_a_walk_lose_no_solution_and_count_none_twice() {
        for seed in 0..12 {
            let Some((puzzle, open)) = left_open(32, seed) else { continue };
            let mut search =
                Search { may_use_threads: seed % 2 == 0, ..Search::new(Limit::default()) };
            let mut left = Enumeration::by_turns(&mut search, &puzzle, open);
            let mut found = Vec::from_iter(std::iter::from_fn(|| left.next_solution().unwrap()));
            found.sort();
            assert_eq!(found, oracle::solutions(&puzzle));
        }
    }

    /// With so few candidates varisat goes first, and with so many solutions the walk passes it.
    #[test]
    fn a_walk_overtakes_varisat_with_or_without_a_thread() {
        let (blank, mut rng) = (blank(6, 1), ChaCha8Rng::seed_from_u64(1));
        // Both would be led straight to a solution by the pattern, so the grid must not follow it.
        let mut diagonal = blank.clone();
        (0..36).for_each(|n| diagonal.givens[37 * n] = n as Digit + 1);
        let grid = Search::new(Limit::default()).solve(&diagonal).unwrap().unwrap();
        let kept = rand::seq::index::sample(&mut rng, grid.len(), grid.len() * 45 / 100);
        let puzzle = blank.with_givens(grid).keeping(kept);
        let [alone, beside] = [false, true].map(|may_use_threads| {
            let mut search = Search { may_use_threads, ..Search::new(Limit::default()) };
            let solution = search.solve(&puzzle).unwrap().unwrap();
            assert!(search.size.clauses > 0, "varisat had no turn");
            assert_eq!(search.finisher, Finisher::LocalSearch);
            solution
        });
        assert!(oracle::obeys(&puzzle, &alone));
        assert_eq!(alone, beside);
    }

    #[test]
    fn the_blank_4x4_has_288_solutions() {
        let found = Search::new(Limit::default()).count(&blank(2, 1), 1000);
        assert_eq!(found.unwrap().count, 288);
    }

    #[test]
    fn digits_beyond_the_first_64_are_numbered_rightly() {
        let mut puzzle = blank(9, 2);
        let full = pattern(puzzle.shape());
        // With every 63 to 66 gone they can be swapped, so the solver has to choose.
        puzzle.givens = full.iter().map(|&d| if (63..=66).contains(&d) { 0 } else { d }).collect();
        let mut search = Search::new(Limit::default());
        assert!(oracle::obeys(&puzzle, &search.solve(&puzzle).unwrap().unwrap()));
        assert!(search.size.variables > 0);
    }

    #[test]
    fn a_blank_400x400_is_refused_before_encoding() {
        let refusal = Search::new(Limit::default()).solve(&blank(20, 1));
        assert_eq!(refusal, Err(GridError::TooLarge(64_000_000)));
    }
}
