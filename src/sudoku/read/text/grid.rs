//! Gathers the rows of one grid, or of one pair, and leaves the next puzzle's rows alone.

use rustc_hash::FxHashSet;

use super::one_line::is_long_and_packed;
use super::{CellMark, GridTable, Item, Row, RowBlock, Scanner, Waiting, is_separator};
use crate::input::Remedy;
use crate::sudoku::read::{BoxSize, Fault, Line, MAX_SIDE, MIN_SIDE, excerpt, quoted};

/// The rows of a puzzle that is `table.side` wide. Their widths are not yet checked.
/// There are none if the scanner held only dividers.
pub fn gather(scanner: &mut Scanner, mut table: GridTable) -> Result<Vec<Row>, Fault> {
    let side = table.side;
    let height = side * scanner.expect.grids;
    let mut rows: Vec<Row> = Vec::new();
    // The number of rows above each gap.
    let mut gaps: Vec<usize> = Vec::new();
    while rows.len() < height.max(1) {
        let has_begun = !rows.iter().all(Row::is_filler);
        match scanner.pop() {
            Some(Item::Row(row)) if rows.is_empty() || !is_long_and_packed(&row) => {
                if let Some(cells) = table.cells(row) {
                    rows.push(cells);
                    continue;
                }
            }
            Some(Item::Gap | Item::Divider) => {}
            // A pair's second grid may have a title of its own.
            Some(Item::Text(_)) if rows.len() == side => {}
            Some(Item::Fault(fault)) if has_begun => return Err(fault),
            Some(Item::Text(line)) if has_begun && drop_the_rest(scanner, &rows, height) => {
                return Err(not_a_row(&line));
            }
            other => {
                if let Some(item) = other {
                    scanner.put_back(item);
                }
                if has_begun {
                    return Err(wrong_height(scanner, &rows, side));
                }
                return Ok(Vec::new());
            }
        }
        // What was taken is no row of cells, so it counts as a gap.
        if !rows.is_empty() && gaps.last() != Some(&rows.len()) {
            gaps.push(rows.len());
        }
    }

    check_end(scanner, table, rows, &gaps)
}

/// Gives back `rows` if the puzzle ends with them, and a fault if more rows run on.
/// `gaps` has the number of rows above each gap among them.
fn check_end(
    scanner: &mut Scanner,
    table: GridTable,
    mut rows: Vec<Row>,
    gaps: &[usize],
) -> Result<Vec<Row>, Fault> {
    let side = table.side;
    let height = side * scanner.expect.grids;
    // A band is the rows down to the first gap. One more whole band may start the next puzzle.
    let band = gaps.first().copied().unwrap_or(height);
    let attached = attached_rows(scanner, table, band);
    let is_regular = gaps.iter().chain([&height]).all(|gap| gap.is_multiple_of(band));
    if attached == 0 || (is_regular && attached == band) {
        return Ok(rows);
    }
    if !is_regular && let Some(&last_gap) = gaps.last() {
        // The rows after the last gap run on, so they belong to the next puzzle.
        for row in rows.drain(last_gap..).rev() {
            scanner.put_back(Item::Row(row));
        }
        return Err(wrong_height(scanner, &rows, side));
    }
    for _ in 0..attached {
        if let Some(row) = scanner.pop_row() {
            rows.push(row);
        }
    }
    Err(wrong_height(scanner, &rows, side))
}

/// How many rows, up to `most`, follow with no gap. A row too many must not pass unnoticed.
fn attached_rows(scanner: &mut Scanner, mut table: GridTable, most: usize) -> usize {
    for index in 0..most {
        let waiting = if index == 0 { Waiting::NoWait } else { Waiting::Wait };
        let Some(Item::Row(row)) = scanner.peek(index, waiting) else { return index };
        if row.width() <= 3 || is_long_and_packed(row) || table.cells(row.clone()).is_none() {
            return index;
        }
    }
    most
}

/// Words have broken into a grid, under the rows `above`. If the rows that follow are the rest of
/// that grid, and too few to be a puzzle of their own, drops them and returns true.
fn drop_the_rest(scanner: &mut Scanner, above: &[Row], height: usize) -> bool {
    let below = scanner.count_rows(height);
    let is_the_rest = above.len() + below + 1 >= height && below < height;
    if is_the_rest {
        scanner.skip_rows(below);
    }
    is_the_rest
}

/// Drops a series of rows that are too short for any grid, and gives one fault for them all.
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

