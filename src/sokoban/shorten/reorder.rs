//! Tidies a plan without finding any new push: it drops detours and puts the rest in a better order.
//!
//! The engine takes no account of walking, so it hops from box to box. Most of a raw plan's
//! excess is in those hops.

use super::route::play;
use crate::sat::Limit;
use crate::sokoban::board::{Board, Cell, Position};
use crate::sokoban::steps::Push;

/// How many segments, each a stretch of pushes of one box, a single change may span.
const MOST_SEGMENTS: usize = 10;
/// The work allowed, counted in cells flooded so that it is the same on every run.
const BUDGET: usize = 60_000_000;

pub fn reorder(board: &Board, pushes: Vec<Push>, limit: Limit) -> Vec<Push> {
    let start = Stage { position: board.start.clone(), moves: 0 };
    let mut search = Reordering { board, pushes, stages: vec![start], work: 0, limit };
    search.replay(0);
    loop {
        let has_dropped = search.sweep(Reordering::drop_detour);
        let has_swapped = search.sweep(Reordering::swap_segments);
        if !has_dropped && !has_swapped {
            return search.pushes;
        }
    }
}

/// A position on the way through a plan, and the moves made up to it.
#[derive(Clone)]
struct Stage {
    position: Position,
    moves: usize,
}

impl Stage {
    /// The stage after `push`, if that can be made.
    fn after(&self, board: &Board, push: Push) -> Option<Self> {
        let (position, moves) = play(board, &self.position, push)?;
        Some(Self { position, moves: self.moves + moves })
    }
}

struct Reordering<'a> {
    board: &'a Board,
    pushes: Vec<Push>,
    /// The stage before each push and after the last.
    stages: Vec<Stage>,
    work: usize,
    limit: Limit,
}

impl Reordering<'_> {
    /// Works out the stages anew from the push numbered `from`.
    fn replay(&mut self, from: usize) {
        self.stages.truncate(from + 1);
        for index in from..self.pushes.len() {
            let next = self.stages[index].after(self.board, self.pushes[index]);
            self.stages.push(next.expect("a kept plan is legal"));
        }
        self.work += (self.pushes.len() - from) * self.board.len();
    }

    /// Tries `change` at each push. Says if any helped.
    fn sweep(&mut self, change: fn(&mut Self, usize) -> bool) -> bool {
        let mut start = 0;
        let mut helped = false;
        while start < self.pushes.len() && self.work < BUDGET && self.limit.check().is_ok() {
            helped |= change(self, start);
            start += 1;
        }
        helped
    }

    /// Where the push numbered `index` leaves its box.
    fn destination(&self, index: usize) -> Option<Cell> {
        self.board.beside(self.pushes[index].from, self.pushes[index].direction)
    }

    /// If the box pushed at `start` later comes back, tries leaving it where it was.
    fn drop_detour(&mut self, start: usize) -> bool {
        let home = self.pushes[start].from;
        // Where that box is by now, and the pushes of other boxes on the way.
        let mut cell = Some(home);
        let mut others = Vec::new();
        for index in start..self.pushes.len() {
            if Some(self.pushes[index].from) != cell {
                others.push(self.pushes[index]);
                continue;
            }
            cell = self.destination(index);
            if cell == Some(home) && self.replace(start, index + 1, &others) {
                return true;
            }
        }
        false
    }

    /// Whether a segment ends just before the push numbered `index`, or the plan does.
    fn ends_a_segment(&self, index: usize) -> bool {
        index == self.pushes.len() || self.destination(index - 1) != Some(self.pushes[index].from)
    }

    /// Whether the push numbered `index` takes the same box the same way as the one before it.
    fn goes_straight_on(&self, index: usize) -> bool {
        index > 0
            && !self.ends_a_segment(index)
            && self.pushes[index].direction == self.pushes[index - 1].direction
    }

    /// Tries swapping a run of pushes from `start` with the run of segments that follows it.
    fn swap_segments(&mut self, start: usize) -> bool {
        if self.goes_straight_on(start) {
            return false;
        }
        let ends: Vec<usize> = (start + 1..=self.pushes.len())
            .filter(|&end| self.ends_a_segment(end))
            .take(MOST_SEGMENTS)
            .collect();
        for (count, &end) in ends.iter().enumerate() {
            for &middle in &ends[..count] {
                let swapped = [&self.pushes[middle..end], &self.pushes[start..middle]].concat();
                if self.replace(start, end, &swapped) {
                    return true;
                }
            }
        }
        false
    }

    /// Puts `stretch` in place of the pushes `start..end`, if that is legal and saves moves.
    fn replace(&mut self, start: usize, end: usize, stretch: &[Push]) -> bool {
        // The next push is played too, as the walk to it changes.
        let next = self.pushes.get(end).copied();
        let to_beat = if next.is_some() { &self.stages[end + 1] } else { &self.stages[end] };
        let mut stage = self.stages[start].clone();
        for &push in stretch.iter().chain(&next) {
            self.work += self.board.len();
            match stage.after(self.board, push) {
                Some(after) if after.moves < to_beat.moves => stage = after,
                _ => return false,
            }
        }
        if stage.position.boxes != to_beat.position.boxes {
            return false;
        }
        self.pushes.splice(start..end, stretch.iter().copied());
        self.replay(start);
        true
    }
}
