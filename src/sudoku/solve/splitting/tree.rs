//! Splitting any puzzle, one case at a time and depth first.

use super::weights::Weights;
use super::{Cases, Found};
use crate::sat::{Limit, Stop};
use crate::sudoku::solve::presolve::Propagation;
use crate::sudoku::{BLANK, Digit, Puzzle};

/// The memory for the copies of the grid that the search goes back to.
const BYTES_FOR_COPIES: usize = 200 << 20;

/// A case that is being split by the digit in one of its cells.
struct Split {
    cell: usize,
    /// The digit that is being tried, and those still to try, from the back.
    digit: Digit,
    untried: Vec<Digit>,
}

/// What is to be done with the case at hand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    /// See whether it is solved or hard, and else split it.
    Examine,
    /// Split it, though it is hard.
    Split,
    /// Go on to the next case.
    Leave,
}

/// The splits are on a stack of their own, as a large grid is split too deep for recursion.
pub struct Tree<'a, const WORDS: usize> {
    /// The case at hand. `None` if deduction has refuted the whole puzzle.
    grid: Option<Propagation<'a, WORDS>>,
    next: Next,
    splits: Vec<Split>,
    /// The grid as it was before the first split, and before each `spacing`-th one after that. A small
    /// grid has a copy for every split. A large one has to make the guesses in between again.
    copies: Vec<Propagation<'a, WORDS>>,
    spacing: usize,
    weights: Weights<'a>,
    /// The dead ends since the last solution.
    dead_ends: u64,
    guesses: u64,
    limit: Limit,
}

impl<'a, const WORDS: usize> Tree<'a, WORDS> {
    pub fn new(puzzle: &'a Puzzle, limit: Limit) -> Result<Self, Stop> {
        let cells = puzzle.givens.len();
        // A cell takes 8 bytes for each word of candidates, and about 24 for its digit and houses.
        let bytes_of_a_copy = cells * (8 * WORDS + 24);
        // At worst there is a split, and so a copy, for every cell.
        let bytes_of_all_copies = bytes_of_a_copy as u64 * cells as u64;
        Ok(Self {
            grid: Propagation::of(puzzle, limit)?,
            next: Next::Examine,
            splits: Vec::new(),
            copies: Vec::new(),
            spacing: (bytes_of_all_copies / BYTES_FOR_COPIES as u64) as usize + 1,
            weights: Weights::new(puzzle),
            dead_ends: 0,
            guesses: 0,
            limit,
        })
    }

    /// Keeps a copy of `grid` if the split that has just been added is due one.
    fn save(&mut self, grid: &Propagation<'a, WORDS>) {
        let depth = self.splits.len() - 1;
        if !depth.is_multiple_of(self.spacing) {
            return;
        }
        match self.copies.get_mut(depth / self.spacing) {
            Some(copy) => copy.copy_from(grid),
            None => self.copies.push(grid.clone()),
        }
    }

    /// Makes `grid` what it was before the last split.
    fn restore(&self, grid: &mut Propagation<'a, WORDS>) -> Result<(), Stop> {
        let depth = self.splits.len() - 1;
        let copy = depth / self.spacing;
        grid.copy_from(&self.copies[copy]);
        for split in &self.splits[copy * self.spacing..depth] {
            self.limit.check()?;
            // This guess survived when it was first made, so it cannot fail now.
            grid.guess(split.cell, split.digit, self.limit)?;
        }
        Ok(())
    }

    /// Tries the next digit of the last split, on a `grid` that is as it was before that split.
    fn try_next_digit(&mut self, grid: &mut Propagation<'a, WORDS>) -> Result<(), Stop> {
        let split = self.splits.last_mut().expect("there is a split");
        split.digit = split.untried.pop().expect("it has a digit left");
        if !split.untried.is_empty() {
            self.guesses += 1;
        }
        if grid.guess(split.cell, split.digit, self.limit)? {
            self.next = Next::Examine;
        } else {
            self.next = Next::Leave;
            self.dead_ends += 1;
            if let Some(failure) = grid.failure {
                self.weights.add(failure);
            }
        }
        Ok(())
    }

    fn search(&mut self, grid: &mut Propagation<'a, WORDS>, patience: u64) -> Result<Found, Stop> {
        loop {
            self.limit.check()?;
            if self.next == Next::Leave {
                while self.splits.last().is_some_and(|split| split.untried.is_empty()) {
                    self.splits.pop();
                }
                if self.splits.is_empty() {
                    return Ok(Found::Nothing);
                }
                self.restore(grid)?;
            } else {
                let Some(cell) = self.weights.best_cell(grid.candidates()) else {
                    self.next = Next::Leave;
                    self.dead_ends = 0;
                    return Ok(Found::Solution);
                };
                if self.next == Next::Examine && self.dead_ends >= patience {
                    self.next = Next::Leave;
                    return Ok(Found::HardCase);
                }
                let mut untried: Vec<Digit> = grid.candidates().digits(cell).collect();
                untried.reverse();
                self.splits.push(Split { cell, digit: BLANK, untried });
                self.save(grid);
            }
            self.try_next_digit(grid)?;
        }
    }
}

impl<const WORDS: usize> Cases for Tree<'_, WORDS> {
    fn advance(&mut self, patience: u64, digits: &mut [Digit]) -> Result<Found, Stop> {
        let Some(mut grid) = self.grid.take() else { return Ok(Found::Nothing) };
        let found = self.search(&mut grid, patience);
        digits.copy_from_slice(&grid.candidates().settled);
        self.grid = Some(grid);
        found
    }

    fn split_the_hard_case(&mut self) {
        self.next = Next::Split;
        self.dead_ends = 0;
    }

    fn guesses(&self) -> u64 {
        self.guesses
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sudoku::oracle;

    #[test]
    fn with_few_copies_the_guesses_between_them_are_made_again() {
        let puzzle = oracle::random_puzzle(oracle::rules(2, 2, false, 2), 3, 1);
        let expected = oracle::solutions(&puzzle);
        assert!(expected.len() > 20);
        for spacing in [1, 3, 100] {
            let mut tree = Tree::<1> { spacing, ..Tree::new(&puzzle, Limit::default()).unwrap() };
            let mut digits = puzzle.givens.clone();
            let mut found = Vec::new();
            while tree.advance(u64::MAX, &mut digits) == Ok(Found::Solution) {
                found.push(digits.clone());
            }
            found.sort();
            assert_eq!(found, expected);
        }
    }
}
