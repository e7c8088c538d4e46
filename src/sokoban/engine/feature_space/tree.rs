//! The positions that the searches of one way have reached, and the macro step to each.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::corrals::Corrals;
use super::features::Terrain;
use super::routes::{routes, steps_to};
use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::positions::{Id, Positions};
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::{Push, StepTable};
use crate::sokoban::walks::Walks;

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
    /// A bit for each search that has been here. A position that is lost has them all.
    visitors: u8,
}

pub struct Tree<'a> {
    pub table: &'a StepTable<'a>,
    pub safe: &'a SafeSteps,
    pub terrain: Terrain,
    pub corrals: Corrals<'a>,
    /// Each has the player in the corner of the region.
    pub positions: Positions,
    nodes: Vec<Node>,
    /// The [`fingerprint`] of each position's boxes.
    pub fingerprints: FxHashSet<u64>,
}

/// A hash that follows a box as it moves (Zobrist): the exclusive or of a number for each cell.
pub fn fingerprint(boxes: &[Cell]) -> u64 {
    let of_cell = |&cell: &Cell| FxBuildHasher.hash_one(FxBuildHasher.hash_one(cell + 1));
    boxes.iter().map(of_cell).fold(0, |all, one| all ^ one)
}

impl<'a> Tree<'a> {
    pub fn new(table: &'a StepTable<'a>, limit: Limit) -> Result<Self, Stop> {
        Ok(Self {
            table,
            safe: SafeSteps::of(table, limit)?,
            terrain: Terrain::new(table, limit)?,
            corrals: Corrals::new(table),
            positions: Positions::new(table.origin.len()),
            nodes: Vec::new(),
            fingerprints: FxHashSet::default(),
        })
    }

    pub fn bytes(&self) -> usize {
        self.positions.bytes() + self.corrals.bytes() + 50 * self.nodes.len()
    }

    /// Files `position`. `None` if the search with the bit `visitor` has been there, or if it is lost.
    pub fn visit(
        &mut self,
        position: &Position,
        walks: &Walks,
        step: Option<MacroStep>,
        visitor: u8,
    ) -> Option<Id> {
        let (id, is_new) = self.positions.add(position);
        if is_new {
            let is_lost =
                step.is_some_and(|step| self.corrals.is_lost(position, walks, step.to.into()));
            self.nodes.push(Node { step, visitors: if is_lost { u8::MAX } else { 0 } });
            self.fingerprints.insert(fingerprint(&position.boxes));
        }
        let visitors = &mut self.nodes[id as usize].visitors;
        (std::mem::replace(visitors, *visitors | visitor) & visitor == 0).then_some(id)
    }

    /// The pushes between a root and `last`, in the order of play. Each route is worked out again.
    pub fn pushes_to(&self, last: Id) -> Vec<Push> {
        let (mut id, mut routes_back) = (last, Vec::new());
        while let Some(MacroStep { parent, from, to, player }) = self.nodes[id as usize].step {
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
