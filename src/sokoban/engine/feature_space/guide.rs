//! What tells a search how far it has got.

use crate::sokoban::board::{Board, Cell};

#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// The boxes still to put in place.
    pub unpacked: u16,
    /// The boxes that are in the way of that.
    pub out_of_plan: u16,
}

/// The standing once one box has gone from a cell to another.
pub type AfterStep<'g> = Box<dyn Fn(Cell, Cell) -> Standing + 'g>;

pub trait Guide: Send + Sync {
    fn standing(&self, boxes: &[Cell]) -> AfterStep<'_>;
}

/// Positions that the other way has reached. Getting to any of them solves the level.
pub struct LineToMeet {
    /// For each position and cell, whether a box is there.
    has_box: Vec<Vec<bool>>,
}

impl LineToMeet {
    pub fn new(board: &Board, line: &[Vec<Cell>]) -> Self {
        let cells = |boxes: &Vec<Cell>| {
            (0..board.len()).map(|cell| boxes.binary_search(&cell).is_ok()).collect()
        };
        Self { has_box: line.iter().map(cells).collect() }
    }
}

impl Guide for LineToMeet {
    /// Counts the boxes that differ from the nearest of the positions.
    fn standing(&self, boxes: &[Cell]) -> AfterStep<'_> {
        let differing =
            |has_box: &[bool]| boxes.iter().filter(|&&cell| !has_box[cell]).count() as u16;
        let mut near =
            Vec::from_iter(self.has_box.iter().map(|has_box| (differing(has_box), has_box)));
        let fewest = near.iter().map(|(count, _)| *count).min().unwrap_or(0);
        near.retain(|(count, _)| *count <= fewest + 1);
        Box::new(move |from, to| {
            let counts = near
                .iter()
                .map(|(count, has_box)| count + u16::from(has_box[from]) - u16::from(has_box[to]));
            Standing { unpacked: counts.min().unwrap_or(0), out_of_plan: 0 }
        })
    }
}
