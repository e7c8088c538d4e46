//! Symmetric patterns of clues.

use crate::sudoku::Shape;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Symmetry {
    #[default]
    None,
    Rotate180,
    Rotate90,
    /// Left to right.
    Mirror,
    /// About the falling diagonal.
    Diagonal,
}

impl Symmetry {
    /// Where the symmetry takes `cell`, within its own grid.
    pub fn image(self, shape: Shape, cell: usize) -> usize {
        let (side, last) = (shape.side(), shape.side() - 1);
        let (row, column) = (cell / side % side, cell % side);
        let (row, column) = match self {
            Self::None => (row, column),
            Self::Rotate180 => (last - row, last - column),
            Self::Rotate90 => (column, last - row),
            Self::Mirror => (row, last - column),
            Self::Diagonal => (column, row),
        };
        cell / shape.area() * shape.area() + row * side + column
    }

    /// `cell` and all its images, which are given or blank together.
    pub fn orbit(self, shape: Shape, cell: usize) -> Vec<usize> {
        let next = |&last: &usize| Some(self.image(shape, last)).filter(|&image| image != cell);
        std::iter::successors(Some(cell), next).collect()
    }
}
