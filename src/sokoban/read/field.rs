//! Reads one field of a data set's record as a level.

use super::entry::Entry;
use super::legend::Dialect;
use super::reader::Reader;
use crate::input::records::{
    Beside, Contents, Field, Holding, JsonNode, opens_an_object, short_array,
};
use crate::input::{Fault, Line, Lines, PuzzleReader};

/// A field that is longer than this, in bytes, is not searched for a level.
const LONGEST_FIELD: usize = 4 << 20;

type Found = Vec<Result<Entry, Fault>>;

/// Levels in a dialect. With none, each level's own symbols say which form it is in.
#[derive(Clone)]
pub struct Levels(pub Option<Dialect>);

impl Contents for Levels {
    type Item = Entry;
    type Plain = Reader;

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
            || (lines.look_ahead(0).is_some_and(has_strings) && short_array(lines).0.is_ok())
    }

    fn holding(&self, field: &Field) -> Holding {
        let text = as_text(field);
        // A word such as "P" reads as a level too, but one with nothing to push.
        let is_real = |entry: &&Entry| !entry.level.boxes.is_empty();
        match self.levels(field).iter().flatten().filter(is_real).count() {
            0 if text.as_ref().is_some_and(|text| {
                text.contains("###") && text.contains(['@', '$', '+', '*'])
            }) =>
            {
                Holding::Damaged
            }
            0 => Holding::Other,
            1 if text.is_some() => Holding::Unfinished,
            _ => Holding::Several,
        }
    }

    fn are_one_puzzle(&self, one: &Field, other: &Field) -> bool {
        let tiles = |field| {
            Vec::from_iter(self.levels(field).into_iter().flatten().map(|entry| entry.level.tiles))
        };
        tiles(one) == tiles(other)
    }

    fn read(&self, field: &Field, beside: &Beside) -> Found {
        let mut found = self.levels(field);
        let title = beside.get("title").filter(|title| !title.is_empty());
        for entry in found.iter_mut().flatten() {
            let has_prose = !entry.notes.is_empty() || !entry.file_notes.is_empty();
            let stated = title.as_ref().and_then(Field::text).map(String::from);
            entry.title = stated.or(entry.title.take().filter(|_| !has_prose));
        }
        found
    }
}

impl Levels {
    /// With no words in a text, all its levels. Otherwise the last, or what is wrong with it.
    fn levels(&self, field: &Field) -> Found {
        let Some(text) = as_text(field) else {
            let items = field.node().and_then(JsonNode::items).into_iter().flatten();
            let items = items.map(Field::Json).filter(|item| as_text(item).is_some());
            return items.flat_map(|item| self.levels(&item)).collect();
        };
        let text = if text.contains('\n') { text } else { text.replace("\\n", "\n") };
        let rows = Vec::from_iter(text.lines().flat_map(apart_from_its_lead));
        // Titles are told from rows by their line numbers, so each line needs its own.
        let lines = rows.iter().zip(0..).map(|(row, index)| Line::tidied(index + 1, row));
        let mut reader = self.plain(Lines::of_lines(lines));
        let mut found = Found::from_iter(
            std::iter::from_fn(|| reader.next_item()).filter(|_| !text.trim().is_empty()),
        );
        if rows.iter().any(|row| has_word(row)) {
            // Words that explain the symbols may look like a broken level, but are not drawn as one.
            let is_drawn = |index: usize| {
                rows.get(index).is_some_and(|row| row.trim().len() > 2 && !has_word(row))
            };
            let is_attempt = |entry: &Result<Entry, Fault>| {
                let at = entry.as_ref().map_or_else(|fault| fault.line, |entry| entry.line) - 1;
                entry
                    .as_ref()
                    .is_ok_and(|entry| !entry.level.boxes.is_empty() && entry.level.height() > 1)
                    || is_drawn(at)
                        && (rows[at].contains("##")
                            || is_drawn(at + 1)
                            || is_drawn(at.wrapping_sub(1)))
            };
            let count = found.iter().filter(|entry| is_attempt(entry)).count();
            if let Some(last) = found.iter().rposition(is_attempt) {
                let caveat =
                    (count > 1).then_some("the text has several levels, and the last is taken");
                found = vec![
                    found
                        .swap_remove(last)
                        .map(|entry| Entry { caveat: entry.caveat.or(caveat), ..entry }),
                ];
            }
        }
        let placed = |entry: Result<Entry, Fault>| match entry {
            Ok(entry) => Ok(Entry { line: field.line(), ..entry }),
            Err(fault) => Err(field.fault(fault.cause)),
        };
        found.into_iter().map(placed).collect()
    }
}

fn has_word(line: &str) -> bool {
    let is_word = |word: &str| {
        word.len() >= 3 && word.contains(|c: char| c.is_lowercase() && !"bp".contains(c))
    };
    line.split(|c: char| !c.is_alphabetic()).any(is_word)
}

/// A first row may share its line with the words that lead up to it.
fn apart_from_its_lead(line: &str) -> Vec<&str> {
    match line.rfind(':').map(|colon| line.split_at(colon + 1)) {
        Some((lead, row)) if row.contains("###") => {
            vec![lead, row.strip_prefix(' ').unwrap_or(row)]
        }
        _ => vec![line],
    }
}

/// A string, a list of rows, or rows that are lists of squares, as a plain file would have it.
/// A list of whole levels is none of these.
fn as_text(field: &Field) -> Option<String> {
    if let Some(text) = field.text() {
        return (text.len() <= LONGEST_FIELD).then(|| text.into_owned());
    }
    let square = |square: JsonNode| {
        square.scalar().filter(|symbol| symbol.chars().count() == 1).map(String::from)
    };
    let row = |row: JsonNode| match row.items() {
        Some(squares) => squares.into_iter().map(square).collect(),
        None => row
            .get::<String>()
            .map(|row| row.trim_end_matches('\n').to_owned())
            .filter(|row| !row.contains(['\n', '|'])),
    };
    let rows = field.node().filter(|node| node.raw().len() <= LONGEST_FIELD)?.items()?;
    Some(rows.into_iter().map(row).collect::<Option<Vec<String>>>()?.join("\n"))
}
