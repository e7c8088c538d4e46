//! Decides from how a line begins whether a form with a grammar of its own starts there.

use serde_json::Value;

use super::notation::{constraints, hodoku, killer_code, link};
use super::reading::Expect;
use crate::input::records::{opens_an_object, short_array};
use crate::input::{Lines, xml};
use crate::sudoku::MIN_SIDE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Json,
    Xml,
    Constraints,
    KillerCode,
    Hodoku,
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
    // A row of cells in brackets is answered without waiting to see what follows.
    let inside = text.strip_prefix('[').map(str::trim_start);
    if !inside.is_some_and(|inside| inside.is_empty() || inside.starts_with(['[', '"'])) {
        return Detected::Text(1);
    }
    match short_array(lines) {
        // The lines that were JSON up to there are not tried again, but the last may start anew.
        (Err(_), count) => Detected::Text(count.saturating_sub(2).max(1)),
        (Ok(Some(text)), count)
            if serde_json::from_str::<Vec<Value>>(&text)
                .is_ok_and(|items| is_one_grid_or_row(&items, expect)) =>
        {
            Detected::Text(count)
        }
        (Ok(_), _) => Detected::Syntax(Syntax::Json),
    }
}

fn is_one_grid_or_row(items: &[Value], expect: Expect) -> bool {
    let width = |item: &Value| match item {
        Value::Array(cells) if cells.iter().all(|c| !c.is_array() && !c.is_object()) => {
            Some(cells.len())
        }
        Value::String(row) if row.len() > 3 && row.len() < 16 => Some(row.len()),
        _ => None,
    };
    let is_cell =
        |item: &Value| item.as_str().is_some_and(|cell| cell.len() <= 3) || item.is_number();
    let is_row = |item: &Value| {
        width(item).is_some_and(|width| width < 16 || width <= items.len() / expect.grids)
    };
    // Nine 3x3 grids, each on its line, are not the rows of a 9x9.
    items.iter().all(is_cell) || (items.len() >= MIN_SIDE && items.iter().all(is_row))
}
