//! A short cut for files of a million 9x9 lines. It gives what the general path would.

use super::one_line::has_runs;
use crate::sudoku::read::{Digit, Form, Grid, Lines};

pub const CELLS: usize = 81;

/// The next line, if it has arrived and is 81 digits and dots, with or without a remark after it.
pub fn peek(lines: &Lines) -> Option<&[u8]> {
    lines.buffered().filter(|line| is_classic(line))
}

/// The grid that a field holds, if that is just 81 digits and dots.
pub fn classic_grid(line: usize, text: &str) -> Option<Grid> {
    let is_just_cells = text.len() == CELLS && is_classic(text.as_bytes());
    is_just_cells.then(|| Grid::new(line, 9, digits(text.as_bytes()), Form::Line))
}

/// A dot comes before 0 in ASCII, so both become a blank.
fn digits(line: &[u8]) -> Vec<Digit> {
    line[..CELLS].iter().map(|byte| Digit::from(byte.saturating_sub(b'0'))).collect()
}

fn is_classic(line: &[u8]) -> bool {
    let Some((cells, rest)) = line.split_at_checked(CELLS) else { return false };
    let count = |test: fn(u8) -> bool| cells.iter().fold(0, |n: u8, &b| n + u8::from(test(b)));
    let blanks = count(|b| b == b'.' || b == b'0');
    // A full grid may be a solution that stands before its puzzle.
    let ends_there =
        rest.first().is_none_or(|b| b" \t,;".contains(b) && blanks > 0 && is_no_puzzle(&rest[1..]));
    let is_in_place = |(&b, digit): (&u8, u8)| b == digit || b <= b'0';
    let may_be_pencil_marks = || cells.iter().zip((b'1'..=b'9').cycle()).all(is_in_place);
    let is_cells = usize::from(blanks + count(|b| matches!(b, b'1'..=b'9'))) == CELLS;
    is_cells && ends_there && !may_be_pencil_marks()
}

/// Whether the rest of a line is too short to hold a second puzzle, once a solution is set aside.
fn is_no_puzzle(rest: &[u8]) -> bool {
    let solution = rest.iter().take(CELLS).take_while(|b| matches!(b, b'1'..=b'9')).count();
    let remark = if solution == CELLS && !has_runs(&rest[..CELLS]) { &rest[CELLS..] } else { rest };
    remark.len() <= CELLS / 2
        || remark.split(|b| b" \t,;".contains(b)).all(|word| word.len() <= CELLS / 2)
}

pub fn take(lines: &mut Lines) -> Option<Grid> {
    let bytes = peek(lines)?;
    let digits = digits(bytes);
    Some(Grid::new(lines.skip_buffered(bytes.len()), 9, digits, Form::Line))
}
