//! A level in the SOK format, with its notes, its stored games and a result of ours.

use super::read::{Entry, Note};
use super::write::xsb;
use super::{CheckedPlan, MAX_SIDE};
use crate::input::printable;

/// `result` is a plan, or the words that stand in its place.
///
/// The title goes in a property, where no title can be taken for a row or for moves. So does a
/// result that is no plan: on a line of its own, other programs would take it for the next title.
pub fn write(entry: &Entry, number: usize, result: Result<&CheckedPlan, &str>) -> String {
    let title = entry.title.as_deref().map_or(number.to_string(), printable);
    let games = entry.games();
    let (remarks, stored) =
        entry.notes.split_at(games.first().map_or(entry.notes.len(), |game| game.start));
    let solution = match result {
        Ok(plan) if !games.iter().any(|game| game.is(plan)) => format!("Solution\n{}", plan.lurd()),
        _ => String::new(),
    };
    let no_solution = result.err().map_or(String::new(), |words| format!("Result: {words}\n"));
    // An earlier result gives way to the new one.
    let is_result = |note: &&Note| note.text().is_some_and(|text| text.starts_with("Result: "));
    let remarks = remarks.iter().filter(|note| !is_result(note) && note.text() != Some("Solution"));
    // Other programs need a border, unless it would take the level past our own limit.
    let walled =
        Some(entry.level.walled_in()).filter(|level| level.width.max(level.height()) <= MAX_SIDE);
    let paragraphs = [
        text(entry.file_notes.iter()),
        format!(
            "{}Title: {title}\n{no_solution}{}",
            xsb(walled.as_ref().unwrap_or(&entry.level)),
            text(remarks)
        ),
        solution,
        text(stored.iter().filter(|note| !is_result(note))),
    ];
    let filled = paragraphs
        .iter()
        .map(|text| text.trim_start_matches('\n').trim_end())
        .filter(|text| !text.is_empty());
    filled.map(|text| format!("{text}\n\n")).collect()
}

/// What stands for a level that could not be read: a board with no player. It keeps the numbers of
/// the levels after it, in any program.
pub fn placeholder(number: usize, words: &str) -> String {
    format!("###\n# #\n###\nTitle: {number}\nResult: {words}\n\n")
}

fn text<'a>(notes: impl Iterator<Item = &'a Note>) -> String {
    notes.map(|note| printable(&note.line.text.trim_end().replace('\t', " ")) + "\n").collect()
}
