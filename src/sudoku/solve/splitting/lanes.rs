//! Splitting the classic 9x9 grid, with sixteen cases side by side.
//!
//! Deduction takes the same steps in every case. So each of the words that make up a case is kept in
//! an array with an entry, a *lane*, for each of sixteen cases. The compiler turns a loop over the
//! lanes into single vector instructions, and one *sweep* of deduction then serves all the cases.
//!
//! After each sweep, a lane whose case is refuted takes another from a stack. A lane whose case has
//! stopped changing is split: it keeps one half, and the other goes on the stack.

use std::sync::LazyLock;

use super::{Cases, Found};
use crate::sat::{Limit, Stop};
use crate::sudoku::Digit;
use crate::sudoku::digit::bits;
use crate::sudoku::puzzle::Classic;
use crate::sudoku::solve::band_bits::{
    ALL, Cells, after_naked_singles, alone_in_their_rows, along_bands, along_stacks, column_triads,
    rows_with,
};
use crate::sudoku::solve::presolve::Bands;
use crate::sudoku::solve::vectors::with_widest_vectors;

/// It is the same on every processor, so that solutions always come in the same order.
const LANES: usize = 16;
const SWEEPS_PER_LOOK_AT_THE_CLOCK: u64 = 1024;

/// A word for each band and each lane.
type Words = [[u32; LANES]; 3];
/// A bit for each lane.
type LaneSet = u16;

/// For each bit of the three words of a [`Cells`], the cells that share a house with that one.
static PEERS: LazyLock<[Cells; 96]> = LazyLock::new(|| {
    let mut peers = [Cells::default(); 96];
    for cell in 0..81 {
        let bit = as_one_number(Cells::only(cell)).trailing_zeros() as usize;
        for other in 0..81 {
            let shares_a_box = cell / 27 == other / 27 && cell % 9 / 3 == other % 9 / 3;
            if cell / 9 == other / 9 || cell % 9 == other % 9 || shares_a_box {
                peers[bit].insert(other);
            }
        }
    }
    peers
});

/// A case that waits for a lane.
#[derive(Clone, Copy)]
struct Case {
    /// For each digit from 0, the cells that may hold it.
    places: [Cells; 9],
    /// The cells that may have two candidates or more.
    open: Cells,
}

#[repr(align(64))]
pub struct Lanes {
    places: [Words; 9],
    /// For each digit, the cells that the last sweep has settled as it.
    own: [Words; 9],
    /// The cells with at least two candidates, at least three, and at least four.
    open: Words,
    three_or_more: Words,
    four_or_more: Words,
    stack: Vec<Case>,
    /// The lanes that have a case, and of those the ones that are to be split or are solved.
    busy: LaneSet,
    due: LaneSet,
    /// The solution, if deduction alone has found it and it has not been given out.
    deduced: Option<Bands>,
    guesses: u64,
    sweeps: u64,
    limit: Limit,
}

impl Lanes {
    pub fn new(puzzle: Classic, limit: Limit) -> Self {
        let empty = [[0; LANES]; 3];
        let mut lanes = Self {
            places: [empty; 9],
            own: [empty; 9],
            open: empty,
            three_or_more: empty,
            four_or_more: empty,
            stack: Vec::new(),
            busy: 0,
            due: 0,
            deduced: None,
            guesses: 0,
            sweeps: 0,
            limit,
        };
        // While there is only one case, `Bands` is the faster.
        match Bands::of(puzzle) {
            Some(bands) if bands.is_solved() => lanes.deduced = Some(bands),
            Some(bands) => {
                let places = std::array::from_fn(|digit| bands.places(digit));
                lanes.stack.reserve(64);
                lanes.stack.push(Case { places, open: bands.undecided() });
            }
            None => {}
        }
        lanes
    }

