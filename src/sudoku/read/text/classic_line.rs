//! A short cut for files of a million 9x9 lines. It gives what the general path would.

use super::Grid;
use crate::input::Lines;
use crate::sudoku::Symbols;
use crate::sudoku::write::Form;

pub const CELLS: usize = 81;

/// The next line, if it has arrived and is 81 digits and dots, with or without a remark after it.
pub fn peek(lines: &Lines) -> Option<&[u8]> {
    let line = lines.buffered()?;
    let (cells, rest) = line.split_at_checked(CELLS)?;
    let count = |test: fn(u8) -> bool| cells.iter().fold(0, |n: u8, &b| n + u8::from(test(b)));
    let blanks = count(|b| b == b'.' || b == b'0');
    // A full grid may be a solution that stands before its puzzle.
    let ends_there =
        rest.first().is_none_or(|b| b" \t,;".contains(b) && blanks > 0 && rest.len() < 160);
    (usize::from(blanks + count(|b| matches!(b, b'1'..=b'9'))) == CELLS && ends_there)
        .then_some(line)
}

pub fn take(lines: &mut Lines) -> Option<Grid> {
    let bytes = peek(lines)?;
    // A dot comes before 0 in ASCII, so both become a blank.
    let digits = bytes[..CELLS].iter().map(|byte| byte.saturating_sub(b'0').into()).collect();
    Some(Grid {
        line: lines.skip_buffered(bytes.len()),
        title: None,
        leading_numbers: Vec::new(),
        side: 9,
        boxes: None,
        digits,
        rules: Vec::new(),
        symbols: Symbols::NUMBERS,
        form: Form::Line,
    })
}
