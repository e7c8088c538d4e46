//! Gathers the rows of one grid, or of one pair, and leaves the next puzzle's rows alone.

use rustc_hash::FxHashSet;

use super::one_line::is_long_and_packed;
use super::{CellMark, GridTable, Item, Row, RowBlock, Scanner, Waiting, is_separator};
use crate::input::Remedy;
use crate::sudoku::read::{BoxSize, Fault, Line, MAX_SIDE, MIN_SIDE, excerpt, quoted};

/// The rows of a puzzle that is `table.side` wide. Their widths are not yet checked.
/// There are none if the scanner held only dividers.
pub fn gather(scanner: &mut Scanner, mut table: GridTable) -> Result<Vec<Row>, Fault> {
    let (side, height) = (table.side, table.side * scanner.expect.grids);
    let mut rows: Vec<Row> = Vec::new();
    // The number of rows above each gap.
    let mut gaps: Vec<usize> = Vec::new();
    while rows.len() < height.max(1) {
        let has_begun = !rows.iter().all(Row::is_filler);
        let is_gap = match scanner.pop() {
            Some(Item::Row(row)) if rows.is_empty() || !is_long_and_packed(&row) => {
                table.cells(row).map(|row| rows.push(row)).is_none()
            }
            Some(Item::Gap | Item::Divider) => true,
            // A pair's second grid may have a title of its own.
            Some(Item::Text(_)) if rows.len() == side => true,
            Some(Item::Fault(fault)) if has_begun => return Err(fault),
            Some(Item::Text(line)) if has_begun && drop_the_rest(scanner, &rows, height) => {
                return Err(not_a_row(&line));
            }
            other => {
                other.into_iter().for_each(|item| scanner.put_back(item));
                return if has_begun {
                    Err(wrong_height(scanner, &rows, side))
                } else {
                    Ok(vec![])
                };
            }
        };
        if is_gap && !rows.is_empty() && gaps.last() != Some(&rows.len()) {
            gaps.push(rows.len());
        }
    }

    let band = gaps.first().copied().unwrap_or(height);
    let attached = attached_rows(scanner, table, band);
    let is_regular = gaps.iter().chain([&height]).all(|gap| gap.is_multiple_of(band));
    if attached == 0 || (is_regular && attached == band) {
        return Ok(rows);
    }
    if let Some(&last_gap) = gaps.last().filter(|_| !is_regular) {
        // The rows after the last gap run on, so they belong to the next puzzle.
        rows.drain(last_gap..).rev().for_each(|row| scanner.put_back(Item::Row(row)));
        return Err(wrong_height(scanner, &rows, side));
    }
    rows.extend((0..attached).filter_map(|_| scanner.pop_row()));
    Err(wrong_height(scanner, &rows, side))
}

/// How many rows, up to `most`, follow with no gap. A row too many must not pass unnoticed.
fn attached_rows(scanner: &mut Scanner, mut table: GridTable, most: usize) -> usize {
    let is_attached = |&index: &usize| {
        let patience = if index == 0 { Waiting::NoWait } else { Waiting::Wait };
        let Some(Item::Row(row)) = scanner.peek(index, patience) else { return false };
        row.width() > 3 && !is_long_and_packed(row) && table.cells(row.clone()).is_some()
    };
    (0..most).take_while(is_attached).count()
}

/// Whether too few rows follow to be a puzzle of their own. If so, they are dropped.
fn drop_the_rest(scanner: &mut Scanner, above: &[Row], height: usize) -> bool {
    let below = scanner.count_rows(height);
    let is_the_rest = above.len() + below + 1 >= height && below < height;
    if is_the_rest {
        (0..below).for_each(|_| drop(scanner.pop_row()));
    }
    is_the_rest
}

/// Rows that are too short for any grid are one fault between them, as they are one list.
pub fn skip_narrow_rows(scanner: &mut Scanner, line: usize) -> Fault {
    let first = scanner.pop_row();
    let is_narrow = |row: &Row| row.width() < MIN_SIDE;
    while scanner.peek(0, Waiting::Wait).and_then(Item::row).is_some_and(is_narrow) {
        scanner.pop();
    }
    let width = first.as_ref().map_or(0, Row::width);
    let cause = format!("this row has {width} cells, and the smallest grid has rows of {MIN_SIDE}");
    first.and_then(|row| row.unknown_symbol()).unwrap_or_else(|| Fault::new(line, cause))
}

