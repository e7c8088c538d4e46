//! A guide tells a search how far it has got, by counting the boxes that are not yet in place.

use crate::sokoban::board::{Board, Cell};

#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// The boxes still to put in place.
    pub unpacked: u16,
    /// The boxes that are in the way of putting others in place.
    pub out_of_plan: u16,
}

/// The standing once one box has gone from a cell to another.
pub type AfterStep<'g> = Box<dyn Fn(Cell, Cell) -> Standing + 'g>;

pub trait Guide: Send + Sync {
    /// Looks at `boxes` once, and gives a function that judges each step from them quickly.
    fn standing(&self, boxes: &[Cell]) -> AfterStep<'_>;
}

/// Positions that a search in the other direction reached. Getting to any of them solves the level.
pub struct LineToMeet {
    /// For each position and cell, whether a box is there.
    has_box: Vec<Vec<bool>>,
}

impl LineToMeet {
    pub fn new(board: &Board, line: &[Vec<Cell>]) -> Self {
        let mut has_box = Vec::new();
        for boxes in line {
            let mut cells = vec![false; board.len()];
            for &cell in boxes {
                cells[cell] = true;
            }
            has_box.push(cells);
        }
        Self { has_box }
    }
}

impl Guide for LineToMeet {
    /// Counts the boxes that differ from the nearest of the positions.
    fn standing(&self, boxes: &[Cell]) -> AfterStep<'_> {
        let mut near = Vec::with_capacity(self.has_box.len());
        for has_box in &self.has_box {
            let differing = boxes.iter().filter(|&&cell| !has_box[cell]).count() as u16;
            near.push((differing, has_box));
        }
        // One step changes a count by at most one, so only the nearest few are kept.
        let fewest = near.iter().map(|&(differing, _)| differing).min().unwrap_or(0);
        near.retain(|&(differing, _)| differing <= fewest + 1);
        Box::new(move |from, to| {
            // This runs for every candidate step, so it adds and subtracts where it might branch.
            let counts = near.iter().map(|(differing, has_box)| {
                differing + u16::from(has_box[from]) - u16::from(has_box[to])
            });
            Standing { unpacked: counts.min().unwrap_or(0), out_of_plan: 0 }
        })
    }
}
