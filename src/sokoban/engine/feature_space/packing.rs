//! A packing plan: stages that fill the targets in order, and how far a position has got with them.
//! It is only a heuristic.

use super::guide::{AfterStep, Guide, Standing};
use crate::sokoban::board::Cell;
use crate::sokoban::potential::distances;
use crate::sokoban::steps::{StepTable, arrivals};
use crate::sokoban::walks::NEVER;

/// What a cell is to a stage.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CellRole {
    Free,
    /// It must hold a box before the stage starts.
    Needed,
    /// The stage fills these, in any order.
    Due,
    /// A box here is in the way, or will be cut off from the targets that are left.
    OutOfPlan,
}

struct Stage {
    roles: Vec<CellRole>,
    needed: u16,
    /// The boxes that this stage and the later ones put in place.
    left: u16,
}

pub struct PackingPlan {
    /// The last first.
    stages: Vec<Stage>,
}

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
                (false, true) => CellRole::Needed,
                (false, false) => CellRole::Due,
                _ if table.is_target[cell] || (to_later[cell] == NEVER && !later.is_empty()) => {
                    CellRole::OutOfPlan
                }
                _ => CellRole::Free,
            };
            let roles = Vec::from_iter((0..table.board.len()).map(role));
            let count = |role: CellRole| roles.iter().filter(|&&each| each == role).count() as u16;
            left += count(CellRole::Due);
            stages.push(Stage { needed: count(CellRole::Needed), left, roles });
        }
        Self { stages }
    }
}

impl Guide for PackingPlan {
    /// Goes by the last stage that has started and has a box in place.
    fn standing(&self, boxes: &[Cell]) -> AfterStep<'_> {
        let counted = self.stages.iter().map(|stage| {
            let mut counts = [0u16; 4];
            boxes.iter().for_each(|&cell| counts[stage.roles[cell] as usize] += 1);
            (stage, counts)
        });
        // One step can start only the stages that lack at most one box.
        let near = Vec::from_iter(
            counted.filter(|(stage, counts)| counts[CellRole::Needed as usize] + 1 >= stage.needed),
        );
        Box::new(move |from, to| {
            let mut standing = Standing::default();
            for &(stage, mut counts) in &near {
                counts[stage.roles[from] as usize] -= 1;
                counts[stage.roles[to] as usize] += 1;
                let [_, needed, due, out_of_plan] = counts;
                standing = Standing { unpacked: stage.left - due, out_of_plan };
                if needed == stage.needed && due > 0 {
                    break;
                }
            }
            standing
        })
    }
}
