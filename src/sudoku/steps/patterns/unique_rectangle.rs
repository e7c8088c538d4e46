//! Unique rectangles, which rest on the puzzle having only one solution.

use crate::sudoku::BoxSize;
use crate::sudoku::steps::pencil_grid::PencilGrid;
use crate::sudoku::steps::{Action, Deduction, Technique};

/// If the four corners of a rectangle in two boxes held just two digits, those could be swapped,
/// and the puzzle would have a second solution.
pub fn unique_rectangle(board: &PencilGrid) -> Option<Deduction> {
    // Any further rule might forbid that swap.
    if !board.rules.list().is_empty() {
        return None;
    }
    let boxes = board.rules.shape().boxes()?;
    let marks = &board.marks;
    let side = board.side;
    for corner in 0..marks.len() {
        if marks[corner].len() != 2 {
            continue;
        }
        let row = corner / side;
        let column = corner % side;
        for other_column in 0..side {
            let in_row = row * side + other_column;
            if in_row == corner || marks[in_row] != marks[corner] {
                continue;
            }
            for other_row in 0..side {
                let in_column = other_row * side + column;
                if in_column == corner || marks[in_column] != marks[corner] {
                    continue;
                }
                let opposite = other_row * side + other_column;
                let rectangle = Rectangle { corner, in_row, in_column, opposite };
                if rectangle.lies_in_two(boxes)
                    && let Some(deduction) = rectangle.deduction(board)
                {
                    return Some(deduction);
                }
            }
        }
    }
    None
}

/// Four cells, of which all but `opposite` have the same two candidates.
struct Rectangle {
    corner: usize,
    /// The other cells in the row and in the column of `corner`.
    in_row: usize,
    in_column: usize,
    opposite: usize,
}

impl Rectangle {
    /// Whether it lies in exactly two boxes.
    fn lies_in_two(&self, boxes: BoxSize) -> bool {
        let own_box = boxes.number_at(self.corner);
        let row_stays_in_box = boxes.number_at(self.in_row) == own_box;
        let column_stays_in_box = boxes.number_at(self.in_column) == own_box;
        row_stays_in_box != column_stays_in_box
    }

    /// Removes the two candidates from the opposite corner, if it has either.
    fn deduction(&self, board: &PencilGrid) -> Option<Deduction> {
        let pair = board.marks[self.corner];
        let lost = board.marks[self.opposite] & pair;
        let removed = lost.iter().map(|digit| (self.opposite, digit)).collect();
        board.deduction(Technique::UniqueRectangle, Action::Remove, removed, || {
            let corners = board.names([self.corner, self.in_row, self.in_column], "and");
            let pair = board.symbols(pair, "or");
            format!(
                "unique rectangle: {corners} are each {pair}; if this corner were too, the two \
                 could be swapped for a second solution"
            )
        })
    }
}
