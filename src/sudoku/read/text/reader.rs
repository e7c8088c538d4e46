//! Hands each puzzle to the reader of its form, and remembers what earlier puzzles were like.

use super::prose::may_hide_a_puzzle;
use super::{
    GridTable, Item, Row, RowBlock, Scanner, Style, Waiting, alphabet, classic_line, grid,
    one_line, pencil_marks, ruled, two_grids, wrapped,
};
use crate::input::{Fault, Line, Lines, Remedy, excerpt, is_bare_sat};
use crate::sudoku::read::{Expect, Form, Found, Grid, Map, Reading, Syntax};
use crate::sudoku::{BoxSize, MAX_SIDE, MIN_SIDE};

const NO_PUZZLE: &str = "there is no puzzle here";

/// Reads the puzzles of plain text, one at a time.
pub struct TextReader {
    pub scanner: Scanner,
    /// The kind of map that follows each grid, in a file of jigsaws or killers.
    map: Option<Map>,
    /// The width of the last puzzle, if it was on one line. Among such puzzles, a line that is
    /// not understood gets a fault of its own, so that the answers stay in step with the lines.
    line_width: Option<usize>,
    last_title: Option<String>,
    /// What the file last said about boxes. It holds for the puzzles that follow.
    pub stated_boxes: Option<BoxSize>,
    /// Whether to try [`wrapped`]. Only the first grid, and one after a wrapped grid, is tried.
    may_wrap: bool,
    /// Text that no grid followed.
    pub trailing_text: Option<Line>,
    /// Set when a row is too wide for any grid. The rest of the file is then not read.
    has_given_up: bool,
}

/// A part of the file that is not plain text, such as JSON, and that begins on the next line.
pub struct NextSyntax {
    pub syntax: Syntax,
    /// The last line of words before it.
    pub title: Option<String>,
}

impl TextReader {
    pub fn new(lines: Lines, expect: Expect) -> Self {
        Self {
            scanner: Scanner::new(lines, expect),
            map: expect.map,
            line_width: None,
            last_title: None,
            stated_boxes: None,
            may_wrap: true,
            trailing_text: None,
            has_given_up: false,
        }
    }

    /// Everything in `text`, read as plain text only. `line` is where `text` stands in its file.
    /// No map is looked for after a grid, even if `expect` names one.
    pub fn all_in(line: usize, text: &str, expect: Expect) -> Found {
        Self::all_with_map(line, text, expect, None)
    }

    /// Like [`Self::all_in`], but each grid is followed by a map of the kind `map`, if there is one.
    pub fn all_with_map(line: usize, text: &str, expect: Expect, map: Option<Map>) -> Found {
        let lines = Lines::of_lines(Line::split(line, text));
        let mut reader = Self::new(lines, expect);
        reader.map = map;
        reader.scanner.is_all_plain = true;
        std::iter::from_fn(|| reader.next_item()).collect()
    }

    /// The next puzzle, verdict or fault. `None` at the end, and where another syntax begins.
    pub fn next_item(&mut self) -> Option<Result<Reading, Fault>> {
        if self.has_given_up {
            return None;
        }
        if let Some(map) = self.map {
            return match two_grids::read(self, map) {
                Ok(Some(grid)) => Some(Ok(Reading::Grid(grid))),
                Ok(None) => None,
                Err(fault) => Some(Err(fault)),
            };
        }
        if self.is_among_classic_lines()
            && let Some(grid) = classic_line::take(&mut self.scanner.lines)
        {
            return Some(Ok(Reading::Grid(grid)));
        }
        self.read_record()
    }

    /// Whether the next item is sure to come without waiting for another program to write.
    pub fn is_ready(&self) -> bool {
        let lines = &self.scanner.lines;
        !lines.can_wait() || (self.is_among_classic_lines() && classic_line::peek(lines).is_some())
    }

    /// The syntax that reading has stopped at, if any. The caller must read its lines.
    pub fn take_next_syntax(&mut self) -> Option<NextSyntax> {
        let syntax = self.scanner.next_syntax.take()?;
        if self.has_given_up {
            return None;
        }
        self.line_width = None;
        Some(NextSyntax { syntax, title: self.trailing_text.take().map(|line| line.text) })
    }

