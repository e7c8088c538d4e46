//! A line of HoDoKu's library that strikes out candidates, as in `:0000:x:CELLS:111 512::`.
//!
//! With none struck out, such a line is plain text that has a puzzle in it.

use crate::sudoku::read::variant::cell_at;
use crate::sudoku::read::{BLANK, Digit, DigitSet, Fault, Form, Grid, Line, Rule, excerpt};

/// The cells, and the list of struck candidates.
fn parts(text: &str) -> Option<(&str, &str)> {
    let mut parts = text.trim().strip_prefix(':')?.split(':').skip(2);
    parts.next().zip(parts.next()).filter(|(cells, struck)| cells.len() >= 81 && !struck.is_empty())
}

pub fn opens(text: &str) -> bool {
    parts(text).is_some()
}

pub fn read(line: &Line) -> Result<Grid, Fault> {
    let (cells, struck) = parts(&line.text).unwrap_or_default();
    let fault = |cause: String| Fault::new(line.number, cause);
    // A plus stands before a digit that the player has placed.
    let digit = |c: char| if c == '.' { Some(BLANK) } else { Some(c.to_digit(10)? as Digit) };
    let digits: Option<Vec<Digit>> = cells.chars().filter(|&c| c != '+').map(digit).collect();
    let digits = digits.filter(|digits| digits.len() == 81);
    let digits = digits.ok_or_else(|| fault(format!("'{}' is not 81 cells", excerpt(cells))))?;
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
    let limited = left.into_iter().enumerate().filter(|(_, digits)| digits.len() < 9);
    grid.rules.extend(limited.map(|(cell, digits)| Rule::PencilMarks { cell, digits }));
    Ok(grid)
}
