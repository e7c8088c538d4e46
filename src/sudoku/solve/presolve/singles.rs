//! Naked and hidden singles, and what each further rule can deduce alone, for every shape.
//!
//! A naked single is a cell with one candidate left. A hidden single is a digit with one place
//! left in a house. Both are found for 64 digits at a time.

use std::ops::Range;

use super::{Contradiction, Deduced, Exclusion, Halt, Presolved};
use crate::sat::{Limit, Stop};
use crate::sudoku::rules::{Constraint, Houses};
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
    Ok(if left.settled.contains(&BLANK) {
        Presolved::Open(left)
    } else {
        Presolved::Solved(left.settled)
    })
}

/// The cells of each house, less those known to be settled. On a huge grid that is most of them.
#[derive(Clone)]
struct OpenCells {
    cells: Vec<u32>,
    lengths: Vec<usize>,
    side: usize,
}

impl OpenCells {
    fn new(houses: &Houses, puzzle: &Puzzle) -> Self {
        let side = puzzle.shape().side();
        Self { cells: houses.table().to_vec(), lengths: vec![side; houses.count()], side }
    }

    fn range(&self, house: usize) -> Range<usize> {
        house * self.side..house * self.side + self.lengths[house]
    }

    fn cells(&self, house: usize) -> impl Iterator<Item = usize> {
        self.cells[self.range(house)].iter().map(|&cell| cell as usize)
    }

    fn retain(&mut self, house: usize, is_open: impl Fn(usize) -> bool) {
        let range = self.range(house);
        let (cells, mut kept) = (&mut self.cells[range], 0);
        for index in 0..cells.len() {
            cells[kept] = cells[index];
            kept += usize::from(is_open(cells[kept] as usize));
        }
        self.lengths[house] = kept;
    }
}

#[derive(Clone)]
pub struct Propagation<'a, const WORDS: usize> {
    puzzle: &'a Puzzle,
    houses: &'a Houses,
    left: Candidates,
    open: OpenCells,
    /// The digits that each house still lacks.
    lacking: Vec<[u64; WORDS]>,
    /// Open cells that may be down to one candidate, or none.
    maybe_single: Vec<usize>,
    /// Whether a house has lost a candidate since it was last searched for hidden singles.
    changed: Vec<bool>,
    /// The same for each constraint, since it last narrowed its cells.
    awake: Vec<bool>,
}

impl<'a> Propagation<'a, 1> {
    /// `None` if deduction shows that there is no solution. The side is at most 64.
    pub fn of(puzzle: &'a Puzzle, limit: Limit) -> Result<Option<Self>, Stop> {
        Self::from_givens(puzzle).map_or(Ok(None), |start| start.finished(limit))
    }

    fn finished(mut self, limit: Limit) -> Result<Option<Self>, Stop> {
        match self.finish(limit) {
            Ok(()) => Ok(Some(self)),
            Err(Halt::Contradiction) => Ok(None),
            Err(Halt::Stopped(stop)) => Err(stop),
        }
    }
}

impl Deduced for Propagation<'_, 1> {
    fn narrowest_cell(&self) -> Option<(usize, DigitSet)> {
        let open = self.left.open_cells().map(|cell| (cell, self.left.possible(cell)));
        open.min_by_key(|(_, digits)| digits.len())
    }

    fn with(&self, cell: usize, digit: Digit, limit: Limit) -> Result<Option<Self>, Stop> {
        let mut part = self.clone();
        part.settle(cell, digit);
        part.finished(limit)
    }

    fn settled_digits(&self, digits: &mut [Digit]) {
        digits.copy_from_slice(&self.left.settled);
    }
}

