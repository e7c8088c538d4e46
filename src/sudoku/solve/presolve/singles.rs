//! Naked and hidden singles, and what each further rule can deduce alone, for every shape.
//!
//! A naked single is a cell with one candidate (possible digit) left. A hidden single is a digit
//! with one place left in a house, such as a row. Both are found for 64 digits at a time.

use std::ops::Range;

use smallvec::SmallVec;

use super::{Contradiction, Exclusion, Halt, Presolved};
use crate::sat::{Limit, Stop};
use crate::sudoku::rules::Houses;
use crate::sudoku::solve::candidates::{Candidates, digits_in};
use crate::sudoku::{BLANK, Digit, DigitSet, Puzzle};

pub fn presolve(
    puzzle: &Puzzle,
    exclusion: Option<Exclusion>,
    limit: Limit,
) -> Result<Presolved, Halt> {
    // A width that is known when compiling lets the inner loops run in registers.
    match Candidates::words(puzzle.shape()) {
        1 => deduce::<1>(puzzle, exclusion, limit),
        _ => deduce::<{ Candidates::MOST_WORDS }>(puzzle, exclusion, limit),
    }
}

fn deduce<const WORDS: usize>(
    puzzle: &Puzzle,
    exclusion: Option<Exclusion>,
    limit: Limit,
) -> Result<Presolved, Halt> {
    let mut propagation = Propagation::<WORDS>::from_givens(puzzle)?;
    if let Some(Exclusion { cell, digit }) = exclusion {
        propagation.strike(cell, digit);
    }
    propagation.finish(limit)?;
    let left = propagation.left;
    if left.settled.contains(&BLANK) {
        Ok(Presolved::Open(left))
    } else {
        Ok(Presolved::Solved(left.settled))
    }
}

/// The cells of each house, less those known to be settled. On a huge grid that is most of them.
#[derive(Clone)]
struct OpenCells {
    /// Each house has room for `side` cells, and uses the first of them.
    cells: Vec<u32>,
    /// How many entries of `cells` each house uses.
    lengths: Vec<usize>,
    side: usize,
}

impl OpenCells {
    fn new(houses: &Houses, puzzle: &Puzzle) -> Self {
        let side = puzzle.shape().side();
        Self { cells: houses.table().to_vec(), lengths: vec![side; houses.count()], side }
    }

    /// Where the cells of `house` are in the table.
    fn range(&self, house: usize) -> Range<usize> {
        let start = house * self.side;
        start..start + self.lengths[house]
    }

    fn cells(&self, house: usize) -> impl Iterator<Item = usize> {
        self.cells[self.range(house)].iter().map(|&cell| cell as usize)
    }

    fn retain(&mut self, house: usize, is_open: impl Fn(usize) -> bool) {
        let range = self.range(house);
        let cells = &mut self.cells[range];
        let mut kept = 0;
        // Every cell is copied, and the next one overwrites it unless it is open. An `if` would be
        // a branch that the processor cannot guess.
        for index in 0..cells.len() {
            cells[kept] = cells[index];
            kept += usize::from(is_open(cells[kept] as usize));
        }
        self.lengths[house] = kept;
    }
}

/// Where deduction has come to a contradiction.
#[derive(Clone, Copy)]
pub enum Failure<'a> {
    /// This cell has no candidate left.
    Cell(usize),
    /// This house has no place left for some digit.
    House(usize),
    /// The rule on these cells cannot be obeyed.
    Rule(&'a [usize]),
}

/// A grid under deduction, and the work that is still to do. A set of digits takes `WORDS` words.
#[derive(Clone)]
pub struct Propagation<'a, const WORDS: usize> {
    puzzle: &'a Puzzle,
    houses: &'a Houses,
    /// The candidates that are left.
    left: Candidates,
    open: OpenCells,
    /// The digits that each house still lacks.
    lacking: Vec<[u64; WORDS]>,
    /// Open cells that may be down to one candidate, or none.
    maybe_single: Vec<usize>,
    /// Whether a house has lost a candidate since it was last searched for hidden singles.
    changed: Vec<bool>,
    /// Whether a constraint's cells have lost a candidate since it last narrowed them.
    awake: Vec<bool>,
    /// After a contradiction, what has shown it.
    pub failure: Option<Failure<'a>>,
}

impl<'a, const WORDS: usize> Propagation<'a, WORDS> {
    /// The grid once deduction has done all that it can. `None` if that shows that there is no solution.
    pub fn of(puzzle: &'a Puzzle, limit: Limit) -> Result<Option<Self>, Stop> {
        let Ok(mut start) = Self::from_givens(puzzle) else { return Ok(None) };
        if start.survives(limit)? { Ok(Some(start)) } else { Ok(None) }
    }

