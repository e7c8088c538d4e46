//! Decides from how a line begins whether a form with a grammar of its own starts there.

use serde_json::Value;

use super::notation::{constraints, hodoku, killer_code, link};
use super::{Expect, MIN_SIDE};
use crate::input::records::{opens_an_object, short_array};
use crate::input::{Lines, xml};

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
    Detected::Syntax(match text {
        _ if link::opens(text) => Syntax::Link,
        _ if xml::opens(text) => Syntax::Xml,
        _ if text.starts_with("ipuz(") => Syntax::Json,
        _ if constraints::opens(text) => Syntax::Constraints,
        _ if killer_code::opens(text) => Syntax::KillerCode,
        _ if hodoku::opens(text) => Syntax::Hodoku,
        _ if text.starts_with(['[', '{']) => return after_a_bracket(lines, expect),
        _ => return Detected::Text(1),
    })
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
        (Ok(Some(text)), count) if is_one_grid_or_row(&text, expect) => Detected::Text(count),
        (Ok(_), _) => Detected::Syntax(Syntax::Json),
    }
}

fn is_one_grid_or_row(array: &str, expect: Expect) -> bool {
    let Ok(items) = serde_json::from_str::<Vec<Value>>(array) else { return false };
    let is_cell = |item: &Value| item.as_str().is_some_and(|s| s.len() <= 3) || item.is_number();
    let is_flat = |cells: &[Value]| cells.iter().all(|cell| !cell.is_array() && !cell.is_object());
    let widest = (items.len() / expect.grids).max(15);
    let is_row = |item: &Value| match item {
        Value::Array(cells) => is_flat(cells) && cells.len() <= widest,
        Value::String(row) => (4..16).contains(&row.len()),
        _ => false,
    };
    // Nine 3x3 grids, each on its line, are not the rows of a 9x9.
    items.iter().all(is_cell) || (items.len() >= MIN_SIDE && items.iter().all(is_row))
}
