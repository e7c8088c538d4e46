//! Reads one field of a data set's record as a grid or a pair.
//!
//! [`crate::input::records`] knows CSV and JSON, but nothing of Sudoku. It asks through the trait
//! [`Contents`] what each field holds, picks one, and has that one read.

use super::detect::{Detected, Syntax, detect};
use super::json::{fpuzzles, stated_rules};
use super::reader::GridReader;
use super::text::{GridAttempts, TextReader, classic_grid};
use super::variant::by_label;
use super::{Expect, Fault, Form, Found, Grid, Lines, Map, Reading, grids, is_square, prompt};
use crate::input::Kind;
use crate::input::records::reply::{Reply, Said};
use crate::input::records::{Beside, Contents, Field, Holding, JsonNode, SAMPLE};
use crate::sudoku::{BLANK, Digit, DigitSet, MAX_SIDE, Shape, Symbols};

/// A list that is longer than this, in bytes, is no single puzzle.
const LONGEST_LIST: usize = 8 << 20;
/// Puzzles are looked for in lists that are nested at most this deep.
const DEEPEST_LIST: usize = 3;

impl Contents for Expect {
    type Item = Reading;
    type Plain = GridReader;

    const MIXES_FORMS: bool = true;

    fn plain(&self, lines: Lines) -> GridReader {
        GridReader::new(lines, *self)
    }

    fn kind(&self) -> Option<Kind> {
        match self.map {
            _ if self.answers => None,
            Some(Map::Regions) => Some(Kind::Jigsaw),
            Some(Map::Cages) => Some(Kind::Killer),
            None if self.grids == 2 => Some(Kind::Pair),
            None => Some(Kind::Sudoku),
        }
    }

    /// With no flag, a jigsaw's map is read as a grid of givens, and gives no fault.
    fn line_if_doubtful(&self, reading: &Reading) -> Option<usize> {
        let Reading::Grid(grid) = reading else { return None };
        let last_grid = grid.digits.rchunks(grid.side * grid.side).next()?;
        // A map may use 0 as one label. Any puzzle has more blanks, so a batch pays only for this count.
        let blanks = last_grid.iter().filter(|&&digit| digit == BLANK).count();
        if self.answers || blanks > grid.side {
            return None;
        }
        let is_a_map = Shape::usual(grid.side).are_regions(&by_label(last_grid.iter().map(Some)));
        if is_a_map { Some(grid.line) } else { None }
    }

    fn opens_json(&self, lines: &mut Lines) -> bool {
        matches!(detect(lines, *self), Detected::Syntax(Syntax::Json))
    }

    fn is_notation(&self, members: &[(String, JsonNode)]) -> bool {
        fpuzzles::is_one(members)
    }

    fn holding(&self, field: &Field) -> Holding {
        let as_a_reply = if self.answers { self.attempted(field) } else { Holding::Other };
        if matches!(as_a_reply, Holding::Finished | Holding::Several) {
            return as_a_reply;
        }
        let node = field.node();
        if node.and_then(JsonNode::members).is_some_and(|members| self.is_notation(&members)) {
            return Holding::Unfinished;
        }
        let list = node.filter(|node| node.is_array());
        let whole = list.and_then(|list| one_puzzle(list, *self));
        let is_list_of_puzzles = list.is_some() && whole.is_none();
        let found = match whole {
            Some(grid) => vec![Ok(Reading::Grid(grid))],
            None => self.with_any_side(field),
        };
        let puzzles: Vec<&Grid> = grids(&found).filter(|grid| !is_mask(grid)).collect();
        match puzzles[..] {
            // Two puzzles or more.
            [_, _, ..] => Holding::Several,
            [_] if is_list_of_puzzles => Holding::Several,
            [grid] if grid.is_full() => Holding::Finished,
            [_] => Holding::Unfinished,
            [] if self.answers => as_a_reply,
            // The field has grids, but all are masks.
            [] if grids(&found).next().is_some() => Holding::Other,
            [] if list.is_some_and(has_a_fourth_row) || has_cells(field) => Holding::Damaged,
            [] => Holding::Other,
        }
    }

