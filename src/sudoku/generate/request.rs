//! What to generate, and what comes of it.

use std::sync::Arc;
use std::time::Duration;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::symmetry::Symmetry;
use crate::grade::Grade;
use crate::seed;
use crate::sudoku::read::Map;
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::steps::Technique;
use crate::sudoku::{Digit, GridError, Puzzle};

/// The same request gives the same puzzle, unless `effort` is set.
pub struct Request {
    /// The rules and the givens that the puzzle keeps. It usually has no givens.
    pub draft: Puzzle,
    /// Regions or cages to make up, on top of the rules of a draft with no givens.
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
    /// The random numbers for this request, and for the technique that the puzzle `needs`.
    pub(super) fn rng(&self, needs: Option<Technique>) -> ChaCha8Rng {
        let mut wishes = self.wishes();
        if let Some(technique) = needs {
            wishes.push(technique.name().into());
        }
        let mut rng = ChaCha8Rng::seed_from_u64(seed::mixed(self.seed, &wishes));
        rng.set_stream(self.index);
        rng
    }

    /// What is asked beyond a [plain](Self::plain) request, in words to mix into the seed. A rule
    /// counts only by its name, so rewording a name changes the puzzles that a seed gives.
    fn wishes(&self) -> Vec<String> {
        let mut wishes = Vec::new();
        for cell in self.draft.clues() {
            wishes.push(format!("{} in {cell}", self.draft.givens[cell]));
        }
        for rule in self.draft.rules.list() {
            if !matches!(rule, Rule::Pair { .. }) {
                wishes.push(rule.name(self.draft.shape()));
            }
        }
        match self.map {
            Some(Map::Cages) => wishes.push("killer".into()),
            Some(Map::Regions) => wishes.push("jigsaw".into()),
            None => {}
        }
        if self.symmetry != Symmetry::None {
            wishes.push(format!("{:?}", self.symmetry));
        }
        if let Some(grade) = self.grade {
            wishes.push(grade.name().into());
        }
        if let Some(count) = self.clues {
            wishes.push(format!("{count} clues"));
        }
        if let Some(effort) = self.effort {
            wishes.push(format!("{} ms", effort.as_millis()));
        }
        wishes
    }

    /// Whether the draft has givens, or clues such as cages. They stay even if they are spare.
    pub(super) fn keeps_clues(&self) -> bool {
        let rules = self.draft.rules.list();
        self.draft.clues().count() > 0 || rules.iter().any(|rule| rule.clue_cells().is_some())
    }

    /// Asks for any maximal puzzle under `rules`.
    pub fn plain(rules: Arc<Rules>, seed: u64) -> Self {
        Self {
            draft: Puzzle::blank(rules),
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
