//! The positions that the searches of one direction have reached, and how each was reached.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::features::Terrain;
use super::frozen::is_frozen;
use super::learning::LearnedDeadlocks;
use super::routes::{routes, steps_to};
use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::CachedTable;
use crate::sokoban::engine::positions::{Id, Positions};
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::{Push, Way};
use crate::sokoban::walks::Walks;

/// Learning deadlocks may take this many passes over the floor at first, and then for each new position.
const FREE_PASSES: u64 = 2000;
const PASSES_PER_POSITION: u64 = 6;
const LOST: u32 = u32::MAX;

/// One box taken any distance, while the others stand still.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct MacroStep {
    /// Reversed, so that of two steps that are otherwise as good, the newer position's comes first.
    parent: Reverse<Id>,
    pub from: u16,
    pub to: u16,
    pub player: u16,
}

impl MacroStep {
    pub fn new(parent: Id, from: Cell, to: Cell, player: Cell) -> Self {
        Self { parent: Reverse(parent), from: from as u16, to: to as u16, player: player as u16 }
    }

    /// The position that the step starts from.
    pub fn parent(self) -> Id {
        let Reverse(parent) = self.parent;
        parent
    }
}

struct Node {
    /// The macro step that led here. `None` for a position where play begins.
    step: Option<MacroStep>,
    /// The number of the last search that was here, or [`LOST`].
    visitor: u32,
}

pub struct Tree<'a> {
    pub table: &'a CachedTable<'a>,
    pub safe: &'a SafeSteps,
    pub terrain: Terrain,
    pub deadlocks: LearnedDeadlocks<'a>,
    /// In each, the player is put on the lowest-numbered cell within walking reach.
    pub positions: Positions,
    nodes: Vec<Node>,
    searches: u32,
    /// The [`fingerprint`] of each position's boxes.
    pub fingerprints: FxHashSet<u64>,
}

/// A hash that follows a box as it moves (Zobrist): the exclusive or of a number for each cell.
pub fn fingerprint(boxes: &[Cell]) -> u64 {
    let mut print = 0;
    for &cell in boxes {
        print ^= FxBuildHasher.hash_one(FxBuildHasher.hash_one(cell + 1));
    }
    print
}

impl<'a> Tree<'a> {
    pub fn new(table: &'a CachedTable<'a>, limit: Limit) -> Result<Self, Stop> {
        let safe = table.safe_steps(limit)?;
        Ok(Self {
            table,
            safe,
            terrain: Terrain::new(table, limit)?,
            deadlocks: LearnedDeadlocks::new(table, safe),
            positions: Positions::new(table.origin.len()),
            nodes: Vec::new(),
            searches: 0,
            fingerprints: FxHashSet::default(),
        })
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        self.positions.bytes() + self.deadlocks.bytes + 50 * self.nodes.len()
    }

    /// Lets each position be visited once more.
    pub fn begin_search(&mut self) {
        self.searches += 1;
    }

    /// Stores `position`. `None` if this search has been there, or if it is seen to be lost.
    pub fn visit(
        &mut self,
        position: &Position,
        walks: &Walks,
        step: Option<MacroStep>,
    ) -> Option<Id> {
        let id = self.add(position, walks, step)?;
        let node = &mut self.nodes[id as usize];
        if node.visitor >= self.searches {
            return None;
        }
        node.visitor = self.searches;
        Some(id)
    }

    /// Stores `position` if it is new. `None` if it is seen to be lost.
    pub fn add(
        &mut self,
        position: &Position,
        walks: &Walks,
        step: Option<MacroStep>,
    ) -> Option<Id> {
        if self.deadlocks.rule_out(position) {
            return None;
        }
        let (id, is_new) = self.positions.add(position);
        if is_new {
            let is_lost = match step {
                Some(step) => self.finds_deadlock(position, walks, step.to.into()),
                None => false,
            };
            self.nodes.push(Node { step, visitor: if is_lost { LOST } else { 0 } });
            self.fingerprints.insert(fingerprint(&position.boxes));
        }
        if self.is_lost(id) { None } else { Some(id) }
    }

    /// Whether a new position is seen to be lost, now that a box has come to `moved`.
    fn finds_deadlock(&mut self, position: &Position, walks: &Walks, moved: Cell) -> bool {
        if is_frozen(self.table, position, walks, moved) {
            return true;
        }
        let allowed_passes = FREE_PASSES + PASSES_PER_POSITION * self.len() as u64;
        self.deadlocks.passes < allowed_passes && self.deadlocks.learn_from(position)
    }

    pub fn is_lost(&self, id: Id) -> bool {
        self.nodes[id as usize].visitor == LOST
    }

    /// The whole plan, if the position numbered `id` finishes the level or the `other` way has it too.
    pub fn plan_through(
        &self,
        id: Id,
        position: &Position,
        walks: &Walks,
        other: Option<&Tree>,
    ) -> Option<Vec<Push>> {
        if self.table.is_finished(&position.boxes, walks) {
            return Some(self.pushes_to(id));
        }
        let other = other?;
        let id_in_other = other.positions.find(position)?;
        let own_half = self.pushes_to(id);
        let other_half = other.pushes_to(id_in_other);
        match self.table.way {
            Way::Forward => Some([own_half, other_half].concat()),
            Way::Backward => Some([other_half, own_half].concat()),
        }
    }

    fn step_to(&self, id: Id) -> Option<MacroStep> {
        self.nodes[id as usize].step
    }

    /// The boxes of each position from `last` back to a root.
    pub fn line_to(&self, last: Id) -> Vec<Vec<Cell>> {
        let mut line = vec![self.positions.get(last).boxes];
        let mut id = last;
        while let Some(step) = self.step_to(id) {
            id = step.parent();
            line.push(self.positions.get(id).boxes);
        }
        line
    }

    /// The pushes between a root and `last`, in the order of play.
    fn pushes_to(&self, last: Id) -> Vec<Push> {
        let mut routes = Vec::new();
        let mut id = last;
        while let Some(step) = self.step_to(id) {
            routes.push(self.route_of(step, id));
            id = step.parent();
        }
        routes.reverse();
        self.table.pushes(&routes.concat())
    }

    /// The single steps of the macro step that led to `child`. They are not kept, but worked out again.
    fn route_of(&self, step: MacroStep, child: Id) -> Vec<usize> {
        let before = self.positions.get(step.parent());
        let after = self.positions.get(child);
        let walks = Walks::new(self.table.board, &after.boxes, step.player.into());
        let arrivals = routes(self.table, self.safe, &before, step.from.into());
        let arrival = arrivals
            .iter()
            .position(|arrival| {
                arrival.cell == Cell::from(step.to) && walks.reaches(arrival.player)
            })
            .expect("the step came from these routes");
        steps_to(&arrivals, arrival)
    }
}