    fn are_one_puzzle(&self, one: &Field, other: &Field) -> bool {
        let one = self.with_any_side(one);
        let other = self.with_any_side(other);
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
    /// The puzzles of `field`. If all are refused, they are read again as jigsaws, whose side may
    /// be prime.
    fn with_any_side(self, field: &Field) -> Found {
        let found = puzzles(field, self, 0);
        let is_refused = !found.is_empty() && found.iter().all(Result::is_err);
        let may_be_jigsaw = is_refused && self.grids == 1 && self.map.is_none();
        let as_jigsaw = Self { map: Some(Map::Regions), ..self };
        if may_be_jigsaw { puzzles(field, as_jigsaw, 0) } else { found }
    }

    /// What `field` holds as a reply to a puzzle of some common size.
    fn attempted(self, field: &Field) -> Holding {
        let reply = Reply::of(field, "");
        for side in [9, 4, 6, 16] {
            if let Said::Answer(digits) = self.said(&reply, side)
                && !digits.contains(&BLANK)
            {
                return Holding::Finished;
            }
        }
        match self.said(&reply, 9) {
            Said::SeveralReplies { .. } if !has_nested_lists(field) => Holding::Several,
            Said::Impossible(_) | Said::Damaged(_) if says_much(field) => Holding::Damaged,
            _ => Holding::Other,
        }
    }

    /// What `reply` says, if its puzzle has this side.
    fn said(self, reply: &Reply, side: usize) -> Said<Vec<Digit>> {
        let attempts =
            GridAttempts { side, grids: self.grids, symbols: Symbols::NUMBERS, givens: &[] };
        reply.read(&attempts, None)
    }
}

/// Whether `grid` is a mask: ones and zeros that only say which cells are given. It has more ones
/// than any puzzle can.
fn is_mask(grid: &Grid) -> bool {
    let ones = grid.digits.iter().filter(|&&digit| digit == 1).count();
    ones > grid.side && grid.digits.iter().all(|&digit| digit <= 1)
}

/// The smallest grid has four rows, so a list such as `[[1], [2], [3], [4]]` may be meant as one.
fn has_a_fourth_row(list: JsonNode) -> bool {
    let items = list.items().unwrap_or_default();
    items.get(3).is_some_and(|row| row.is_array())
}

/// Whether the field's text, or else its JSON, has enough cells to be meant as a puzzle.
fn has_cells(field: &Field) -> bool {
    match field.text() {
        Some(text) => prompt::has_cells(&text),
        None => field.node().is_some_and(|node| prompt::has_cells(node.raw())),
    }
}

fn has_nested_lists(field: &Field) -> bool {
    field.node().is_some_and(|node| node.raw().contains("[["))
}

/// Whether the field has more in it than a placeholder such as `None`.
fn says_much(field: &Field) -> bool {
    field.text().is_some_and(|text| text.len() > "None".len())
}

/// The puzzles of a field, in order. The items of a list are read one by one, and `depth` is the
/// number of lists around this field.
fn puzzles(field: &Field, expect: Expect, depth: usize) -> Found {
    let line = field.line();
    if let Some(text) = field.text() {
        if expect.grids == 1
            && expect.admits(9)
            && let Some(grid) = classic_grid(line, &text)
        {
            return vec![Ok(Reading::Grid(grid))];
        }
        return prompt::puzzles(line, &text, expect);
    }
    let Some(node) = field.node() else { return Found::new() };
    if let Some(members) = node.members() {
        if !fpuzzles::is_one(&members) {
            return Found::new();
        }
        return vec![fpuzzles::read(node, &members).map(Reading::Grid)];
    }
    if let Some(grid) = one_puzzle(node, expect) {
        return vec![Ok(Reading::Grid(grid))];
    }
    let Some(items) = node.items() else { return Found::new() };
    let may_go_deeper = depth < DEEPEST_LIST;
    if may_go_deeper {
        let sample = puzzles_of_each(&items[..items.len().min(SAMPLE)], expect, depth + 1);
        if grids(&sample).next().is_some() {
            return puzzles_of_each(&items, expect, depth + 1);
        }
    }
    // The list holds no grid. Reading it as the rows of one may give a fault that says why.
    if let Some(text) = as_text(&items, expect) {
        let found = TextReader::all_in(line, &text, expect);
        if let Some(fault) = found.into_iter().find_map(Result::err) {
            return vec![Err(fault)];
        }
    }
    if may_go_deeper && items.len() > 1 {
        let cause = "this list is not the rows of a grid, nor a list of grids";
        return vec![Err(Fault::new(line, cause))];
    }
    Found::new()
}

fn puzzles_of_each(items: &[JsonNode], expect: Expect, depth: usize) -> Found {
    items.iter().flat_map(|&item| puzzles(&Field::Json(item), expect, depth)).collect()
}

/// The one puzzle that a list makes, if its items are cells, or rows, or a pair's two grids.
fn one_puzzle(node: JsonNode, expect: Expect) -> Option<Grid> {
    if node.raw().len() > LONGEST_LIST {
        return None;
    }
    let items = node.items()?;
    let Some(text) = as_text(&items, expect) else { return pencil_marks(node, expect) };
    let count = items.len();
    let mut found = TextReader::all_in(node.line(), &text, expect);
    // The rows may be those of a grid and then of its map.
    if found.len() != 1 && expect.map.is_some() && count > 2 {
        found = TextReader::all_with_map(node.line(), &text, expect, expect.map);
    }
    if found.len() != 1 {
        return None;
    }
    let Ok(Reading::Grid(grid)) = found.remove(0) else { return None };
    // Values that are not rows are never joined, even if they add up to a grid.
    let is_rows = grid.form != Form::Line && count >= grid.side;
    let is_cells = !text.contains('\n') && count > 1;
    let is_pair = expect.grids == 2 && count == 2;
    if !(is_rows || is_cells || is_pair) {
        return None;
    }
    Some(Grid { form: Form::Line, title: None, ..grid })
}

/// An array of cells or of rows, as a plain file would have it.
fn as_text(items: &[JsonNode], expect: Expect) -> Option<String> {
    if let Some(cells) = row(items) {
        // A list of 80 numbers is a damaged grid, and one of 7 is something else.
        let may_be_a_grid = items.len() >= 70 || is_square(items.len() / expect.grids);
        return if may_be_a_grid { Some(cells) } else { None };
    }
    if items.len() > 4 * MAX_SIDE {
        return None;
    }
    let is_pair = expect.grids == 2 && items.len() == 2;
    let mut lines = Vec::new();
    for &item in items {
        let text = if is_pair { grid_as_text(item)? } else { row_as_text(item)? };
        lines.push(text);
    }
    Some(lines.join("\n"))
}

/// One row: `[1, 0, 0, 4]`, or a string such as `"1..4"` that holds no more than a row.
fn row_as_text(item: JsonNode) -> Option<String> {
    if let Some(cells) = item.items() {
        return row(&cells);
    }
    let text: String = item.get()?;
    let is_row = !text.trim().contains('\n') && text.matches('[').count() <= 1;
    if is_row { Some(text) } else { None }
}

/// One grid of a pair: a string, a list of cells, or a list of rows.
fn grid_as_text(grid: JsonNode) -> Option<String> {
    let Some(items) = grid.items() else { return grid.get() };
    if let Some(cells) = row(&items) {
        return Some(cells);
    }
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match item.items() {
            Some(cells) => lines.push(row(&cells)?),
            None => lines.push(item.get()?),
        }
    }
    Some(lines.join("\n"))
}

