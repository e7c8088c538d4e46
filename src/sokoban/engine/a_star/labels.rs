//! The ways to each position that are worth keeping.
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
    /// A root has [`NO_LABEL`].
    pub parent: LabelId,
    pub step: u32,
    /// In what is to be fewest.
    pub length: u32,
    /// The moves, if they have a limit of their own, and otherwise 0.
    pub spent: u32,
}

struct Label {
    path: Path,
    position: Id,
    /// The one before it for the same position.
    earlier: LabelId,
    is_open: bool,
}

pub struct Labels {
    positions: Positions,
    /// For each position.
    latest: Vec<LabelId>,
    all: Vec<Label>,
}

impl Labels {
    pub fn new(boxes: usize) -> Self {
        Self { positions: Positions::new(boxes), latest: Vec::new(), all: Vec::new() }
    }

    /// `None` if a known way is as good. Those that this one beats are closed.
    pub fn add(&mut self, position: &Position, path: Path) -> Option<LabelId> {
        let (position, is_new) = self.positions.add(position);
        self.latest.extend(is_new.then_some(NO_LABEL));
        let earlier = self.latest[position as usize];
        let is_as_good =
            |one: Path, other: Path| one.length <= other.length && one.spent <= other.spent;
        let mut next = earlier;
        while let Some(known) = self.all.get_mut(next as usize) {
            if is_as_good(known.path, path) {
                return None;
            }
            known.is_open &= !is_as_good(path, known.path);
            next = known.earlier;
        }
        self.latest[position as usize] = self.all.len() as LabelId;
        self.all.push(Label { path, position, earlier, is_open: true });
        Some(self.latest[position as usize])
    }

    /// The label's position and path, unless it is closed.
    pub fn open(&self, id: LabelId) -> Option<(Position, Path)> {
        let label = &self.all[id as usize];
        label.is_open.then(|| (self.positions.get(label.position), label.path))
    }

    pub fn close(&mut self, id: LabelId) {
        self.all[id as usize].is_open = false;
    }

    /// The steps from a root to this label.
    pub fn steps_to(&self, last: LabelId) -> Vec<usize> {
        let paths = std::iter::successors(self.all.get(last as usize), |label| {
            self.all.get(label.path.parent as usize)
        });
        let mut steps = Vec::from_iter(paths.map(|label| label.path.step as usize));
        // A root has no step.
        steps.pop();
        steps.reverse();
        steps
    }

    /// This counts a label's place in the queue too.
    pub fn bytes(&self) -> usize {
        self.positions.bytes() + self.all.len() * (size_of::<Label>() + 3 * size_of::<LabelId>())
    }
}
