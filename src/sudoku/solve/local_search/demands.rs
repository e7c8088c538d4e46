//! The grid as an exact cover: what has to be met once, and the candidates that would meet it.
//!
//! A *demand* is an open cell, which needs a digit, or a house (such as a row) and a digit that it
//! lacks. A *candidate* is a digit that an open cell may hold.

use crate::sudoku::rules::Houses;
use crate::sudoku::solve::beliefs::odds;
use crate::sudoku::solve::candidates::Candidates;
use crate::sudoku::{Digit, Puzzle};

/// With more candidates than this for each open cell, all are about equally likely.
const MOST_CHOICES_FOR_BELIEFS: usize = 12;
/// Lower than for phases: a walk gains from odds that are less sure of themselves.
const LEFT_OUT: f32 = 0.7;
/// A candidate of average odds is listed this many times, and every one at least once.
const COPIES: f32 = 3.0;
/// A [`Placement`] has its digit in this many low bits, and its cell above them.
const DIGIT_BITS: u32 = 9;

/// A digit in a cell. Four bytes keep the lists in the processor's cache.
#[derive(Clone, Copy, Default)]
pub struct Placement(u32);

impl Placement {
    pub fn new(cell: usize, digit: Digit) -> Self {
        Self((cell as u32) << DIGIT_BITS | u32::from(digit))
    }

    pub fn cell(self) -> usize {
        (self.0 >> DIGIT_BITS) as usize
    }

    pub fn digit(self) -> Digit {
        (self.0 % (1 << DIGIT_BITS)) as Digit
    }
}

/// Demands are numbered with the cells first, and then each house's digits.
#[derive(Clone, Copy)]
struct Numbering<'a> {
    houses: &'a Houses,
    cells: usize,
    side: usize,
}

impl<'a> Numbering<'a> {
    fn of(puzzle: &'a Puzzle) -> Self {
        let houses = puzzle.rules.houses();
        Self { houses, cells: puzzle.givens.len(), side: puzzle.shape().side() }
    }

    fn count(self) -> usize {
        self.cells + self.houses.count() * self.side
    }

    /// For each house of `cell`, its *offset*. That plus a digit is the house's demand for the digit.
    fn offsets(self, cell: usize) -> impl Iterator<Item = u32> {
        self.houses.around(cell).map(move |house| (self.cells + house * self.side - 1) as u32)
    }

    fn first_three_offsets(self, cell: usize) -> [u32; 3] {
        let mut offsets = self.offsets(cell);
        let row = offsets.next().expect("each cell is in a row");
        let column = offsets.next().expect("each cell is in a column");
        // A grid with no boxes has only two houses to a cell, and names one of them twice.
        let third = offsets.next().unwrap_or(row);
        [row, column, third]
    }

    /// The demands that `digit` in `cell` would meet.
    fn met_by(self, cell: usize, digit: Digit) -> impl Iterator<Item = usize> {
        let of_houses = self.offsets(cell).map(move |offset| offset as usize + usize::from(digit));
        std::iter::once(cell).chain(of_houses)
    }
}

/// How often each candidate is listed. A walk picks evenly from a list, so this is its bias.
enum Copies {
    One,
    Weighted {
        /// For each candidate, how likely it is.
        weights: Vec<f32>,
        /// For each demand, the total over its candidates.
        totals: Vec<Total>,
    },
}

#[derive(Clone, Copy, Default)]
struct Total {
    weight: f32,
    candidates: f32,
}

impl Copies {
    /// Weighs `all` the open candidates by belief propagation.
    fn weighted(puzzle: &Puzzle, all: &[(usize, Digit)]) -> Self {
        let numbering = Numbering::of(puzzle);
        let weights: Vec<f32> =
            odds(puzzle, all, LEFT_OUT).iter().map(|odds| odds / (1.0 + odds)).collect();
        let mut totals = vec![Total::default(); numbering.count()];
        for (&(cell, digit), weight) in all.iter().zip(&weights) {
            for demand in numbering.met_by(cell, digit) {
                totals[demand].weight += weight;
                totals[demand].candidates += 1.0;
            }
        }
        Self::Weighted { weights, totals }
    }

