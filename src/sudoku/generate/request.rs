//! What to generate, and what comes of it.

use std::sync::Arc;
use std::time::Duration;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::symmetry::Symmetry;
use crate::grade::Grade;
use crate::sudoku::read::Map;
use crate::sudoku::rules::Rules;
use crate::sudoku::{Digit, GridError, Puzzle};

/// The same request gives the same puzzle, unless `effort` is set.
pub struct Request {
    pub rules: Arc<Rules>,
    /// Regions or cages to make up, on top of `rules`.
    pub map: Option<Map>,
    pub symmetry: Symmetry,
    /// How hard the puzzle has to be.
    pub grade: Option<Grade>,
    /// The exact number of givens to keep.
    pub clues: Option<usize>,
    pub seed: u64,
    /// Tells apart the puzzles of one seed.
    pub index: u64,
    /// How long to search on for more holes.
    pub effort: Option<Duration>,
    /// How many threads may test clues. The puzzle does not depend on this number.
    pub threads: usize,
}

impl Request {
    pub(super) fn rng(&self) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(self.index);
        rng
    }

    /// Asks for any maximal puzzle under `rules`.
    pub fn plain(rules: Arc<Rules>, seed: u64) -> Self {
        Self {
            rules,
            map: None,
            symmetry: Symmetry::None,
            grade: None,
            clues: None,
            seed,
            index: 0,
            effort: None,
            threads: 1,
        }
    }
}

pub struct Generated {
    /// The puzzle has exactly one solution, even if the work was cut short.
    pub puzzle: Puzzle,
    pub solution: Vec<Digit>,
    /// Whether it is proved that no given, or no symmetric group of them, can go.
    pub is_maximal: bool,
    /// What ended the work before the puzzle was finished.
    pub cut_short: Option<GridError>,
}