    /// Puts `digit` in the open `cell` and deduces. If that ends in a contradiction, this says `false`,
    /// and the grid is of no more use.
    pub fn guess(&mut self, cell: usize, digit: Digit, limit: Limit) -> Result<bool, Stop> {
        self.settle(cell, digit);
        self.survives(limit)
    }

    fn survives(&mut self, limit: Limit) -> Result<bool, Stop> {
        match self.finish(limit) {
            Ok(()) => Ok(true),
            Err(Halt::Contradiction) => Ok(false),
            Err(Halt::Stopped(stop)) => Err(stop),
        }
    }

    fn fail(&mut self, failure: Failure<'a>) -> Contradiction {
        self.failure = Some(failure);
        Contradiction
    }

    pub fn candidates(&self) -> &Candidates {
        &self.left
    }

    /// Makes this the same as `other`, a grid of the same puzzle, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.left.settled.copy_from_slice(&other.left.settled);
        self.left.masks.copy_from_slice(&other.left.masks);
        self.open.cells.copy_from_slice(&other.open.cells);
        self.open.lengths.copy_from_slice(&other.open.lengths);
        self.lacking.copy_from_slice(&other.lacking);
        self.maybe_single.clone_from(&other.maybe_single);
        self.changed.copy_from_slice(&other.changed);
        self.awake.copy_from_slice(&other.awake);
        self.failure = None;
    }

    fn from_givens(puzzle: &'a Puzzle) -> Result<Self, Contradiction> {
        let houses = puzzle.rules.houses();
        let mut left = Candidates::all(puzzle.shape());
        let (masks_by_cell, _) = left.masks.as_chunks::<WORDS>();
        let every_digit = masks_by_cell[0];
        let mut lacking = vec![every_digit; houses.count()];
        left.settled.copy_from_slice(&puzzle.givens);
        // Each given is taken from what its houses lack, and from the candidates of its peers.
        for cell in puzzle.clues() {
            let (word, bit) = Candidates::locate(puzzle.givens[cell]);
            for house in houses.around(cell) {
                if lacking[house][word] & bit == 0 {
                    return Err(Contradiction);
                }
                lacking[house][word] &= !bit;
            }
            for peer in puzzle.rules.peers(cell) {
                if puzzle.givens[peer] == puzzle.givens[cell] {
                    return Err(Contradiction);
                }
                left.masks[peer * WORDS + word] &= !bit;
            }
        }
        // An open cell keeps the digits that all of its houses lack, and a given keeps none.
        for (cell, masks) in left.masks.chunks_exact_mut(WORDS).enumerate() {
            for (word, mask) in masks.iter_mut().enumerate() {
                *mask = if puzzle.givens[cell] == BLANK {
                    houses.around(cell).fold(*mask, |kept, house| kept & lacking[house][word])
                } else {
                    0
                };
            }
        }
        let maybe_single = left.open_cells().collect();
        Ok(Self {
            puzzle,
            houses,
            left,
            open: OpenCells::new(houses, puzzle),
            lacking,
            maybe_single,
            changed: vec![true; houses.count()],
            awake: vec![true; puzzle.rules.constraints().len()],
            failure: None,
        })
    }

    /// Deduces until nothing more follows.
    fn finish(&mut self, limit: Limit) -> Result<(), Halt> {
        self.settle_singles()?;
        let rules = &self.puzzle.rules;
        while self.awake.contains(&true) {
            limit.check().map_err(Halt::Stopped)?;
            for (number, constraint) in rules.constraints().iter().enumerate() {
                if self.awake[number] {
                    self.awake[number] = false;
                    if constraint.block.may_be_slow() {
                        limit.check().map_err(Halt::Stopped)?;
                    }
                    self.narrow(&constraint.cells, |possible| constraint.block.narrow(possible))?;
                }
            }
            self.settle_singles()?;
            // These cost more, so they wait until all else is done.
            if !self.awake.contains(&true) {
                for sum in rules.covered_sums() {
                    self.narrow(&sum.cells, |possible| sum.narrow(possible))?;
                }
            }
        }
        Ok(())
    }

    /// Shows a rule the possible digits of its `cells`, and strikes those that it takes away.
    fn narrow(
        &mut self,
        cells: &'a [usize],
        rule: impl FnOnce(&mut [DigitSet]),
    ) -> Result<(), Contradiction> {
        let mut possible: SmallVec<[DigitSet; 12]> =
            cells.iter().map(|&cell| self.left.possible(cell)).collect();
        rule(&mut possible);
        for (&cell, kept) in cells.iter().zip(possible) {
            if kept.is_empty() {
                return Err(self.fail(Failure::Rule(cells)));
            }
            let lost = self.left.possible(cell) - kept;
            for digit in lost.iter() {
                self.strike(cell, digit);
            }
        }
        Ok(())
    }

    fn settle_singles(&mut self) -> Result<(), Contradiction> {
        self.settle_naked_singles()?;
        while self.changed.contains(&true) {
            for house in 0..self.changed.len() {
                if self.changed[house] {
                    self.changed[house] = false;
                    self.settle_hidden_singles(house)?;
                    self.settle_naked_singles()?;
                }
            }
        }
        Ok(())
    }

    fn settle_naked_singles(&mut self) -> Result<(), Contradiction> {
        while let Some(cell) = self.maybe_single.pop() {
            // An open cell with no second candidate must take its first.
            if self.left.settled[cell] == BLANK && self.left.digits(cell).nth(1).is_none() {
                let only = self.left.digits(cell).next();
                let only = only.ok_or_else(|| self.fail(Failure::Cell(cell)))?;
                self.settle(cell, only);
            }
        }
        Ok(())
    }

    fn settle_hidden_singles(&mut self, house: usize) -> Result<(), Contradiction> {
        let lacking = self.lacking[house];
        if lacking == [0; WORDS] {
            return Ok(());
        }
        // The digits that have at least one place in the house, and those that have at least two.
        let mut once = [0; WORDS];
        let mut twice = [0; WORDS];
        let (masks_by_cell, _) = self.left.masks.as_chunks::<WORDS>();
        self.open.retain(house, |cell| self.left.settled[cell] == BLANK);
        for cell in self.open.cells(house) {
            for (word, mask) in masks_by_cell[cell].into_iter().enumerate() {
                twice[word] |= once[word] & mask;
                once[word] |= mask;
            }
        }
        if once != lacking {
            // The house lacks a digit that has no place in it.
            return Err(self.fail(Failure::House(house)));
        }
        let with_one_place = (0..WORDS).flat_map(|word| digits_in(word, once[word] & !twice[word]));
        for digit in with_one_place {
            let (word, bit) = Candidates::locate(digit);
            let has_digit = |&cell: &usize| self.left.masks[cell * WORDS + word] & bit != 0;
            // The place is gone if an earlier digit of this loop has taken it.
            let cell = self.open.cells(house).find(has_digit);
            let cell = cell.ok_or_else(|| self.fail(Failure::House(house)))?;
            self.settle(cell, digit);
        }
        Ok(())
    }

    /// Puts `digit` in `cell`, and strikes it from every cell that must differ.
    fn settle(&mut self, cell: usize, digit: Digit) {
        let (word, bit) = Candidates::locate(digit);
        self.left.settled[cell] = digit;
        self.left.masks[cell * WORDS..][..WORDS].fill(0);
        for house in self.houses.around(cell) {
            self.lacking[house][word] &= !bit;
            self.changed[house] = true;
            for index in self.open.range(house) {
                self.strike(self.open.cells[index] as usize, digit);
            }
        }
        for peer in self.puzzle.rules.peers(cell) {
            self.strike(peer, digit);
        }
        self.wake_constraints(cell);
    }

    #[inline]
    fn wake_constraints(&mut self, cell: usize) {
        // Most puzzles have no constraints, and are spared the look-up.
        if !self.awake.is_empty() {
            for number in self.puzzle.rules.constraints_on(cell) {
                self.awake[number] = true;
            }
        }
    }

    /// Removes a candidate, if it is there, and notes what has to be looked at again.
    #[inline]
    fn strike(&mut self, cell: usize, digit: Digit) {
        let (word, bit) = Candidates::locate(digit);
        let mask = &mut self.left.masks[cell * WORDS + word];
        if *mask & bit != 0 {
            *mask &= !bit;
            // `x & (x - 1)` clears the lowest bit. Only this word is tested, hence the "maybe".
            let has_at_most_one_bit = *mask & mask.wrapping_sub(1) == 0;
            if has_at_most_one_bit {
                self.maybe_single.push(cell);
            }
            for house in self.houses.around(cell) {
                self.changed[house] = true;
            }
            self.wake_constraints(cell);
        }
    }
}