    /// The next solution, as the places of each digit.
    #[inline(always)]
    fn next_solution(&mut self) -> Result<Option<[Cells; 9]>, Stop> {
        let peers = &*PEERS;
        loop {
            for lane in bits(self.due.into()) {
                self.due &= !(1 << lane);
                let case = self.case_in(lane);
                if case.open == Cells::default() {
                    self.busy &= !(1 << lane);
                    return Ok(Some(case.places));
                }
                self.split(lane, case, peers);
            }
            for lane in bits((!self.busy).into()) {
                let Some(case) = self.stack.pop() else { break };
                self.put(&case, lane);
            }
            if self.busy == 0 {
                return Ok(None);
            }
            self.sweeps += 1;
            if self.sweeps.is_multiple_of(SWEEPS_PER_LOOK_AT_THE_CLOCK) {
                self.limit.check()?;
            }
            self.sweep();
        }
    }

    #[inline(always)]
    fn case_in(&self, lane: usize) -> Case {
        let mut case = Case { places: [Cells::default(); 9], open: cells_in(&self.open, lane) };
        for digit in 0..9 {
            case.places[digit] = cells_in(&self.places[digit], lane);
        }
        case
    }

    #[inline(always)]
    fn put(&mut self, case: &Case, lane: usize) {
        for band in 0..3 {
            for digit in 0..9 {
                self.places[digit][band][lane] = case.places[digit].0[band];
            }
            self.open[band][lane] = case.open.0[band];
        }
        self.busy |= 1 << lane;
    }

    /// Deduces a little in every lane, and sees which cases are refuted and which are due.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "each loop over the lanes is one vector")]
    fn sweep(&mut self) {
        // The cells that some digit has settled.
        let mut settled: Words = [[0; LANES]; 3];
        // It stays `ALL` unless a digit has no place in some row, or a cell has no candidate.
        // Where that happens does not matter, so the three bands share one word.
        let mut viable = [ALL; LANES];
        for digit in 0..9 {
            for lane in 0..LANES {
                let mut left = [0; 3];
                for band in 0..3 {
                    let free = self.places[digit][band][lane] & !settled[band][lane];
                    let places = after_naked_singles(free, self.open[band][lane]);
                    left[band] = places & along_bands(places);
                }
                let triads =
                    [column_triads(left[0]), column_triads(left[1]), column_triads(left[2])];
                for band in 0..3 {
                    let places =
                        left[band] & along_stacks(triads[(band + 1) % 3], triads[(band + 2) % 3]);
                    let own = alone_in_their_rows(places);
                    self.places[digit][band][lane] = places;
                    self.own[digit][band][lane] = own;
                    settled[band][lane] |= own;
                    viable[lane] &= rows_with(places);
                }
            }
        }
        // The cells from which another sweep may deduce more: those that have just come down to one
        // candidate, and those with one that no digit has settled yet.
        let mut news = [0; LANES];
        for band in 0..3 {
            // The cells with at least so many candidates among the digits seen so far.
            let [mut one, mut two, mut three, mut four] = [[0; LANES]; 4];
            for digit in 0..9 {
                for lane in 0..LANES {
                    // The digit loses the cells that later digits have settled.
                    let allowed = self.own[digit][band][lane] | !settled[band][lane];
                    let places = self.places[digit][band][lane] & allowed;
                    self.places[digit][band][lane] = places;
                    four[lane] |= three[lane] & places;
                    three[lane] |= two[lane] & places;
                    two[lane] |= one[lane] & places;
                    one[lane] |= places;
                }
            }
            for lane in 0..LANES {
                viable[lane] &= one[lane];
                news[lane] |= two[lane] ^ self.open[band][lane];
                news[lane] |= ALL & !two[lane] & !settled[band][lane];
            }
            self.open[band] = two;
            self.three_or_more[band] = three;
            self.four_or_more[band] = four;
        }
        self.sort_out(&viable, &news);
    }

