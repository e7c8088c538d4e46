//! Unavoidable sets: cells where a second solution differs from the known one. Every puzzle for the
//! known solution needs a clue in each such set.

use fixedbitset::FixedBitSet;

/// Bounds the memory and the time of a look-up. The largest sets, which say least, are forgotten.
const MOST_SETS: usize = 16_384;

pub struct Unavoidable {
    /// The cells of each set.
    sets: Vec<FixedBitSet>,
    /// For each cell, a bit for each set that has it. So a look-up handles 64 sets at a time.
    sets_with: Vec<FixedBitSet>,
}

impl Unavoidable {
    pub fn new(cells: usize) -> Self {
        Self { sets: Vec::new(), sets_with: vec![FixedBitSet::with_capacity(MOST_SETS); cells] }
    }

    pub fn insert(&mut self, set: FixedBitSet) {
        if self.sets.len() == MOST_SETS {
            self.forget_larger_half();
        }
        let number = self.sets.len();
        for cell in set.ones() {
            self.sets_with[cell].insert(number);
        }
        self.sets.push(set);
    }

    fn forget_larger_half(&mut self) {
        let mut sets = std::mem::take(&mut self.sets);
        sets.sort_by_cached_key(|set| set.count_ones(..));
        sets.truncate(MOST_SETS / 2);
        *self = Self::new(self.sets_with.len());
        for set in sets {
            self.insert(set);
        }
    }

    /// The cells where one more clue could be enough: those that lie in every set that has none of
    /// `clues`.
    pub fn hitting_cells(&self, clues: &FixedBitSet) -> FixedBitSet {
        let mut hit = FixedBitSet::with_capacity(MOST_SETS);
        for cell in clues.ones() {
            hit.union_with(&self.sets_with[cell]);
        }
        // Start from every cell that has no clue.
        let mut hitting_cells = clues.clone();
        hitting_cells.toggle_range(..);
        for missed in hit.zeroes().take_while(|&number| number < self.sets.len()) {
            hitting_cells.intersect_with(&self.sets[missed]);
        }
        hitting_cells
    }

    /// Those of `clues` that are not the only one in any set, and so may be needless.
    pub fn doubtful(&self, clues: &FixedBitSet) -> Vec<usize> {
        let words = self.sets_with[0].as_slice().len();
        // A bit for each set: whether it has at least one clue, and at least two. Whole words are
        // combined with no branch, so that the compiler vectorises the loop.
        let mut once = vec![0; words];
        let mut twice = vec![0; words];
        for cell in clues.ones() {
            let sets = self.sets_with[cell].as_slice();
            for ((once, twice), sets) in once.iter_mut().zip(&mut twice).zip(sets) {
                *twice |= *once & sets;
                *once |= sets;
            }
        }
        let mut doubtful = Vec::new();
        for cell in clues.ones() {
            let sets = self.sets_with[cell].as_slice();
            let is_never_alone = sets.iter().zip(&twice).all(|(sets, twice)| sets & !twice == 0);
            if is_never_alone {
                doubtful.push(cell);
            }
        }
        doubtful
    }
}
