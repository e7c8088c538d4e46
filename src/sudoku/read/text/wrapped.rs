//! Grids whose lines are not their rows: each row wrapped over several lines, or several to a line.

use super::one_line::{is_packed_grid, side_of};
use super::{CellMark, Item, Row, Scanner, Style, Waiting, filled};
use crate::sudoku::read::{BoxSize, MAX_SIDE};

/// Takes the coming lines, and gives the side, if only wrapping makes a puzzle of them.
pub fn gather(scanner: &mut Scanner, width: usize) -> Option<(Vec<Row>, usize)> {
    let expect = scanner.expect;
    if !is_suspect(scanner, width) {
        return None;
    }
    let (mut lines, mut cells, mut end): (Vec<Row>, usize, usize) = (Vec::new(), 0, 0);
    while cells <= MAX_SIDE * MAX_SIDE * expect.grids && end <= 2 * cells + 8 {
        end += 1;
        let goes_on = match scanner.peek(end - 1, Waiting::Wait) {
            Some(Item::Divider) => continue,
            Some(Item::Row(row)) if row.is_filler() => continue,
            Some(Item::Row(row)) if !is_packed_grid(row) => {
                lines.push(like_first(row.clone(), lines.first()));
                cells += lines.last().map_or(0, Row::width);
                continue;
            }
            item => matches!(item, Some(Item::Gap)),
        };
        let side = side_of(cells, expect.grids, expect)
            .filter(|&side| expect.admits(side))
            // That would be a pair side by side, whose cells come in another order.
            .filter(|&side| expect.grids == 1 || width != 2 * side)
            .filter(|&side| is_wrapping_of(&lines, side, expect.boxes.is_some()));
        if let Some(side) = side {
            (1..end).for_each(|_| drop(scanner.pop()));
            return Some((lines, side));
        } else if !goes_on {
            break;
        }
    }
    None
}

/// Whether the first lines fail to be the top of a grid that is `width` wide.
fn is_suspect(scanner: &mut Scanner, width: usize) -> bool {
    let (expect, height) = (scanner.expect, width * scanner.expect.grids);
    let rows = scanner.rows_ahead(height.max(1), Waiting::Wait, |_| true);
    let needs = |row: &Row| filled(&row.marks).max(row.least_side());
    let is_odd = |row: &&Row| !row.is_filler() && (row.width() < width || needs(row) > width);
    !expect.allows(width) || rows.len() < height || rows.iter().any(is_odd)
}

/// A row's short last piece, such as "12 7", would pass for packed cells on its own.
fn like_first(mut row: Row, first: Option<&Row>) -> Row {
    if row.style == Style::Packed && first.is_some_and(|first| first.style != Style::Packed) {
        let marks: Option<Vec<CellMark>> = row.words().into_iter().map(CellMark::of_word).collect();
        row.marks = marks.unwrap_or(row.marks);
    }
    if row.marks.last() == Some(&CellMark::Empty) {
        row.marks.pop();
    }
    row
}

/// A total that happens to be square is not enough: the lines must be cut in a regular way, and
/// the symbols must call for the larger grid. Otherwise a few damaged grids could pass for one.
fn is_wrapping_of(lines: &[Row], side: usize, side_is_certain: bool) -> bool {
    let width = lines[0].width().max(1);
    let widths = || lines.iter().map(Row::width);
    let period = side.div_ceil(width);
    let is_reflowed = widths().take(lines.len() - 1).all(|other| other == width);
    let is_cut_by_row =
        lines.chunks(period).all(|row| row.iter().map(Row::width).sum::<usize>() == side);
    let symbols = || lines.iter().flat_map(|row| &row.marks).filter(|mark| mark.least_side() > 0);
    let beyond_width = symbols().filter(|mark| mark.least_side() > width).count();
    let has_large_symbols = beyond_width > 2 && beyond_width * 8 > symbols().count();
    let could_be_rows = width <= side && BoxSize::usual(width).is_some() && is_reflowed;
    let needs_the_side = side_is_certain || !could_be_rows || has_large_symbols;
    let is_regular = (is_reflowed || is_cut_by_row) && !(width > side && lines.len() * 2 > width);
    width != side && is_regular && needs_the_side && symbols().all(|mark| mark.least_side() <= side)
}
