//! Singles and locked candidates on a 9x9 grid, with no branch for the processor to guess.
//!
//! One vector holds the places left for one digit, a band in each lane. The fourth lane repeats the
//! first. A lane has three rows of nine bits, each with a spare bit above it that stops carries:
//!
//! ```text
//! _ 876 543 210  _ 876 543 210  _ 876 543 210      the column of each bit
//!   third row      second row     first row
//! ```
//!
//! A line and a box meet in a *triad* of three cells. Within a band or a stack, a digit takes one
//! triad in each line and in each box, so its triads form a 3x3 permutation. Striking out the
//! triads that are in no such permutation finds all hidden singles and locked candidates at once.

use wide::u32x4;

use super::Contradiction;
use crate::sudoku::digit::bits;

/// Multiplying one row's bits by this repeats them in each row.
const EACH_ROW: u32 = 1 | 1 << 10 | 1 << 20;
const ROW: u32 = 0o777;
const ALL: u32 = ROW * EACH_ROW;
const SPARE: u32 = EACH_ROW << 9;

/// A set of cells.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Cells(pub [u32; 3]);

impl Cells {
    /// The band and the bit of each cell.
    const PLACES: [(usize, u32); 81] = {
        let (mut places, mut cell) = ([(0, 0); 81], 0);
        while cell < 81 {
            places[cell] = (cell / 27, 1 << (cell % 27 / 9 * 10 + cell % 9));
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

    pub fn iter(self) -> impl Iterator<Item = usize> {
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
        let settled = own.iter().fold(splat(0), |all, &cells| all | cells);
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

    pub fn two_way_cells(&self) -> Cells {
        let count = |[one, two, three]: [u32x4; 3], &places: &u32x4| {
            [one | places, two | one & places, three | two & places]
        };
        let [_, two, three] = self.places.iter().fold([splat(0); 3], count);
        Cells::of(two & !three)
    }

    pub fn place(&mut self, digit: usize, cell: usize) {
        let cell = Cells::only(cell).vector();
        self.own[digit] |= cell;
        self.settled |= cell;
        self.undecided &= !cell;
    }

    pub fn strike(&mut self, digit: usize, cell: usize) {
        self.places[digit] &= !Cells::only(cell).vector();
    }

    /// Applies every rule until none finds more, with the best instructions this processor has.
    pub fn propagate(&mut self) -> Result<(), Contradiction> {
        pulp::Arch::new().dispatch(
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
        let (mut once, mut twice, mut struck, mut filled_rows) =
            (splat(0), splat(0), splat(0), splat(ALL));
        for (places, own) in self.places.iter_mut().zip(&mut self.own) {
            let mut left = *places & (*own | !self.settled);
            // A cell with no other candidate takes the digit from the rest of its row. If a row
            // has two such cells, the second is left empty, and that shows the contradiction.
            let singles = left & !self.undecided;
            left &= !rows_with(singles) | (singles & !less_one(singles));
            left &= along_bands(left) & along_stacks(left);
            // A row with one place left settles that cell.
            *own = left & !rows_with(left & less_one(left));
            self.settled |= *own;
            filled_rows &= rows_with(left);
            twice |= once & left;
            once |= left;
            struck |= *places ^ left;
            *places = left;
        }
        self.undecided = twice;
        if once & filled_rows != splat(ALL) {
            return Err(Contradiction);
        }
        Ok(struck != splat(0))
    }
}

#[inline(always)]
fn splat(bits: u32) -> u32x4 {
    u32x4::splat(bits)
}

/// Each row minus 1, which clears its lowest bit.
#[inline(always)]
fn less_one(cells: u32x4) -> u32x4 {
    (cells | splat(SPARE)) - splat(EACH_ROW)
}

/// All of each row that has any of `cells`.
#[inline(always)]
fn rows_with(cells: u32x4) -> u32x4 {
    let carries = (cells + splat(ALL)) & splat(SPARE);
    carries - (carries >> 9)
}

/// The entries of a 3x3 matrix whose minor has a permutation. `next` and `last` are the matrix
/// with its rows rotated by one and by two, and `turn` rotates its columns by one.
#[inline(always)]
fn permitted(next: u32x4, last: u32x4, turn: impl Fn(u32x4) -> u32x4) -> u32x4 {
    turn(next & turn(last) | last & turn(next))
}

/// The cells of the row triads that their band permits.
#[inline(always)]
fn along_bands(cells: u32x4) -> u32x4 {
    let triads: u32x4 = (cells | cells >> 1 | cells >> 2) & splat(0o111 * EACH_ROW);
    let (next, last) = (triads >> 10 | triads << 20, triads >> 20 | triads << 10);
    let turn = |t: u32x4| (t >> 3) & splat(0o011 * EACH_ROW) | (t << 6) & splat(0o100 * EACH_ROW);
    let kept = permitted(next, last, turn);
    (kept << 3) - kept
}

/// The cells of the column triads that their stack permits.
#[inline(always)]
fn along_stacks(cells: u32x4) -> u32x4 {
    let triads: u32x4 = cells | cells >> 10 | cells >> 20;
    let [top, middle, bottom, _] = triads.to_array();
    let (next, last) =
        (Cells([middle, bottom, top]).vector(), Cells([bottom, top, middle]).vector());
    let turn = |t: u32x4| (t >> 1) & splat(0o333) | (t << 2) & splat(0o444);
    let kept = permitted(next, last, turn);
    kept | kept << 10 | kept << 20
}
