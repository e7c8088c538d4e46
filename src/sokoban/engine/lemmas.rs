//! Lemmas: the lower bounds that the `pdr` engine learns.
//!
//! A lemma says: *with at least these boxes, and the player in this region, finishing costs at
//! least this much.* A region is the cells that the player can walk to among those boxes. Extra
//! boxes never help, so a lemma about a few boxes *covers* (applies to) every position that has
//! them and has the player in the region.

use fixedbitset::FixedBitSet;

use crate::sokoban::board::{Cell, Position};

/// A cost of finishing, as a sum of the steps' reduced costs (see `Step::reduced_cost`).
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
    /// The root comes first.
    trie: Vec<TrieNode>,
}

#[derive(Default)]
struct TrieNode {
    /// Sorted by their cells.
    edges: Vec<Edge>,
    /// The numbers of the lemmas whose boxes are the cells on the way here.
    lemmas: Vec<usize>,
}

/// Leads to the node that has one more box, on `cell`.
struct Edge {
    cell: Cell,
    child: usize,
}

const ROOT: usize = 0;

impl Lemmas {
    pub fn new() -> Self {
        Self { all: Vec::new(), trie: vec![TrieNode::default()] }
    }

    pub fn all(&self) -> &[Lemma] {
        &self.all
    }

    /// Adds a lemma. If one has the same boxes and region, only the higher layer is kept.
    pub fn insert(&mut self, lemma: Lemma) {
        let mut node = ROOT;
        for &cell in &lemma.position.boxes {
            node = self.find_or_add_child(node, cell);
        }
        for &number in &self.trie[node].lemmas {
            let known = &mut self.all[number];
            if known.region == lemma.region {
                known.layer = known.layer.max(lemma.layer);
                return;
            }
        }
        self.trie[node].lemmas.push(self.all.len());
        self.all.push(lemma);
    }

    fn find_or_add_child(&mut self, node: usize, cell: Cell) -> usize {
        let new_child = self.trie.len();
        let edges = &mut self.trie[node].edges;
        match edges.binary_search_by_key(&cell, |edge| edge.cell) {
            Ok(at) => edges[at].child,
            Err(at) => {
                edges.insert(at, Edge { cell, child: new_child });
                self.trie.push(TrieNode::default());
                new_child
            }
        }
    }

    /// Calls `visit` with the number of each lemma that covers `position`.
    pub fn for_each_covering(&self, position: &Position, mut visit: impl FnMut(usize)) {
        // The nodes to visit, each with the position's boxes that come after its own.
        let mut open = vec![(ROOT, position.boxes.as_slice())];
        while let Some((node, later_boxes)) = open.pop() {
            let TrieNode { edges, lemmas } = &self.trie[node];
            for &number in lemmas {
                if self.all[number].region.contains(position.player) {
                    visit(number);
                }
            }
            for (index, cell) in later_boxes.iter().enumerate() {
                if let Ok(at) = edges.binary_search_by_key(cell, |edge| edge.cell) {
                    open.push((edges[at].child, &later_boxes[index + 1..]));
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
        // The most general go back in first: those with the fewest boxes, and of those the deadlocks.
        all.sort_by_key(|lemma| (lemma.position.boxes.len(), lemma.layer != DEAD));
        for lemma in all {
            if self.bound(&lemma.position) < lemma.layer {
                self.insert(lemma);
            }
        }
    }
}
