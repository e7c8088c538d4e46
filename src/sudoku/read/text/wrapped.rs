//! Grids whose lines are not their rows: each row wrapped over several lines, or several to a line.

use super::one_line::{is_packed_grid, side_of};
use super::{CellMark, Item, Row, RowBlock, Scanner, Style, Waiting, filled};
use crate::sudoku::read::{BoxSize, Expect, Form, MAX_SIDE};

/// Takes the coming lines, which are `width` cells wide, if only wrapping makes a puzzle of them.
pub fn gather(scanner: &mut Scanner, width: usize, form: Form) -> Option<RowBlock> {
    let expect = scanner.expect;
    if !is_suspect(scanner, width) {
        return None;
    }
    let mut lines: Vec<Row> = Vec::new();
    let mut cells = 0;
    let mut index = 0;
    while cells <= MAX_SIDE * MAX_SIDE * expect.grids && index <= 2 * cells + 8 {
        match scanner.peek(index, Waiting::Wait) {
            Some(Item::Divider) => {}
            Some(Item::Row(row)) if row.is_filler() => {}
            Some(Item::Row(row)) if !is_packed_grid(row) => {
                let line = like_first(row.clone(), lines.first());
                cells += line.width();
                lines.push(line);
            }
            // The puzzle may end here. If it does not, only a gap can be inside it.
            other => {
                let is_gap = matches!(other, Some(Item::Gap));
                if let Some(side) = wrapped_side(&lines, cells, width, expect) {
                    scanner.skip(index);
                    return Some(RowBlock { rows: lines, side, form });
                }
                if !is_gap {
                    return None;
                }
            }
        }
        index += 1;
    }
    None
}

/// The side of the puzzle that `lines` make, if any. They have `cells` cells in all.
fn wrapped_side(lines: &[Row], cells: usize, width: usize, expect: Expect) -> Option<usize> {
    let side = side_of(cells, expect.grids, expect)?;
    // The cells of a pair that stands side by side come in another order.
    let is_side_by_side = expect.grids != 1 && width == 2 * side;
    if !expect.admits(side) || is_side_by_side {
        return None;
    }
    if is_wrapping_of(lines, side, expect.boxes.is_some()) { Some(side) } else { None }
}

/// Whether the first lines fail to be the top of a grid that is `width` wide.
fn is_suspect(scanner: &mut Scanner, width: usize) -> bool {
    let expect = scanner.expect;
    let height = width * expect.grids;
    let rows = scanner.rows_ahead(height.max(1), Waiting::Wait, |_| true);
    !expect.allows(width) || rows.len() < height || rows.iter().any(|row| misfits(row, width))
}

/// Whether `row` is too short or too long for that width, or has too large a symbol: `1 2 16 4` for 4.
fn misfits(row: &Row, width: usize) -> bool {
    !row.is_filler()
        && (row.width() < width || filled(&row.marks) > width || row.least_side() > width)
}

/// `row`, split in the same way as the `first` line, and without a spare separator at its end.
/// On its own, a row's short last piece such as `12 7` would pass for three packed cells.
fn like_first(mut row: Row, first: Option<&Row>) -> Row {
    if row.style == Style::Packed && first.is_some_and(|first| first.style != Style::Packed) {
        let marks: Option<Vec<CellMark>> = row.words().into_iter().map(CellMark::of_word).collect();
        if let Some(marks) = marks {
            row.marks = marks;
        }
    }
    if row.marks.last() == Some(&CellMark::Empty) {
        row.marks.pop();
    }
    row
}

/// Whether `lines` are one wrapped grid of this `side`.
///
/// A total that happens to be square is not enough: the lines must be cut in a regular way, and
/// the symbols must call for the larger grid. Otherwise a few damaged grids could pass for one.
fn is_wrapping_of(lines: &[Row], side: usize, side_is_certain: bool) -> bool {
    let width = lines[0].width().max(1);
    if width == side || lines.iter().any(|line| line.least_side() > side) {
        return false;
    }
    // Lines of 20, 20, 20, 20 and 1 cells, for a 9x9 grid.
    let is_reflowed = lines[..lines.len() - 1].iter().all(|line| line.width() == width);
    // Lines of 5, 4, 5, 4, ... cells.
    let lines_to_a_row = side.div_ceil(width);
    let is_cut_by_row =
        lines.chunks(lines_to_a_row).all(|row| row.iter().map(Row::width).sum::<usize>() == side);
    // Eight lines of 10 cells and one of 1 are more likely a damaged grid.
    let is_nearly_a_grid = width > side && lines.len() * 2 > width;
    if !(is_reflowed || is_cut_by_row) || is_nearly_a_grid {
        return false;
    }
    // 32 lines of 8 cells are one 16x16 grid, or four 8x8 ones.
    let could_be_rows = width <= side && BoxSize::usual(width).is_some() && is_reflowed;
    side_is_certain || !could_be_rows || has_many_symbols_above(lines, width)
}

/// Whether more of the symbols exceed `width` than a few slips would explain.
fn has_many_symbols_above(lines: &[Row], width: usize) -> bool {
    let marks = lines.iter().flat_map(|line| &line.marks);
    let symbols = marks.clone().filter(|mark| mark.least_side() > 0).count();
    let large = marks.filter(|mark| mark.least_side() > width).count();
    large > 2 && large * 8 > symbols
}
