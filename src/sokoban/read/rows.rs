//! Tells a level's rows from the words around them.

use super::run_length::{RunError, expand};
use crate::input::{Fault, Line};
use crate::sokoban::MAX_SIDE;

/// Every character of either form.
const SYMBOLS: &str = "#@+$*.-_pPbBG";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Blank,
    /// A title, a comment or moves.
    Text,
    /// A row if it touches one, such as `----`, or a row with a stray character.
    MaybeRow,
    Row,
}

/// One row of squares, with the line it came from.
pub struct Row {
    pub line: usize,
    pub symbols: Vec<char>,
}

/// `text` up to a trailing comment.
fn without_comment(text: &str) -> &str {
    let end = [text.find(';'), text.find("//")].into_iter().flatten().min();
    text[..end.unwrap_or(text.len())].trim_end()
}

pub fn look(text: &str) -> Look {
    if text.trim().is_empty() {
        return Look::Blank;
    }
    let text = without_comment(text).trim();
    let is_layout = |c: char| c.is_ascii_digit() || c.is_whitespace() || "()|".contains(c);
    let symbols = text.chars().filter(|&c| SYMBOLS.contains(c)).count();
    let strays = text.chars().filter(|&c| !SYMBOLS.contains(c) && !is_layout(c)).count();
    let is_walled = text.len() > 2 && text.starts_with('#') && text.ends_with('#');
    let has_word = text.split(|c: char| !c.is_alphabetic()).any(|word| {
        word.chars().count() >= 3
            && word.contains(|c| !SYMBOLS.contains(c))
            && word.contains(char::is_lowercase)
    });
    // "#12" and "1." number a level. In a row, a count always has a symbol after it.
    let is_numbering = text.ends_with(|c: char| c.is_ascii_digit());
    let is_spaced = text.len() > 4 && text.split(' ').all(|word| word.chars().count() == 1);
    if is_numbering || has_word || text.starts_with([':', '\'']) {
        Look::Text
    } else if is_spaced && strays > 0 {
        Look::MaybeRow
    } else if symbols == 0 {
        Look::Text
    } else if strays > 0 {
        if is_walled || symbols >= strays { Look::MaybeRow } else { Look::Text }
    } else if text.contains(['#', '@', '$', 'P', 'B', 'G']) {
        Look::Row
    } else if text.starts_with(|c: char| c.is_ascii_digit()) && text.ends_with('.') {
        Look::Text
    } else {
        Look::MaybeRow
    }
}

/// Adds the rows on `line`, with their run lengths expanded, and keeps to the size limit.
pub fn split(line: &Line, rows: &mut Vec<Row>) -> Result<(), Fault> {
    let fault = |cause: &str| Fault::new(line.number, cause);
    let too_large =
        || fault(&format!("the level passes the limit of {MAX_SIDE}x{MAX_SIDE} squares"));
    // The course form puts a space between squares.
    let widest = 2 * MAX_SIDE;
    let symbols = match expand(without_comment(&line.text), (widest + 1) * MAX_SIDE) {
        Ok(symbols) => symbols,
        Err(RunError::TooLong) => return Err(too_large()),
        Err(RunError::Malformed(cause)) => return Err(fault(cause)),
    };
    for row in symbols.strip_suffix(&['|']).unwrap_or(&symbols).split(|&c| c == '|') {
        if rows.len() == MAX_SIDE || row.len() > 2 * widest {
            return Err(too_large());
        }
        rows.push(Row { line: line.number, symbols: row.to_vec() });
    }
    Ok(())
}
