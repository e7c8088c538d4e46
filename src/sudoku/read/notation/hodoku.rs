//! A line of HoDoKu's library that strikes out candidates, as in `:0000:x:CELLS:111 512::`.
//!
//! HoDoKu is a Sudoku program. `512` strikes the digit 5 out of row 1, column 2.
//! With none struck out, such a line is plain text that has a puzzle in it.

use crate::sudoku::read::variant::cell_at;
use crate::sudoku::read::{BLANK, Digit, DigitSet, Fault, Form, Grid, Line, Rule, excerpt};

/// The two parts of a line that are read.
#[derive(Default)]
struct Parts<'a> {
    cells: &'a str,
    /// The candidates that are struck out, such as `111 512`.
    struck: &'a str,
}

fn parts(text: &str) -> Option<Parts<'_>> {
    let mut parts = text.trim().strip_prefix(':')?.split(':').skip(2);
    let cells = parts.next()?;
    let struck = parts.next()?;
    if cells.len() < 81 || struck.is_empty() {
        return None;
    }
    Some(Parts { cells, struck })
}

pub fn opens(text: &str) -> bool {
    parts(text).is_some()
}

pub fn read(line: &Line) -> Result<Grid, Fault> {
    let Parts { cells, struck } = parts(&line.text).unwrap_or_default();
    let fault = |cause: String| Fault::new(line.number, cause);
    let Some(digits) = digits(cells) else {
        return Err(fault(format!("'{}' is not 81 cells", excerpt(cells))));
    };
    let mut grid = Grid::new(line.number, 9, digits, Form::Line);
    let mut left = [DigitSet::up_to(9); 81];
    for word in struck.split_whitespace() {
        let &[digit @ b'1'..=b'9', row @ b'1'..=b'9', column @ b'1'..=b'9'] = word.as_bytes()
        else {
            return Err(fault(format!("'{}' is not a digit, a row and a column", excerpt(word))));
        };
        let cell = cell_at((row - b'0').into(), (column - b'0').into(), 9).map_err(fault)?;
        left[cell] -= DigitSet::only((digit - b'0').into());
    }
    for (cell, digits) in left.into_iter().enumerate() {
        if digits.len() < 9 {
            grid.rules.push(Rule::PencilMarks { cell, digits });
        }
    }
    Ok(grid)
}

/// The digits of `cells`, if there are 81.
fn digits(cells: &str) -> Option<Vec<Digit>> {
    let mut digits = Vec::new();
    for symbol in cells.chars() {
        match symbol {
            // A plus stands before a digit that the player has placed.
            '+' => {}
            '.' => digits.push(BLANK),
            _ => digits.push(symbol.to_digit(10)? as Digit),
        }
    }
    (digits.len() == 81).then_some(digits)
}