    /// The fault of a file that has ended with no puzzle.
    pub fn no_puzzle(&self) -> Fault {
        let Some(text) = &self.trailing_text else { return Fault::new(1, NO_PUZZLE) };
        if is_bare_sat(&text.text) {
            let cause = "this says that there is a solution, but has no grid; give the grid itself";
            return Fault::new(text.number, cause);
        }
        Fault::new(text.number, format!("{NO_PUZZLE}: {}", grid::not_a_row(text).cause))
    }

    /// Whether the short cut of [`classic_line`] may be tried on the next line.
    fn is_among_classic_lines(&self) -> bool {
        let is_plain = matches!(self.scanner.expect, Expect { grids: 1, answers: false, .. });
        is_plain && self.line_width == Some(classic_line::CELLS) && !self.scanner.has_looked_ahead()
    }

    /// The next puzzle, with its title and the numbers above it, or else the next verdict.
    fn read_record(&mut self) -> Option<Result<Reading, Fault>> {
        let mut preamble = Preamble::default();
        let mut notes = Vec::new();
        let is_among_lines = self.line_width.is_some();
        let block = loop {
            let Some(item) = self.scanner.pop() else {
                self.trailing_text = preamble.title.take();
                return preamble.dangling_number.map(Err);
            };
            let mut row = match item {
                Item::Gap | Item::Divider => continue,
                Item::Fault(fault) => return Some(Err(fault)),
                Item::Verdict(line, verdict) => return Some(Ok(Reading::Verdict(line, verdict))),
                Item::Text(line) if self.may_be_title(&line.text) => {
                    preamble.title = Some(line);
                    continue;
                }
                Item::Text(Line { number, text }) => {
                    let cause = "is not a puzzle in any form that satpuzzle reads";
                    return Some(Err(Fault::new(number, format!("'{}' {cause}", excerpt(&text)))));
                }
                Item::Row(row) => row,
            };
            if !is_among_lines && preamble.take(&row, &mut self.scanner) {
                continue;
            }
            if let Some(k) = one_line::take_leading_k(&mut row, self.scanner.expect) {
                let words = format!("the first number is taken for k = {k}, and not for a cell");
                notes.push(row.fault(words));
            }
            if let Some(fault) = grid::refuse_coordinates(&row, &mut self.scanner) {
                return Some(Err(fault));
            }
            if let Some(grid) = pencil_marks::gather(&row, &mut self.scanner) {
                return Some(grid.map(|grid| self.with_preamble(preamble, grid)));
            }
            if one_line::is_meant(&row, self.line_width, &mut self.scanner) {
                break self.read_line(row);
            }
            match self.read_grid(row) {
                Ok(Some(block)) => break Ok(block),
                Ok(None) => continue,
                Err(fault) => break Err(fault),
            }
        };
        let grid = block.and_then(|block| self.grid_of(&block));
        Some(grid.map(|grid| self.with_preamble(preamble, Grid { notes, ..grid })))
    }

    /// Reads a one-line puzzle, and remembers its width.
    fn read_line(&mut self, row: Row) -> Result<RowBlock, Fault> {
        let block = one_line::gather(row, self.line_width, &mut self.scanner)?;
        self.line_width = Some(block.rows[0].width());
        Ok(block)
    }

    /// Whether a line of words may be taken as a title. If not, it is reported as a bad puzzle.
    fn may_be_title(&self, text: &str) -> bool {
        let stands_for_a_puzzle =
            self.line_width.is_some() && !is_title(text, self.last_title.as_deref());
        !stands_for_a_puzzle && !may_hide_a_puzzle(text)
    }

