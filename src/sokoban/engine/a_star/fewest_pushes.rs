//! A* for the fewest pushes, within a number of moves.
//!
//! A way to a position with more pushes is still worth keeping if it takes fewer moves, as the other
//! may run out of them. So a position is expanded again whenever it is reached in fewer moves than
//! before: this is label setting, for a shortest path with a resource constraint.

use super::plan_to;
use crate::sat::{Limit, Stop};
use crate::sokoban::engine::positions::{Id, Positions};
use crate::sokoban::engine::{Engine, Length, Method, Progress, Work};
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// One way to a position.
#[derive(Clone, Copy)]
struct Label {
    position: Id,
    parent: u32,
    step: u32,
    moves: u32,
}

pub struct FewestPushes<'a> {
    table: &'a StepTable<'a>,
    horizon: Option<usize>,
    positions: Positions,
    /// For each position, the fewest moves with which it has been expanded.
    fewest_moves: Vec<u32>,
    labels: Vec<Label>,
    /// The labels to try, by the pushes that they have wasted: their reduced cost.
    open: Vec<Vec<u32>>,
    wasted: usize,
    limit: Limit,
}

impl<'a> FewestPushes<'a> {
    /// `table` is the forward one.
    pub fn new(table: &'a StepTable<'a>, horizon: Option<usize>, limit: Limit) -> Self {
        let mut positions = Positions::new(table.origin.len());
        positions.add(&table.board.start);
        let labels = vec![Label { position: 0, parent: 0, step: 0, moves: 0 }];
        Self {
            table,
            horizon,
            positions,
            fewest_moves: vec![u32::MAX],
            labels,
            open: vec![vec![0]],
            wasted: 0,
            limit,
        }
    }

    /// Says whether the label solves the level.
    fn expand(&mut self, parent: u32) -> bool {
        let (table, Label { position: id, moves, .. }) = (self.table, self.labels[parent as usize]);
        if moves >= self.fewest_moves[id as usize] {
            return false;
        }
        self.fewest_moves[id as usize] = moves;
        let position = self.positions.get(id);
        let walks = Walks::new(table.board, &position.boxes, position.player);
        for (number, step) in table.possible(&position, &walks) {
            let next = position.moved(step.from, step.to, step.player_after);
            // With no horizon, moves are free, and each position is expanded once.
            let moves = self.horizon.map_or(0, |_| moves + walks.distance[step.stand] + 1);
            if self.horizon.is_some_and(|horizon| {
                (moves + table.potential_left(&next.boxes)) as usize > horizon
            }) {
                continue;
            }
            let (id, is_new) = self.positions.add(&next);
            self.fewest_moves.extend(is_new.then_some(u32::MAX));
            if moves < self.fewest_moves[id as usize] {
                let wasted = self.wasted + step.reduced_cost as usize;
                self.open.resize(self.open.len().max(wasted + 1), Vec::new());
                self.open[wasted].push(self.labels.len() as u32);
                self.labels.push(Label { position: id, parent, step: number as u32, moves });
            }
        }
        table.board.is_solved(&position.boxes)
    }
}

impl Engine for FewestPushes<'_> {
    fn method(&self) -> Method {
        Method::AStar
    }

    fn advance(&mut self, most: Length) -> Result<Progress, Stop> {
        if self.fewest().pushes > most.pushes {
            return Ok(Progress::NoPlan);
        }
        self.limit
            .check_holding(self.positions.bytes() + self.labels.len() * (size_of::<Label>() + 8))?;
        let Some(number) = self.open[self.wasted].pop() else {
            self.wasted += 1;
            return Ok(Progress::Working);
        };
        if !self.expand(number) {
            return Ok(Progress::Working);
        }
        Ok(plan_to(self.table, number, |n| (self.labels[n].parent, self.labels[n].step)))
    }

    fn work(&self) -> Work {
        self.labels.len() as Work
    }

    /// This is about the plans within the horizon.
    fn fewest(&self) -> Length {
        let pushes = self.table.potential_left(&self.table.origin) as usize + self.wasted;
        Length { moves: 0, pushes: if self.wasted < self.open.len() { pushes } else { usize::MAX } }
    }
}
