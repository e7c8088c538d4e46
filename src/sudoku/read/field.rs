//! Reads one field of a data set's record as a grid or a pair.

use super::detect::{Detected, Syntax, detect};
use super::json::{fpuzzles, stated_rules};
use super::reader::GridReader;
use super::text::{GridAttempts, TextReader, classic_grid};
use super::{Expect, Fault, Form, Found, Grid, Lines, Map, Reading, grids, is_square, prompt};
use crate::input::records::reply::{Reply, Said};
use crate::input::records::{Beside, Contents, Field, Holding, JsonNode, SAMPLE};
use crate::sudoku::{BLANK, Digit, DigitSet, MAX_SIDE, Symbols};

/// A list that is longer than this, in bytes, is no single puzzle.
const LONGEST_LIST: usize = 8 << 20;
const DEEPEST_LIST: usize = 3;

impl Contents for Expect {
    type Item = Reading;
    type Plain = GridReader;

    const MIXES_FORMS: bool = true;

    fn plain(&self, lines: Lines) -> GridReader {
        GridReader::new(lines, *self)
    }

    fn opens_json(&self, lines: &mut Lines) -> bool {
        matches!(detect(lines, *self), Detected::Syntax(Syntax::Json))
    }

    fn is_notation(&self, members: &[(String, JsonNode)]) -> bool {
        fpuzzles::is_one(members)
    }

    fn holding(&self, field: &Field) -> Holding {
        let (text, node) = (field.text(), field.node());
        let said = self.answers.then(|| self.attempted(field));
        if let Some(said @ (Holding::Finished | Holding::Several)) = said {
            return said;
        }
        if node.and_then(JsonNode::members).is_some_and(|members| self.is_notation(&members)) {
            return Holding::Unfinished;
        }
        let list = node.filter(|node| node.is_array());
        let whole = list.and_then(|list| one_puzzle(list, *self)).map(Reading::Grid);
        let is_of_puzzles = list.is_some() && whole.is_none();
        let found = whole.map_or_else(|| self.with_any_side(field), |grid| vec![Ok(grid)]);
        let ones = |grid: &Grid| grid.digits.iter().filter(|&&digit| digit == 1).count();
        let is_mask = |grid: &Grid| grid.digits.iter().all(|&d| d <= 1) && ones(grid) > grid.side;
        let items = || list.and_then(JsonNode::items).unwrap_or_default();
        let text = text.or(node.map(|node| node.raw().into())).unwrap_or_default();
        match Vec::from_iter(grids(&found).filter(|grid| !is_mask(grid)))[..] {
            [_, _, ..] => Holding::Several,
            [_] if is_of_puzzles => Holding::Several,
            [grid] if grid.is_full() => Holding::Finished,
            [_] => Holding::Unfinished,
            [] if self.answers || grids(&found).next().is_some() => said.unwrap_or(Holding::Other),
            [] if items().get(3).is_some_and(|row| row.is_array()) => Holding::Damaged,
            [] if prompt::has_cells(&text) => Holding::Damaged,
            [] => Holding::Other,
        }
    }

    fn are_one_puzzle(&self, one: &Field, other: &Field) -> bool {
        let (one, other) = (self.with_any_side(one), self.with_any_side(other));
        grids(&other).all(|other| grids(&one).any(|one| other.extends(one) || one.extends(other)))
    }