    /// Reads a puzzle of several lines that starts with `first`.
    /// `None` if `first` turns out to be a divider with no grid under it.
    fn read_grid(&mut self, first: Row) -> Result<Option<RowBlock>, Fault> {
        let line = first.line;
        let form = first.grid_form();
        let scanner = &mut self.scanner;
        if first.is_filler() && (self.line_width.is_some() || !has_grid_below(scanner)) {
            return Ok(None);
        }
        self.line_width = None;
        scanner.put_back(Item::Row(first));
        if let Some(rows) = ruled::gather(scanner) {
            let rows = rows?;
            let side = rows.len() / scanner.expect.grids;
            return grid::checked(scanner, RowBlock { rows, side, form }).map(Some);
        }
        let table = GridTable::survey(scanner);
        if table.side > MAX_SIDE {
            self.has_given_up = true;
            let cause = format!("a row of {} cells passes the limit of {MAX_SIDE}", table.side);
            return Err(Fault::new(line, cause));
        }
        let may_wrap = self.may_wrap && !table.has_index;
        self.may_wrap = false;
        if may_wrap && let Some(block) = wrapped::gather(scanner, table.side, form) {
            self.may_wrap = true;
            return Ok(Some(block));
        }
        let is_narrow = (1..MIN_SIDE).contains(&table.side);
        if is_narrow && scanner.next_row().is_some_and(|row| !row.is_filler()) {
            return Err(grid::skip_narrow_rows(scanner, line));
        }
        let rows = grid::gather(scanner, table)?;
        if rows.is_empty() {
            return Ok(None);
        }
        grid::checked(scanner, RowBlock { rows, side: table.side, form }).map(Some)
    }

    /// Turns the marks of `block` into digits, and takes the size of the boxes from its bars.
    fn grid_of(&self, block: &RowBlock) -> Result<Grid, Fault> {
        let first = &block.rows[0];
        let side = block.side;
        let is_packed = first.style == Style::Packed;
        let (digits, symbols) = alphabet::digits(&block.rows, side, first.style)?;
        let is_like_pencil_marks = is_packed && digits.len() == pencil_marks::CHARACTERS;
        let is_stated = self.scanner.expect.boxes.is_some_and(|boxes| boxes.side() == side);
        if is_like_pencil_marks && !is_stated && matches!(digits.iter().max(), Some(1..=9)) {
            return Err(first.fault(
                "729 characters with no symbol above 9 are pencil marks, but here the nth of each nine \
                 is not always n or a blank",
            ).with(Remedy::StateBoxesOf27));
        }
        let mut boxes = None;
        if block.form != Form::Line
            && let Some(columns) = ruled::box_columns(first)
        {
            boxes = BoxSize::new(side / columns.max(1), columns).ok();
        }
        Ok(Grid { boxes, symbols, ..Grid::new(first.line, side, digits, block.form) })
    }

    /// Gives `grid` its title, its leading numbers and its boxes.
    fn with_preamble(&mut self, preamble: Preamble, grid: Grid) -> Reading {
        let title = preamble.title.map(|line| line.text);
        if title.is_some() {
            self.last_title = title.clone();
        }
        if let [rows, columns] = preamble.numbers[..] {
            self.stated_boxes = BoxSize::new(rows, columns).ok();
        }
        // A flag decides the boxes. Failing that the grid's bars do, and then the stated numbers.
        let fits = |boxes: &BoxSize| boxes.side() == grid.side;
        let from_file = grid.boxes.filter(fits).or(self.stated_boxes.filter(fits));
        let boxes = self.scanner.expect.boxes.or(from_file);
        // A line of column names is no title.
        let title = title.filter(|title| !title.contains([',', ';', '\t']));
        Reading::Grid(Grid { title, leading_numbers: preamble.numbers, boxes, ..grid })
    }
}

/// What may stand above a puzzle: a title, and up to two numbers.
#[derive(Default)]
struct Preamble {
    title: Option<Line>,
    numbers: Vec<usize>,
    /// The fault to report if the text ends with a number and no puzzle under it.
    dangling_number: Option<Fault>,
}

