//! The grid as an exact cover: what has to be met once, and the candidates that would meet it.
//!
//! A *demand* is an open cell, which needs a digit, or a house and a digit that it lacks.

use crate::sudoku::solve::beliefs::odds;
use crate::sudoku::solve::candidates::Candidates;
use crate::sudoku::{Digit, Puzzle};

/// With more candidates than this for each open cell, all are about equally likely.
const MOST_CHOICES_FOR_BELIEFS: usize = 12;
/// Lower than for phases: a walk gains from odds that are less sure of themselves.
const LEFT_OUT: f32 = 0.7;
/// A candidate of average odds is listed this many times, and every one at least once.
const COPIES: f32 = 3.0;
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
pub struct WalkDemands {
    /// For each cell and three of its houses, the number that a digit is added to.
    pub houses: Vec<[u32; 3]>,
    /// The same for any further houses, such as a diagonal. Empty if no cell has one.
    pub more_houses: Vec<Vec<u32>>,
    /// For each cell, the open cells outside its houses that must differ. Empty if none has any.
    pub peers: Vec<Vec<u32>>,
    choices: Vec<Placement>,
    starts: Vec<u32>,
}

impl WalkDemands {
    /// With `weighted`, a likelier candidate is listed more often, if the grid is full enough to tell.
    pub fn new(puzzle: &Puzzle, candidates: &Candidates, weighted: bool) -> Self {
        let (rules, cells, side) = (&puzzle.rules, puzzle.givens.len(), puzzle.shape().side());
        let numbers = |cell: usize| {
            rules.houses().around(cell).map(move |house| (cells + house * side - 1) as u32)
        };
        // A grid with no boxes has only two houses to a cell, and names one of them twice.
        let first_three =
            |cell: usize| std::array::from_fn(|n| numbers(cell).cycle().nth(n).unwrap_or(0));
        let lists = |list: &dyn Fn(usize) -> Vec<u32>| {
            if (0..cells).any(|cell| !list(cell).is_empty()) {
                (0..cells).map(list).collect()
            } else {
                Vec::new()
            }
        };
        let is_open = |cell: &usize| candidates.digits(*cell).next().is_some();
        let all: Vec<(usize, Digit)> = candidates
            .open_cells()
            .flat_map(|c| candidates.digits(c).map(move |d| (c, d)))
            .collect();
        let met_by = |(cell, digit): (usize, Digit)| {
            [cell]
                .into_iter()
                .chain(numbers(cell).map(move |house| house as usize + usize::from(digit)))
        };
        let count = cells + rules.houses().count() * side;

        let is_tight =
            weighted && all.len() <= MOST_CHOICES_FOR_BELIEFS * candidates.open_cells().count();
        let weights = if is_tight {
            Vec::from_iter(odds(puzzle, &all, LEFT_OUT).iter().map(|odds| odds / (1.0 + odds)))
        } else {
            Vec::new()
        };
        // For each demand, the sum of its candidates' weights, and their number.
        let mut totals = vec![(0.0, 0.0); if is_tight { count } else { 0 }];
        for (&choice, weight) in all.iter().zip(&weights) {
            met_by(choice).for_each(|demand| {
                totals[demand] = (totals[demand].0 + weight, totals[demand].1 + 1.0)
            });
        }
        let copies = |number: usize, demand: usize| match weights.get(number) {
            Some(weight) => {
                ((weight / totals[demand].0 * totals[demand].1 * COPIES).round() as u32).max(1)
            }
            None => 1,
        };

        let mut starts = vec![0; count + 1];
        for (number, &choice) in all.iter().enumerate() {
            met_by(choice).for_each(|demand| starts[demand] += copies(number, demand));
        }
        (0..count).for_each(|demand| starts[demand + 1] += starts[demand]);
        // Each list is filled from its end, which leaves `starts` at its start.
        let mut choices = vec![Placement::default(); starts[count] as usize];
        for (number, &(cell, digit)) in all.iter().enumerate() {
            for demand in met_by((cell, digit)) {
                let end = starts[demand];
                starts[demand] -= copies(number, demand);
                choices[starts[demand] as usize..end as usize].fill(Placement::new(cell, digit));
            }
        }
        Self {
            houses: (0..cells).map(first_three).collect(),
            more_houses: lists(&|cell| numbers(cell).skip(3).collect()),
            peers: lists(&|cell| {
                rules.peers(cell).filter(is_open).map(|peer| peer as u32).collect()
            }),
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
