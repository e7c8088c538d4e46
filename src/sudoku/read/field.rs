//! Reads one field of a data set's record as a grid or a pair.

use super::detect::{Detected, Syntax, detect};
use super::json::{fpuzzles, stated_rules};
use super::reader::Reader;
use super::reading::{Expect, Found, Grid, Map, Reading, is_square};
use super::text::{TextReader, classic_grid};
use crate::input::records::{Beside, Contents, Field, Holding, JsonNode};
use crate::input::{Fault, Line, Lines, PuzzleReader, Verdict, free_text};
use crate::sudoku::write::Form;
use crate::sudoku::{Digit, DigitSet};

/// A list that is longer than this, in bytes, is no single puzzle.
const LONGEST_LIST: usize = 8 << 20;

impl Contents for Expect {
    type Item = Reading;
    type Plain = Reader;

    const MIXES_FORMS: bool = true;

    fn are_answers(&self) -> bool {
        self.answers
    }

    fn plain(&self, lines: Lines) -> Reader {
        Reader::new(lines, *self)
    }

    fn opens_json(&self, lines: &mut Lines) -> bool {
        matches!(detect(lines, *self), Detected::Syntax(Syntax::Json))
    }

    fn is_notation(&self, members: &[(String, JsonNode)]) -> bool {
        fpuzzles::is_one(members)
    }

    fn holding(&self, field: &Field) -> Holding {
        if field
            .node()
            .and_then(JsonNode::members)
            .is_some_and(|members| self.is_notation(&members))
        {
            return Holding::Unfinished;
        }
        let mut found = everything(field, *self);
        if grids(&found).next().is_none() && self.grids == 1 {
            // A jigsaw's side may be prime.
            found = everything(field, Expect { map: self.map.or(Some(Map::Regions)), ..*self });
        }
        let is_mask = |grid: &Grid| {
            grid.digits.iter().all(|&digit| digit <= 1)
                && grid.digits.iter().filter(|&&digit| digit == 1).count() > grid.side
        };
        let count = |is_full: bool| {
            grids(&found).filter(|grid| grid.is_full() == is_full && !is_mask(grid)).count()
        };
        let is_list = field.text().is_none();
        match (count(false), count(true)) {
            (open, full) if is_list && open + full > 1 => Holding::Several,
            (_, 1..) if self.answers => Holding::Finished,
            (1, _) => Holding::Unfinished,
            (2.., _) | (_, 2..) => Holding::Several,
            (_, 1) => Holding::Finished,
            _ if self.answers
                && found.iter().any(Result::is_ok)
                && grids(&found).next().is_none() =>
            {
                Holding::Finished
            }
            _ if grids(&found).next().is_none() && is_like_cells(field) => Holding::Damaged,
            _ => Holding::Other,
        }
    }

    fn read(&self, field: &Field, beside: &Beside) -> Found {
        if field.is_empty() {
            let verdict = |status: String| {
                if status == "unsolvable" { Verdict::Impossible } else { Verdict::NoAnswer }
            };
            return Vec::from_iter(
                beside
                    .status()
                    .filter(|_| self.answers)
                    .map(|status| Ok(Reading::Verdict(field.line(), verdict(status)))),
            );
        }
        let mut found = everything(field, *self);
        if grids(&found).next().is_none() && beside.has("regions") {
            found = everything(field, Expect { map: Some(Map::Regions), ..*self });
        }
        if self.answers {
            let is_full = |reading: &Result<Reading, Fault>| matches!(reading, Ok(Reading::Grid(grid)) if grid.is_full());
            let last = found
                .iter()
                .rposition(is_full)
                .or(found.iter().rposition(Result::is_ok))
                .or(found.len().checked_sub(1));
            return Vec::from_iter(last.map(|last| found.swap_remove(last)));
        }
        // Words may stand around a puzzle, and so may a solved example.
        if found.len() > 1 && grids(&found).any(|grid| !grid.is_full()) {
            found.retain(|reading| matches!(reading, Ok(Reading::Grid(grid)) if !grid.is_full()));
            found.dedup_by(|a, b| matches!((a, b), (Ok(Reading::Grid(a)), Ok(Reading::Grid(b))) if a.digits == b.digits && a.rules == b.rules));
        } else if found.len() > 1 && grids(&found).next().is_some() && !is_like_cells(field) {
            found.retain(Result::is_ok);
        } else if found.is_empty() && is_like_cells(field) {
            found.push(Err(
                field.fault(format!("{} may be the puzzle, but is not a grid", beside.name()))
            ));
        }
        for reading in &mut found {
            if let Ok(Reading::Grid(grid)) = reading
                && let Err(fault) = stated_rules::add_all(beside, grid)
            {
                *reading = Err(fault);
            }
        }
        found
    }
}

fn grids(found: &Found) -> impl Iterator<Item = &Grid> {
    found
        .iter()
        .filter_map(|reading| if let Ok(Reading::Grid(grid)) = reading { Some(grid) } else { None })
}

/// Whether a field is mostly digits and blanks, or is rows of something.
fn is_like_cells(field: &Field) -> bool {
    let rows = field.node().and_then(JsonNode::items);
    let text = field.text().or(field.node().map(|node| node.raw().into())).unwrap_or_default();
    rows.is_some_and(|rows| rows.len() >= 4 && rows[0].is_array()) || is_mostly_cells(&text, 36)
}