    /// How often the candidate with this index stands in the list of `demand`.
    #[inline]
    fn of(&self, candidate: usize, demand: usize) -> u32 {
        match self {
            Self::One => 1,
            Self::Weighted { weights, totals } => {
                let total = totals[demand];
                let times_average = weights[candidate] / total.weight * total.candidates;
                let copies = (times_average * COPIES).round() as u32;
                copies.max(1)
            }
        }
    }
}

/// The tables that a walk reads. They do not change while it runs.
pub struct WalkDemands {
    /// For each cell, the offsets of three of its houses. An offset plus a digit is a demand.
    pub houses: Vec<[u32; 3]>,
    /// For each cell, the offsets of any further houses, such as a diagonal. Empty if no cell has
    /// one.
    pub more_houses: Vec<Vec<u32>>,
    /// For each cell, the open cells outside its houses that must differ. Empty if none has any.
    pub peers: Vec<Vec<u32>>,
    /// The candidates of all demands, demand by demand.
    choices: Vec<Placement>,
    /// Where each demand's candidates start in `choices`, and where the last ones end.
    starts: Vec<u32>,
}

impl WalkDemands {
    /// With `weighted`, a likelier candidate is listed more often, if the grid is full enough to tell.
    pub fn new(puzzle: &Puzzle, candidates: &Candidates, weighted: bool) -> Self {
        let numbering = Numbering::of(puzzle);
        let all = candidates.list();
        let is_full_enough =
            all.len() <= MOST_CHOICES_FOR_BELIEFS * candidates.open_cells().count();
        let copies =
            if weighted && is_full_enough { Copies::weighted(puzzle, &all) } else { Copies::One };

        // Each list is filled from its end, which leaves `starts` at its start.
        let mut starts = list_ends(numbering, &all, &copies);
        let mut choices = vec![Placement::default(); starts[numbering.count()] as usize];
        for (candidate, &(cell, digit)) in all.iter().enumerate() {
            for demand in numbering.met_by(cell, digit) {
                let end = starts[demand];
                let start = end - copies.of(candidate, demand);
                choices[start as usize..end as usize].fill(Placement::new(cell, digit));
                starts[demand] = start;
            }
        }

        let cells = numbering.cells;
        Self {
            houses: (0..cells).map(|cell| numbering.first_three_offsets(cell)).collect(),
            more_houses: lists_if_any(cells, |cell| numbering.offsets(cell).skip(3).collect()),
            peers: lists_if_any(cells, |cell| open_peers(puzzle, candidates, cell)),
            choices,
            starts,
        }
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The candidates that would meet `demand`. There are none if a settled cell does.
    #[inline]
    pub fn choices(&self, demand: usize) -> &[Placement] {
        &self.choices[self.starts[demand] as usize..self.starts[demand + 1] as usize]
    }
}

/// Where each demand's list ends if they are laid end to end, and then their whole length.
fn list_ends(numbering: Numbering, all: &[(usize, Digit)], copies: &Copies) -> Vec<u32> {
    // First the length of each list, and then the running sum of those.
    let mut ends = vec![0; numbering.count() + 1];
    for (candidate, &(cell, digit)) in all.iter().enumerate() {
        for demand in numbering.met_by(cell, digit) {
            ends[demand] += copies.of(candidate, demand);
        }
    }
    for demand in 1..ends.len() {
        ends[demand] += ends[demand - 1];
    }
    ends
}

/// The list of each cell. If all are empty there is no table, which a walk need never load from.
fn lists_if_any(cells: usize, list_of: impl Fn(usize) -> Vec<u32>) -> Vec<Vec<u32>> {
    if (0..cells).all(|cell| list_of(cell).is_empty()) {
        return Vec::new();
    }
    (0..cells).map(list_of).collect()
}

/// The open cells that must differ from `cell` although they share no house with it.
fn open_peers(puzzle: &Puzzle, candidates: &Candidates, cell: usize) -> Vec<u32> {
    let is_open = |peer: &usize| candidates.digits(*peer).next().is_some();
    puzzle.rules.peers(cell).filter(is_open).map(|peer| peer as u32).collect()
}
