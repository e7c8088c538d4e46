//! Deadlocks that are learned as the search goes.
//!
//! Extra boxes never help, so a position is lost if some of its boxes are lost on their own. Those
//! boxes are a *core*. To find one, a short search looks for *clear* boxes: ones that can be moved
//! to a target or to many places. It takes them away, and goes on with the rest. If that search
//! runs out of positions, what is left is a deadlock, and rules out every position that holds it.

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
/// The most work to spend on learning from one position. Work is counted in *passes* over the
/// floor, such as one flood fill.
const MOST_PASSES: u64 = 20_000;

pub struct LearnedDeadlocks<'a> {
    table: &'a StepTable<'a>,
    safe: &'a SafeSteps,
    known: Lemmas,
    /// Positions in which no core was found. They are worth keeping, as positions that differ only
    /// in clear boxes become equal once those boxes are taken away.
    without_core: FxHashSet<Position>,
    /// The passes over the floor that learning has made so far.
    pub passes: u64,
    /// An estimate of the memory that `known` and `without_core` take.
    pub bytes: usize,
}

/// A position of the short search, which knows where each box came from.
struct Tracked {
    position: Position,
    /// For each of its boxes, in order, the cell that it had at the start.
    origins: Vec<Cell>,
}

impl Tracked {
    /// The position after box number `moved` has made its `arrival`.
    fn after(&self, moved: usize, arrival: &Arrival) -> Self {
        let from = self.position.boxes[moved];
        let position = self.position.moved(from, arrival.cell, arrival.player);
        // The boxes have been sorted again, so the origin follows its box to its new place.
        let mut origins = self.origins.clone();
        let origin = origins.remove(moved);
        origins.insert(position.boxes.partition_point(|&cell| cell < arrival.cell), origin);
        Self { position, origins }
    }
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
                let without_spare = Position { boxes, player: core.player };
                if let Some(smaller) = self.core_of(without_spare, deadline) {
                    core = smaller;
                }
            }
        }
        let region = Walks::new(self.table.board, &core.boxes, core.player).region_set();
        self.bytes += 4 * bytes_of(&core) + region.len() / 8;
        self.known.insert(Lemma { position: core, region, layer: DEAD });
        true
    }

    /// Takes clear boxes away until the rest are proved lost. `None` if that never happens, or if
    /// `passes` gets to `deadline` first.
    fn core_of(&mut self, mut position: Position, deadline: u64) -> Option<Position> {
        let mut tried = Vec::new();
        while self.passes < deadline
            && position.boxes.iter().any(|&cell| !self.table.is_target[cell])
        {
            self.passes += 1;
            position.player =
                Walks::new(self.table.board, &position.boxes, position.player).lowest_cell();
            if self.without_core.contains(&position) {
                break;
            }
            let Some(clear) = self.boxes_in_the_clear(&position) else {
                // The search has proved the position lost.
                return Some(position);
            };
            tried.push(position.clone());
            position.boxes.retain(|cell| !clear.contains(cell));
        }
        self.bytes += tried.iter().map(bytes_of).sum::<usize>();
        self.without_core.extend(tried);
        None
    }

    /// Some boxes of `start` to take away, by breadth-first search. `None` if it is proved lost.
    fn boxes_in_the_clear(&mut self, start: &Position) -> Option<Vec<Cell>> {
        let table = self.table;
        let root = Tracked { position: start.clone(), origins: start.boxes.clone() };
        let mut open = VecDeque::from([root]);
        let mut seen = FxHashSet::default();
        // For the box that starts on each cell, the places that it has got to.
        let mut places = vec![0; table.board.len()];
        while let Some(mut now) = open.pop_front() {
            let walks = Walks::new(table.board, &now.position.boxes, now.position.player);
            now.position.player = walks.lowest_cell();
            let position = &now.position;
            self.passes += 1;
            if !seen.insert(position.clone()) || self.rule_out(position) {
                continue;
            }
            if seen.len() > MOST_POSITIONS || table.is_finished(&position.boxes, &walks) {
                let freest = start.boxes.iter().copied().max_by_key(|&cell| places[cell]);
                return Some(freest.into_iter().collect());
            }
            // At the start every box is tried, as many are clear at once.
            let is_start = seen.len() == 1;
            let first = if is_start { None } else { boxes_to_push_first(table, position, &walks) };
            let mut clear = Vec::new();
            for from in movable(table, self.safe, position, &walks, first.as_deref()) {
                self.passes += 2;
                let arrivals = routes(table, self.safe, position, from);
                let number = position.boxes.partition_point(|&cell| cell < from);
                let origin = now.origins[number];
                places[origin] += arrivals.len();
                if is_clear(table, &arrivals) {
                    clear.push(origin);
                }
                // Once a box is clear, the search ends with this position.
                if clear.is_empty() {
                    for arrival in &arrivals[1..] {
                        open.push_back(now.after(number, arrival));
                    }
                }
            }
            if !clear.is_empty() {
                return Some(clear);
            }
        }
        None
    }
}

/// Whether a box with these `arrivals` is too free to be part of a deadlock.
fn is_clear(table: &StepTable, arrivals: &[Arrival]) -> bool {
    arrivals.len() > MOST_PLACES
        || arrivals[1..].iter().any(|arrival| table.is_target[arrival.cell])
}

/// Estimates the memory that a stored `position` takes, with its share of a table's spare room.
fn bytes_of(position: &Position) -> usize {
    3 * size_of::<Position>() + size_of_val(&position.boxes[..])
}