/// Names the symbol that is to blame, if the line is mostly cells.
pub fn not_a_row(line: &Line) -> Fault {
    let is_foreign =
        |c: &char| matches!(CellMark::of_char(*c), CellMark::Foreign(_)) && !is_separator(*c);
    let mut cause = format!("'{}' is not a row of cells", excerpt(&line.text));
    let has_words = line.text.contains(char::is_alphabetic);
    if let Some(symbol) = line.text.chars().find(is_foreign).filter(|_| !has_words) {
        cause += &format!(": {} is neither a symbol nor a blank", quoted(symbol));
    }
    Fault::new(line.number, cause)
}

fn wrong_height(scanner: &Scanner, rows: &[Row], side: usize) -> Fault {
    let what = if scanner.expect.grids == 1 { "grid" } else { "pair" };
    let (count, needed) = (rows.len(), side * scanner.expect.grids);
    let remedy = match scanner.expect.grids {
        1 if count > side => Some(Remedy::ReadAsAPair),
        2 if count == side => Some(Remedy::ReadAsOneGrid),
        _ => None,
    };
    let unknown_symbol = || rows.iter().find_map(Row::unknown_symbol);
    let found = format!("{count} row{} of {side} cells", if count == 1 { "" } else { "s" });
    let cause = format!("the {what} that starts here has {found} and needs {needed} rows");
    let fault = Fault { remedy, ..rows[0].fault(cause) };
    check_widths(scanner, rows, side).err().or_else(unknown_symbol).unwrap_or(fault)
}

/// `block`, if its rows are all of a width that a grid can have.
pub fn checked(scanner: &Scanner, block: RowBlock) -> Result<RowBlock, Fault> {
    let (RowBlock { rows, side, .. }, expect) = (&block, scanner.expect);
    check_widths(scanner, rows, expect.boxes.map_or(*side, BoxSize::side))?;
    if !expect.allows(*side) || rows.len() != side * expect.grids {
        let sides = format!("a side is a product such as 4, 6 or 9, up to {MAX_SIDE}");
        return Err(rows[0]
            .fault(format!("a grid of side {side} has no boxes: {sides}"))
            .with(Remedy::MayBeAJigsaw));
    }
    Ok(block)
}

fn check_widths(scanner: &Scanner, rows: &[Row], side: usize) -> Result<(), Fault> {
    let Some(row) = rows.iter().find(|row| row.width() != side) else { return Ok(()) };
    let reason = scanner.expect.flag().map(|flag| format!("{flag} needs"));
    let reason = reason.as_deref().unwrap_or("the grid's other rows have");
    let cause = format!("this row has {} cells, but {reason} {side}", row.width());
    Err(row.unknown_symbol().unwrap_or(row.fault(cause)))
}

const FEWEST_ENTRIES: usize = 4;
const MOST_ENTRIES: usize = 2000;

/// Lists of row, column and digit. They are not read, but 27 of them would pass for 81 cells.
/// If such a list starts with `first`, takes the rest of it.
pub fn refuse_coordinates(first: &Row, scanner: &mut Scanner) -> Option<Fault> {
    let is_bracketed = |row: &Row| row.text.matches(['[', '(', '{']).count() * 3 >= row.width();
    let (mut marks, mut rows_after) = (first.marks.clone(), 0);
    if first.width() == 3 {
        let rows = scanner.rows_ahead(MOST_ENTRIES, Waiting::NoWait, |_| true);
        let entries = rows.iter().take_while(|row| row.width() == 3);
        rows_after = entries.clone().count();
        marks.extend(entries.flat_map(|row| &row.marks));
    } else if !first.width().is_multiple_of(3) || !is_bracketed(first) {
        return None;
    }
    // The cells of a puzzle have blanks, and those of a solution no repeats in a row.
    let mut places = FxHashSet::default();
    let is_entry = |entry: &[CellMark]| {
        matches!(entry, [CellMark::Number(_), CellMark::Number(_), CellMark::Number(1..)])
            && places.insert((entry[0], entry[1]))
    };
    let repeats = marks.iter().take(9).collect::<FxHashSet<_>>().len() < 9;
    (marks.len() >= 3 * FEWEST_ENTRIES && repeats && marks.chunks(3).all(is_entry)).then(|| {
        (0..rows_after).for_each(|_| drop(scanner.pop_row()));
        first.fault("this seems to be a list of coordinates (row, column, digit), which satpuzzle does not read")
    })
}
