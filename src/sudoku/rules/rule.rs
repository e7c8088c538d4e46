//! The rules that people know by name, and the blocks that each one reduces to.

use super::Block;
use crate::sudoku::{DigitSet, Shape};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The two grids of a pair differ in every place but the `exempt` ones, which are sorted.
    Pair { exempt: Vec<usize> },
    /// A main diagonal of each grid holds every digit once.
    Diagonal(Slope),
    /// The cell holds one of these digits.
    PencilMarks { cell: usize, digits: DigitSet },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slope {
    Falling,
    Rising,
}

impl Rule {
    pub const DIAGONALS: [Self; 2] =
        [Self::Diagonal(Slope::Falling), Self::Diagonal(Slope::Rising)];

    /// Hands `add` each block of the rule, with its cells.
    pub(super) fn reduce(&self, shape: Shape, add: &mut dyn FnMut(Block, Vec<usize>)) {
        let (side, area) = (shape.side(), shape.area());
        match self {
            Self::Pair { exempt } => (0..area)
                .filter(|place| exempt.binary_search(place).is_err())
                .for_each(|place| add(Block::AllDifferent, vec![place, area + place])),
            Self::Diagonal(slope) => {
                let column =
                    |row: usize| if *slope == Slope::Falling { row } else { side - 1 - row };
                for first in (0..shape.cells()).step_by(area) {
                    let cells = (0..side).map(|row| first + row * side + column(row));
                    add(Block::AllDifferent, cells.collect());
                }
            }
            Self::PencilMarks { cell, digits } => add(Block::Allowed(*digits), vec![*cell]),
        }
    }

    /// The cells of a rule that is a clue in one part of the grid, and so may be mistyped.
    pub fn clue_cells(&self) -> Option<Vec<usize>> {
        match self {
            Self::Pair { .. } | Self::Diagonal(_) => None,
            Self::PencilMarks { cell, .. } => Some(vec![*cell]),
        }
    }

    /// The rule as messages name it.
    pub fn name(&self, shape: Shape) -> String {
        match self {
            Self::Pair { .. } => "the same cell of both grids".into(),
            Self::Diagonal(Slope::Falling) => "the falling diagonal".into(),
            Self::Diagonal(Slope::Rising) => "the rising diagonal".into(),
            Self::PencilMarks { cell, .. } => {
                format!("the pencil marks at {}", shape.short_name(*cell))
            }
        }
    }

    /// The name of a house that the rule adds.
    pub(super) fn house_name(&self, shape: Shape, cells: &[usize]) -> String {
        match shape.grids {
            1 => self.name(shape),
            _ => format!("{} of grid {}", self.name(shape), cells[0] / shape.area() + 1),
        }
    }
}