/// `1 . . 4` for `[1, "", "", 4]`. `None` if some value can be no cell.
fn row(cells: &[JsonNode]) -> Option<String> {
    let mut row = String::new();
    for cell in cells {
        let value = cell.scalar()?;
        let text = value.trim();
        if text.len() > 3 && cell.get::<f64>().is_none() {
            return None;
        }
        if !row.is_empty() {
            row.push(' ');
        }
        row.push_str(if text.is_empty() { "." } else { text });
    }
    Some(row)
}

/// Reads rows in which each cell is a list of digits, as `--candidates` writes them. A list of whole
/// grids is nested in the same way, and gives `None`.
fn pencil_marks(node: JsonNode, expect: Expect) -> Option<Grid> {
    let rows: Vec<Vec<Vec<Digit>>> = node.get()?;
    let side = rows.len() / expect.grids;
    let is_square = rows.len() == side * expect.grids && rows.iter().all(|row| row.len() == side);
    if !is_square || !expect.allows(side) {
        return None;
    }
    let lists: Vec<Vec<Digit>> = rows.into_iter().flatten().collect();
    let allowed = 1..=side.min(DigitSet::LARGEST_DIGIT);
    let are_digits = lists.iter().flatten().all(|&digit| allowed.contains(&usize::from(digit)));
    // `[2, 1, 4, 3]` is a row of a grid, because pencil marks would be sorted.
    let are_rows =
        lists.iter().all(|list| list.len() == side) && lists.iter().any(|list| !list.is_sorted());
    if !are_digits || are_rows {
        return None;
    }
    let cells: Vec<DigitSet> = lists.into_iter().map(DigitSet::from_iter).collect();
    Some(Grid::of_pencil_marks(node.line(), side, &cells, Form::Line))
}
