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
use crate::sokoban::board::Position;
use crate::sokoban::engine::positions::{Id, Positions};
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::{Push, StepTable};
use crate::sokoban::walks::Walks;

/// In cells flooded, so that it is the same on every run. That is about a tenth of a second.
const BUDGET: usize = 4_000_000;
/// The pushes in a stretch, pass by pass. Short ones come first, as they gain the most for their work.
const STRETCHES: [usize; 3] = [12, 24, 48];
/// A push counts as this many moves, so that walking is seldom saved by more pushing.
const PUSH_COST: u32 = 4;

/// A plan that costs no more. `table` is the forward one. At `limit` it gives what it has.
pub fn search_vicinity(
    table: &StepTable,
    safe: &SafeSteps,
    mut plan: Vec<Push>,
    limit: Limit,
) -> Vec<Push> {
    let mut cells_left = BUDGET;
    for length in STRETCHES {
        let (mut first, mut position) = (0, table.board.start.clone());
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
        line.push(line[line.len() - 1].moved(push.from, to, push.from));
    }
    line
}

/// The steps from one end of `line` to the other, by Dijkstra's search. `None` if `cells_left` runs out.
fn shortest_near(
    table: &StepTable,
    safe: &SafeSteps,
    line: &[Position],
    cells_left: &mut usize,
) -> Option<Vec<usize>> {
    let (start, end) = (line.first()?, line.last()?);
    // Boxes that stand still in this stretch are left alone.
    let mut is_still = vec![false; table.board.len()];
    start.boxes.iter().for_each(|&cell| is_still[cell] = line.iter().all(|at| at.has_box(cell)));
    // Two positions differ by one box if they are the same once a box is taken from each.
    let less_a_box = |at: &Position| {
        let all = fingerprint(&at.boxes);
        Vec::from_iter(
            at.boxes
                .iter()
                .filter(|&&cell| !is_still[cell])
                .map(|&cell| all ^ fingerprint(&[cell])),
        )
    };
    let near = FxHashSet::from_iter(line.iter().flat_map(less_a_box));
    let mut positions = Positions::new(start.boxes.len());
    // For each position, its least cost, and the position and step that it is reached by.
    let mut ways: Vec<(u32, Option<(Id, usize)>)> = vec![(0, None)];
    let mut open = BinaryHeap::from([Reverse((0, positions.add(start).0))]);
    loop {
        let Reverse((cost, id)) = open.pop()?;
        if cost > ways[id as usize].0 {
            continue;
        }
        *cells_left = cells_left.checked_sub(table.board.len())?;
        let position = positions.get(id);
        if position == *end || table.board.is_solved(&position.boxes) {
            let links = std::iter::successors(ways[id as usize].1, |&(id, _)| ways[id as usize].1);
            return Some(Vec::from_iter(links.map(|(_, step)| step)).into_iter().rev().collect());
        }
        let walks = Walks::new(table.board, &position.boxes, position.player);
        for (number, step) in safe.possible(table, &position, &walks, None) {
            if is_still[step.from] {
                continue;
            }
            let next = position.moved(step.from, step.to, step.player_after);
            if !less_a_box(&next).iter().any(|print| near.contains(print)) {
                continue;
            }
            let cost = cost + walks.distance[step.stand] + PUSH_COST;
            let (next, is_new) = positions.add(&next);
            ways.extend(is_new.then_some((u32::MAX, None)));
            if cost < ways[next as usize].0 {
                ways[next as usize] = (cost, Some((id, number)));
                open.push(Reverse((cost, next)));
            }
        }
    }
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
