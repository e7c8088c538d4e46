//! Finds a shorter plan near a known one. This is known as *vicinity search*.
//!
//! The searches count neither walking nor detours, and often park a box further off than they need
//! to. So each stretch of their plan is searched again for a shortest way, among the positions that
//! differ by at most one box from one that the stretch passes through.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::tree::fingerprint;
use crate::sat::Limit;
use crate::sokoban::board::{Board, Position};
use crate::sokoban::engine::positions::{Id, Positions};
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::{Push, StepTable};
use crate::sokoban::walks::Walks;

/// The work allowed, in cells flooded so that every run is the same. About a tenth of a second.
const BUDGET: usize = 4_000_000;
/// The pushes in a stretch, pass by pass. Short ones come first, as they gain the most for their work.
const STRETCHES: [usize; 3] = [12, 24, 48];
/// A push counts as this many moves, so that walking is seldom saved by more pushing.
const PUSH_COST: u32 = 4;

/// A plan that costs no more than the one given, or the best so far if `limit` is reached. `table`
/// must be the table of pushes, not pulls.
pub fn search_vicinity(
    table: &StepTable,
    safe: &SafeSteps,
    mut plan: Vec<Push>,
    limit: Limit,
) -> Vec<Push> {
    let mut cells_left = BUDGET;
    for length in STRETCHES {
        // The stretch begins at push number `first`, which is made in `position`.
        let mut first = 0;
        let mut position = table.board.start.clone();
        while limit.check().is_ok() {
            let stretch = first..plan.len().min(first + length);
            let line = line_of(table, &position, &plan[stretch.clone()]);
            let Some(steps) = shortest_near(table, safe, &line, &mut cells_left) else {
                return plan;
            };
            let pushes = table.pushes(&steps);
            let mut line = line_of(table, &position, &pushes);
            // The new way may finish the level before the old one did.
            if table.board.is_solved(&line[pushes.len()].boxes) || stretch.end == plan.len() {
                plan.splice(first.., pushes);
                break;
            }
            // Stretches overlap by half, or a detour across a join would stay.
            let done = pushes.len().div_ceil(2);
            plan.splice(stretch, pushes);
            position = line.swap_remove(done);
            first += done;
        }
    }
    plan
}

/// `start`, and the position after each of `pushes`.
fn line_of(table: &StepTable, start: &Position, pushes: &[Push]) -> Vec<Position> {
    let mut line = vec![start.clone()];
    for push in pushes {
        let to = table.board.beside(push.from, push.direction).unwrap_or(push.from);
        let next = line[line.len() - 1].moved(push.from, to, push.from);
        line.push(next);
    }
    line
}

/// The positions that differ by at most one box from some position of a line.
struct Vicinity {
    /// For each cell: its box stands still all along the line, and so is left alone.
    is_still: Vec<bool>,
    /// Two positions differ by one box if they are the same once a box is taken from each. So these
    /// are the fingerprints of the line's positions, less each moving box in turn.
    prints: FxHashSet<u64>,
}

impl Vicinity {
    fn new(board: &Board, line: &[Position]) -> Self {
        let mut is_still = vec![false; board.len()];
        for &cell in &line[0].boxes {
            is_still[cell] = line.iter().all(|position| position.has_box(cell));
        }
        let prints = line.iter().flat_map(|position| less_a_box(position, &is_still)).collect();
        Self { is_still, prints }
    }

    fn contains(&self, position: &Position) -> bool {
        less_a_box(position, &self.is_still).any(|print| self.prints.contains(&print))
    }
}

/// The fingerprints of `position` without one of its boxes, for each box that is not still.
fn less_a_box(position: &Position, is_still: &[bool]) -> impl Iterator<Item = u64> {
    let all = fingerprint(&position.boxes);
    let moving = position.boxes.iter().filter(|&&cell| !is_still[cell]);
    moving.map(move |&cell| all ^ fingerprint(&[cell]))
}

/// The cheapest known way to a position.
struct BestWay {
    cost: u32,
    /// The position before it, and the step from there. The start has none.
    link: Option<(Id, usize)>,
}

/// The steps from one end of `line` to the other, by Dijkstra's search. `None` if `cells_left` runs out.
fn shortest_near(
    table: &StepTable,
    safe: &SafeSteps,
    line: &[Position],
    cells_left: &mut usize,
) -> Option<Vec<usize>> {
    let start = line.first()?;
    let end = line.last()?;
    let vicinity = Vicinity::new(table.board, line);
    let mut positions = Positions::new(start.boxes.len());
    let (start_id, _) = positions.add(start);
    let mut ways = vec![BestWay { cost: 0, link: None }];
    let mut open = BinaryHeap::from([Reverse((0, start_id))]);
    while let Some(Reverse((cost, id))) = open.pop() {
        // A cheaper way has been found since this one was queued.
        if cost > ways[id as usize].cost {
            continue;
        }
        *cells_left = cells_left.checked_sub(table.board.len())?;
        let position = positions.get(id);
        if position == *end || table.board.is_solved(&position.boxes) {
            return Some(steps_to(&ways, id));
        }
        let walks = Walks::new(table.board, &position.boxes, position.player);
        for (number, step) in safe.possible(table, &position, &walks, None) {
            if vicinity.is_still[step.from] {
                continue;
            }
            let next = position.moved(step.from, step.to, step.player_after);
            if !vicinity.contains(&next) {
                continue;
            }
            let next_cost = cost + walks.distance[step.stand] + PUSH_COST;
            let (next_id, is_new) = positions.add(&next);
            if is_new {
                ways.push(BestWay { cost: u32::MAX, link: None });
            }
            let way = &mut ways[next_id as usize];
            if next_cost < way.cost {
                *way = BestWay { cost: next_cost, link: Some((id, number)) };
                open.push(Reverse((next_cost, next_id)));
            }
        }
    }
    None
}

/// The steps from the start to the position numbered `last`.
fn steps_to(ways: &[BestWay], last: Id) -> Vec<usize> {
    let mut steps = Vec::new();
    let mut id = last;
    while let Some((previous, step)) = ways[id as usize].link {
        steps.push(step);
        id = previous;
    }
    steps.reverse();
    steps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::board::Board;
    use crate::sokoban::engine::CachedTable;
    use crate::sokoban::level::Direction::{Down, Right, Up};
    use crate::sokoban::read::tests::level_of;
    use crate::sokoban::steps::Way;

    #[test]
    fn a_box_that_was_parked_for_nothing_stays_on_its_goal() {
        let board = Board::whole(&level_of("-----\n-----\n@$.--\n-$.--\n-----\n"));
        let (table, limit) = (CachedTable::new(&board, Way::Forward).unwrap(), Limit::default());
        let pushes = |all: &[_]| {
            Vec::from_iter(all.iter().map(|&(from, direction)| Push { from, direction }))
        };
        let roundabout = pushes(&[(11, Right), (12, Up), (16, Right), (7, Down)]);
        let shorter = search_vicinity(&table, table.safe_steps(limit).unwrap(), roundabout, limit);
        assert_eq!(shorter, pushes(&[(11, Right), (16, Right)]));
    }
}
