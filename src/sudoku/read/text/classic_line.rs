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
    if text.len() != CELLS || !is_classic(text.as_bytes()) {
        return None;
    }
    Some(Grid::new(line, 9, digits(text.as_bytes()), Form::Line))
}

/// The digits of the first 81 bytes. A dot comes before `0` in ASCII, so both become 0, the blank.
fn digits(line: &[u8]) -> Vec<Digit> {
    line[..CELLS].iter().map(|byte| Digit::from(byte.saturating_sub(b'0'))).collect()
}

/// Whether `line` is 81 digits and dots, with no other puzzle after them.
fn is_classic(line: &[u8]) -> bool {
    let Some((cells, rest)) = line.split_at_checked(CELLS) else { return false };
    let blanks = count_cells(cells, |b| b == b'.' || b == b'0');
    let givens = count_cells(cells, |b| matches!(b, b'1'..=b'9'));
    let ends_there = match rest.split_first() {
        None => true,
        // A full grid may be a solution that stands before its puzzle.
        Some((next, remark)) => b" \t,;".contains(next) && blanks > 0 && is_no_puzzle(remark),
    };
    usize::from(blanks + givens) == CELLS && ends_there && !may_be_pencil_marks(cells)
}

/// How many of `cells` pass `test`. Unlike `filter(..).count()`, a sum of bytes has no branch, so
/// the processor can test many cells at once.
#[inline]
fn count_cells(cells: &[u8], test: impl Fn(u8) -> bool) -> u8 {
    cells.iter().fold(0, |count, &cell| count + u8::from(test(cell)))
}

/// Whether the nth of each nine is n or a blank, as in `1.3...7...2.4....9`.
fn may_be_pencil_marks(cells: &[u8]) -> bool {
    let digits = (b'1'..=b'9').cycle();
    cells.iter().zip(digits).all(|(&cell, digit)| cell == digit || cell <= b'0')
}

/// Whether each word in the rest of a line is too short to be a second puzzle, once a solution is
/// set aside. 81 digits with many runs, as in `11121222`, are not taken for a solution.
fn is_no_puzzle(rest: &[u8]) -> bool {
    let solution = rest.iter().take(CELLS).take_while(|b| matches!(b, b'1'..=b'9')).count();
    let remark = if solution == CELLS && !has_runs(&rest[..CELLS]) { &rest[CELLS..] } else { rest };
    remark.len() <= CELLS / 2
        || remark.split(|b| b" \t,;".contains(b)).all(|word| word.len() <= CELLS / 2)
}

/// Takes the line that [`peek`] would give.
pub fn take(lines: &mut Lines) -> Option<Grid> {
    let bytes = peek(lines)?;
    let digits = digits(bytes);
    Some(Grid::new(lines.skip_buffered(bytes.len()), 9, digits, Form::Line))
}
