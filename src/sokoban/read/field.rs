//! Reads one field of a data set's record as a level.

use super::{Dialect, Entry, LevelReader, rows::words};
use crate::input::records::{self, ArrayAhead, Beside, Contents, Field, Holding, JsonNode};
use crate::input::{Fault, Kind, Line, Lines, PuzzleReader};

/// A field that is longer than this, in bytes, is not searched for a level.
const LONGEST_FIELD: usize = 4 << 20;

type FoundLevels = Vec<Result<Entry, Fault>>;

/// Levels in a dialect. With none, each level's own symbols say which form it is in.
#[derive(Clone)]
pub struct Levels(pub Option<Dialect>);

impl Contents for Levels {
    type Item = Entry;
    type Plain = LevelReader;

    fn plain(&self, lines: Lines) -> LevelReader {
        let Self(dialect) = self;
        let waits_for_notes = false;
        LevelReader::new(lines, dialect.clone(), waits_for_notes)
    }

    fn kind(&self) -> Option<Kind> {
        Some(Kind::Level)
    }

    /// The line `----+----` of a ruled grid reads as a player with nothing to push.
    fn line_if_doubtful(&self, entry: &Entry) -> Option<usize> {
        if entry.level.boxes.is_empty() { Some(entry.line) } else { None }
    }

    fn opens_json(&self, lines: &mut Lines) -> bool {
        let rest = lines.look_ahead(0).and_then(|line| line.text.trim_start().strip_prefix('['));
        let opens_list = rest.is_some_and(|rest| rest.trim().is_empty() || rest.contains('"'));
        if records::opens_an_object(lines, 0) {
            return true;
        }
        opens_list && !matches!(records::array_ahead(lines), ArrayAhead::NotJson { .. })
    }

    fn holding(&self, field: &Field) -> Holding {
        let text = as_text(field);
        // A word such as "P" reads as a level too, but one with nothing to push.
        let is_real = |entry: &&Entry| !entry.level.boxes.is_empty();
        // `#####` and `#@$.#` were meant as a level, even if none can be read.
        let is_drawn = |text: &str| text.contains("###") && text.contains(['@', '$', '+', '*']);
        match self.levels(field).iter().flatten().filter(is_real).count() {
            0 if text.as_deref().is_some_and(is_drawn) => Holding::Damaged,
            0 => Holding::Other,
            1 if text.is_some() => Holding::Unfinished,
            _ => Holding::Several,
        }
    }

    fn are_one_puzzle(&self, one: &Field, other: &Field) -> bool {
        let tiles = |field| self.levels(field).into_iter().flatten().map(|entry| entry.level.tiles);
        tiles(one).eq(tiles(other))
    }

    fn read(&self, field: &Field, beside: &Beside) -> FoundLevels {
        let mut found = self.levels(field);
        let title = beside.get("title").filter(|title| !title.is_empty());
        for entry in found.iter_mut().flatten() {
            let has_prose = !entry.notes.is_empty() || !entry.file_notes.is_empty();
            if let Some(stated) = title.as_ref().and_then(Field::text) {
                entry.title = Some(stated.into());
            } else if has_prose {
                // "Here is the level" is no title.
                entry.title = None;
            }
        }
        let horizon = horizon_beside(beside);
        found.into_iter().map(|entry| with_horizon(entry?, horizon.clone()?)).collect()
    }
}

/// What a field called `horizon` says, if there is one. The nearest to the level counts.
fn horizon_beside(beside: &Beside) -> Result<Option<usize>, Fault> {
    let mut horizon = Ok(None);
    beside.visit_fields(|name, field| {
        if name.eq_ignore_ascii_case("horizon") && !field.is_empty() {
            horizon = number_of_moves(field).map(Some);
        }
    });
    horizon
}

