//! Deadlocks from boxes that can never move again.

use crate::sokoban::board::{Cell, Position};
use crate::sokoban::deadlocks::stuck_boxes;
use crate::sokoban::potential::distances;
use crate::sokoban::steps::{StepTable, arrivals, departures};
use crate::sokoban::walks::{NEVER, Walks};

/// Whether stuck boxes show `position` to be lost, now that a box has come to `moved`.
pub fn is_frozen(table: &StepTable, position: &Position, walks: &Walks, moved: Cell) -> bool {
    let stuck = stuck_boxes(table, position, walks);
    stuck.iter().any(|&cell| !table.is_target[cell])
        || (stuck.contains(&moved) && are_in_the_way(table, position, &stuck))
}

/// Whether boxes that are stuck on targets, and so are as good as walls, cut off another box or target.
fn are_in_the_way(table: &StepTable, position: &Position, stuck: &[Cell]) -> bool {
    let mut is_stuck = vec![false; table.board.len()];
    stuck.iter().for_each(|&cell| is_stuck[cell] = true);
    let usable =
        Vec::from_iter(table.all.iter().filter(|step| {
            [step.from, step.stand, step.clear].iter().all(|&cell| !is_stuck[cell])
        }));
    let [free, targets] = [&position.boxes, &table.targets]
        .map(|cells| Vec::from_iter(cells.iter().copied().filter(|&cell| !is_stuck[cell])));
    let to_target = distances(&arrivals(table.board, usable.iter().copied()), &targets);
    let from_box = distances(&departures(table.board, usable), &free);
    free.iter().any(|&cell| to_target[cell] == NEVER)
        || targets.iter().filter(|&&cell| from_box[cell] != NEVER).count() < free.len()
}
