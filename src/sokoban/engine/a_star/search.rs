//! The search itself, for any [`Objective`].

use super::Objective;
use super::labels::{LabelId, Labels, NO_LABEL, Path};
use super::pattern_database::PatternDatabase;
use crate::sat::{Limit, Stop};
use crate::sokoban::board::Position;
use crate::sokoban::engine::pi_corral::boxes_to_push_first;
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::engine::{CachedTable, Engine, Length, Method, Progress, Work};
use crate::sokoban::walks::{NEVER, Walks};

/// A pattern database for one more box is built once the search has taken about as long as that
/// will: one position costs as much as this many of its entries.
const ENTRIES_PER_POSITION: usize = 60;
const FREE_ENTRIES: usize = 20_000;

pub struct AStar<'a> {
    table: &'a CachedTable<'a>,
    objective: Objective,
    expanded: usize,
    database: Option<PatternDatabase>,
    labels: Labels,
    /// The labels to try, by their estimate. The newest goes first, as it is likely the deepest.
    open: Vec<Vec<LabelId>>,
    /// The lowest estimate that may have a label.
    estimate: usize,
    /// Longer plans are of no use.
    ceiling: usize,
    limit: Limit,
}

impl<'a> AStar<'a> {
    /// Walks count only forward, so `table` may be the backward one only for [`Objective::Pushes`].
    pub fn new(table: &'a CachedTable<'a>, objective: Objective, limit: Limit) -> Self {
        let mut labels = Labels::new(table.origin.len());
        let start = Path { parent: NO_LABEL, step: 0, length: 0, spent: 0 };
        let roots = table.roots().iter().filter_map(|root| labels.add(root, start)).collect();
        Self {
            table,
            objective,
            expanded: 0,
            database: None,
            labels,
            open: vec![roots],
            estimate: 0,
            ceiling: Length::ANY.moves,
            limit,
        }
    }

    /// Closes and gives the open label with the lowest estimate, if that is within the ceiling.
    fn pop(&mut self) -> Option<(LabelId, Position, Path)> {
        loop {
            if self.estimate >= self.open.len() || self.estimate > self.ceiling {
                self.estimate = self.ceiling.saturating_add(1);
                return None;
            }
            let waiting = &mut self.open[self.estimate];
            let Some(id) = waiting.pop() else {
                // This frees the list's memory.
                *waiting = Vec::new();
                self.estimate += 1;
                continue;
            };
            if let Some((position, path)) = self.labels.open(id) {
                self.labels.close(id);
                return Some((id, position, path));
            }
        }
    }

    /// Queues the positions that are one step on from `position`.
    fn expand(
        &mut self,
        parent: LabelId,
        position: &Position,
        so_far: Path,
        walks: &Walks,
        safe: &SafeSteps,
    ) -> Result<(), Stop> {
        let table = self.table;
        let ignores_walks = self.objective == Objective::Pushes;
        // Making a PI-corral's pushes first (see `pi_corral.rs`) costs no push, but may add walks.
        let first = if ignores_walks { boxes_to_push_first(table, position, walks) } else { None };
        let steps = safe.possible(table, position, walks, first.as_deref());
        for (tried, (number, step)) in (1usize..).zip(steps) {
            // With a thousand boxes, the steps from one position fill megabytes.
            if tried.is_multiple_of(64) {
                self.check_limits()?;
            }
            let mut next = position.moved(step.from, step.to, step.player_after);
            let moves = walks.distance[step.stand] + 1;
            let mut path = Path { parent, step: number as u32, ..so_far };
            match self.objective {
                Objective::Moves => path.length += moves,
                Objective::Pushes => path.length += 1,
                Objective::PushesWithin(_) => {
                    path.length += 1;
                    path.spent += moves;
                }
            }
            let Some(estimate) = self.estimate_of(&next, path) else { continue };
            if ignores_walks {
                next.player = Walks::new(table.board, &next.boxes, next.player).lowest_cell();
            }
            if let Some(id) = self.labels.add(&next, path) {
                self.queue(id, estimate);
            }
        }
        Ok(())
    }