impl Preamble {
    /// Takes `row` if it belongs above a puzzle, and is not a short row of cells.
    fn take(&mut self, row: &Row, scanner: &mut Scanner) -> bool {
        if is_a_letter_above_a_grid(row, scanner) {
            self.title = Some(Line { number: row.line, text: row.text.trim().into() });
            return true;
        }
        if self.numbers.is_empty()
            && let Some(sizes) = two_sizes(row, scanner)
        {
            self.numbers.extend(sizes);
        } else if self.numbers.len() < 2
            && let Some(number) = leading_number(row, scanner)
        {
            self.numbers.push(number);
        } else {
            return false;
        }
        self.dangling_number = Some(row.fault("no puzzle follows this number"));
        true
    }
}

/// Whether a row comes next that may be the top of a grid.
fn has_grid_below(scanner: &mut Scanner) -> bool {
    scanner.next_row().is_some_and(|row| !one_line::is_long_and_packed(row))
}

/// Whether `row` is a title of one letter. Exercises are often named `a`, `b` and `c`.
fn is_a_letter_above_a_grid(row: &Row, scanner: &mut Scanner) -> bool {
    let is_a_letter = row.width() == 1 && row.text.contains(char::is_alphabetic);
    is_a_letter
        && scanner
            .next_row()
            .is_some_and(|next| next.width() > 1 || next.text.contains(char::is_numeric))
}

/// A header such as `9 9` for the grid or `3 3` for a box, if the next row fits it.
fn two_sizes(row: &Row, scanner: &mut Scanner) -> Option<[usize; 2]> {
    let [rows, columns] = row.words()[..] else { return None };
    let rows: usize = rows.parse().ok()?;
    let columns: usize = columns.parse().ok()?;
    if row.style != Style::Packed || row.has_bars() {
        return None;
    }
    let next = scanner.next_row()?;
    // `12 34` above `34 12` is the top of a grid.
    if next.words().len() == 2 && !next.has_bars() {
        return None;
    }
    let is_size_of_grid = rows == columns && is_row_or_grid_of(next, rows);
    let is_size_of_box = is_row_or_grid_of(next, rows.saturating_mul(columns));
    if is_size_of_grid || is_size_of_box { Some([rows, columns]) } else { None }
}

/// Whether `row` is as wide as one row of a grid of this side, or as all of it.
fn is_row_or_grid_of(row: &Row, side: usize) -> bool {
    side >= MIN_SIDE && (row.width() == side || row.width() == side.saturating_mul(side))
}

/// A size or a count on a line of its own: `9`, `12.`, `1000` or `9,,,,`.
fn leading_number(row: &Row, scanner: &mut Scanner) -> Option<usize> {
    let text = row.text.trim().trim_end_matches([',', ';', ' ']).trim_matches('"');
    if text.len() < MIN_SIDE && row.width() < MIN_SIDE {
        // Indented JSON has a number on every line.
        let next = scanner.rows_ahead(2, Waiting::Wait, |_| true);
        let is_a_list = next.len() == 2 && next.iter().all(|row| row.width() == 1);
        if is_a_list {
            return None;
        }
        return text.trim_end_matches(['.', ')', ':']).parse().ok();
    }
    if text.len() > 7 {
        return None;
    }
    let number = text.parse().ok()?;
    let height = row.width() * scanner.expect.grids;
    let next = scanner.next_row()?;
    let stands_apart = if row.style == Style::Packed {
        // `1000` is a row of a 4x4 grid, unless the next row is plainly of another kind.
        next.style != Style::Packed || next.width() >= text.len() + 2
    } else {
        // A spreadsheet pads the number's line with separators, like a row of empty cells.
        next.has_visible_blank() || scanner.count_rows(height + 1) == height
    };
    if stands_apart { Some(number) } else { None }
}

/// Among one-line puzzles, text is a title only if it is like the last one, or like "Grid 7".
fn is_title(text: &str, last_title: Option<&str>) -> bool {
    let (word, number) = text.trim_end_matches(':').split_once(' ').unwrap_or_default();
    let is_numbered = word.chars().all(char::is_alphabetic) && number.parse::<u64>().is_ok();
    let stem = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
    is_numbered || last_title.is_some_and(|last| stem(last) == stem(text))
}