    fn read(&self, field: &Field, beside: &Beside) -> Found {
        let mut found = puzzles(field, *self, 0);
        if grids(&found).next().is_none() && beside.get("regions").is_some() {
            found = self.with_any_side(field);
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

    fn of_reply(&self) -> Option<fn(Reply) -> Reading> {
        self.answers.then_some(Reading::Reply)
    }
}

impl Expect {
    /// A jigsaw's side may be prime.
    fn with_any_side(self, field: &Field) -> Found {
        let found = puzzles(field, self, 0);
        let is_refused = !found.is_empty() && found.iter().all(Result::is_err);
        let may_be_jigsaw = is_refused && self.grids == 1 && self.map.is_none();
        let as_jigsaw = Self { map: Some(Map::Regions), ..self };
        if may_be_jigsaw { puzzles(field, as_jigsaw, 0) } else { found }
    }

    /// What `field` holds as a reply to a puzzle of some common size.
    fn attempted(self, field: &Field) -> Holding {
        let (reply, grids, symbols) = (Reply::of(field, ""), self.grids, Symbols::NUMBERS);
        let said = |side| reply.read(&GridAttempts { side, grids, symbols, givens: &[] }, None);
        let is_full = |side| matches!(said(side), Said::Answer(digits) if !digits.contains(&BLANK));
        let has_rows = || field.node().is_some_and(|node| node.raw().contains("[["));
        let says_much = || field.text().is_some_and(|text| text.len() > "None".len());
        match said(9) {
            _ if [9, 4, 6, 16].into_iter().any(is_full) => Holding::Finished,
            Said::Refused(_) if !has_rows() => Holding::Several,
            Said::Impossible(_) | Said::Damaged(_) if says_much() => Holding::Damaged,
            _ => Holding::Other,
        }
    }
}

/// The puzzles of a field, in order. The items of a list are read one by one.
fn puzzles(field: &Field, expect: Expect, depth: usize) -> Found {
    let line = field.line();
    if let Some(text) = field.text() {
        let grid = classic_grid(line, &text).filter(|_| expect.grids == 1 && expect.admits(9));
        let classic = grid.map(|grid| vec![Ok(Reading::Grid(grid))]);
        return classic.unwrap_or_else(|| prompt::puzzles(line, &text, expect));
    }
    let Some(node) = field.node() else { return Found::new() };
    if let Some(members) = node.members() {
        let grid = fpuzzles::is_one(&members).then(|| fpuzzles::read(node, &members));
        return Vec::from_iter(grid.map(|grid| grid.map(Reading::Grid)));
    }
    if let Some(grid) = one_puzzle(node, expect) {
        return vec![Ok(Reading::Grid(grid))];
    }
    let items = node.items().filter(|_| depth < DEEPEST_LIST).unwrap_or_default();
    let own = |item: JsonNode| puzzles(&Field::Json(item), expect, depth + 1);
    let found = Found::from_iter(items.iter().take(SAMPLE).copied().flat_map(own));
    if grids(&found).next().is_some() {
        return items.into_iter().flat_map(own).collect();
    }
    let text = node.items().and_then(|rows| as_text(&rows, expect));
    let as_rows = text.map(|text| TextReader::all_in(line, &text, expect, false));
    let fault = as_rows.into_iter().flatten().find_map(Result::err);
    let joined = || Fault::new(line, "this list is not the rows of a grid, nor a list of grids");
    Vec::from_iter(fault.or_else(|| (items.len() > 1).then(joined)).map(Err))
}

/// The puzzle, if a list is its cells or its rows, or a pair's two grids.
fn one_puzzle(node: JsonNode, expect: Expect) -> Option<Grid> {
    let items = (node.raw().len() <= LONGEST_LIST).then(|| node.items())??;
    let Some(text) = as_text(&items, expect) else { return pencil_marks(node, expect) };
    let count = items.len();
    let read = |with_maps| TextReader::all_in(node.line(), &text, expect, with_maps);
    let lone = |found: Found| <[_; 1]>::try_from(found).ok();
    let found = lone(read(false)).or_else(|| lone(read(expect.map.is_some() && count > 2)))?;
    let [Ok(Reading::Grid(grid))] = found else { return None };
    // Values that are not rows are never joined, even if they add up to a grid.
    let is_rows = grid.form != Form::Line && count >= grid.side;
    (is_rows || !text.contains('\n') && count > 1 || (expect.grids == 2 && count == 2))
        .then_some(Grid { form: Form::Line, title: None, ..grid })
}

/// An array of cells or of rows, as a plain file would have it.
fn as_text(items: &[JsonNode], expect: Expect) -> Option<String> {
    if let Some(cells) = row(items) {
        return (items.len() >= 70 || is_square(items.len() / expect.grids)).then_some(cells);
    }
    let is_pair = expect.grids == 2 && items.len() == 2;
    let is_row = |text: &String| !text.trim().contains('\n') && text.matches('[').count() <= 1;
    let lines = |item: &JsonNode| match item.items() {
        None => item.get::<String>().filter(|text| is_pair || is_row(text)),
        Some(rows) if is_pair && row(&rows).is_none() => {
            let line = |line: JsonNode| line.items().map_or_else(|| line.get(), |it| row(&it));
            Some(rows.into_iter().map(line).collect::<Option<Vec<String>>>()?.join("\n"))
        }
        Some(cells) => row(&cells),
    };
    let rows = Some(items).filter(|items| items.len() <= 4 * MAX_SIDE)?;
    Some(rows.iter().map(lines).collect::<Option<Vec<String>>>()?.join("\n"))
}

fn row(cells: &[JsonNode]) -> Option<String> {
    cells.iter().try_fold(String::new(), |row, cell| {
        let space = if row.is_empty() { "" } else { " " };
        match cell.scalar()?.trim() {
            "" => Some(row + space + "."),
            text if text.len() <= 3 || cell.get::<f64>().is_some() => Some(row + space + text),
            _ => None,
        }
    })
}

/// Rows of lists of digits, as `--candidates` writes them. A list of whole grids has that form too.
fn pencil_marks(node: JsonNode, expect: Expect) -> Option<Grid> {
    let rows: Vec<Vec<Vec<Digit>>> = node.get()?;
    let side = rows.len() / expect.grids;
    let is_digit = |&digit: &Digit| (1..=side.min(DigitSet::LARGEST_DIGIT)).contains(&digit.into());
    let is_row = |row: &Vec<Vec<Digit>>| row.len() == side && row.iter().flatten().all(is_digit);
    let is_grids = rows.iter().flatten().all(|cell| cell.len() == side)
        && rows.iter().flatten().any(|cell| !cell.is_sorted());
    let is_square = rows.len() == side * expect.grids && rows.iter().all(is_row);
    let rows = (expect.allows(side) && is_square && !is_grids).then_some(rows)?;
    let cells = Vec::from_iter(rows.into_iter().flatten().map(DigitSet::from_iter));
    Some(Grid::of_pencil_marks(node.line(), side, &cells, Form::Line))
}
