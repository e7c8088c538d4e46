//! Tidies a plan without finding any new push: it drops detours and puts the rest in a better order.
//!
//! The engine takes no account of walking, so it hops from box to box. Most of a raw plan's
//! excess is in those hops.

use super::route::play;
use crate::sat::Limit;
use crate::sokoban::board::{Board, Position};
use crate::sokoban::steps::Push;

/// How many segments, each a stretch of pushes of one box, a single change may span.
const REACH: usize = 10;
/// Counted in cells flooded, so that it is the same on every run.
const BUDGET: usize = 60_000_000;

pub fn reorder(board: &Board, pushes: Vec<Push>, limit: Limit) -> Vec<Push> {
    let mut search = Reordering { board, pushes, trail: Vec::new(), work: 0, limit };
    search.retrace(0);
    while search.sweep(Reordering::drop_detour) | search.sweep(Reordering::swap_segments) {}
    search.pushes
}

struct Reordering<'a> {
    board: &'a Board,
    pushes: Vec<Push>,
    /// The position before each push and after the last, and the moves made up to it.
    trail: Vec<(Position, usize)>,
    work: usize,
    limit: Limit,
}

impl Reordering<'_> {
    fn retrace(&mut self, from: usize) {
        self.trail.resize(from + 1, (self.board.start.clone(), 0));
        for (index, &push) in self.pushes.iter().enumerate().skip(from) {
            let (position, moves) = &self.trail[index];
            let (next, more) = play(self.board, position, push).expect("a kept plan is legal");
            self.trail.push((next, moves + more));
        }
        self.work += (self.pushes.len() - from) * self.board.len();
    }

    /// Tries `change` at each push. Says if any helped.
    fn sweep(&mut self, change: fn(&mut Self, usize) -> bool) -> bool {
        let (mut start, mut helped) = (0, false);
        while start < self.pushes.len() && self.work < BUDGET && self.limit.check().is_ok() {
            helped |= change(self, start);
            start += 1;
        }
        helped
    }

    fn lands(&self, index: usize) -> Option<usize> {
        self.board.beside(self.pushes[index].from, self.pushes[index].direction)
    }

    /// If the box pushed at `start` later comes back, tries leaving it where it was.
    fn drop_detour(&mut self, start: usize) -> bool {
        let home = self.pushes[start].from;
        let (mut cell, mut others) = (Some(home), Vec::new());
        for index in start..self.pushes.len() {
            if Some(self.pushes[index].from) != cell {
                others.push(self.pushes[index]);
                continue;
            }
            cell = self.lands(index);
            if cell == Some(home) && self.replace(start, index + 1, &others) {
                return true;
            }
        }
        false
    }

    /// Tries swapping a run of pushes from `start` with the run of segments that follows it.
    fn swap_segments(&mut self, start: usize) -> bool {
        let is_turn = |end: usize| self.pushes[end].direction != self.pushes[end - 1].direction;
        let is_break = |end: usize| {
            end == self.pushes.len() || self.lands(end - 1) != Some(self.pushes[end].from)
        };
        if start > 0 && !is_break(start) && !is_turn(start) {
            return false;
        }
        let ends: Vec<usize> =
            (start + 1..=self.pushes.len()).filter(|&end| is_break(end)).take(REACH).collect();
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
        let (goal, to_beat) = &self.trail[end + usize::from(next.is_some())];
        let (mut position, mut moves) = self.trail[start].clone();
        for &push in stretch.iter().chain(&next) {
            self.work += self.board.len();
            match play(self.board, &position, push) {
                Some((after, more)) if moves + more < *to_beat => {
                    (position, moves) = (after, moves + more)
                }
                _ => return false,
            }
        }
        if position.boxes != goal.boxes {
            return false;
        }
        self.pushes.splice(start..end, stretch.iter().copied());
        self.retrace(start);
        true
    }
}
