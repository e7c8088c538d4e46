//! Writes a level in SOK, the file format of Sokoban programs, with its notes, its stored games and
//! our result.

use super::read::{Entry, Note};
use super::write::xsb;
use super::{CheckedPlan, Level, MAX_SIDE};
use crate::input::printable;

/// The SOK text of `entry`. It has the best `plan` that is known, and `words` unless that is the answer.
///
/// The title goes in a property, where no title can be taken for a row or for moves. So does a
/// result that is no plan: on a line of its own, other programs would take it for the next title.
pub fn write(
    entry: &Entry,
    number: usize,
    plan: Option<&CheckedPlan>,
    words: Option<&str>,
) -> String {
    // The remarks are the notes before the first stored game.
    let games = entry.games();
    let first_game = games.first().map_or(entry.notes.len(), |game| game.start);
    let (remarks, stored) = entry.notes.split_at(first_game);

    let title = match &entry.title {
        Some(title) => printable(title),
        None => number.to_string(),
    };
    let mut level = format!("{}Title: {title}\n", board(&entry.level));
    if let Some(words) = words {
        level += &format!("Result: {words}\n");
    }
    // An earlier result gives way to the new one.
    level +=
        &text(remarks.iter().filter(|note| !is_result(note) && note.text() != Some("Solution")));

    let mut output = String::new();
    add_paragraph(&mut output, &text(entry.file_notes.iter()));
    add_paragraph(&mut output, &level);
    if let Some(plan) = plan
        && !games.iter().any(|game| game.is(plan))
    {
        add_paragraph(&mut output, &format!("Solution\n{}", plan.lurd()));
    }
    add_paragraph(&mut output, &text(stored.iter().filter(|note| !is_result(note))));
    output
}

/// What stands for a level that could not be read: a board with no player. It keeps the numbers of
/// the levels after it, in any program.
pub fn placeholder(number: usize, words: &str) -> String {
    format!("###\n# #\n###\nTitle: {number}\nResult: {words}\n\n")
}

/// Other programs need a border, so one is added, unless it would take the level past our own limit.
fn board(level: &Level) -> String {
    let walled = level.walled_in();
    if walled.width.max(walled.height()) <= MAX_SIDE { xsb(&walled) } else { xsb(level) }
}

fn is_result(note: &Note) -> bool {
    note.text().is_some_and(|text| text.starts_with("Result: "))
}

/// A line for each note.
fn text<'a>(notes: impl Iterator<Item = &'a Note>) -> String {
    let mut text = String::new();
    for note in notes {
        text += &printable(&note.line.text.trim_end().replace('\t', " "));
        text.push('\n');
    }
    text
}

/// Adds `text` and one blank line, or nothing if `text` is blank.
fn add_paragraph(output: &mut String, text: &str) {
    let text = text.trim_start_matches('\n').trim_end();
    if !text.is_empty() {
        output.push_str(text);
        output.push_str("\n\n");
    }
}