fn number_of_moves(field: &Field) -> Result<usize, Fault> {
    let Some(text) = field.text() else {
        let cause = "'horizon' is not one number; if the table is stored by columns, store it as a \
            list of records";
        return Err(field.fault(cause));
    };
    // A column of numbers that has a gap in it is often written as 10.0.
    let (whole, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
    match whole.parse() {
        Ok(moves) if fraction.chars().all(|digit| digit == '0') => Ok(moves),
        _ => Err(field.fault(
            "'horizon' is not a whole number of moves; leave it empty for a level that has none",
        )),
    }
}

fn with_horizon(mut entry: Entry, stated: Option<usize>) -> Result<Entry, Fault> {
    if let (Some(own), Some(stated)) = (entry.level.horizon, stated)
        && own != stated
    {
        let cause = format!(
            "the level's text has a horizon of {own}, but 'horizon' says {stated}; remove one of them"
        );
        return Err(Fault::new(entry.line, cause));
    }
    entry.level.horizon = entry.level.horizon.or(stated);
    Ok(entry)
}

impl Levels {
    /// The levels in `field`. A text with words in it, such as a prompt, may show examples first,
    /// so it gives only its last level, or what is wrong with that one.
    fn levels(&self, field: &Field) -> FoundLevels {
        let Some(text) = as_text(field) else {
            let items = field.node().and_then(JsonNode::items).into_iter().flatten();
            let items = items.map(Field::Json).filter(|item| as_text(item).is_some());
            return items.flat_map(|item| self.levels(&item)).collect();
        };
        let text = if text.contains('\n') { text } else { text.replace("\\n", "\n") };
        if text.trim().is_empty() {
            return Vec::new();
        }
        let rows: Vec<&str> = text.lines().flat_map(split_off_introduction).collect();
        // Titles are told from rows by their line numbers, so each line needs its own.
        let lines = rows.iter().zip(1..).map(|(row, number)| Line::tidied(number, row));
        let mut reader = self.plain(Lines::of_lines(lines));
        let mut found = Vec::new();
        while let Some(one) = reader.next_item() {
            found.push(one);
        }
        if rows.iter().any(|row| has_word(row))
            && found.iter().any(|one| is_drawn_level(one, &rows))
        {
            found.retain(|one| is_drawn_level(one, &rows));
            if let [_, .., Ok(last)] = &mut found[..] {
                if last.level.boxes.is_empty() {
                    return vec![Err(field.fault("the last level in this text has no box"))];
                }
                last.caveat.get_or_insert(
                    field.fault("the text has several levels, and the last is taken"),
                );
            }
            found.drain(..found.len() - 1);
        }
        for one in &mut found {
            match one {
                Ok(entry) => entry.line = field.line(),
                Err(fault) => fault.line = field.line(),
            }
        }
        found
    }
}

/// Whether `found` was drawn as a level. Words that explain the symbols, such as
/// `# wall, @ player`, may be read as a broken level too.
fn is_drawn_level(found: &Result<Entry, Fault>, rows: &[&str]) -> bool {
    let first = match found {
        Ok(Entry { level, .. }) if !level.boxes.is_empty() && level.height() > 1 => return true,
        Ok(Entry { line, .. }) | Err(Fault { line, .. }) => line - 1,
    };
    let is_row = |row: &&str| row.trim().len() > 2 && !has_word(row);
    let is_drawn = |index: usize| rows.get(index).is_some_and(is_row);
    let has_neighbour = is_drawn(first + 1) || is_drawn(first.wrapping_sub(1));
    is_drawn(first) && (has_neighbour || rows[first].contains("##"))
}

/// Whether `line` has a word such as "wall". Letters such as `bpb` may be squares.
fn has_word(line: &str) -> bool {
    let is_no_symbol = |c: char| c.is_lowercase() && !"bp".contains(c);
    words(line).any(|word| word.len() >= 3 && word.contains(is_no_symbol))
}

/// A first row may share its line with the words that lead up to it, as in `Solve this: #####`.
fn split_off_introduction(line: &str) -> Vec<&str> {
    let Some(colon) = line.rfind(':') else { return vec![line] };
    let (introduction, row) = line.split_at(colon + 1);
    if !row.contains("###") {
        return vec![line];
    }
    vec![introduction, row.strip_prefix(' ').unwrap_or(row)]
}

/// A string, a list of rows, or rows that are lists of squares, as a plain file would have it.
/// A list of whole levels is none of these.
fn as_text(field: &Field) -> Option<String> {
    if let Some(text) = field.text() {
        return if text.len() <= LONGEST_FIELD { Some(text.into_owned()) } else { None };
    }
    let rows = field.node().filter(|node| node.raw().len() <= LONGEST_FIELD)?.items()?;
    let rows: Vec<String> = rows.into_iter().map(as_row).collect::<Option<_>>()?;
    Some(rows.join("\n"))
}

/// `"#@$.#"`, or `["#", "@", "$", ".", "#"]`, as one row of text.
fn as_row(row: JsonNode) -> Option<String> {
    if let Some(squares) = row.items() {
        return squares.into_iter().map(|square| square.scalar()?.parse::<char>().ok()).collect();
    }
    let text = row.get::<String>()?.trim_end_matches('\n').to_owned();
    let is_several_rows = text.contains(['\n', '|']);
    if is_several_rows { None } else { Some(text) }
}
