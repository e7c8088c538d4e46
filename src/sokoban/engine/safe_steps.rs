//! The steps (single pushes or pulls) that the searches may take: those that no box blocks, and
//! that make no *dead pair*, which is two boxes in a deadlock.

use crate::sokoban::board::{Cell, Position};
use crate::sokoban::steps::{Step, StepTable};
use crate::sokoban::walks::Walks;

pub struct SafeSteps {
    /// For each step, the cells where a box would stop it or would be deadlocked with it.
    in_the_way: Vec<Vec<Cell>>,
}

impl SafeSteps {
    pub fn new(table: &StepTable, dead_pairs: &[Position]) -> Self {
        let mut in_the_way = Vec::with_capacity(table.all.len());
        // For each cell, the numbers of the steps that bring a box to it.
        let mut arriving = vec![Vec::new(); table.board.len()];
        for (number, step) in table.all.iter().enumerate() {
            in_the_way.push(vec![step.stand, step.clear]);
            arriving[step.to].push(number);
        }
        // A step completes a dead pair if it brings one box there and leaves the player in its region.
        for dead in dead_pairs {
            let walks = Walks::new(table.board, &dead.boxes, dead.player);
            let first = dead.boxes[0];
            let second = dead.boxes[1];
            for (moved, other) in [(first, second), (second, first)] {
                for &number in &arriving[moved] {
                    let step = &table.all[number];
                    if walks.reaches(step.player_after) && step.from != other {
                        in_the_way[number].push(other);
                    }
                }
            }
        }
        Self { in_the_way }
    }

    /// The safe steps in a position, each with its number, of all its boxes or `only` of these.
    pub fn possible<'t>(
        &self,
        table: &'t StepTable,
        position: &Position,
        walks: &Walks,
        only: Option<&[Cell]>,
    ) -> impl Iterator<Item = (usize, &'t Step)> {
        table.possible(position, walks).filter(move |&(number, step)| {
            self.allows(number, |cell| position.has_box(cell))
                && only.is_none_or(|boxes| boxes.contains(&step.from))
        })
    }

    /// Whether no box is in the way of a step. That the player can walk up to it is not checked.
    #[inline]
    pub fn allows(&self, step: usize, has_box: impl Fn(Cell) -> bool) -> bool {
        !self.in_the_way[step].iter().any(|&cell| has_box(cell))
    }
}
