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
        let side = shape.side();
        let last = side - 1;
        let grid = cell / shape.area();
        let row = cell / side % side;
        let column = cell % side;
        let (new_row, new_column) = match self {
            Self::None => (row, column),
            Self::Rotate180 => (last - row, last - column),
            Self::Rotate90 => (column, last - row),
            Self::Mirror => (row, last - column),
            Self::Diagonal => (column, row),
        };
        grid * shape.area() + new_row * side + new_column
    }

    /// `cell` and all its images, each once. A symmetric puzzle gives all of these cells or none.
    pub fn orbit(self, shape: Shape, cell: usize) -> Vec<usize> {
        let mut orbit = vec![cell];
        let mut image = self.image(shape, cell);
        while image != cell {
            orbit.push(image);
            image = self.image(shape, image);
        }
        orbit
    }
}
