//! The positions that the searches of one way have reached, and the macro step to each.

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
    pub parent: std::cmp::Reverse<Id>,
    pub from: u16,
    pub to: u16,
    pub player: u16,
}

struct Node {
    /// A root has none.
    step: Option<MacroStep>,
    /// The number of the last search that was here, or [`LOST`].
    visitor: u32,
}

pub struct Tree<'a> {
    pub table: &'a CachedTable<'a>,
    pub safe: &'a SafeSteps,
    pub terrain: Terrain,
    pub deadlocks: LearnedDeadlocks<'a>,
    /// Each has the player in the corner of the region.
    pub positions: Positions,
    nodes: Vec<Node>,
    searches: u32,
    /// The [`fingerprint`] of each position's boxes.
    pub fingerprints: FxHashSet<u64>,
}

/// A hash that follows a box as it moves (Zobrist): the exclusive or of a number for each cell.
pub fn fingerprint(boxes: &[Cell]) -> u64 {
    let of_cell = |&cell: &Cell| FxBuildHasher.hash_one(FxBuildHasher.hash_one(cell + 1));
    boxes.iter().map(of_cell).fold(0, |all, one| all ^ one)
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

    /// Files `position`. `None` if this search has been there, or if it is seen to be lost.
    pub fn visit(
        &mut self,
        position: &Position,
        walks: &Walks,
        step: Option<MacroStep>,
    ) -> Option<Id> {
        let id = self.add(position, walks, step)?;
        let visitor = &mut self.nodes[id as usize].visitor;
        (*visitor < self.searches).then(|| *visitor = self.searches).map(|()| id)
    }

    /// Files `position` if it is new. `None` if it is seen to be lost.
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
            let may_learn =
                self.deadlocks.passes < FREE_PASSES + PASSES_PER_POSITION * self.len() as u64;
            let is_lost = step.is_some_and(|step| {
                is_frozen(self.table, position, walks, step.to.into())
                    || (may_learn && self.deadlocks.learn_from(position))
            });
            self.nodes.push(Node { step, visitor: if is_lost { LOST } else { 0 } });
            self.fingerprints.insert(fingerprint(&position.boxes));
        }
        (!self.is_lost(id)).then_some(id)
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
        let (other, same) = (other?, other?.positions.find(position)?);
        let mut halves = [self.pushes_to(id), other.pushes_to(same)];
        halves.rotate_left(usize::from(self.table.way == Way::Backward));
        Some(halves.concat())
    }

    fn step_to(&self, id: Id) -> Option<MacroStep> {
        self.nodes[id as usize].step
    }

    /// The boxes of each position from `last` back to a root.
    pub fn line_to(&self, last: Id) -> Vec<Vec<Cell>> {
        let ids = std::iter::successors(Some(last), |&id| Some(self.step_to(id)?.parent.0));
        ids.map(|id| self.positions.get(id).boxes).collect()
    }

    /// The pushes between a root and `last`, in the order of play. Each route is worked out again.
    fn pushes_to(&self, last: Id) -> Vec<Push> {
        let (mut id, mut routes_back) = (last, Vec::new());
        while let Some(MacroStep { parent, from, to, player }) = self.step_to(id) {
            let walks = Walks::new(self.table.board, &self.positions.get(id).boxes, player.into());
            let arrivals =
                routes(self.table, self.safe, &self.positions.get(parent.0), from.into());
            let arrival = arrivals.iter().position(|arrival| {
                arrival.cell == Cell::from(to) && walks.reaches(arrival.player)
            });
            routes_back
                .push(steps_to(&arrivals, arrival.expect("the step came from these routes")));
            id = parent.0;
        }
        routes_back.reverse();
        self.table.pushes(&routes_back.concat())
    }
}
