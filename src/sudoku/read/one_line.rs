//! Tells a whole puzzle on one line from one row of a larger grid.
//!
//! Sixteen cells are a 4x4 puzzle or a row of a 16x16 one. A puzzle repeats its symbols and a row
//! does not; a row may hold symbols that are too large for the puzzle. Where one line leaves it
//! open, the lines after it decide.

use super::column::LONGER_THAN_ANY_ROW;
use super::row::{Row, Style};
use super::scanner::{Patience, Scanner};
use crate::sudoku::{BoxSize, MAX_SIDE};

/// The side of `grids` square grids that have `cells` cells in all.
pub fn side_of(cells: usize, grids: usize) -> Option<usize> {
    let side = (cells / grids).isqrt();
    (side * side * grids == cells && BoxSize::usual(side).is_some()).then_some(side)
}

/// Whether `row` is too long to be a row of a grid, whatever else it is.
pub fn is_long_and_packed(row: &Row) -> bool {
    row.style == Style::Packed && row.width() >= LONGER_THAN_ANY_ROW && !row.is_filler()
}

/// Whether `row`, which the scanner has just given, holds whole grids.
pub fn is_whole(row: &Row, scanner: &mut Scanner) -> bool {
    let (width, expect) = (row.width(), scanner.expect);
    if is_long_and_packed(row) {
        return true;
    }
    if row.is_filler() {
        return false;
    }
    if expect.grids == 2 && (row.style != Style::Packed || width != 16) {
        return side_of(width, 2).is_some_and(|side| side.isqrt().pow(2) == side);
    }
    let Some(side) = side_of(width, 1) else { return false };
    if let Some(boxes) = expect.boxes {
        return boxes.side() != width;
    }
    let is_plainly_whole = row.repeats_a_symbol() && row.least_side() <= side;
    let patience = if is_plainly_whole { Patience::NoWait } else { Patience::Wait };
    let height = width * expect.grids;
    // One row past the grid shows that it is none. A program that waits gets no such look.
    let most = if width > MAX_SIDE { 2 } else { height - 1 };
    scanner.rows_ahead(most, patience, |_| true);
    let mut rows = scanner.rows_ahead(most + 1, Patience::NoWait, |next| !next.is_filler());
    rows.retain(|next| next.width().abs_diff(width) <= 1);
    rows.push(row);
    let repeating = rows.iter().filter(|row| row.repeats_a_symbol()).count();
    if repeating * 2 > rows.len() {
        return true;
    }
    let too_large = rows.iter().filter(|row| row.least_side() > side).count();
    let is_grid = if width > MAX_SIDE { rows.len() > 3 } else { rows.len() == height };
    !(is_grid || too_large * 4 > rows.len())
}
