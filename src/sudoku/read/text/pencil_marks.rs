//! Puzzles that list what each cell may hold, in place of givens.

use super::{BARS, CellMark, Row, Scanner, Waiting};
use crate::sudoku::Symbols;
use crate::sudoku::read::{BoxSize, Digit, DigitSet, Fault, Form, Grid};

/// Nine characters for each cell of a 9x9 grid.
pub const CHARACTERS: usize = 729;

/// Takes the rest of the puzzle that starts with `first`, if it is written as pencil marks.
pub fn gather(first: &Row, scanner: &mut Scanner) -> Option<Result<Grid, Fault>> {
    let (lists, symbols) = listed(first, scanner).unzip();
    let is_listed = lists.is_some();
    let (marks, more_rows) = lists.or_else(|| nine_to_a_cell(first, scanner))?;
    if !is_listed && marks.len() != 81 {
        (0..more_rows).for_each(|_| drop(scanner.pop_row()));
        let cause = format!("these pencil marks are for {} cells, and a grid has 81", marks.len());
        return Some(Err(first.fault(cause)));
    }
    let side = (marks.len() / scanner.expect.grids).isqrt();
    let mut taken = 0;
    while taken < more_rows {
        taken += usize::from(!scanner.pop_row()?.is_filler());
    }
    let form = if more_rows == 0 { Form::Line } else { Form::Grid };
    let symbols = symbols.unwrap_or(Symbols::NUMBERS);
    Some(Ok(Grid { symbols, ..Grid::of_pencil_marks(first.line, side, &marks, form) }))
}

/// The digits of each cell, and the number of rows after the first that they came from.
type Cells = (Vec<DigitSet>, usize);

/// The cells of `first` and of the rows after it that `read` accepts, until there are `wanted`.
/// Also gives the number of rows after `first`.
fn cells_ahead(
    first: &Row,
    scanner: &mut Scanner,
    wanted: usize,
    read: impl Fn(&Row) -> Option<Vec<DigitSet>>,
) -> Option<Cells> {
    let (mut cells, mut count) = (read(first)?, 0);
    while cells.len() < wanted {
        let rows = scanner.rows_ahead(count + 1, Waiting::Wait, |row| !row.is_filler());
        let Some(more) = rows.get(count).and_then(|row| read(row)) else { break };
        cells.extend(more);
        count += 1;
    }
    Some((cells, count))
}

/// Each cell is nine characters, of which the nth is the digit n or else a blank.
fn nine_to_a_cell(first: &Row, scanner: &mut Scanner) -> Option<Cells> {
    let cell = |marks: &[CellMark]| {
        let written = (1..).zip(marks).filter(|(_, mark)| !mark.is_visible_blank());
        let digit =
            |(n, mark): (Digit, &CellMark)| (*mark == CellMark::Number(n.into())).then_some(n);
        written.map(digit).collect::<Option<DigitSet>>().filter(|_| marks.len() == 9)
    };
    let read = |row: &Row| {
        let cells: Vec<DigitSet> = row.marks.chunks(9).map(cell).collect::<Option<_>>()?;
        // A nearly blank puzzle also has each digit in its place, but most of its "cells" are empty.
        let empty = cells.iter().filter(|cell| cell.is_empty()).count();
        (empty * 4 < cells.len()).then_some(cells)
    };
    let expect = scanner.expect;
    if expect.grids == 2 || expect.boxes.is_some_and(|boxes| boxes != BoxSize::CLASSIC) {
        return None;
    }
    let (cells, more_rows) = cells_ahead(first, scanner, 81, read)?;
    let is_surely_marks =
        first.width() > 9 && cells.iter().all(|cell| !cell.is_empty()) && first.repeats_a_symbol();
    (cells.len() == 81 || is_surely_marks).then_some((cells, more_rows))
}

/// Each cell is a word of its digits: `2469`, or with slashes as in `2/4/10` and `B/D/J`.
fn listed(first: &Row, scanner: &mut Scanner) -> Option<(Cells, Symbols)> {
    let (expect, grids, count) = (scanner.expect, scanner.expect.grids, words(first).count());
    let side = if count == 81 * grids { 9 } else { count };
    if !expect.admits(side) || !expect.allows(side) || side > DigitSet::LARGEST_DIGIT {
        return None;
    }
    for symbols in Symbols::all_for(side) {
        let read = |row: &Row| {
            let cells = if symbols == Symbols::NUMBERS {
                words(row).map(|word| digits(word, side)).collect()
            } else {
                row_in_symbols(row, side, symbols)
            };
            cells.filter(|cells: &Vec<DigitSet>| cells.len() == count)
        };
        if let Some((cells, more_rows)) = cells_ahead(first, scanner, side * side * grids, read)
            && cells.len() == side * side * grids
            && cells.iter().any(|cell| cell.len() > 1)
        {
            return Some(((cells, more_rows), symbols));
        }
    }
    None
}

/// A row of pencil marks that are written in `symbols`.
fn row_in_symbols(row: &Row, side: usize, symbols: Symbols) -> Option<Vec<DigitSet>> {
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

fn digits(word: &str, side: usize) -> Option<DigitSet> {
    // SudoCue's .sdx marks a digit that the player placed with `u`.
    let word = word.strip_prefix(['u', '+']).unwrap_or(word).trim_matches(['{', '}', '(', ')']);
    let digits: Vec<Digit> = match side {
        ..=9 => word.chars().map(|c| Some(c.to_digit(10)? as Digit)).collect::<Option<_>>()?,
        _ => word.split('/').map(|number| number.parse::<Digit>().ok()).collect::<Option<_>>()?,
    };
    let is_digit = |&digit: &Digit| (1..=side).contains(&digit.into());
    let set: DigitSet = digits.iter().all(is_digit).then(|| digits.iter().copied().collect())?;
    (set.len() == digits.len() && !set.is_empty()).then_some(set)
}
