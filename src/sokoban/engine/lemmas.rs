//! What an engine has learned.
//!
//! A lemma says: *with at least these boxes, and the player in this region, finishing costs at
//! least this much.* Extra boxes never help, so a lemma about a few boxes covers every position
//! that has them.

use fixedbitset::FixedBitSet;

use crate::sokoban::board::{Cell, Position};

/// A sum of reduced costs.
pub type Layer = u32;
/// The cost of finishing from a deadlock.
pub const DEAD: Layer = Layer::MAX;

#[derive(Clone)]
pub struct Lemma {
    /// The boxes, and one cell of the region.
    pub position: Position,
    pub region: FixedBitSet,
    pub layer: Layer,
}

/// Lemmas in a trie of their sorted boxes, so that a look-up visits only subsets of a position.
pub struct Lemmas {
    all: Vec<Lemma>,
    trie: Vec<TrieNode>,
}

#[derive(Default)]
struct TrieNode {
    children: Vec<(Cell, usize)>,
    lemmas: Vec<usize>,
}

impl Lemmas {
    pub fn new() -> Self {
        Self { all: Vec::new(), trie: vec![TrieNode::default()] }
    }

    pub fn all(&self) -> &[Lemma] {
        &self.all
    }

    pub fn insert(&mut self, lemma: Lemma) {
        let mut branch = 0;
        for &cell in &lemma.position.boxes {
            let (unused, children) = (self.trie.len(), &mut self.trie[branch].children);
            match children.binary_search_by_key(&cell, |child| child.0) {
                Ok(at) => branch = children[at].1,
                Err(at) => {
                    children.insert(at, (cell, unused));
                    self.trie.push(TrieNode::default());
                    branch = unused;
                }
            }
        }
        let same = self.trie[branch].lemmas.iter().find(|&&n| self.all[n].region == lemma.region);
        match same {
            Some(&same) => self.all[same].layer = self.all[same].layer.max(lemma.layer),
            None => {
                self.trie[branch].lemmas.push(self.all.len());
                self.all.push(lemma);
            }
        }
    }

    /// Calls `visit` with the number of each lemma that covers `position`.
    pub fn for_each_covering(&self, position: &Position, mut visit: impl FnMut(usize)) {
        let mut open = vec![(0, position.boxes.as_slice())];
        while let Some((branch, boxes)) = open.pop() {
            let TrieNode { children, lemmas } = &self.trie[branch];
            let covering = lemmas.iter().filter(|&&n| self.all[n].region.contains(position.player));
            covering.for_each(|&number| visit(number));
            for (index, cell) in boxes.iter().enumerate() {
                if let Ok(at) = children.binary_search_by_key(cell, |child| child.0) {
                    open.push((children[at].1, &boxes[index + 1..]));
                }
            }
        }
    }

    /// The least that finishing from `position` is known to cost.
    pub fn bound(&self, position: &Position) -> Layer {
        let mut bound = 0;
        self.for_each_covering(position, |number| bound = bound.max(self.all[number].layer));
        bound
    }

    /// Forgets each lemma that a more general one, of at least its layer, implies.
    pub fn drop_subsumed(&mut self) {
        let mut all = std::mem::replace(self, Self::new()).all;
        let generality = |lemma: &Lemma| (lemma.position.boxes.len(), lemma.layer != DEAD);
        all.sort_by_key(generality);
        for lemma in all {
            if self.bound(&lemma.position) < lemma.layer {
                self.insert(lemma);
            }
        }
    }
}
