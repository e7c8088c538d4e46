//! A packing plan: stages that fill the targets in order, and how far a position has got with them.
//! It is only a heuristic.

use crate::sokoban::board::Cell;
use crate::sokoban::potential::distances;
use crate::sokoban::steps::{StepTable, arrivals};
use crate::sokoban::walks::NEVER;

/// What a cell is to a stage.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Free,
    /// It must hold a box before the stage starts.
    Needed,
    /// The stage fills these, in any order.
    Due,
    /// A box here is in the way, or will be cut off from the targets that are left.
    OutOfPlan,
}

struct Stage {
    roles: Vec<Role>,
    needed: u16,
    /// The boxes that this stage and the later ones put in place.
    left: u16,
}

pub struct PackingPlan {
    stages: Vec<Stage>,
}

/// The stages that are at most one box from having started, the last first, with their boxes in each role.
pub struct Standing<'p>(Vec<(&'p Stage, [u16; 4])>);

impl PackingPlan {
    /// `line` has the boxes that are in place after each stage.
    pub fn new(table: &StepTable, line: &[Vec<Cell>]) -> Self {
        let (mut stages, mut left) = (Vec::new(), 0);
        for (number, after) in line.iter().enumerate().rev() {
            let before = number.checked_sub(1).map_or(&[][..], |earlier| &line[earlier]);
            let is_free = |cell: &Cell| after.binary_search(cell).is_err();
            let usable = table
                .all
                .iter()
                .filter(|step| [step.from, step.stand, step.clear].iter().all(is_free));
            let later = Vec::from_iter(line[number..].iter().flatten().copied().filter(is_free));
            let to_later = distances(&arrivals(table.board, usable), &later);
            let role = |cell: Cell| match (is_free(&cell), before.contains(&cell)) {
                (false, true) => Role::Needed,
                (false, false) => Role::Due,
                _ if table.is_target[cell] || (to_later[cell] == NEVER && !later.is_empty()) => {
                    Role::OutOfPlan
                }
                _ => Role::Free,
            };
            let roles = Vec::from_iter((0..table.board.len()).map(role));
            let count = |role: Role| roles.iter().filter(|&&each| each == role).count() as u16;
            left += count(Role::Due);
            stages.push(Stage { needed: count(Role::Needed), left, roles });
        }

        Self { stages }
    }

    pub fn standing(&self, boxes: &[Cell]) -> Standing<'_> {
        let counted = self.stages.iter().map(|stage| {
            let mut counts = [0; 4];
            boxes.iter().for_each(|&cell| counts[stage.roles[cell] as usize] += 1);
            (stage, counts)
        });
        Standing(
            counted
                .filter(|(stage, counts)| counts[Role::Needed as usize] + 1 >= stage.needed)
                .collect(),
        )
    }
}

impl Standing<'_> {
    /// The boxes still to put in place, and those out of plan, once one has gone `from` a cell `to` another.
    pub fn after(&self, from: Cell, to: Cell) -> (u16, u16) {
        let mut progress = (0, 0);
        for &(stage, mut counts) in &self.0 {
            counts[stage.roles[from] as usize] -= 1;
            counts[stage.roles[to] as usize] += 1;
            let [_, needed, due, out_of_plan] = counts;
            progress = (stage.left - due, out_of_plan);
            if needed == stage.needed && due > 0 {
                break;
            }
        }
        progress
    }
}
