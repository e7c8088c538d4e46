//! Grids whose blanks are spaces, as in `|1  | 4 |  9|`. Only the bars tell where each cell is.

use super::{BARS, CellMark, Item, Row, Scanner, Waiting};
use crate::sudoku::read::{Fault, MAX_SIDE, MIN_SIDE};

/// Takes the coming rows, with a mark for every cell, if they are such a grid.
pub fn gather(scanner: &mut Scanner) -> Option<Result<Vec<Row>, Fault>> {
    let grids = scanner.expect.grids;
    let mut rows = Vec::new();
    let mut end = 0;
    while rows.len() <= MAX_SIDE * grids {
        match scanner.peek(end, Waiting::Wait) {
            Some(Item::Divider) => {}
            Some(Item::Row(row)) if row.is_filler() && row.marks.contains(&CellMark::Dash) => {}
            Some(Item::Row(row)) if row.has_visible_blank() => return None,
            Some(Item::Row(row)) if row.has_bars() => rows.push(row.clone()),
            _ => break,
        }
        end += 1;
    }
    let width = rows.first()?.width();
    let is_full = |row: &Row| row.width() == width && row.least_side() <= width;
    if rows.len() < MIN_SIDE || (width >= MIN_SIDE && rows.iter().all(is_full)) {
        return None;
    }
    scanner.skip(end);
    let side = rows.len() / grids;
    Some(place_marks(&mut rows, side).map(|()| rows))
}

/// The columns in a box, if the bars in `row` split it evenly into boxes.
pub fn box_columns(row: &Row) -> Option<usize> {
    let parts = row.text.split(BARS).filter(|part| !part.trim().is_empty()).count();
    if parts > 1 && row.width().is_multiple_of(parts) { Some(row.width() / parts) } else { None }
}

/// The characters of each part of `row` between its bars.
fn split_at_bars(row: &Row) -> Vec<Vec<char>> {
    row.text.split(BARS).map(|part| part.chars().collect()).collect()
}

/// Gives each row a mark for every cell, by where its symbols stand between the bars.
fn place_marks(rows: &mut [Row], side: usize) -> Result<(), Fault> {
    let parts: Vec<Vec<Vec<char>>> = rows.iter().map(split_at_bars).collect();
    let count = parts[0].len();
    if let Some(odd) = parts.iter().position(|parts| parts.len() != count) {
        return Err(rows[odd].fault("this row's bars do not line up with the first row's"));
    }
    // The parts before the first bar and after the last hold no cells if they are blank in all rows.
    let is_margin = |part: usize| parts.iter().flat_map(|row| &row[part]).all(|c| *c == ' ');
    let start = if is_margin(0) { 1 } else { 0 };
    let end = if is_margin(count - 1) { count - 1 } else { count };
    let inner = start..end;
    if inner.is_empty() || !side.is_multiple_of(inner.len()) {
        let cause = format!("the bars make {} columns of boxes in {side} rows", inner.len());
        return Err(rows[0].fault(cause));
    }
    let cells = side / inner.len();
    let length = |part: usize| parts.iter().map(|row| row[part].len()).max().unwrap_or(0);
    // With no bar to close it, the last part may have lost its trailing spaces.
    let least = if inner.end == count { length(inner.start) } else { 0 };
    let lengths: Vec<usize> = inner.clone().map(|part| length(part).max(least)).collect();
    for (row, parts) in rows.iter_mut().zip(&parts) {
        let mut marks = Vec::new();
        for (part, &length) in parts[inner.clone()].iter().zip(&lengths) {
            let Some(more) = spread(part, length, cells, side) else {
                return Err(
                    row.fault("the symbols in this row do not line up with the grid's columns")
                );
            };
            marks.extend(more);
        }
        row.marks = marks;
        row.bad_word = None;
    }
    Ok(())
}

/// Reads the `cells` cells of one `part` between bars. Its `length` is cut into equal slots, and
/// each symbol goes to the slot that it stands in. `None` if two share a slot, or one is no cell.
fn spread(part: &[char], length: usize, cells: usize, side: usize) -> Option<Vec<CellMark>> {
    let has_long_symbols = side > 9 && length >= 2 * cells;
    let mut marks = vec![CellMark::Blank; cells];
    let mut start = 0;
    for word in part.chunk_by(|&a, &b| has_long_symbols && a != ' ' && b != ' ') {
        if word[0] != ' ' {
            // The slot that the middle of the word falls in.
            let slot = (2 * start + word.len()) * cells / (2 * length);
            if marks[slot] != CellMark::Blank {
                return None;
            }
            marks[slot] = CellMark::of_word(&word.iter().collect::<String>())?;
        }
        start += word.len();
    }
    Some(marks)
}
