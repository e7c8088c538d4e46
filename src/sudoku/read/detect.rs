//! Decides from how a line begins whether a form with a grammar of its own starts there.

use serde_json::Value;

use super::notation::{constraints, hodoku, killer_code, link};
use super::{Expect, MIN_SIDE};
use crate::input::records::{ArrayAhead, array_ahead, opens_an_object};
use crate::input::{Lines, xml};

/// The forms that have a grammar, and so a reader of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Json,
    Xml,
    /// A constraint string, such as `.Cage~3~R1C1~R1C2`.
    Constraints,
    /// A killer on one line, such as `3x3::k:...`.
    KillerCode,
    /// A line of the library of HoDoKu, a Sudoku program.
    Hodoku,
    /// A web address that carries a puzzle.
    Link,
}

pub enum Detected {
    Syntax(Syntax),
    /// This many lines are plain text.
    Text(usize),
}

/// What the next line begins. No line is taken.
pub fn detect(lines: &mut Lines, expect: Expect) -> Detected {
    let text = lines.look_ahead(0).map_or("", |line| line.text.trim_start());
    if link::opens(text) {
        Detected::Syntax(Syntax::Link)
    } else if xml::opens(text) {
        Detected::Syntax(Syntax::Xml)
    } else if text.starts_with("ipuz(") {
        Detected::Syntax(Syntax::Json)
    } else if constraints::opens(text) {
        Detected::Syntax(Syntax::Constraints)
    } else if killer_code::opens(text) {
        Detected::Syntax(Syntax::KillerCode)
    } else if hodoku::opens(text) {
        Detected::Syntax(Syntax::Hodoku)
    } else if text.starts_with(['[', '{']) {
        after_a_bracket(lines, expect)
    } else {
        Detected::Text(1)
    }
}

/// Brackets also surround the rows of a grid in source code, which is read as plain text.
fn after_a_bracket(lines: &mut Lines, expect: Expect) -> Detected {
    if opens_an_object(lines, 0) {
        return Detected::Syntax(Syntax::Json);
    }
    let text = lines.look_ahead(0).map_or("", |line| line.text.trim_start());
    let Some(inside) = text.strip_prefix('[').map(str::trim_start) else {
        return Detected::Text(1);
    };
    // A row of cells in brackets, such as `[1, 0, 0, 4]`, is answered without waiting to see what follows.
    if !inside.is_empty() && !inside.starts_with(['[', '"']) {
        return Detected::Text(1);
    }
    match array_ahead(lines) {
        // The lines that were read to find that it is no JSON are not tried again, except
        // the last two, where another value may start.
        ArrayAhead::NotJson { index } => Detected::Text(index.saturating_sub(2).max(1)),
        ArrayAhead::Short { text, height } if is_one_grid_or_row(&text, expect) => {
            Detected::Text(height)
        }
        ArrayAhead::Short { .. } | ArrayAhead::TooLong => Detected::Syntax(Syntax::Json),
    }
}

/// Whether `array` is cells, as in `["1", "", "", "4"]`, or the rows of one puzzle.
fn is_one_grid_or_row(array: &str, expect: Expect) -> bool {
    let Ok(items) = serde_json::from_str::<Vec<Value>>(array) else { return false };
    if items.iter().all(is_cell) {
        return true;
    }
    let widest = (items.len() / expect.grids).max(15);
    items.len() >= MIN_SIDE && items.iter().all(|item| is_row(item, widest))
}

fn is_cell(item: &Value) -> bool {
    item.is_number() || item.as_str().is_some_and(|text| text.len() <= 3)
}

/// Whether `item` is a row such as `[1, 0, 0, 4]` or `"1..4"`. A string of 16 cells or more, or a
/// list of more than `widest`, may be a whole puzzle instead.
fn is_row(item: &Value, widest: usize) -> bool {
    match item {
        Value::Array(cells) => {
            // Nine 3x3 grids, each on its line, are not the rows of a 9x9.
            let is_flat = cells.iter().all(|cell| !cell.is_array() && !cell.is_object());
            is_flat && cells.len() <= widest
        }
        Value::String(row) => (4..16).contains(&row.len()),
        _ => false,
    }
}
