//! The size of a puzzle and the numbering of its cells.
//!
//! Cells are numbered from 0, row by row, and a pair's second grid carries on below the first:
//!
//! ```text
//!  0  1 |  2  3      row = cell / side, column = cell % side
//!  4  5 |  6  7      A band is a row of boxes. A stack is a column of boxes.
//! ------+------      People see rows and columns counted from 1.
//!  8  9 | 10 11
//! 12 13 | 14 15
//! ```

use std::fmt;
use std::str::FromStr;

pub const MIN_SIDE: usize = 4;
pub const MAX_SIDE: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoxSize {
    pub rows: usize,
    pub columns: usize,
}

impl BoxSize {
    pub const CLASSIC: Self = Self { rows: 3, columns: 3 };

    pub fn new(rows: usize, columns: usize) -> Result<Self, String> {
        if rows < 2 || columns < 2 {
            Err("a box needs at least 2 rows and 2 columns".into())
        } else if rows.saturating_mul(columns) > MAX_SIDE {
            Err(format!("the grid's side would pass the limit of {MAX_SIDE}"))
        } else {
            Ok(Self { rows, columns })
        }
    }

    /// The squarest boxes for a side, lying flat. A prime side has none.
    pub fn usual(side: usize) -> Option<Self> {
        let most_rows = side.min(MAX_SIDE).isqrt();
        let rows = (2..=most_rows).rfind(|&rows| side.is_multiple_of(rows))?;
        Self::new(rows, side / rows).ok()
    }

    pub fn side(self) -> usize {
        self.rows * self.columns
    }

    /// The box that a place in a grid lies in, counted row by row from 0.
    pub fn number_at(self, place: usize) -> usize {
        let row = place / self.side();
        let column = place % self.side();
        let band = row / self.rows;
        let stack = column / self.columns;
        // A band has as many boxes as a box has rows.
        band * self.rows + stack
    }

    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows }
    }
}

impl FromStr for BoxSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (rows, columns) = text.split_once(['x', 'X', '×']).unwrap_or((text, ""));
        match (rows.trim().parse(), columns.trim().parse()) {
            (Ok(rows), Ok(columns)) => Self::new(rows, columns),
            _ => Err("give a box's rows and columns, as in 2x3".into()),
        }
    }
}

impl fmt::Display for BoxSize {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.rows, self.columns)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    side: usize,
    /// A jigsaw has none, and nor has a grid of prime side.
    boxes: Option<BoxSize>,
    /// 1 for a Sudoku, 2 for a pair.
    pub grids: usize,
}

impl Shape {
    pub const CLASSIC: Self = Self::new(BoxSize::CLASSIC, 1);

    pub const fn new(boxes: BoxSize, grids: usize) -> Self {
        Self { side: boxes.rows * boxes.columns, boxes: Some(boxes), grids }
    }

    /// One grid that has only rows and columns.
    pub fn without_boxes(side: usize) -> Self {
        Self { side, boxes: None, grids: 1 }
    }

    /// One grid with the usual boxes, if its side has any.
    pub fn usual(side: usize) -> Self {
        Self { side, boxes: BoxSize::usual(side), grids: 1 }
    }

    pub fn side(self) -> usize {
        self.side
    }

    pub fn boxes(self) -> Option<BoxSize> {
        self.boxes
    }

    /// The boxes, if they are not those that the side alone would suggest.
    pub fn unusual_boxes(self) -> Option<BoxSize> {
        self.boxes.filter(|&boxes| BoxSize::usual(self.side) != Some(boxes))
    }

    /// The boxes, or else the whole grid as one: how rows and columns are grouped on paper.
    pub fn boxes_or_whole_grid(self) -> BoxSize {
        self.boxes.unwrap_or(BoxSize { rows: self.side, columns: self.side })
    }

    /// The cells in one grid.
    pub fn area(self) -> usize {
        self.side() * self.side()
    }

    pub fn cells(self) -> usize {
        self.area() * self.grids
    }

    /// The cell so many rows down and columns right of `cell`, if that is in the same grid.
    pub fn shifted(self, cell: usize, (down, right): (isize, isize)) -> Option<usize> {
        let row = (cell / self.side % self.side).checked_add_signed(down)?;
        let column = (cell % self.side).checked_add_signed(right)?;
        if row >= self.side || column >= self.side {
            return None;
        }
        let grid = cell / self.area();
        Some(grid * self.area() + row * self.side + column)
    }

    /// The cells that share an edge with `cell`.
    pub fn neighbours(self, cell: usize) -> impl Iterator<Item = usize> {
        [(-1, 0), (0, -1), (0, 1), (1, 0)].into_iter().filter_map(move |by| self.shifted(cell, by))
    }

    /// The cells from `first` to the edge of the grid, each one `step` on from the last.
    pub fn ray(self, first: usize, step: (isize, isize)) -> Vec<usize> {
        let mut cells = vec![first];
        let mut last = first;
        while let Some(next) = self.shifted(last, step) {
            cells.push(next);
            last = next;
        }
        cells
    }

    /// `cells` in the sorted groups that neighbours join.
    pub fn connected_parts(self, mut cells: Vec<usize>) -> Vec<Vec<usize>> {
        let mut parts = Vec::new();
        while !cells.is_empty() {
            // A breadth-first search, in which `part` is also the queue.
            let mut part = vec![cells.remove(0)];
            let mut done = 0;
            while let Some(&cell) = part.get(done) {
                let is_neighbour = |other: &mut usize| self.neighbours(cell).any(|n| n == *other);
                part.extend(cells.extract_if(.., is_neighbour));
                done += 1;
            }
            part.sort_unstable();
            parts.push(part);
        }
        parts
    }

    pub fn is_one_piece(self, cells: &[usize]) -> bool {
        self.connected_parts(cells.to_vec()).len() == 1
    }

    /// Whether `groups` could be the regions of a jigsaw.
    pub fn are_regions(self, groups: &[Vec<usize>]) -> bool {
        groups.iter().all(|cells| cells.len() == self.side() && self.is_one_piece(cells))
    }

    /// Row and column from 1.
    pub fn position(self, cell: usize) -> [usize; 2] {
        [cell / self.side() + 1, cell % self.side() + 1]
    }

    /// The cell as messages name it.
    pub fn name(self, cell: usize) -> String {
        let [row, column] = self.position(cell);
        format!("row {row} column {column}")
    }

    /// The cell as it is named in a list of many, in the notation that players use.
    pub fn short_name(self, cell: usize) -> String {
        let [row, column] = self.position(cell);
        format!("r{row}c{column}")
    }
}
