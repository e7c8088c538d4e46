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
    /// The cell must hold a box before the stage starts.
    Needed,
    /// The stage fills these, in any order.
    Due,
    /// A box here is in the way, or will be cut off from the targets that are left.
    OutOfPlan,
}

struct Stage {
    roles: Vec<CellRole>,
    /// How many cells are [`CellRole::Needed`].
    needed: u16,
    /// The boxes that this stage and the later ones put in place.
    left: u16,
}

pub struct PackingPlan {
    /// The stages, from last to first.
    stages: Vec<Stage>,
}

impl PackingPlan {
    /// `line` has the boxes that are in place after each stage.
    pub fn new(table: &StepTable, line: &[Vec<Cell>]) -> Self {
        let mut stages = Vec::new();
        let mut left = 0;
        for number in (0..line.len()).rev() {
            let roles = roles_in_stage(table, line, number);
            let needed = roles.iter().filter(|&&role| role == CellRole::Needed).count() as u16;
            let due = roles.iter().filter(|&&role| role == CellRole::Due).count() as u16;
            left += due;
            stages.push(Stage { roles, needed, left });
        }
        Self { stages }
    }
}

/// What each cell is to the stage that ends with the boxes of `line[number]` in place.
fn roles_in_stage(table: &StepTable, line: &[Vec<Cell>], number: usize) -> Vec<CellRole> {
    let before: &[Cell] = if number == 0 { &[] } else { &line[number - 1] };
    let mut is_filled = vec![false; table.board.len()];
    for &cell in &line[number] {
        is_filled[cell] = true;
    }
    // The cells that later stages fill, and how far each cell is from them past this stage's boxes.
    let later: Vec<Cell> =
        line[number..].iter().flatten().copied().filter(|&cell| !is_filled[cell]).collect();
    let usable = table
        .all
        .iter()
        .filter(|step| !is_filled[step.from] && !is_filled[step.stand] && !is_filled[step.clear]);
    let to_later = distances(&arrivals(table.board, usable), &later);

    let mut roles = Vec::with_capacity(table.board.len());
    for cell in 0..table.board.len() {
        let is_cut_off = !later.is_empty() && to_later[cell] == NEVER;
        let role = if is_filled[cell] && before.contains(&cell) {
            CellRole::Needed
        } else if is_filled[cell] {
            CellRole::Due
        } else if table.is_target[cell] || is_cut_off {
            CellRole::OutOfPlan
        } else {
            CellRole::Free
        };
        roles.push(role);
    }
    roles
}

impl Guide for PackingPlan {
    /// Goes by the last stage that has started and has a box in place.
    fn standing(&self, boxes: &[Cell]) -> AfterStep<'_> {
        let mut near = Vec::new();
        for stage in &self.stages {
            // The boxes on cells of each role, in the order of `CellRole`.
            let mut counts = [0u16; 4];
            for &cell in boxes {
                counts[stage.roles[cell] as usize] += 1;
            }
            // One step can start only the stages that lack at most one box.
            if counts[CellRole::Needed as usize] + 1 >= stage.needed {
                near.push((stage, counts));
            }
        }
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
