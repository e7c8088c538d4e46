//! Deadlocks from boxes that can never move again.

use crate::sokoban::board::{Cell, Position};
use crate::sokoban::deadlocks::stuck_boxes;
use crate::sokoban::potential::distances;
use crate::sokoban::steps::{Step, StepTable, arrivals, departures};
use crate::sokoban::walks::{NEVER, Walks};

/// Whether stuck boxes show `position` to be lost, now that a box has come to `moved`.
pub fn is_frozen(table: &StepTable, position: &Position, walks: &Walks, moved: Cell) -> bool {
    let stuck = stuck_boxes(table, position, walks);
    if stuck.iter().any(|&cell| !table.is_target[cell]) {
        return true;
    }
    stuck.contains(&moved) && are_in_the_way(table, position, &stuck)
}

/// Whether boxes that are stuck on targets, and so are as good as walls, cut off another box or target.
fn are_in_the_way(table: &StepTable, position: &Position, stuck: &[Cell]) -> bool {
    let mut is_stuck = vec![false; table.board.len()];
    for &cell in stuck {
        is_stuck[cell] = true;
    }
    let usable: Vec<&Step> = table
        .all
        .iter()
        .filter(|step| !is_stuck[step.from] && !is_stuck[step.stand] && !is_stuck[step.clear])
        .collect();
    let free_boxes: Vec<Cell> =
        position.boxes.iter().copied().filter(|&cell| !is_stuck[cell]).collect();
    let free_targets: Vec<Cell> =
        table.targets.iter().copied().filter(|&cell| !is_stuck[cell]).collect();

    let to_target = distances(&arrivals(table.board, usable.iter().copied()), &free_targets);
    if free_boxes.iter().any(|&cell| to_target[cell] == NEVER) {
        return true;
    }
    let from_box = distances(&departures(table.board, usable), &free_boxes);
    let reachable_targets = free_targets.iter().filter(|&&cell| from_box[cell] != NEVER).count();
    reachable_targets < free_boxes.len()
}
