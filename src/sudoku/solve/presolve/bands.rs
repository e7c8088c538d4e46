//! Singles and locked candidates on a 9x9 grid, with no branch for the processor to guess.
//!
//! A *band* is three boxes side by side, and a *stack* is three above each other. One SIMD vector
//! holds the places left for one digit, a band in each lane. The fourth lane repeats the first. A
//! lane has three rows of nine bits, each with a spare bit above it that stops carries:
//!
//! ```text
//! _ 876 543 210  _ 876 543 210  _ 876 543 210      the column of each bit
//!   third row      second row     first row
//! ```
//!
//! A line and a box meet in a *triad* of three cells. Within a band or a stack, a digit takes one
//! triad in each line and in each box, so its triads form a 3x3 permutation. Striking out the
//! triads that are in no such permutation finds all hidden singles and locked candidates at once.
//!
//! This is the inner loop for every classic 9x9 puzzle, which is why it is all bit tricks.
//! `singles.rs` finds singles in the ordinary way, and is the one to read first.
//! Masks are written in octal, where one figure is one triad of a row.

use wide::u32x4;

use super::Contradiction;
use crate::sudoku::digit::bits;
use crate::sudoku::solve::vectors::with_widest_vectors;

/// Multiplying one row's bits by this repeats them in each row.
const EACH_ROW: u32 = 1 | 1 << 10 | 1 << 20;
/// The nine cells of the first row.
const ROW: u32 = 0o777;
/// The 27 cells of a band.
const ALL: u32 = ROW * EACH_ROW;
/// The spare bit above each row.
const SPARE: u32 = EACH_ROW << 9;

/// A set of cells, with a word for each band.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Cells([u32; 3]);

impl Cells {
    /// Every bit is set, even the spare ones, so this is only for [`Self::intersection`].
    pub const EVERY: Self = Self([!0; 3]);

    /// The band and the bit of each cell. It is worked out when compiling, where `for` is not allowed.
    const PLACES: [(usize, u32); 81] = {
        let mut places = [(0, 0); 81];
        let mut cell = 0;
        while cell < 81 {
            let band = cell / 27;
            let row_in_band = cell % 27 / 9;
            let column = cell % 9;
            places[cell] = (band, 1 << (row_in_band * 10 + column));
            cell += 1;
        }
        places
    };

    pub fn insert(&mut self, cell: usize) {
        let (band, bit) = Self::PLACES[cell];
        self.0[band] |= bit;
    }

    pub fn only(cell: usize) -> Self {
        let mut cells = Self::default();
        cells.insert(cell);
        cells
    }

    pub fn contains(self, cell: usize) -> bool {
        let (band, bit) = Self::PLACES[cell];
        self.0[band] & bit != 0
    }

    pub fn len(self) -> u32 {
        self.0.iter().map(|band| band.count_ones()).sum()
    }

    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self(std::array::from_fn(|band| self.0[band] & other.0[band]))
    }

    /// Lowest first. `for_each` on this compiles to two tight loops, one within the other, while a
    /// `for` has to ask at each cell which band it is in.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        // `bit / 10` spare bits lie below a bit.
        let cell = |band: usize, bit: usize| band * 27 + bit - bit / 10;
        (0..3).flat_map(move |band| bits(self.0[band].into()).map(move |bit| cell(band, bit)))
    }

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
        for (places, own) in self.places.iter_mut().zip(&mut self.own) {
            // The digit loses the cells that are settled as other digits.
            let mut left = *places & (*own | !self.settled);
            // A cell with no other candidate takes the digit from the rest of its row. If a row
            // has two such cells, the second is left empty, and that shows the contradiction.
            let singles = left & !self.undecided;
            let first_single_of_each_row = singles & !less_one(singles);
            left &= !rows_with(singles) | first_single_of_each_row;
            // It loses the triads that are in no permutation.
            left &= along_bands(left) & along_stacks(left);
            // A row with one place left settles that cell.
            let all_but_first_of_each_row = left & less_one(left);
            *own = left & !rows_with(all_but_first_of_each_row);
            self.settled |= *own;
            viable_rows &= rows_with(left);
            twice |= once & left;
            once |= left;
            struck |= *places ^ left;
            *places = left;
        }
        self.undecided = twice;
        if once & viable_rows != splat(ALL) {
            // A cell has no digit left, or a digit has no place left in some row.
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

/// Each row minus 1, which clears its lowest bit and keeps those above. An empty row borrows from
/// its spare bit, and so leaves the next row alone.
#[inline(always)]
fn less_one(cells: u32x4) -> u32x4 {
    (cells | splat(SPARE)) - splat(EACH_ROW)
}

/// All of each row that has any of `cells`.
#[inline(always)]
fn rows_with(cells: u32x4) -> u32x4 {
    // Adding nine ones to a row carries into its spare bit, unless the row is empty.
    let carries = (cells + splat(ALL)) & splat(SPARE);
    // A spare bit minus the lowest bit of its row is the nine bits of that row.
    carries - (carries >> 9)
}

/// The entries of a 3x3 matrix whose minor has a permutation. `next` and `last` are the matrix
/// with its rows rotated by one and by two, and `turn` rotates its columns by one.
///
/// The minor of an entry is the 2x2 matrix that is left without its row and its column. That has a
/// permutation if either of its diagonals is full:
///
/// ```text
/// next[column + 1] & last[column + 2]  |  last[column + 1] & next[column + 2]
/// ```
#[inline(always)]
fn permitted(next: u32x4, last: u32x4, turn: impl Fn(u32x4) -> u32x4) -> u32x4 {
    turn(next & turn(last) | last & turn(next))
}

/// The cells of the row triads that their band permits.
#[inline(always)]
fn along_bands(cells: u32x4) -> u32x4 {
    // Each band is a matrix of rows by boxes. An entry is the lowest bit of its triad.
    let triads: u32x4 = (cells | cells >> 1 | cells >> 2) & splat(0o111 * EACH_ROW);
    let next = triads >> 10 | triads << 20;
    let last = triads >> 20 | triads << 10;
    let turn = |t: u32x4| (t >> 3) & splat(0o011 * EACH_ROW) | (t << 6) & splat(0o100 * EACH_ROW);
    let kept = permitted(next, last, turn);
    // Times 7, which spreads each entry over its three cells.
    (kept << 3) - kept
}

/// The cells of the column triads that their stack permits.
#[inline(always)]
fn along_stacks(cells: u32x4) -> u32x4 {
    // Each stack is a matrix of bands by columns. An entry is the bit in the band's first row.
    let triads: u32x4 = cells | cells >> 10 | cells >> 20;
    let [top, middle, bottom, _] = triads.to_array();
    let next = Cells([middle, bottom, top]).vector();
    let last = Cells([bottom, top, middle]).vector();
    let turn = |t: u32x4| (t >> 1) & splat(0o333) | (t << 2) & splat(0o444);
    let kept = permitted(next, last, turn);
    // Each entry is spread over the three rows of its band.
    kept | kept << 10 | kept << 20
}
