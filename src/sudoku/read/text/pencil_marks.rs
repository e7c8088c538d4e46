//! Puzzles that list what each cell may hold, in place of givens.

use super::{BARS, CellMark, Row, Scanner, Waiting};
use crate::sudoku::Symbols;
use crate::sudoku::read::{BoxSize, Digit, DigitSet, Fault, Form, Grid};

/// Nine characters for each cell of a 9x9 grid.
pub const CHARACTERS: usize = 729;

/// Takes the rest of the puzzle that starts with `first`, if it is written as pencil marks.
pub fn gather(first: &Row, scanner: &mut Scanner) -> Option<Result<Grid, Fault>> {
    if let Some((cells, symbols)) = listed(first, scanner) {
        let grid = take_grid(first, &cells, scanner)?;
        return Some(Ok(Grid { symbols, ..grid }));
    }
    let cells = nine_to_a_cell(first, scanner)?;
    let count = cells.digits.len();
    if count != 81 {
        scanner.skip_rows(cells.more_rows);
        let cause = format!("these pencil marks are for {count} cells, and a grid has 81");
        return Some(Err(first.fault(cause)));
    }
    take_grid(first, &cells, scanner).map(Ok)
}

/// Takes the rows that `cells` came from, with the dividers among them, and makes the grid.
fn take_grid(first: &Row, cells: &Cells, scanner: &mut Scanner) -> Option<Grid> {
    let mut taken = 0;
    while taken < cells.more_rows {
        let row = scanner.pop_row()?;
        if !row.is_filler() {
            taken += 1;
        }
    }
    let side = (cells.digits.len() / scanner.expect.grids).isqrt();
    let form = if cells.more_rows == 0 { Form::Line } else { Form::Grid };
    Some(Grid::of_pencil_marks(first.line, side, &cells.digits, form))
}

/// Cells that have been read from rows that are still in the scanner.
struct Cells {
    /// What each cell may hold.
    digits: Vec<DigitSet>,
    /// The number of rows after the first that they came from.
    more_rows: usize,
}

/// The cells of `first` and of the rows after it that `read` accepts, until there are `wanted`.
fn cells_ahead(
    first: &Row,
    scanner: &mut Scanner,
    wanted: usize,
    read: impl Fn(&Row) -> Option<Vec<DigitSet>>,
) -> Option<Cells> {
    let mut digits = read(first)?;
    let mut more_rows = 0;
    while digits.len() < wanted {
        let rows = scanner.rows_ahead(more_rows + 1, Waiting::Wait, |row| !row.is_filler());
        let Some(row) = rows.get(more_rows) else { break };
        let Some(more) = read(row) else { break };
        digits.extend(more);
        more_rows += 1;
    }
    Some(Cells { digits, more_rows })
}

/// Reads cells of nine characters, of which the nth is the digit n or else a blank: `.2.4.6..9`.
fn nine_to_a_cell(first: &Row, scanner: &mut Scanner) -> Option<Cells> {
    let expect = scanner.expect;
    if expect.grids == 2 || expect.boxes.is_some_and(|boxes| boxes != BoxSize::CLASSIC) {
        return None;
    }
    let cells = cells_ahead(first, scanner, 81, row_of_nines)?;
    let has_no_empty_cell = cells.digits.iter().all(|cell| !cell.is_empty());
    let is_surely_marks = first.width() > 9 && has_no_empty_cell && first.repeats_a_symbol();
    if cells.digits.len() == 81 || is_surely_marks { Some(cells) } else { None }
}

fn row_of_nines(row: &Row) -> Option<Vec<DigitSet>> {
    let cells: Vec<DigitSet> = row.marks.chunks(9).map(cell_of_nine).collect::<Option<_>>()?;
    // A nearly blank puzzle also has each digit in its place, but most of its "cells" are empty.
    let empty = cells.iter().filter(|cell| cell.is_empty()).count();
    if empty * 4 < cells.len() { Some(cells) } else { None }
}

fn cell_of_nine(marks: &[CellMark]) -> Option<DigitSet> {
    if marks.len() != 9 {
        return None;
    }
    let mut cell = DigitSet::EMPTY;
    for (digit, &mark) in (1..=9).zip(marks) {
        if mark == CellMark::Number(u32::from(digit)) {
            cell |= DigitSet::only(digit);
        } else if !mark.is_visible_blank() {
            return None;
        }
    }
    Some(cell)
}

/// Reads cells that are each a word of their digits: `2469`, or with slashes as in `2/4/10` and
/// `B/D/J`. Also gives the symbols that they are written in.
fn listed(first: &Row, scanner: &mut Scanner) -> Option<(Cells, Symbols)> {
    let expect = scanner.expect;
    let width = words(first).count();
    let side = if width == 81 * expect.grids { 9 } else { width };
    if !expect.admits(side) || !expect.allows(side) || side > DigitSet::LARGEST_DIGIT {
        return None;
    }
    let wanted = side * side * expect.grids;
    for symbols in Symbols::all_for(side) {
        let read = |row: &Row| row_of_lists(row, side, symbols).filter(|row| row.len() == width);
        if let Some(cells) = cells_ahead(first, scanner, wanted, read)
            && cells.digits.len() == wanted
            && cells.digits.iter().any(|cell| cell.len() > 1)
        {
            return Some((cells, symbols));
        }
    }
    None
}

/// A row of pencil marks that are written in `symbols`.
fn row_of_lists(row: &Row, side: usize, symbols: Symbols) -> Option<Vec<DigitSet>> {
    if symbols == Symbols::NUMBERS {
        return words(row).map(|word| digits(word, side)).collect();
    }
    let names: Vec<String> = (1..=side as Digit).map(|digit| symbols.name(digit)).collect();
    let mut cells: Vec<DigitSet> = Vec::new();
    for word in words(row) {
        let mut cell = DigitSet::EMPTY;
        for part in word.split('/') {
            let place = names.iter().position(|name| name == part)?;
            cell |= DigitSet::only(place as Digit + 1);
        }
        // A 0 that stands alone in two cells is a blank, and no symbol.
        if word == "0" && cells.contains(&cell) {
            return None;
        }
        cells.push(cell);
    }
    Some(cells)
}

fn words(row: &Row) -> impl Iterator<Item = &str> {
    let is_between = |c: char| c.is_whitespace() || BARS.contains(&c) || ",;:\"".contains(c);
    row.text.split(is_between).filter(|word| !word.is_empty())
}

/// The digits that `word` lists, if each fits the side and none is repeated.
fn digits(word: &str, side: usize) -> Option<DigitSet> {
    // SudoCue's .sdx marks a digit that the player placed with `u`.
    let word = word.strip_prefix(['u', '+']).unwrap_or(word).trim_matches(['{', '}', '(', ')']);
    let mut digits: Vec<Digit> = Vec::new();
    if side <= 9 {
        for c in word.chars() {
            digits.push(c.to_digit(10)? as Digit);
        }
    } else {
        for number in word.split('/') {
            digits.push(number.parse::<Digit>().ok()?);
        }
    }
    if digits.is_empty() || !digits.iter().all(|&digit| (1..=side).contains(&usize::from(digit))) {
        return None;
    }
    let set: DigitSet = digits.iter().copied().collect();
    if set.len() == digits.len() { Some(set) } else { None }
}