impl<'a, const WORDS: usize> Propagation<'a, WORDS> {
    fn from_givens(puzzle: &'a Puzzle) -> Result<Self, Contradiction> {
        let houses = puzzle.rules.houses();
        let mut left = Candidates::all(puzzle.shape());
        let mut lacking = vec![left.masks.as_chunks::<WORDS>().0[0]; houses.count()];
        left.settled.copy_from_slice(&puzzle.givens);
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
        for (cell, masks) in left.masks.chunks_exact_mut(WORDS).enumerate() {
            for (word, mask) in masks.iter_mut().enumerate() {
                *mask = match puzzle.givens[cell] {
                    BLANK => houses.around(cell).fold(*mask, |m, h| m & lacking[h][word]),
                    _ => 0,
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
        })
    }

    fn finish(&mut self, limit: Limit) -> Result<(), Halt> {
        self.settle_singles()?;
        let rules = &self.puzzle.rules;
        while self.awake.contains(&true) {
            for (number, Constraint { block, cells, .. }) in rules.constraints().iter().enumerate()
            {
                if std::mem::take(&mut self.awake[number]) {
                    limit.check().map_err(Halt::Stopped)?;
                    self.narrow(cells, |possible| block.narrow(possible))?;
                }
            }
            self.settle_singles()?;
            // These cost more, so they wait until all else is done.
            if !self.awake.contains(&true) {
                for sum in rules.covered_sums() {
                    limit.check().map_err(Halt::Stopped)?;
                    self.narrow(&sum.cells, |possible| sum.narrow(possible))?;
                }
            }
        }
        Ok(())
    }

    fn narrow(
        &mut self,
        cells: &[usize],
        narrow: impl FnOnce(&mut [DigitSet]),
    ) -> Result<(), Contradiction> {
        let mut possible: Vec<DigitSet> =
            cells.iter().map(|&cell| self.left.possible(cell)).collect();
        narrow(&mut possible);
        for (&cell, kept) in cells.iter().zip(possible) {
            if kept.is_empty() {
                return Err(Contradiction);
            }
            (self.left.possible(cell) - kept).iter().for_each(|digit| self.strike(cell, digit));
        }
        Ok(())
    }

    fn settle_singles(&mut self) -> Result<(), Contradiction> {
        self.settle_naked_singles()?;
        while self.changed.contains(&true) {
            for house in 0..self.changed.len() {
                if std::mem::take(&mut self.changed[house]) {
                    self.settle_hidden_singles(house)?;
                    self.settle_naked_singles()?;
                }
            }
        }
        Ok(())
    }

    fn settle_naked_singles(&mut self) -> Result<(), Contradiction> {
        while let Some(cell) = self.maybe_single.pop() {
            if self.left.settled[cell] == BLANK && self.left.digits(cell).nth(1).is_none() {
                let only = self.left.digits(cell).next().ok_or(Contradiction)?;
                self.settle(cell, only);
            }
        }
        Ok(())
    }

    fn settle_hidden_singles(&mut self, house: usize) -> Result<(), Contradiction> {
        let (mut once, mut twice) = ([0; WORDS], [0; WORDS]);
        let lacking = self.lacking[house];
        if lacking == once {
            return Ok(());
        }
        let masks = self.left.masks.as_chunks::<WORDS>().0;
        self.open.retain(house, |cell| self.left.settled[cell] == BLANK);
        for cell in self.open.cells(house) {
            for (word, mask) in masks[cell].into_iter().enumerate() {
                twice[word] |= once[word] & mask;
                once[word] |= mask;
            }
        }
        if once != lacking {
            return Err(Contradiction);
        }
        for digit in (0..WORDS).flat_map(|word| digits_in(word, once[word] & !twice[word])) {
            let (word, bit) = Candidates::locate(digit);
            let has_digit = |&cell: &usize| self.left.masks[cell * WORDS + word] & bit != 0;
            let cell = self.open.cells(house).find(has_digit).ok_or(Contradiction)?;
            self.settle(cell, digit);
        }
        Ok(())
    }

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
        if !self.awake.is_empty() {
            self.puzzle.rules.constraints_on(cell).for_each(|number| self.awake[number] = true);
        }
    }

    #[inline]
    fn strike(&mut self, cell: usize, digit: Digit) {
        let (word, bit) = Candidates::locate(digit);
        let mask = &mut self.left.masks[cell * WORDS + word];
        if *mask & bit != 0 {
            *mask &= !bit;
            if *mask & mask.wrapping_sub(1) == 0 {
                self.maybe_single.push(cell);
            }
            for house in self.houses.around(cell) {
                self.changed[house] = true;
            }
            self.wake_constraints(cell);
        }
    }
}
