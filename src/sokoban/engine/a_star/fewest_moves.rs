//! A* for the fewest moves.
//!
//! Positions are tried in the order of the moves made plus a lower bound on the moves left. So the
//! first plan is a shortest one, and the sum at hand is at all times a proved lower bound.

use super::pattern_database::PatternDatabase;
use super::plan_to;
use crate::sat::{Limit, Stop};
use crate::sokoban::board::Position;
use crate::sokoban::engine::positions::{Id, Positions};
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::engine::{Engine, Length, Method, Progress, Work};
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::{NEVER, Walks};

/// A pattern database for one more box is built once the search has taken about as long as that
/// will: one position costs as much as this many of its entries.
const ENTRIES_PER_POSITION: usize = 60;
const FREE_ENTRIES: usize = 20_000;

pub struct AStar<'a> {
    table: &'a StepTable<'a>,
    expanded: usize,
    database: Option<PatternDatabase>,
    positions: Positions,
    nodes: Vec<Node>,
    /// The positions to try, by their estimate. The newest goes first, as it is likely the deepest.
    open: Vec<Vec<Id>>,
    /// The lowest estimate that may have a position.
    estimate: usize,
    /// Plans with more moves than this are of no use.
    ceiling: usize,
    limit: Limit,
}

#[derive(Clone, Copy)]
struct Node {
    parent: Id,
    step: u32,
    moves: u32,
    is_open: bool,
}

impl<'a> AStar<'a> {
    /// `table` is the forward one.
    pub fn new(table: &'a StepTable<'a>, limit: Limit) -> Self {
        let mut positions = Positions::new(table.origin.len());
        positions.add(&table.board.start);
        Self {
            table,
            expanded: 0,
            database: None,
            positions,
            nodes: vec![Node { parent: 0, step: 0, moves: 0, is_open: true }],
            open: vec![vec![0]],
            estimate: 0,
            ceiling: Length::ANY.moves,
            limit,
        }
    }

    fn pop(&mut self) -> Option<Id> {
        loop {
            let Some(ids) =
                self.open.get_mut(self.estimate).filter(|_| self.estimate <= self.ceiling)
            else {
                self.estimate = self.ceiling.saturating_add(1);
                return None;
            };
            match ids.pop() {
                Some(id) if std::mem::take(&mut self.nodes[id as usize].is_open) => {
                    return Some(id);
                }
                Some(_) => {}
                None => (*ids, self.estimate) = (Vec::new(), self.estimate + 1),
            }
        }
    }

    fn expand(&mut self, parent: Id, position: &Position) -> Result<(), Stop> {
        let database = self.database.as_ref().map_or(0, PatternDatabase::bytes);
        self.expanded += 1;
        self.limit.check_holding(
            self.positions.bytes() + self.nodes.len() * (size_of::<Node>() + 8) + database,
        )?;
        let (table, walks) =
            (self.table, Walks::new(self.table.board, &position.boxes, position.player));
        let safe = SafeSteps::of(table, self.limit)?;
        for (number, step) in table.possible(position, &walks) {
            if !safe.allows(number, |cell| position.has_box(cell)) {
                continue;
            }
            let next = position.moved(step.from, step.to, step.player_after);
            let moves = self.nodes[parent as usize].moves + walks.distance[step.stand] + 1;
            let Some(estimate) = self.estimate_of(&next, moves) else { continue };
            let (node, (id, is_new)) = (
                Node { parent, step: number as u32, moves, is_open: true },
                self.positions.add(&next),
            );
            if is_new {
                self.nodes.push(node);
            } else if moves < self.nodes[id as usize].moves {
                self.nodes[id as usize] = node;
            } else {
                continue;
            }
            self.queue(id, estimate);
        }
        Ok(())
    }

    /// `None` if no plan through `position` can be within the ceiling.
    fn estimate_of(&self, position: &Position, moves: u32) -> Option<usize> {
        let by_patterns = self.database.as_ref().map_or(0, |database| database.bound(position));
        let left = by_patterns.max(self.table.potential_left(&position.boxes));
        Some(moves as usize + left as usize)
            .filter(|&estimate| left != NEVER && estimate <= self.ceiling)
    }

    fn queue(&mut self, id: Id, estimate: usize) {
        let estimate = estimate.max(self.estimate);
        if self.open.len() <= estimate {
            self.open.resize(estimate + 1, Vec::new());
        }
        self.open[estimate].push(id);
    }

    fn improve_bounds_if_due(&mut self) -> Result<(), Stop> {
        if !self.expanded.is_multiple_of(64) {
            return Ok(());
        }
        let affordable = FREE_ENTRIES + self.expanded * ENTRIES_PER_POSITION;
        let is_due = |&boxes: &usize| {
            PatternDatabase::entries(self.table, boxes).is_some_and(|entries| entries <= affordable)
        };
        let known = self.database.as_ref().map_or(0, |database| database.boxes);
        let Some(boxes) = (known + 1..).take_while(is_due).last() else { return Ok(()) };
        self.database = Some(PatternDatabase::new(self.table, boxes, self.limit)?);
        self.open.clear();
        for id in 0..self.nodes.len() as Id {
            let Node { moves, is_open, .. } = self.nodes[id as usize];
            let estimate =
                is_open.then(|| self.estimate_of(&self.positions.get(id), moves)).flatten();
            estimate.into_iter().for_each(|estimate| self.queue(id, estimate));
        }
        Ok(())
    }
}

impl Engine for AStar<'_> {
    fn method(&self) -> Method {
        Method::AStar
    }

    fn advance(&mut self, most: Length) -> Result<Progress, Stop> {
        self.ceiling = most.moves;
        self.improve_bounds_if_due()?;
        let Some(id) = self.pop() else { return Ok(Progress::NoPlan) };
        let position = self.positions.get(id);
        if !self.table.board.is_solved(&position.boxes) {
            let expanded = self.expand(id, &position);
            if expanded.is_err() {
                // The next race must not take it for done.
                self.nodes[id as usize].is_open = true;
                self.queue(id, self.estimate);
            }
            return expanded.map(|()| Progress::Working);
        }
        Ok(plan_to(self.table, id, |id| (self.nodes[id].parent, self.nodes[id].step)))
    }

    fn work(&self) -> Work {
        // As much again goes into the pattern databases.
        (self.expanded * (2 + self.table.board.len() / 40 + self.table.origin.len() / 2)) as Work
    }

    fn fewest(&self) -> Length {
        Length { moves: self.estimate, pushes: 0 }
    }
}
