//! Singles and locked candidates on a 9x9 grid, with no branch for the processor to guess.
//!
//! One SIMD vector holds the places left for one digit, with a band in each lane. The fourth lane
//! repeats the first. `band_bits.rs` says what a band is, and has the deductions on it.
//!
//! This is the inner loop for every classic 9x9 puzzle, which is why it is all bit tricks.
//! `singles.rs` finds singles in the ordinary way, and is the one to read first.

use wide::u32x4;

use super::Contradiction;
use crate::sudoku::solve::band_bits::{
    ALL, Cells, after_naked_singles, alone_in_their_rows, along_bands, along_stacks, column_triads,
    rows_with,
};
use crate::sudoku::solve::vectors::with_widest_vectors;

impl Cells {
    #[inline(always)]
    fn vector(self) -> u32x4 {
        let [top, middle, bottom] = self.0;
        u32x4::new([top, middle, bottom, top])
    }

    #[inline(always)]
    fn of(vector: u32x4) -> Self {
        let [top, middle, bottom, _] = vector.to_array();
        Self([top, middle, bottom])
    }
}

/// Digits count from 0 here.
#[derive(Clone, Copy)]
pub struct Bands {
    /// For each digit, the cells that may hold it. A settled cell keeps its one digit.
    places: [u32x4; 9],
    /// For each digit, the cells that are settled as it.
    own: [u32x4; 9],
    settled: u32x4,
    /// The cells that had two or more candidates after the last sweep.
    undecided: u32x4,
}

impl Bands {
    /// `givens` holds the cells where each digit is given.
    pub fn new(givens: [Cells; 9]) -> Self {
        let own = givens.map(Cells::vector);
        let mut settled = splat(0);
        for &cells in &own {
            settled |= cells;
        }
        Self { places: [splat(ALL); 9], own, settled, undecided: splat(ALL) & !settled }
    }

    pub fn is_solved(&self) -> bool {
        self.settled == splat(ALL)
    }

    pub fn settled(&self) -> Cells {
        Cells::of(self.settled)
    }

    pub fn settled_as(&self, digit: usize) -> Cells {
        Cells::of(self.own[digit])
    }

    pub fn places(&self, digit: usize) -> Cells {
        Cells::of(self.places[digit])
    }

    pub fn undecided(&self) -> Cells {
        Cells::of(self.undecided)
    }

    pub fn open_places(&self, digit: usize) -> Cells {
        Cells::of(self.places[digit] & !self.settled)
    }

    /// The cells with exactly two candidates.
    pub fn two_way_cells(&self) -> Cells {
        // The cells with at least one candidate, at least two, and at least three.
        let mut once = splat(0);
        let mut twice = splat(0);
        let mut thrice = splat(0);
        for &places in &self.places {
            thrice |= twice & places;
            twice |= once & places;
            once |= places;
        }
        Cells::of(twice & !thrice)
    }

    /// Settles `cell` as `digit`. What follows from that is left to [`Self::propagate`].
    pub fn place(&mut self, digit: usize, cell: usize) {
        let cell = Cells::only(cell).vector();
        self.own[digit] |= cell;
        self.settled |= cell;
        self.undecided &= !cell;
    }

    pub fn strike(&mut self, digit: usize, cell: usize) {
        self.places[digit] &= !Cells::only(cell).vector();
    }

    /// Applies every rule until none finds more.
    pub fn propagate(&mut self) -> Result<(), Contradiction> {
        with_widest_vectors(
            #[inline(always)]
            || {
                while self.sweep()? {}
                Ok(())
            },
        )
    }

    /// Applies the rules to each digit in turn. Says if that struck anything out.
    #[inline(always)]
    fn sweep(&mut self) -> Result<bool, Contradiction> {
        // The cells with at least one candidate, and those with at least two.
        let mut once = splat(0);
        let mut twice = splat(0);
        // The cells that lose a candidate in this sweep.
        let mut struck = splat(0);
        // The rows in which every digit has a place.
        let mut viable_rows = splat(ALL);
        // The cells that some digit has settled in this sweep, and those that two have.
        let mut claimed = splat(0);
        let mut disputed = splat(0);
        let mut known = self.settled;
        for (digit, (places, own)) in self.places.iter_mut().zip(&mut self.own).enumerate() {
            // Three digits do without each other's news, so the processor can work on them at once.
            if digit % 3 == 0 {
                known = self.settled;
            }
            // The digit loses the cells that are settled as other digits.
            let mut left = *places & (*own | !known);
            left = after_naked_singles(left, self.undecided);
            // It loses the triads that are in no permutation.
            let [top, middle, bottom, _] = column_triads(left).to_array();
            let next = Cells([middle, bottom, top]).vector();
            let last = Cells([bottom, top, middle]).vector();
            left &= along_bands(left) & along_stacks(next, last);
            *own = alone_in_their_rows(left);
            self.settled |= *own;
            disputed |= claimed & *own;
            claimed |= *own;
            viable_rows &= rows_with(left);
            twice |= once & left;
            once |= left;
            struck |= *places ^ left;
            *places = left;
        }
        self.undecided = twice;
        if once & viable_rows & !disputed != splat(ALL) {
            // A cell has no digit left or has to take two, or a digit has no place left in some row.
            return Err(Contradiction);
        }
        Ok(struck != splat(0))
    }
}

/// The same bits in every band.
#[inline(always)]
fn splat(bits: u32) -> u32x4 {
    u32x4::splat(bits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_digits_cannot_both_need_one_cell() {
        let mut bands = Bands::new([Cells::default(); 9]);
        for cell in 1..9 {
            bands.strike(0, cell);
            bands.strike(1, cell);
        }
        assert!(bands.propagate().is_err());
    }
}
