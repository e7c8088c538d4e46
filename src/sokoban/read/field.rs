//! Reads one field of a data set's record as a level.

use super::entry::Entry;
use super::legend::Dialect;
use super::reader::Reader;
use crate::input::records::{
    Beside, Contents, Field, Holding, JsonNode, opens_an_object, short_array,
};
use crate::input::{Fault, Line, Lines, PuzzleReader, free_text};

/// A field that is longer than this, in bytes, is not searched for a level.
const LONGEST_FIELD: usize = 4 << 20;

/// Levels in a dialect. With none, each level's own symbols say which form it is in.
#[derive(Clone)]
pub struct Levels(pub Option<Dialect>);

impl Contents for Levels {
    type Item = Entry;
    type Plain = Reader;

    fn are_answers(&self) -> bool {
        false
    }

    fn plain(&self, lines: Lines) -> Reader {
        Reader::new(lines, self.0.clone())
    }

    fn opens_json(&self, lines: &mut Lines) -> bool {
        let has_strings = |line: &Line| {
            line.text
                .trim_start()
                .strip_prefix('[')
                .is_some_and(|rest| rest.trim().is_empty() || rest.contains('"'))
        };
        opens_an_object(lines, 0)
            || (lines.look_ahead(0).is_some_and(has_strings) && short_array(lines).is_some())
    }

    fn holding(&self, field: &Field) -> Holding {
        let found = self.everything(field);
        // A word such as "P" reads as a level too, but one with nothing to push.
        let count = found.iter().flatten().filter(|entry| !entry.level.boxes.is_empty()).count();
        let has_walls = || {
            as_text(field)
                .is_some_and(|text| text.contains("###") && text.contains(['@', '$', '+', '*']))
        };
        match count {
            0 if has_walls() => Holding::Damaged,
            0 => Holding::Other,
            1 if found.len() == 1 || field.text().is_some() => Holding::Unfinished,
            _ => Holding::Several,
        }
    }

    fn read(&self, field: &Field, beside: &Beside) -> Vec<Result<Entry, Fault>> {
        let mut found = if field.is_empty() { Vec::new() } else { self.everything(field) };
        // Words around a level may explain its symbols, and so look like a broken one.
        let is_real = |entry: &Result<Entry, Fault>| {
            entry
                .as_ref()
                .is_ok_and(|entry| !entry.level.boxes.is_empty() && entry.level.height() > 1)
        };
        if found.iter().any(is_real) {
            found.retain(is_real);
        }
        for entry in found.iter_mut().flatten() {
            let has_prose = !entry.notes.is_empty() || !entry.file_notes.is_empty();
            entry.title = beside.text("title").or(entry.title.take().filter(|_| !has_prose));
        }
        found
    }
}

impl Levels {
    fn everything(&self, field: &Field) -> Vec<Result<Entry, Fault>> {
        let read = |text: &str| {
            // Titles are told from rows by their line numbers, so each line needs its own.
            let lines = Line::split(0, text).zip(1..).map(|(line, number)| Line { number, ..line });
            let mut reader = self.plain(Lines::of_lines(lines));
            let placed = |entry: Result<Entry, Fault>| match entry {
                Ok(entry) => Ok(Entry { line: field.line(), ..entry }),
                Err(fault) => Err(field.fault(fault.cause)),
            };
            Vec::from_iter(std::iter::from_fn(|| reader.next_item()).map(placed))
        };
        let Some(text) = as_text(field) else { return Vec::new() };
        let found = read(&text);
        // A first row may share its line with the words that lead up to it.
        let is_shared = text
            .lines()
            .any(|line| line.rsplit_once(':').is_some_and(|(_, rest)| rest.contains("###")));
        if is_shared || (text.contains("\\n") && !text.contains('\n')) {
            read(&free_text::set_apart(&text).replace(":\n ", ":\n"))
        } else {
            found
        }
    }
}

/// A string, a list of rows, or rows that are lists of squares, as a plain file would have it.
fn as_text(field: &Field) -> Option<String> {
    if let Some(text) = field.text() {
        return (text.len() <= LONGEST_FIELD).then(|| text.into_owned());
    }
    let row = |row: JsonNode| match row.items() {
        Some(squares) => squares
            .into_iter()
            .map(|square| {
                square.scalar().filter(|symbol| symbol.chars().count() == 1).map(String::from)
            })
            .collect(),
        None => {
            row.get::<String>().map(|text| if text.contains('\n') { text + "\n" } else { text })
        }
    };
    let rows = field.node().filter(|node| node.raw().len() <= LONGEST_FIELD)?.items()?;
    Some(rows.into_iter().map(row).collect::<Option<Vec<String>>>()?.join("\n"))
}