    /// Frees the lanes whose cases are refuted, and marks those that are to be split or are solved.
    ///
    /// The shifts stand for `if`s, which would not become one vector instruction.
    #[inline(always)]
    fn sort_out(&mut self, viable: &[u32; LANES], news: &[u32; LANES]) {
        let mut alive: LaneSet = 0;
        let mut stalled: LaneSet = 0;
        let mut unfilled: LaneSet = 0;
        for lane in 0..LANES {
            let open = self.open[0][lane] | self.open[1][lane] | self.open[2][lane];
            alive |= LaneSet::from(viable[lane] == ALL) << lane;
            stalled |= LaneSet::from(news[lane] == 0) << lane;
            unfilled |= LaneSet::from(open != 0) << lane;
        }
        self.busy &= alive;
        // Lanes that would stand idle can as well try the halves of a case that is still changing.
        let has_idle_lanes = self.stack.is_empty() && self.busy.count_ones() as usize <= LANES / 2;
        self.due = self.busy & stalled;
        if has_idle_lanes {
            self.due |= self.busy & unfilled;
        }
    }

    /// The lane goes on with the lowest digit of one cell, and the case without that digit waits.
    #[inline(always)]
    fn split(&mut self, lane: usize, mut case: Case, peers: &[Cells; 96]) {
        self.guesses += 1;
        let open = as_one_number(case.open);
        let three_or_more = as_one_number(cells_in(&self.three_or_more, lane));
        let four_or_more = as_one_number(cells_in(&self.four_or_more, lane));
        let with_two = open & !three_or_more;
        let with_three = three_or_more & !four_or_more;
        // The sweep counts no further than four, so beyond three any open cell will do.
        let narrowest = if with_two != 0 {
            with_two
        } else if with_three != 0 {
            with_three
        } else {
            open
        };
        let chosen = with_most_open_peers(narrowest, open, peers);
        let band = chosen / 32;
        let cell_bit = 1 << (chosen % 32);

        let mut candidates = 0u32;
        for digit in 0..9 {
            let is_candidate = case.places[digit].0[band] & cell_bit != 0;
            candidates |= u32::from(is_candidate) << digit;
        }
        let lowest = candidates.trailing_zeros() as usize;

        // In the lane, the cell keeps only that digit.
        for places in &mut self.places {
            places[band][lane] &= !cell_bit;
        }
        self.places[lowest][band][lane] |= cell_bit;
        self.open[band][lane] &= !cell_bit;

        // In the case that waits, it loses that digit. If it had two, it is then no longer open.
        case.places[lowest].0[band] &= !cell_bit;
        if with_two != 0 {
            case.open.0[band] &= !cell_bit;
        }
        self.stack.push(case);
    }
}

#[inline(always)]
fn cells_in(words: &Words, lane: usize) -> Cells {
    Cells([words[0][lane], words[1][lane], words[2][lane]])
}

#[inline(always)]
fn as_one_number(Cells([top, middle, bottom]): Cells) -> u128 {
    u128::from(top) | u128::from(middle) << 32 | u128::from(bottom) << 64
}

/// The bit of the one of `cells` whose digit would be struck from the most others.
#[inline(always)]
fn with_most_open_peers(mut cells: u128, open: u128, peers: &[Cells; 96]) -> usize {
    // The count stands above the bit, so that `max` keeps both and no branch is needed.
    let mut best = 0;
    while cells != 0 {
        let bit = cells.trailing_zeros();
        cells &= cells - 1;
        let count = (as_one_number(peers[bit as usize]) & open).count_ones();
        best = best.max(count << 8 | bit);
    }
    (best & 0xff) as usize
}

impl Cases for Lanes {
    /// A dead end costs so little here that no case is hard.
    fn advance(&mut self, _patience: u64, digits: &mut [Digit]) -> Result<Found, Stop> {
        if let Some(bands) = self.deduced.take() {
            bands.settled_digits(digits);
            return Ok(Found::Solution);
        }
        with_widest_vectors(
            #[inline(always)]
            || {
                let Some(places) = self.next_solution()? else { return Ok(Found::Nothing) };
                for (digit, cells) in (1..).zip(places) {
                    for cell in cells.one_in_each_row() {
                        digits[cell] = digit;
                    }
                }
                Ok(Found::Solution)
            },
        )
    }

    fn guesses(&self) -> u64 {
        self.guesses
    }
}
