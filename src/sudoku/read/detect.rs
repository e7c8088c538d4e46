//! Decides from how a line begins whether a form with a grammar of its own starts there.

use serde_json::Value;

use super::notation::{constraints, killer_code, link};
use super::reading::Expect;
use crate::input::{Lines, xml};

/// Enough for a 400x400 pair with a number on each line.
const MOST_LINES_OF_AN_ARRAY: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Json,
    Xml,
    Constraints,
    KillerCode,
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
    } else if text.starts_with(['[', '{']) {
        after_a_bracket(lines, expect)
    } else {
        Detected::Text(1)
    }
}

/// Brackets also surround the rows of a grid in source code, which is read as plain text.
fn after_a_bracket(lines: &mut Lines, expect: Expect) -> Detected {
    let is_opening = |c: char| c == '[' || c == '{' || c.is_whitespace();
    let mut start = String::new();
    for index in 0..8 {
        let Some(line) = lines.look_ahead(index) else { break };
        start.extend(line.text.chars().filter(|c| !c.is_whitespace()).take(1000));
        if !start.chars().all(is_opening) {
            break;
        }
    }
    let (brackets, after) = start.split_at(start.find(|c| !is_opening(c)).unwrap_or(start.len()));
    let key = after.strip_prefix('"').and_then(|key| key.split_once('"'));
    if brackets.ends_with('{') && key.is_some_and(|(_, after)| after.starts_with(':')) {
        return Detected::Syntax(Syntax::Json);
    }
    if brackets.contains('{') || (brackets.len() == 1 && key.is_none()) {
        return Detected::Text(1);
    }
    let (text, count) = bracketed(lines);
    match serde_json::from_str::<Vec<Value>>(&text) {
        Ok(items) if !is_one_grid_or_row(&items, expect) => Detected::Syntax(Syntax::Json),
        _ => Detected::Text(count),
    }
}

/// The coming lines up to the one that closes the first bracket, and how many they are.
fn bracketed(lines: &mut Lines) -> (String, usize) {
    let (mut text, mut count, mut depth) = (String::new(), 0, 0isize);
    while let Some(line) = lines.look_ahead(count).filter(|_| count < MOST_LINES_OF_AN_ARRAY) {
        depth += line.text.matches('[').count() as isize - line.text.matches(']').count() as isize;
        text += &line.text;
        count += 1;
        if depth <= 0 {
            break;
        }
    }
    (text, count.max(1))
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
    items.iter().all(is_cell) || items.iter().all(is_row)
}
