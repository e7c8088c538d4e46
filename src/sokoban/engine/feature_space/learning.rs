//! Deadlocks that are learned as the search goes.
//!
//! Extra boxes never help, so a position is lost if some of its boxes are lost on their own. To find
//! such a *core*, take away each box that a short search can get clear, and go on with the rest. If
//! that search runs out of positions, what is left is a deadlock, and rules out every position that holds it.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::routes::{Arrival, movable, routes};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::lemmas::{DEAD, Lemma, Lemmas};
use crate::sokoban::engine::pi_corral::boxes_to_push_first;
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// A search that meets more positions than this takes away the box that has moved the most.
const MOST_POSITIONS: usize = 40;
/// A box is clear if it can get to a target, or to more places than this.
const MOST_PLACES: usize = 12;
/// The passes over the floor that one position is worth.
const MOST_PASSES: u64 = 20_000;

pub struct LearnedDeadlocks<'a> {
    table: &'a StepTable<'a>,
    safe: &'a SafeSteps,
    known: Lemmas,
    /// These led to no core. Positions that differ only in clear boxes soon come down to the same one.
    without_core: FxHashSet<Position>,
    /// The passes over the floor that it has made.
    pub passes: u64,
    pub bytes: usize,
}

impl<'a> LearnedDeadlocks<'a> {
    pub fn new(table: &'a StepTable<'a>, safe: &'a SafeSteps) -> Self {
        Self {
            table,
            safe,
            known: Lemmas::new(),
            without_core: FxHashSet::default(),
            passes: 0,
            bytes: 0,
        }
    }

    /// Whether `position` holds a known deadlock.
    pub fn rule_out(&self, position: &Position) -> bool {
        self.known.bound(position) == DEAD
    }

    /// Whether a deadlock is found in `position`. It is kept with as few boxes as will do.
    pub fn learn_from(&mut self, position: &Position) -> bool {
        let deadline = self.passes + MOST_PASSES;
        let Some(mut core) = self.core_of(position.clone(), deadline) else { return false };
        for spare in core.boxes.clone() {
            if core.has_box(spare) {
                let boxes = core.boxes.iter().copied().filter(|&cell| cell != spare).collect();
                core = self.core_of(Position { boxes, ..core }, deadline).unwrap_or(core);
            }
        }
        let region = Walks::new(self.table.board, &core.boxes, core.player).region_set();
        self.bytes += 4 * bytes_of(&core) + region.len() / 8;
        self.known.insert(Lemma { position: core, region, layer: DEAD });
        true
    }

    fn core_of(&mut self, mut position: Position, deadline: u64) -> Option<Position> {
        let mut tried = Vec::new();
        while self.passes < deadline
            && position.boxes.iter().any(|&cell| !self.table.is_target[cell])
        {
            self.passes += 1;
            position.player =
                Walks::new(self.table.board, &position.boxes, position.player).corner();
            if self.without_core.contains(&position) {
                break;
            }
            let Some(clear) = self.clear_boxes(&position) else { return Some(position) };
            tried.push(position.clone());
            position.boxes.retain(|cell| !clear.contains(cell));
        }
        self.bytes += tried.iter().map(bytes_of).sum::<usize>();
        self.without_core.extend(tried);
        None
    }

    /// Some boxes of `start` to take away, by breadth-first search. `None` if it is proved lost.
    fn clear_boxes(&mut self, start: &Position) -> Option<Vec<Cell>> {
        let (table, board) = (self.table, self.table.board);
        // With each position goes the cell that each of its boxes had in `start`.
        let mut open = VecDeque::from([(start.clone(), start.boxes.clone())]);
        let (mut seen, mut places) = (FxHashSet::default(), vec![0; board.len()]);
        while let Some((mut position, origins)) = open.pop_front() {
            let walks = Walks::new(board, &position.boxes, position.player);
            position.player = walks.corner();
            self.passes += 1;
            if !seen.insert(position.clone()) || self.rule_out(&position) {
                continue;
            }
            if seen.len() > MOST_POSITIONS || table.is_finished(&position.boxes, &walks) {
                return Some(Vec::from_iter(
                    start.boxes.iter().copied().max_by_key(|&cell| places[cell]),
                ));
            }
            // At the start every box is tried, as many are clear at once.
            let first =
                (seen.len() > 1).then(|| boxes_to_push_first(table, &position, &walks)).flatten();
            let mut clear = Vec::new();
            for from in movable(table, self.safe, &position, &walks, first.as_deref()) {
                self.passes += 2;
                let arrivals = routes(table, self.safe, &position, from);
                let own = position.boxes.partition_point(|&cell| cell < from);
                let is_target = |arrival: &Arrival| table.is_target[arrival.cell];
                if arrivals.len() > MOST_PLACES || arrivals[1..].iter().any(is_target) {
                    clear.push(origins[own]);
                }
                places[origins[own]] += arrivals.len();
                for arrival in arrivals[1..].iter().filter(|_| clear.is_empty()) {
                    let next = position.moved(from, arrival.cell, arrival.player);
                    let mut origins = origins.clone();
                    let origin = origins.remove(own);
                    origins.insert(next.boxes.partition_point(|&cell| cell < arrival.cell), origin);
                    open.push_back((next, origins));
                }
            }
            if !clear.is_empty() {
                return Some(clear);
            }
        }
        None
    }
}

/// With its share of a table that has room to grow.
fn bytes_of(position: &Position) -> usize {
    3 * size_of::<Position>() + size_of_val(&position.boxes[..])
}
