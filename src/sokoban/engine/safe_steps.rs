//! The steps that the searches may take: those that no box stops, and that make no deadlock of two.

use crate::sokoban::board::{Cell, Position};
use crate::sokoban::steps::{Step, StepTable};
use crate::sokoban::walks::Walks;

pub struct SafeSteps {
    /// For each step, the cells where a box would stop it or would be deadlocked with it.
    in_the_way: Vec<Vec<Cell>>,
}

impl SafeSteps {
    pub fn new(table: &StepTable, dead_pairs: &[Position]) -> Self {
        let mut cells: Vec<Vec<Cell>> =
            table.all.iter().map(|step| vec![step.stand, step.clear]).collect();
        let mut arriving = vec![Vec::new(); table.board.len()];
        table.all.iter().enumerate().for_each(|(number, step)| arriving[step.to].push(number));
        for dead in dead_pairs {
            let walks = Walks::new(table.board, &dead.boxes, dead.player);
            for (moved, other) in [(dead.boxes[0], dead.boxes[1]), (dead.boxes[1], dead.boxes[0])] {
                let is_fatal = |&&number: &&usize| {
                    walks.reaches(table.all[number].player_after) && table.all[number].from != other
                };
                arriving[moved]
                    .iter()
                    .filter(is_fatal)
                    .for_each(|&number| cells[number].push(other));
            }
        }
        Self { in_the_way: cells }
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

    /// Whether the player can walk up to the box is left to a flood fill.
    #[inline]
    pub fn allows(&self, step: usize, has_box: impl Fn(Cell) -> bool) -> bool {
        !self.in_the_way[step].iter().any(|&cell| has_box(cell))
    }
}
