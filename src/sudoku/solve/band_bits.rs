//! The bit tricks of the classic 9x9 grid, which work on one word or on a vector of them.
//!
//! A *band* is three boxes side by side, and a *stack* is three above each other. One word holds the
//! places that are left for one digit in one band. It has three rows of nine bits, each with a spare
//! bit above it that stops carries:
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
//! Masks are written in octal, where one figure is one triad of a row.

use std::ops::{Add, BitAnd, BitOr, Not, Shl, Shr, Sub};

use crate::sudoku::digit::bits;

/// Multiplying one row's bits by this repeats them in each row.
const EACH_ROW: u32 = 1 | 1 << 10 | 1 << 20;
/// The nine cells of the first row.
const ROW: u32 = 0o777;
/// The 27 cells of a band.
pub const ALL: u32 = ROW * EACH_ROW;
/// The spare bit above each row.
const SPARE: u32 = EACH_ROW << 9;

/// A set of cells, with a word for each band.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Cells(pub [u32; 3]);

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

    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|band| self.0[band] | other.0[band]))
    }

    /// The cells of a set that has one in each row. Unlike [`Self::iter`], this has no branch.
    #[inline(always)]
    pub fn one_in_each_row(self) -> [usize; 9] {
        let mut cells = [0; 9];
        for (row, cell) in cells.iter_mut().enumerate() {
            let from_this_row_on = self.0[row / 3] >> (row % 3 * 10);
            *cell = row * 9 + from_this_row_on.trailing_zeros() as usize;
        }
        cells
    }

    /// Lowest first. `for_each` on this compiles to two tight loops, one within the other, while a
    /// `for` has to ask at each cell which band it is in.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        // `bit / 10` spare bits lie below a bit.
        let cell = |band: usize, bit: usize| band * 27 + bit - bit / 10;
        (0..3).flat_map(move |band| bits(self.0[band].into()).map(move |bit| cell(band, bit)))
    }
}

/// A `u32`, or a vector of them that is worked on lane by lane.
pub trait Word:
    Copy
    + From<u32>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
}

impl Word for u32 {}
impl Word for wide::u32x4 {}

/// Each row minus 1, which clears its lowest bit and keeps those above. An empty row borrows from
/// its spare bit, and so leaves the next row alone.
#[inline(always)]
fn less_one<W: Word>(cells: W) -> W {
    (cells | SPARE.into()) - EACH_ROW.into()
}

/// All of each row that has any of `cells`.
#[inline(always)]
pub fn rows_with<W: Word>(cells: W) -> W {
    // Adding nine ones to a row carries into its spare bit, unless the row is empty.
    let carries = (cells + ALL.into()) & SPARE.into();
    // A spare bit minus the lowest bit of its row is the nine bits of that row.
    carries - (carries >> 9)
}

/// A cell with no other candidate, one that is not `undecided`, takes the digit from the rest of its
/// row. If a row has two such cells, the second is left empty, and that shows the contradiction.
#[inline(always)]
pub fn after_naked_singles<W: Word>(places: W, undecided: W) -> W {
    let singles = places & !undecided;
    let first_single_of_each_row = singles & !less_one(singles);
    places & (!rows_with(singles) | first_single_of_each_row)
}

/// The cells that are the digit's only place in their row, and so are settled as that digit.
#[inline(always)]
pub fn alone_in_their_rows<W: Word>(places: W) -> W {
    let all_but_first_of_each_row = places & less_one(places);
    places & !rows_with(all_but_first_of_each_row)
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
fn permitted<W: Word>(next: W, last: W, turn: impl Fn(W) -> W) -> W {
    turn(next & turn(last) | last & turn(next))
}

/// The cells of the row triads that their band permits.
#[inline(always)]
pub fn along_bands<W: Word>(cells: W) -> W {
    // Each band is a matrix of rows by boxes. An entry is the lowest bit of its triad.
    let triads = (cells | cells >> 1 | cells >> 2) & (0o111 * EACH_ROW).into();
    let next = triads >> 10 | triads << 20;
    let last = triads >> 20 | triads << 10;
    let turn = |t: W| (t >> 3) & (0o011 * EACH_ROW).into() | (t << 6) & (0o100 * EACH_ROW).into();
    let kept = permitted(next, last, turn);
    // Times 7, which spreads each entry over its three cells.
    (kept << 3) - kept
}

/// The column triads of a band that have any of `cells`. Each is the bit in the band's first row.
#[inline(always)]
pub fn column_triads<W: Word>(cells: W) -> W {
    cells | cells >> 10 | cells >> 20
}

/// The cells of a band's column triads that their stack permits, given those of the other two bands.
#[inline(always)]
pub fn along_stacks<W: Word>(next: W, last: W) -> W {
    // Each stack is a matrix of bands by columns.
    let turn = |t: W| (t >> 1) & 0o333.into() | (t << 2) & 0o444.into();
    let kept = permitted(next, last, turn);
    // Each entry is spread over the three rows of its band.
    kept | kept << 10 | kept << 20
}
