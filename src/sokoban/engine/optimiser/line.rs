//! The plan that is being improved, as the *line* of positions that it passes through.
//!
//! The optimiser asks of millions of positions how near they are to the line. So for each cell the
//! line keeps a bit for each of its positions, which says whether that has a box there. One operation
//! on those bits then compares a cell with 128 positions at once.

use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::Length;
use crate::sokoban::shorten::play;
use crate::sokoban::steps::{Push, Step, StepTable};

/// The most boxes by which a position may ever differ from the line.
pub const MOST_STRAYS: usize = 5;
/// A *window* is so many of the line's positions in a row.
const WINDOW: usize = u128::BITS as usize;
/// The windows overlap, and a new one starts after each so many positions.
const STRIDE: usize = 32;

pub struct Line {
    pub pushes: Vec<Push>,
    /// One for the start, and one after each push.
    pub stages: Vec<Stage>,
    /// For each window and each cell, the window's positions that have a box there.
    windows: Vec<Vec<u128>>,
}

#[derive(Clone, Copy)]
pub struct Stage {
    /// What the plan has spent to get here.
    pub length: Length,
    pub potential: i64,
}

/// How one position compares with those of a window. A *stray* is a box of that position on a cell
/// where the line's position has none.
pub struct Nearness<'a> {
    window: &'a [u128],
    /// The number of the stage that the window starts with.
    first: usize,
    /// For each count from 0, the window's positions from which at most so many boxes stray.
    within: [u128; MOST_STRAYS + 2],
}

impl Line {
    /// `pushes` must be legal.
    pub fn new(table: &StepTable, pushes: Vec<Push>) -> Self {
        let board = table.board;
        let windows = vec![vec![0; board.len()]; pushes.len() / STRIDE + 1];
        let mut line = Self { pushes: Vec::new(), stages: Vec::new(), windows };
        let mut position = board.start.clone();
        let mut length = Length::default();
        line.add_stage(table, &position, length);
        for &push in &pushes {
            let (next, moves) = play(board, &position, push).expect("the plan is legal");
            position = next;
            length = length.after_a_push(moves);
            line.add_stage(table, &position, length);
        }
        line.pushes = pushes;
        line
    }

    /// The memory that the line of so many `pushes` would take.
    pub fn bytes(table: &StepTable, pushes: usize) -> usize {
        (pushes / STRIDE + 1) * table.board.len() * size_of::<u128>()
    }

    fn add_stage(&mut self, table: &StepTable, position: &Position, length: Length) {
        let stage = self.stages.len();
        let last_window = stage / STRIDE;
        let first_window = (last_window + 1).saturating_sub(WINDOW / STRIDE);
        for window in first_window..=last_window {
            for &cell in &position.boxes {
                self.windows[window][cell] |= 1 << (stage - window * STRIDE);
            }
        }
        self.stages.push(Stage { length, potential: table.potential_of(&position.boxes).into() });
    }

    pub fn length(&self) -> Length {
        self.stages[self.pushes.len()].length
    }

    /// Compares `boxes` with the positions round `stage`. Strays are counted to one more than `most`,
    /// as the next push may bring one back.
    pub fn nearness(&self, boxes: &[Cell], stage: usize, most: usize) -> Nearness<'_> {
        let number = (stage / STRIDE).saturating_sub(1);
        let window = &self.windows[number];
        let first = number * STRIDE;
        let stages = (self.stages.len() - first).min(WINDOW);
        let mut within = [u128::MAX >> (WINDOW - stages); MOST_STRAYS + 2];
        for &cell in boxes {
            let has_box = window[cell];
            // A position stays within a count if it has this box, or if it had a stray to spare.
            for strays in (1..=most + 1).rev() {
                within[strays] = (within[strays] & has_box) | within[strays - 1];
            }
            within[0] &= has_box;
        }
        Nearness { window, first, within }
    }
}

impl Nearness<'_> {
    /// The last stage from which at most so many boxes stray once `step` is taken, if there is one.
    #[inline]
    pub fn last_stage_after(&self, step: &Step, strays: usize) -> Option<usize> {
        let was_a_stray = !self.window[step.from];
        let is_no_stray = self.window[step.to];
        let had_room = if strays > 0 { self.within[strays - 1] } else { 0 };
        let gets_no_worse = self.within[strays] & (was_a_stray | is_no_stray);
        let gets_better = self.within[strays + 1] & was_a_stray & is_no_stray;
        let last = (had_room | gets_no_worse | gets_better).checked_ilog2()?;
        Some(self.first + last as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::Direction::{Left, Right};
    use crate::sokoban::board::Board;
    use crate::sokoban::read::tests::level_of;
    use crate::sokoban::steps::Way;

    #[test]
    fn the_bits_say_what_counting_the_strays_would() {
        let board = Board::whole(&level_of("--------\n@$-$--.-\n-$---..-\n--------\n"));
        let table = StepTable::new(&board, Way::Forward).unwrap();
        // One box goes to and fro, so that the line has several windows.
        let mut pushes =
            [Push { from: 11, direction: Right }, Push { from: 12, direction: Left }].repeat(70);
        pushes.extend([17, 18, 19].map(|from| Push { from, direction: Right }));
        let line = Line::new(&table, pushes.clone());
        let mut positions = vec![board.start.clone()];
        for &push in &pushes {
            positions.push(play(&board, &positions[positions.len() - 1], push).unwrap().0);
        }
        for (boxes, stage) in
            [([9, 11, 17], 0), ([10, 12, 19], 140), ([13, 14, 20], 70), ([9, 13, 18], 100)]
        {
            let nearness = line.nearness(&boxes, stage, 2);
            for step in table
                .all
                .iter()
                .filter(|step| boxes.contains(&step.from) && !boxes.contains(&step.to))
            {
                let after = boxes.map(|cell| if cell == step.from { step.to } else { cell });
                for most in 0..=2 {
                    let window = nearness.first..positions.len().min(nearness.first + WINDOW);
                    let strays = |at: usize| {
                        after.iter().filter(|&&cell| !positions[at].has_box(cell)).count()
                    };
                    let expected = window.rev().find(|&at| strays(at) <= most);
                    assert_eq!(nearness.last_stage_after(step, most), expected);
                }
            }
        }
    }
}
