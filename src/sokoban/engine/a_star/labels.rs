//! The ways to each position that are worth keeping. Each is called a *label*.
//!
//! Usually that is just the shortest. But if moves are limited while pushes are counted, a way with
//! more pushes is still of use if it has fewer moves. So a position keeps each way that no other beats
//! in both: this is *label setting*, for a shortest path with a resource constraint.

use crate::sokoban::board::Position;
use crate::sokoban::engine::positions::{Id, Positions};

pub type LabelId = u32;
pub const NO_LABEL: LabelId = LabelId::MAX;

/// How a position was reached.
#[derive(Clone, Copy)]
pub struct Path {
    /// The label that this path extends, or `NO_LABEL` where play begins.
    pub parent: LabelId,
    pub step: u32,
    /// The length so far, in moves or in pushes: whichever the search minimises.
    pub length: u32,
    /// The moves, if they have a limit of their own, and otherwise 0.
    pub spent: u32,
}

impl Path {
    /// Whether this is no worse than `other` in either count.
    fn dominates(self, other: Self) -> bool {
        self.length <= other.length && self.spent <= other.spent
    }
}

struct Label {
    path: Path,
    position: Id,
    /// The previous label for the same position.
    earlier: LabelId,
    is_open: bool,
}

pub struct Labels {
    positions: Positions,
    /// For each position, the newest of its labels.
    latest: Vec<LabelId>,
    all: Vec<Label>,
}

impl Labels {
    pub fn new(boxes: usize) -> Self {
        Self { positions: Positions::new(boxes), latest: Vec::new(), all: Vec::new() }
    }

    /// Adds `path` as a label, and closes those that it beats. `None` if a known way is as good.
    pub fn add(&mut self, position: &Position, path: Path) -> Option<LabelId> {
        let (position, is_new) = self.positions.add(position);
        if is_new {
            self.latest.push(NO_LABEL);
        }
        let earlier = self.latest[position as usize];
        // The chain ends at `NO_LABEL`, which is the number of no label.
        let mut next = earlier;
        while let Some(known) = self.all.get_mut(next as usize) {
            if known.path.dominates(path) {
                return None;
            }
            if path.dominates(known.path) {
                known.is_open = false;
            }
            next = known.earlier;
        }
        let id = self.all.len() as LabelId;
        self.latest[position as usize] = id;
        self.all.push(Label { path, position, earlier, is_open: true });
        Some(id)
    }

    /// The label's position and path, unless it is closed.
    pub fn open(&self, id: LabelId) -> Option<(Position, Path)> {
        let label = &self.all[id as usize];
        if !label.is_open {
            return None;
        }
        Some((self.positions.get(label.position), label.path))
    }

    pub fn close(&mut self, id: LabelId) {
        self.all[id as usize].is_open = false;
    }

    /// The steps from a root to this label.
    pub fn steps_to(&self, last: LabelId) -> Vec<usize> {
        let mut steps = Vec::new();
        let mut path = self.all[last as usize].path;
        while path.parent != NO_LABEL {
            steps.push(path.step as usize);
            path = self.all[path.parent as usize].path;
        }
        steps.reverse();
        steps
    }

    /// Roughly the memory in use, with each label's place in the search's queue.
    pub fn bytes(&self) -> usize {
        self.positions.bytes() + self.all.len() * (size_of::<Label>() + 3 * size_of::<LabelId>())
    }
}