/// The fault of a line that should have been a row. If it has no letters, names the first symbol
/// that is to blame.
pub fn not_a_row(line: &Line) -> Fault {
    let mut cause = format!("'{}' is not a row of cells", excerpt(&line.text));
    let has_words = line.text.contains(char::is_alphabetic);
    if !has_words && let Some(symbol) = line.text.chars().find(|&c| is_foreign(c)) {
        cause += &format!(": {} is neither a symbol nor a blank", quoted(symbol));
    }
    Fault::new(line.number, cause)
}

/// A character that is neither a cell nor between cells, such as `@`.
fn is_foreign(c: char) -> bool {
    matches!(CellMark::of_char(c), CellMark::Foreign(_)) && !is_separator(c)
}

/// The fault of too few rows or too many. If one of them is damaged, that is named instead.
fn wrong_height(scanner: &Scanner, rows: &[Row], side: usize) -> Fault {
    if let Err(fault) = check_widths(scanner, rows, side) {
        return fault;
    }
    if let Some(fault) = rows.iter().find_map(Row::unknown_symbol) {
        return fault;
    }
    let what = if scanner.expect.grids == 1 { "grid" } else { "pair" };
    let count = rows.len();
    let needed = side * scanner.expect.grids;
    let remedy = match scanner.expect.grids {
        1 if count > side => Some(Remedy::ReadAsAPair),
        2 if count == side => Some(Remedy::ReadAsOneGrid),
        _ => None,
    };
    let found = format!("{count} row{} of {side} cells", if count == 1 { "" } else { "s" });
    let cause = format!("the {what} that starts here has {found} and needs {needed} rows");
    Fault { remedy, ..rows[0].fault(cause) }
}

/// `block`, if its rows are all of a width that a grid can have.
pub fn checked(scanner: &Scanner, block: RowBlock) -> Result<RowBlock, Fault> {
    let RowBlock { rows, side, .. } = &block;
    let expect = scanner.expect;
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
    let reason = match scanner.expect.flag() {
        Some(flag) => format!("{flag} needs"),
        None => "the grid's other rows have".to_owned(),
    };
    let cause = format!("this row has {} cells, but {reason} {side}", row.width());
    Err(row.unknown_symbol().unwrap_or(row.fault(cause)))
}

/// A list of coordinates needs this many entries to be recognised.
const FEWEST_ENTRIES: usize = 4;
/// No more lines of such a list than this are looked at.
const MOST_ENTRIES: usize = 2000;

/// If a list of (row, column, digit) starts with `first`, takes the rest of it and gives a fault.
/// Such lists are not read, but 27 entries would pass for 81 cells.
pub fn refuse_coordinates(first: &Row, scanner: &mut Scanner) -> Option<Fault> {
    let mut marks = first.marks.clone();
    let mut rows_after = 0;
    if first.width() == 3 {
        // An entry to a line, as in `1 2 5`.
        let rows = scanner.rows_ahead(MOST_ENTRIES, Waiting::NoWait, |_| true);
        for row in rows.iter().take_while(|row| row.width() == 3) {
            marks.extend(&row.marks);
            rows_after += 1;
        }
    } else if !is_bracketed_in_threes(first) {
        return None;
    }
    if !are_coordinates(&marks) {
        return None;
    }
    scanner.skip_rows(rows_after);
    Some(first.fault("this seems to be a list of coordinates (row, column, digit), which satpuzzle does not read"))
}

/// As in `(1, 2, 5), (1, 4, 7)`.
fn is_bracketed_in_threes(row: &Row) -> bool {
    row.width().is_multiple_of(3) && row.text.matches(['[', '(', '{']).count() * 3 >= row.width()
}

/// Whether `marks` are triples of row, column and digit that name no cell twice. A puzzle fails
/// this by its blanks, and a solution by starting with nine different symbols.
fn are_coordinates(marks: &[CellMark]) -> bool {
    let first_nine: FxHashSet<&CellMark> = marks.iter().take(9).collect();
    if marks.len() < 3 * FEWEST_ENTRIES || first_nine.len() == 9 {
        return false;
    }
    let mut places = FxHashSet::default();
    for entry in marks.chunks(3) {
        let [CellMark::Number(row), CellMark::Number(column), CellMark::Number(1..)] = entry else {
            return false;
        };
        let is_new = places.insert((row, column));
        if !is_new {
            return false;
        }
    }
    true
}
