//! *PI-corral* pruning: where some boxes have to be pushed inward sooner or later, do that first.
//!
//! Take floor that the player is shut out of, with the boxes round it. Suppose that one of them has
//! to move, that the first to move can only go inward, and that the player can make each such push
//! now. Then pushes of other boxes cannot help that one, and may as well come after it.

use crate::sokoban::board::{Cell, Position};
use crate::sokoban::steps::{StepTable, Way};
use crate::sokoban::walks::Walks;

/// The boxes of the PI-corral that has the fewest, if there is one. Pulls have none.
pub fn boxes_to_push_first(
    table: &StepTable,
    position: &Position,
    walks: &Walks,
) -> Option<Vec<Cell>> {
    let cells = table.board.len();
    let reaches_all_floor = walks.region.len() + position.boxes.len() == cells;
    if table.way == Way::Backward || reaches_all_floor {
        return None;
    }
    let mut has_box = vec![false; cells];
    for &cell in &position.boxes {
        has_box[cell] = true;
    }
    let must_fill_targets = position.boxes.len() == table.targets.len();

    let mut is_tried = vec![false; cells];
    let mut fewest: Option<Vec<Cell>> = None;
    for seed in 0..cells {
        if has_box[seed] || walks.reaches(seed) || is_tried[seed] {
            continue;
        }
        if let Some(boxes) = grow(table, &has_box, walks, seed, must_fill_targets, &mut is_tried)
            && fewest.as_ref().is_none_or(|fewest| boxes.len() < fewest.len())
        {
            fewest = Some(boxes);
        }
    }
    fewest
}

/// Floor that the player is shut out of, and the boxes round it.
struct Corral {
    is_inside: Vec<bool>,
    floor: Vec<Cell>,
    boxes: Vec<Cell>,
}

impl Corral {
    fn take_in(&mut self, cell: Cell, has_box: &[bool]) {
        if self.is_inside[cell] {
            return;
        }
        self.is_inside[cell] = true;
        if has_box[cell] {
            self.boxes.push(cell);
        } else {
            self.floor.push(cell);
        }
    }
}

/// The boxes of the PI-corral round `seed`, if there is one. It takes in whatever stands in the way
/// of the conditions, until they hold or a push leads outward.
fn grow(
    table: &StepTable,
    has_box: &[bool],
    walks: &Walks,
    seed: Cell,
    must_fill_targets: bool,
    is_tried: &mut [bool],
) -> Option<Vec<Cell>> {
    let mut corral =
        Corral { is_inside: vec![false; has_box.len()], floor: vec![seed], boxes: Vec::new() };
    corral.is_inside[seed] = true;
    let mut floor_done = 0;
    let mut boxes_done = 0;
    let mut a_box_must_move = false;
    loop {
        while let Some(&cell) = corral.floor.get(floor_done) {
            floor_done += 1;
            // Any other seed in the same region would only give this corral again.
            if boxes_done == 0 {
                is_tried[cell] = true;
            }
            a_box_must_move |= must_fill_targets && table.is_target[cell];
            for next in table.board.around(cell) {
                corral.take_in(next, has_box);
            }
        }

        let Some(&cell) = corral.boxes.get(boxes_done) else { break };
        boxes_done += 1;
        a_box_must_move |= !table.is_target[cell];
        // All of a box's pushes are judged by the corral as it is now, and only then does it grow.
        let mut wanted = Vec::new();
        for &number in &table.leaving[cell] {
            let step = &table.all[number];
            if has_box[step.to] && corral.is_inside[step.to] {
                // Another box of the corral blocks it, so this is not the first push.
                continue;
            }
            if !walks.reaches(step.stand) {
                // The player cannot make it now, and must not be able to before the corral opens.
                wanted.push(step.stand);
            } else if !walks.reaches(step.to) {
                // The player can make it now, so it has to count as inward.
                wanted.push(step.to);
            } else {
                // It leads outward.
                return None;
            }
        }
        for cell in wanted {
            corral.take_in(cell, has_box);
        }
    }
    if a_box_must_move { Some(corral.boxes) } else { None }
}
