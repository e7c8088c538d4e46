//! Searches on from a maximal puzzle for one with more holes.
//!
//! One clue is swapped for another that keeps the solution unique, and then any clue that has
//! become needless goes. Whenever the solver finds a second solution, the cells where it differs
//! are kept: every puzzle for this solution needs a clue among them. These *unavoidable sets* name
//! the few swaps worth trying, and show that most clues are needed without asking again.

use fixedbitset::FixedBitSet;
use rand::prelude::*;

use super::OnProgress;
use super::unavoidable::Unavoidable;
use crate::sudoku::second_solution::second_solution;
use crate::sudoku::{BLANK, Digit, GridError, Puzzle, Search};

/// About one step in this many may take on more clues than it gives up.
const STEPS_PER_UPHILL_MOVE: u32 = 300;

/// Replaces `best` whenever a unique, maximal puzzle with more holes is found. Only an error ends
/// the search, usually the time limit, and that is returned.
pub fn swap_clues(
    search: &mut Search,
    best: &mut Puzzle,
    solution: &[Digit],
    rng: &mut impl Rng,
    on_progress: OnProgress,
) -> GridError {
    let mut clues = FixedBitSet::with_capacity(solution.len());
    clues.extend(best.clues());
    let mut swapper = ClueSwapper {
        search,
        puzzle: best.clone(),
        clues,
        solution,
        sets: Unavoidable::new(solution.len()),
    };
    loop {
        if let Err(failure) = swapper.step(best.holes(), rng) {
            return failure;
        }
        if swapper.puzzle.holes() > best.holes() {
            best.clone_from(&swapper.puzzle);
            on_progress(0, best.holes());
        }
    }
}

struct ClueSwapper<'a> {
    search: &'a mut Search,
    puzzle: Puzzle,
    /// The cells of the puzzle's givens.
    clues: FixedBitSet,
    solution: &'a [Digit],
    sets: Unavoidable,
}

impl ClueSwapper<'_> {
    /// Goes from one unique, maximal puzzle to another. `most_holes` is the record so far.
    fn step(&mut self, most_holes: usize, rng: &mut impl Rng) -> Result<(), GridError> {
        self.search.limit.check()?;
        let Some(dropped) = self.clues.ones().choose(rng) else { return Ok(()) };
        let may_grow =
            self.puzzle.holes() == most_holes && rng.random_ratio(1, STEPS_PER_UPHILL_MOVE);
        self.remove_clue(dropped);
        if !self.replace(dropped, rng)? {
            if !may_grow {
                self.add_clue(dropped);
                return Ok(());
            }
            self.replace_with_several(dropped, rng)?;
        }
        self.drop_needless_clues(rng)
    }

    /// Adds one clue, other than `dropped`, that makes the solution unique again. Says whether
    /// there was such a clue.
    fn replace(&mut self, dropped: usize, rng: &mut impl Rng) -> Result<bool, GridError> {
        let mut choices = self.sets.hitting_cells(&self.clues);
        choices.remove(dropped);
        while let Some(cell) = choices.ones().choose(rng) {
            self.add_clue(cell);
            let Some(set) = self.find_unavoidable_set(dropped)? else { return Ok(true) };
            choices.intersect_with(&set);
            self.remove_clue(cell);
        }
        Ok(false)
    }

    /// Adds clues until the solution is unique again. This loses holes, but leads away from a
    /// puzzle that no single swap improves.
    fn replace_with_several(
        &mut self,
        dropped: usize,
        rng: &mut impl Rng,
    ) -> Result<(), GridError> {
        while let Some(set) = self.find_unavoidable_set(dropped)? {
            let others = set.ones().filter(|&cell| cell != dropped);
            let cell = others.choose(rng).unwrap_or(dropped);
            self.add_clue(cell);
        }
        Ok(())
    }

    fn drop_needless_clues(&mut self, rng: &mut impl Rng) -> Result<(), GridError> {
        let mut doubtful = self.sets.doubtful(&self.clues);
        doubtful.shuffle(rng);
        for cell in doubtful {
            self.remove_clue(cell);
            if self.find_unavoidable_set(cell)?.is_some() {
                self.add_clue(cell);
            }
        }
        Ok(())
    }

    /// Looks for a second solution that differs in `cell`, and gives all the cells where it
    /// differs. That set is also added to `self.sets`.
    fn find_unavoidable_set(&mut self, cell: usize) -> Result<Option<FixedBitSet>, GridError> {
        let Some(second) = second_solution(self.search, &self.puzzle, self.solution, cell)? else {
            return Ok(None);
        };
        let mut set = FixedBitSet::with_capacity(second.len());
        set.extend((0..second.len()).filter(|&cell| second[cell] != self.solution[cell]));
        self.sets.insert(set.clone());
        Ok(Some(set))
    }

    fn add_clue(&mut self, cell: usize) {
        self.clues.insert(cell);
        self.puzzle.givens[cell] = self.solution[cell];
    }

    fn remove_clue(&mut self, cell: usize) {
        self.clues.remove(cell);
        self.puzzle.givens[cell] = BLANK;
    }
}
