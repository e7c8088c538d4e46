//! The *candidates* of each cell: the digits that it may still hold, as bit sets. A cell is
//! *settled* once its digit is fixed, and *open* until then.

use crate::sudoku::digit::bits;
use crate::sudoku::{BLANK, Digit, DigitSet, MAX_SIDE, Shape};

#[derive(Clone, Debug)]
pub struct Candidates {
    /// The digit of each settled cell. Open cells are blank.
    pub settled: Vec<Digit>,
    /// Each cell has `words` entries. Bit `d - 1` stands for digit `d`. A settled cell has no bits.
    pub(in crate::sudoku) masks: Vec<u64>,
    pub(super) words: usize,
}

impl Candidates {
    pub const MOST_WORDS: usize = MAX_SIDE.div_ceil(64);

    /// How many 64-bit words a cell gets. With only two widths, presolving is compiled for each.
    pub fn words(shape: Shape) -> usize {
        if shape.side() <= 64 { 1 } else { Self::MOST_WORDS }
    }

    /// Every digit in every cell.
    pub fn all(shape: Shape) -> Self {
        let words = Self::words(shape);
        let mut every_digit = vec![0; words];
        for digit in 1..=shape.side() as Digit {
            let (word, bit) = Self::locate(digit);
            every_digit[word] |= bit;
        }
        Self {
            settled: vec![BLANK; shape.cells()],
            masks: every_digit.repeat(shape.cells()),
            words,
        }
    }

    /// The word and the bit in it that stand for `digit`.
    pub(super) fn locate(digit: Digit) -> (usize, u64) {
        let index = usize::from(digit - 1);
        (index / 64, 1 << (index % 64))
    }

    /// The words of `cell`.
    pub(super) fn mask(&self, cell: usize) -> &[u64] {
        &self.masks[cell * self.words..][..self.words]
    }

    /// The open candidates of `cell`, lowest first.
    pub fn digits(&self, cell: usize) -> impl Iterator<Item = Digit> {
        self.mask(cell).iter().enumerate().flat_map(|(word, &mask)| digits_in(word, mask))
    }

    /// The digits that `cell` may hold, whether it is open or settled. The side is at most 64.
    pub fn possible(&self, cell: usize) -> DigitSet {
        match self.settled[cell] {
            BLANK => DigitSet(self.mask(cell)[0]),
            digit => DigitSet::only(digit),
        }
    }

    /// Every open candidate, as its cell and its digit, in order.
    pub(super) fn list(&self) -> Vec<(usize, Digit)> {
        let mut list = Vec::new();
        for cell in self.open_cells() {
            for digit in self.digits(cell) {
                list.push((cell, digit));
            }
        }
        list
    }

    /// The number of open candidates in `cell`.
    pub fn count(&self, cell: usize) -> u32 {
        self.mask(cell).iter().map(|mask| mask.count_ones()).sum()
    }

    /// The number of open candidates in all cells.
    pub fn total(&self) -> usize {
        self.masks.iter().map(|mask| mask.count_ones() as usize).sum()
    }

    pub fn open_cells(&self) -> impl Iterator<Item = usize> {
        (0..self.settled.len()).filter(|&cell| self.settled[cell] == BLANK)
    }
}

/// The digits in one word of a set.
pub fn digits_in(word: usize, mask: u64) -> impl Iterator<Item = Digit> {
    bits(mask).map(move |bit| (word * 64 + bit + 1) as Digit)
}
