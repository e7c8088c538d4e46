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
    if table.way == Way::Backward || walks.region.len() + position.boxes.len() == cells {
        return None;
    }
    let (mut has_box, mut is_tried) = (vec![false; cells], vec![false; cells]);
    position.boxes.iter().for_each(|&cell| has_box[cell] = true);
    let is_shut = |&cell: &Cell| !has_box[cell] && !walks.reaches(cell);
    let must_fill_targets = position.boxes.len() == table.targets.len();
    let corrals = (0..cells).filter(is_shut).filter_map(|seed| {
        (!is_tried[seed])
            .then(|| grow(table, &has_box, walks, seed, must_fill_targets, &mut is_tried))
            .flatten()
    });
    corrals.min_by_key(Vec::len)
}

/// Takes in whatever stands in the way of the conditions, until they hold or a push leads outward.
fn grow(
    table: &StepTable,
    has_box: &[bool],
    walks: &Walks,
    seed: Cell,
    must_fill_targets: bool,
    is_tried: &mut [bool],
) -> Option<Vec<Cell>> {
    let (mut is_inside, mut floor, mut boxes) =
        (vec![false; has_box.len()], vec![seed], Vec::new());
    is_inside[seed] = true;
    let (mut flooded, mut checked, mut has_work) = (0, 0, false);
    while flooded < floor.len() || checked < boxes.len() {
        let mut wanted = Vec::new();
        if let Some(&cell) = floor.get(flooded) {
            is_tried[cell] |= checked == 0;
            has_work |= table.is_target[cell] && must_fill_targets;
            wanted.extend(table.board.around(cell));
            flooded += 1;
        } else {
            let cell: Cell = boxes[checked];
            has_work |= !table.is_target[cell];
            for step in table.leaving[cell].iter().map(|&number| &table.all[number]) {
                match (walks.reaches(step.stand), walks.reaches(step.to)) {
                    _ if has_box[step.to] && is_inside[step.to] => {}
                    (true, true) => return None,
                    (true, false) => wanted.push(step.to),
                    (false, _) => wanted.push(step.stand),
                }
            }
            checked += 1;
        }
        for cell in
            wanted.into_iter().filter(|&cell| !std::mem::replace(&mut is_inside[cell], true))
        {
            if has_box[cell] { boxes.push(cell) } else { floor.push(cell) }
        }
    }
    has_work.then_some(boxes)
}
