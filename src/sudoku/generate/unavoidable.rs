//! Unavoidable sets: cells where a second solution differs from the known one. Every puzzle for the
//! known solution needs a clue in each such set.

use fixedbitset::FixedBitSet;

/// Bounds the memory and the time of a look-up. The largest sets, which say least, are forgotten.
const MOST_SETS: usize = 16_384;

pub struct Unavoidable {
    /// The cells of each set.
    sets: Vec<FixedBitSet>,
    /// The sets of each cell, so that a look-up goes through 64 of them at a time.
    around: Vec<FixedBitSet>,
}

impl Unavoidable {
    pub fn new(cells: usize) -> Self {
        Self { sets: Vec::new(), around: vec![FixedBitSet::with_capacity(MOST_SETS); cells] }
    }

    pub fn insert(&mut self, set: FixedBitSet) {
        if self.sets.len() == MOST_SETS {
            let mut sets = std::mem::replace(self, Self::new(self.around.len())).sets;
            sets.sort_by_cached_key(|set| set.count_ones(..));
            sets.into_iter().take(MOST_SETS / 2).for_each(|set| self.insert(set));
        }
        set.ones().for_each(|cell| self.around[cell].insert(self.sets.len()));
        self.sets.push(set);
    }

    /// The cells that lie in every set that `clues` miss.
    pub fn hitting_cells(&self, clues: &FixedBitSet) -> FixedBitSet {
        let mut hit = FixedBitSet::with_capacity(MOST_SETS);
        clues.ones().for_each(|cell| hit.union_with(&self.around[cell]));
        let mut hitting_cells = clues.clone();
        hitting_cells.toggle_range(..);
        for missed in hit.zeroes().take_while(|&number| number < self.sets.len()) {
            hitting_cells.intersect_with(&self.sets[missed]);
        }
        hitting_cells
    }

    /// Those of `clues` that are not the only one in any set, and so may be needless.
    pub fn doubtful(&self, clues: &FixedBitSet) -> Vec<usize> {
        let words = self.around[0].as_slice().len();
        let (mut once, mut twice) = (vec![0; words], vec![0; words]);
        for sets in clues.ones().map(|cell| self.around[cell].as_slice()) {
            for ((once, twice), sets) in once.iter_mut().zip(&mut twice).zip(sets) {
                *twice |= *once & sets;
                *once |= sets;
            }
        }
        let is_backed_up = |&cell: &usize| {
            self.around[cell].as_slice().iter().zip(&twice).all(|(sets, twice)| sets & !twice == 0)
        };
        clues.ones().filter(is_backed_up).collect()
    }
}