pub(super) fn is_mostly_cells(text: &str, fewest: usize) -> bool {
    let cells = text.matches(|c: char| c.is_ascii_digit() || "._*?".contains(c)).count();
    cells >= fewest && cells > 2 * text.matches(char::is_alphabetic).count()
}

/// All that the field holds, in order.
fn everything(field: &Field, expect: Expect) -> Found {
    let line = field.line();
    if let Some(text) = field.text() {
        return match classic_grid(line, &text)
            .filter(|_| expect.grids == 1 && expect.boxes.is_none_or(|boxes| boxes.side() == 9))
        {
            Some(grid) => vec![Ok(Reading::Grid(grid))],
            None if expect.answers => in_text(line, free_text::answer_part(&text), expect),
            None => in_text(line, &text, expect),
        };
    }
    let Some(node) = field.node().filter(|node| node.raw().len() <= LONGEST_LIST) else {
        return Found::new();
    };
    match node.members() {
        Some(members) if fpuzzles::is_one(&members) => {
            vec![fpuzzles::read(node, &members).map(Reading::Grid)]
        }
        Some(_) => Found::new(),
        None => match as_text(node, expect) {
            Some(text) => in_text(line, &text, expect),
            None => Vec::from_iter(pencil_marks(node, expect).map(|grid| Ok(Reading::Grid(grid)))),
        },
    }
}

/// What the ordinary readers find in `text`, which stands on the line `line`.
pub(super) fn in_text(line: usize, text: &str, expect: Expect) -> Found {
    let read = |text: &str| -> Found {
        let mut lines = Lines::of_lines(Line::split(line, text));
        if matches!(
            detect(&mut lines, expect),
            Detected::Syntax(Syntax::Constraints | Syntax::KillerCode | Syntax::Link)
        ) {
            let mut reader = Reader::new(lines, expect);
            return std::iter::from_fn(|| reader.next_item()).collect();
        }
        let mut reader = TextReader::of_plain_text(lines, expect, false);
        let mut found: Found = std::iter::from_fn(|| reader.next_item()).collect();
        // Under --killer and --jigsaw the field may have both grids, or leave the map to another.
        if expect.map.is_some() && found.len() > 1 {
            let mut reader =
                TextReader::of_plain_text(Lines::of_lines(Line::split(line, text)), expect, true);
            found = reader
                .next_item()
                .filter(|both| both.is_ok() && reader.next_item().is_none())
                .map_or(found, |both| vec![both]);
        }
        for reading in &mut found {
            if let Ok(Reading::Grid(grid)) = reading {
                (grid.form, grid.title) = (Form::Line, None);
            }
        }
        found
    };
    if text.len() < 10 && Verdict::of_words(text).is_none() && !text.starts_with('.') {
        return Found::new();
    }
    let (found, apart) = (read(text), free_text::set_apart(text));
    let more =
        Some(&apart).filter(|apart| *apart != text).map(|apart| read(apart)).unwrap_or_default();
    if grids(&more).count() > grids(&found).count() { more } else { found }
}

/// An array of cells, of rows or of strings, as a plain file would have it.
fn as_text(node: JsonNode, expect: Expect) -> Option<String> {
    let items = node.items()?;
    if let Some(cells) = row(node) {
        return (items.len() >= 70 || is_square(items.len() / expect.grids)).then_some(cells);
    }
    let is_pair = expect.grids == 2 && items.len() == 2;
    let lines = |item: JsonNode| match item.items() {
        None => item.get::<String>(),
        Some(rows) => row(item).or_else(|| {
            Some(rows.into_iter().map(row).collect::<Option<Vec<String>>>()?.join("\n"))
                .filter(|_| is_pair)
        }),
    };
    Some(items.into_iter().map(lines).collect::<Option<Vec<String>>>()?.join("\n"))
}

fn row(node: JsonNode) -> Option<String> {
    let cell = |cell: JsonNode| match cell.scalar()?.trim() {
        "" => Some(".".into()),
        text if text.len() <= 3 || cell.get::<f64>().is_some() => Some(text.to_owned()),
        _ => None,
    };
    Some(node.items()?.into_iter().map(cell).collect::<Option<Vec<String>>>()?.join(" "))
}

/// Rows of lists of digits, as `--candidates` writes them. A list of whole grids has that form too.
fn pencil_marks(node: JsonNode, expect: Expect) -> Option<Grid> {
    let rows: Vec<Vec<Vec<Digit>>> = node.get()?;
    let side = rows.len() / expect.grids;
    let is_digit = |&digit: &Digit| (1..=side.min(DigitSet::LARGEST_DIGIT)).contains(&digit.into());
    let is_row = |row: &Vec<Vec<Digit>>| row.len() == side && row.iter().flatten().all(is_digit);
    let is_grids = rows.iter().flatten().all(|cell| cell.len() == side)
        && rows.iter().flatten().any(|cell| !cell.is_sorted());
    let fits = expect.allows(side)
        && rows.len() == side * expect.grids
        && rows.iter().all(is_row)
        && !is_grids;
    let cells: Vec<DigitSet> =
        fits.then(|| rows.into_iter().flatten().map(DigitSet::from_iter).collect())?;
    Some(Grid::of_pencil_marks(node.line(), side, &cells, Form::Line))
}