    /// Checks time and memory. Once this fails it always does, so a position that is left half
    /// expanded does no harm.
    fn check_limits(&self) -> Result<(), Stop> {
        // For pushes alone, two searches run side by side, and `pdr` beside them.
        let sharers = if self.objective == Objective::Pushes { 2 } else { 1 };
        let database = self.database.as_ref().map_or(0, PatternDatabase::bytes);
        self.limit.check_holding(sharers * (self.labels.bytes() + database))
    }

    /// A lower bound on the length of a plan that goes on from `path`. `None` if no such plan can be
    /// short enough.
    fn estimate_of(&self, position: &Position, path: Path) -> Option<usize> {
        let left = self.least_left(position)? as usize;
        if let Objective::PushesWithin(horizon) = self.objective
            && path.spent as usize + left > horizon
        {
            return None;
        }
        let estimate = path.length as usize + left;
        if estimate > self.ceiling {
            return None;
        }
        Some(estimate)
    }

    /// The least that finishing from `position` adds to the length. `None` for a deadlock.
    fn least_left(&self, position: &Position) -> Option<u32> {
        let counts_moves = self.objective == Objective::Moves;
        let entry = match &self.database {
            None => 0,
            Some(database) if counts_moves => database.largest(position),
            Some(database) => database.sum_of_disjoint(position),
        };
        if entry == NEVER {
            return None;
        }
        if counts_moves {
            Some(entry.max(self.table.potential_left(&position.boxes)))
        } else {
            // For pushes, the entry is a reduced cost.
            Some(self.table.steps_left(&position.boxes, entry))
        }
    }

    fn queue(&mut self, id: LabelId, estimate: usize) {
        let estimate = estimate.max(self.estimate);
        if self.open.len() <= estimate {
            self.open.resize(estimate + 1, Vec::new());
        }
        self.open[estimate].push(id);
    }

    /// Builds a larger pattern database if one is due, and estimates the open labels again by it.
    fn improve_bounds_if_due(&mut self) -> Result<(), Stop> {
        let known = self.database.as_ref().map_or(0, |database| database.boxes);
        let mut boxes = known;
        while self.can_afford_database(boxes + 1) {
            boxes += 1;
        }
        if boxes == known {
            return Ok(());
        }
        self.database = Some(PatternDatabase::new(self.table, self.objective, boxes, self.limit)?);

        let mut waiting = std::mem::take(&mut self.open).concat();
        waiting.sort_unstable();
        for id in waiting {
            if let Some((position, path)) = self.labels.open(id)
                && let Some(estimate) = self.estimate_of(&position, path)
            {
                self.queue(id, estimate);
            }
        }
        Ok(())
    }

    fn can_afford_database(&self, boxes: usize) -> bool {
        let affordable = FREE_ENTRIES + self.expanded * ENTRIES_PER_POSITION;
        PatternDatabase::entries(self.table, boxes).is_some_and(|entries| entries <= affordable)
    }
}

impl Engine for AStar<'_> {
    fn method(&self) -> Method {
        Method::AStar
    }

    fn advance(&mut self, most: Length) -> Result<Progress, Stop> {
        self.ceiling = if self.objective == Objective::Moves { most.moves } else { most.pushes };
        let safe = self.table.safe_steps(self.limit)?;
        self.check_limits()?;
        if self.expanded.is_multiple_of(64) {
            self.improve_bounds_if_due()?;
        }
        let Some((id, position, path)) = self.pop() else { return Ok(Progress::NoPlan) };
        let walks = Walks::new(self.table.board, &position.boxes, position.player);
        if self.table.is_finished(&position.boxes, &walks) {
            let steps = self.labels.steps_to(id);
            return Ok(Progress::Plan(self.table.pushes(&steps)));
        }
        self.expanded += 1;
        self.expand(id, &position, path, &walks, safe)?;
        Ok(Progress::Working)
    }

    fn work(&self) -> Work {
        // As much again goes into the pattern databases.
        let per_position = 2 + self.table.board.len() / 40 + self.table.origin.len() / 2;
        (self.expanded * per_position) as Work
    }

    /// With [`Objective::PushesWithin`], this is about the plans within the horizon.
    fn lower_bound(&self) -> Length {
        match self.objective {
            Objective::Moves => Length { moves: self.estimate, pushes: 0 },
            _ => Length { moves: 0, pushes: self.estimate },
        }
    }
}
