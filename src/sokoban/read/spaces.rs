//! Finds spaces that were meant as floor in the course form, where they only stand between squares.

use super::dialect::Dialect;
use super::rows::BoardRow;
use crate::input::Fault;

const NOT_FLOOR: &str =
    "a space is not floor in the course form; write '.' for each square of floor";

/// Whether the course form takes `c` for a square.
pub fn is_square(c: char) -> bool {
    !c.is_whitespace() && c != ','
}

/// The fault of rows that differ in length, if spaces for floor are the cause.
pub fn fault(rows: &[BoardRow]) -> Option<Fault> {
    let width = rows.iter().map(squares).max()?;
    if rows.iter().all(|row| squares(row) == width) {
        return None;
    }
    // With a symbol that is unknown, the level may be in some other form, and that is told first.
    let is_unknown = |&c: &char| is_square(c) && Dialect::Course.square(c).is_none();
    if rows.iter().any(|row| row.symbols.iter().any(is_unknown)) {
        return None;
    }
    let row = row_with_a_hole(rows).or_else(|| row_filled_by_spaces(rows, width))?;
    Some(Fault::new(row.line, NOT_FLOOR))
}

/// A warning for rows that are equally long without their spaces, and so can be read.
pub fn caveat(rows: &[BoardRow]) -> Option<Fault> {
    let row = row_with_a_hole(rows)?;
    Some(Fault::new(row.line, NOT_FLOOR))
}

fn squares(row: &BoardRow) -> usize {
    row.symbols.iter().filter(|&&c| is_square(c)).count()
}

fn indent(row: &BoardRow) -> usize {
    row.symbols.iter().take_while(|&&c| c == ' ').count()
}

/// Whether two squares touch anywhere.
fn is_packed(rows: &[BoardRow]) -> bool {
    let touch = |pair: &[char]| is_square(pair[0]) && is_square(pair[1]);
    rows.iter().any(|row| row.symbols.windows(2).any(touch))
}

/// In a level that has no other floor, the first row with room for a square between two others.
fn row_with_a_hole(rows: &[BoardRow]) -> Option<&BoardRow> {
    if rows.iter().any(|row| row.symbols.contains(&'.') || row.symbols.contains(&',')) {
        return None;
    }
    // In a spaced level, a hole has a space on each side too.
    let hole = if is_packed(rows) { " " } else { "   " };
    rows.iter().find(|row| String::from_iter(&row.symbols).trim().contains(hole))
}

/// The first row that has fewer squares than `width`, but is drawn as wide as a full one.
fn row_filled_by_spaces(rows: &[BoardRow], width: usize) -> Option<&BoardRow> {
    let margin = rows.iter().map(indent).min()?;
    let drawn_width = if is_packed(rows) { width } else { 2 * width - 1 };
    rows.iter().find(|row| {
        let is_drawn_in_full = row.symbols.len() == margin + drawn_width;
        is_drawn_in_full && squares(row) < width && !row.symbols.contains(&',')
    })
}
