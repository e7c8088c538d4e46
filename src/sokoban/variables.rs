//! A level's variables, as the library gives them out: by row and column from 1.

use super::board::{Board, Cell};
use super::{Level, Plan, Unrolling};
use crate::sat::{Lit, Model};

/// Says which variable of a formula stands for what on which square at which time.
#[derive(Debug)]
pub struct LevelVariables {
    width: usize,
    /// The level's square for each cell of the floor, in order.
    squares: Vec<usize>,
    unrolling: Unrolling,
}

impl LevelVariables {
    pub(crate) fn new(level: &Level, unrolling: Unrolling) -> Self {
        Self { width: level.width, squares: Board::whole(level).squares, unrolling }
    }

    /// The variable for "the player is at `row` and `column` after `time` moves". There is none for
    /// a wall, a square outside the level, or a time past the horizon.
    pub fn player(&self, row: usize, column: usize, time: usize) -> Option<Lit> {
        self.unrolling.player(self.cell_at(row, column)?, time)
    }

    /// The variable for "some box is at `row` and `column` after `time` moves". Boxes have no
    /// names.
    pub fn box_at(&self, row: usize, column: usize, time: usize) -> Option<Lit> {
        self.unrolling.box_at(self.cell_at(row, column)?, time)
    }

    /// Step 4 of read, encode, solve, decode. The plan is the moves whose variables are true in
    /// `model`, which has to be a model of the formula that these variables are in.
    pub fn decode(&self, model: &Model) -> Plan {
        Plan::new(self.unrolling.decode(model))
    }

    fn cell_at(&self, row: usize, column: usize) -> Option<Cell> {
        if row == 0 || column == 0 || column > self.width {
            return None;
        }
        let square = (row - 1).checked_mul(self.width)?.checked_add(column - 1)?;
        self.squares.binary_search(&square).ok()
    }
}
