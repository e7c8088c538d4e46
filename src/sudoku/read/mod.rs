//! Reads grids and pairs in the forms that people have them in, one puzzle at a time.
//!
//! Each line is first judged alone ([`classify`]). The [`scanner`] lets the readers of each form
//! look ahead, but no further than the puzzle's own end when the input is a pipe. The alphabet
//! is settled last, from all of a puzzle's cells.

mod alphabet;
mod classify;
mod column;
mod grid;
mod json;
mod mark;
mod one_line;
mod row;
mod ruled;
mod scanner;
mod table;
#[cfg(test)]
mod tests;
mod wrapped;

use classify::Item;
use row::{Row, Style};
use scanner::{Patience, Scanner};
use table::Table;

use super::write::Form;
use super::{BoxSize, Digit, MAX_SIDE, MIN_SIDE, Symbols};
use crate::input::{Fault, Line, Lines, Records, Verdict, excerpt};

/// What the command line says about the puzzles to come.
#[derive(Clone, Copy, Debug)]
pub struct Expect {
    /// 1 for Sudoku, 2 for pairs.
    pub grids: usize,
    pub boxes: Option<BoxSize>,
    /// Where a line has a puzzle and its solution, take the solution.
    pub answers: bool,
}

impl Expect {
    /// The flag that fixed the size, as the user typed it.
    fn flag(self) -> Option<String> {
        let pair = self.grids == 2;
        self.boxes.map(|b| if pair { format!("--k {}", b.rows) } else { format!("--box {b}") })
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Record {
    Grid(Grid),
    /// A line such as "No solution" in place of an answer, and its number.
    Verdict(usize, Verdict),
}

/// A grid, or a pair, as a file had it.
#[derive(Debug, PartialEq, Eq)]
pub struct Grid {
    pub line: usize,
    pub title: Option<String>,
    /// The numbers that stood alone on the lines above.
    pub leading_numbers: Vec<usize>,
    pub side: usize,
    /// The boxes, if the command line or the file says what they are.
    pub boxes: Option<BoxSize>,
    pub digits: Vec<Digit>,
    pub symbols: Symbols,
    pub form: Form,
}

pub struct Reader {
    scanner: Scanner,
    /// The width of the last puzzle, if it was on one line. Then every line is owed an answer.
    line_width: Option<usize>,
    last_title: Option<String>,
    /// What the file last said about boxes. It holds for the puzzles that follow.
    stated_boxes: Option<BoxSize>,
    /// Only the first puzzle, and those after a wrapped one, are tried for wrapping.
    may_wrap: bool,
    has_read_any: bool,
    has_given_up: bool,
}

/// What stood above a puzzle.
#[derive(Default)]
struct Preamble {
    title: Option<Line>,
    numbers: Vec<(usize, usize)>,
}

impl Records for Reader {
    type Record = Record;

    fn next_record(&mut self) -> Option<Result<Record, Fault>> {
        if self.has_given_up {
            return None;
        }
        let record = self.plain_classic_line().map(Ok).or_else(|| self.read_record());
        self.has_read_any = true;
        record
    }

    fn is_ready(&mut self) -> bool {
        let lines = &self.scanner.lines;
        let is_next_line_whole = || lines.buffered().is_some_and(is_plain_classic);
        !lines.can_wait() || (self.takes_plain_classic() && is_next_line_whole())
    }
}

/// 81 digits and dots, perhaps followed by a remark or by the solution.
fn is_plain_classic(line: &[u8]) -> bool {
    let Some((cells, rest)) = line.split_at_checked(81) else { return false };
    let count = |test: fn(u8) -> bool| cells.iter().fold(0, |n: u8, &b| n + u8::from(test(b)));
    let symbols = count(|b| matches!(b, b'1'..=b'9'));
    symbols + count(|b| b == b'.' || b == b'0') == 81
        && rest.first().is_none_or(|b| b" \t,;".contains(b) && symbols < 81 && rest.len() < 160)
}

impl Reader {
    pub fn new(lines: Lines, expect: Expect) -> Self {
        Self {
            scanner: Scanner::new(lines, expect),
            line_width: None,
            last_title: None,
            stated_boxes: None,
            may_wrap: true,
            has_read_any: false,
            has_given_up: false,
        }
    }

    fn takes_plain_classic(&self) -> bool {
        let expect = self.scanner.expect;
        self.line_width == Some(81)
            && expect.grids == 1
            && !expect.answers
            && !self.scanner.has_looked_ahead()
    }

    /// The short cut for million-line files. It gives what the general path would.
    fn plain_classic_line(&mut self) -> Option<Record> {
        let line = self.scanner.lines.buffered().filter(|_| self.takes_plain_classic());
        let bytes = line.filter(|line| is_plain_classic(line))?;
        let digits = bytes[..81].iter().map(|byte| byte.saturating_sub(b'0').into()).collect();
        Some(Record::Grid(Grid {
            line: self.scanner.lines.skip_buffered(bytes.len()),
            title: None,
            leading_numbers: Vec::new(),
            side: 9,
            boxes: None,
            digits,
            symbols: Symbols::NUMBERS,
            form: Form::Line,
        }))
    }

    fn read_record(&mut self) -> Option<Result<Record, Fault>> {
        let mut preamble = Preamble::default();
        let rows = loop {
            let Some(item) = self.scanner.pop() else { return self.at_end(preamble).map(Err) };
            match item {
                Item::Gap | Item::Rule => {}
                Item::Fault(fault) => return Some(Err(fault)),
                Item::Verdict(line, verdict) => return Some(Ok(Record::Verdict(line, verdict))),
                Item::Text(line) if self.line_width.is_some() && !self.is_title(&line.text) => {
                    let cause = format!("'{}' is not a puzzle", excerpt(&line.text));
                    return Some(Err(Fault::new(line.number, cause)));
                }
                Item::Text(line) => preamble.title = Some(line),
                Item::Whole(row, boxes) => {
                    self.stated_boxes = boxes;
                    break self.read_line(row);
                }
                Item::Row(row) => {
                    if preamble.numbers.len() < 2
                        && let Some(number) = self.leading_number(&row)
                    {
                        preamble.numbers.push((row.line, number));
                    } else if self.is_one_line(&row) {
                        break self.read_line(row);
                    } else if let Some(rows) = self.read_grid(row).transpose() {
                        break rows;
                    }
                }
            }
        };
        Some(rows.and_then(|(rows, side, form)| self.finish(preamble, &rows, side, form)))
    }

    fn at_end(&self, preamble: Preamble) -> Option<Fault> {
        match (preamble.numbers.first(), preamble.title) {
            (Some(&(line, _)), _) => Some(Fault::new(line, "no puzzle follows this number")),
            _ if self.has_read_any => None,
            (None, Some(Line { number, text })) => Some(Fault::new(
                number,
                format!("there is no puzzle here: '{}' is not a row of cells", excerpt(&text)),
            )),
            (None, None) => Some(Fault::new(1, "there is no puzzle here")),
        }
    }

    /// Among one-line puzzles, text is a title only if it is like the last one, or like "Grid 7".
    fn is_title(&self, text: &str) -> bool {
        let stem = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
        let is_numbered =
            text.trim_end_matches(':').split_once(' ').is_some_and(|(word, number)| {
                word.chars().all(char::is_alphabetic) && number.parse::<u64>().is_ok()
            });
        is_numbered || self.last_title.as_deref().is_some_and(|last| stem(last) == stem(text))
    }

    /// The number that `row` holds, if it is a size or a count and not a short packed row.
    fn leading_number(&mut self, row: &Row) -> Option<usize> {
        let text = row.text.trim().trim_end_matches([',', ';', ' ']).trim_matches('"');
        let number = text.parse().ok().filter(|_| text.len() <= 7 && self.line_width.is_none())?;
        if text.len() < MIN_SIDE && row.width() < MIN_SIDE {
            return Some(number);
        }
        let height = row.width() * self.scanner.expect.grids;
        let next = self.scanner.rows_ahead(1, Patience::Wait, |_| true).pop()?;
        let stands_apart = if row.style == Style::Packed {
            next.style != Style::Packed || next.width() >= text.len() + 2
        } else {
            // A spreadsheet pads the number's line with separators, like a row of empty cells.
            next.has_visible_blank() || self.scanner.count_rows(height + 1) == height
        };
        stands_apart.then_some(number)
    }

    fn is_one_line(&mut self, row: &Row) -> bool {
        let Some(width) = self.line_width else {
            return one_line::is_whole(row, &mut self.scanner);
        };
        if row.width() == width || one_line::is_whole(row, &mut self.scanner) {
            return !row.is_filler();
        }
        // It is a damaged line, unless a whole grid starts here.
        let height = row.width().min(MAX_SIDE) * self.scanner.expect.grids;
        let next = self.scanner.rows_ahead(height.saturating_sub(1), Patience::NoWait, |_| true);
        let alike = next.iter().take_while(|next| next.width() == row.width()).count();
        !row.is_filler() && (row.width() < MIN_SIDE || alike + 1 < height)
    }

    fn read_line(&mut self, row: Row) -> Result<(Vec<Row>, usize, Form), Fault> {
        let (expect, width) = (self.scanner.expect, row.width());
        let mut rows = vec![row];
        if expect.grids == 2 && one_line::side_of(width, 1).is_some() {
            // A line for each grid of the pair.
            rows.extend(self.scanner.pop_row());
        }
        let cells: usize = rows.iter().map(Row::width).sum();
        let side = one_line::side_of(cells, expect.grids);
        let side = side.filter(|&side| expect.boxes.is_none_or(|boxes| boxes.side() == side));
        let Some(side) = side else {
            let needed = match (expect.flag().zip(expect.boxes), self.line_width) {
                (Some((flag, boxes)), _) => {
                    format!("{flag} needs {}", boxes.side().pow(2) * expect.grids)
                }
                (None, Some(width)) if width != cells => format!("the puzzles above have {width}"),
                _ if cells > MAX_SIDE.pow(2) * expect.grids => {
                    format!("the limit is a side of {MAX_SIDE}")
                }
                _ if expect.grids == 2 => "a pair on one line has 32, 162, 512, ...".into(),
                _ => "a puzzle on one line has 16, 36, 81, 256, ...".into(),
            };
            return Err(rows[0].fault(format!("this line has {cells} cells, but {needed}")));
        };
        self.line_width = Some(width);
        Ok((rows, side, Form::Line))
    }

    /// `None` if `first` turns out to be a rule with no grid under it.
    fn read_grid(&mut self, first: Row) -> Result<Option<(Vec<Row>, usize, Form)>, Fault> {
        let form = if first.style == Style::Csv { Form::Csv } else { Form::Grid };
        let (line, is_filler) = (first.line, first.is_filler());
        let next = self.scanner.rows_ahead(usize::from(is_filler), Patience::Wait, |_| true);
        let is_above_a_line = next.first().is_some_and(|row| one_line::is_long_and_packed(row));
        if is_filler && (self.line_width.is_some() || next.is_empty() || is_above_a_line) {
            return Ok(None);
        }
        self.line_width = None;
        self.scanner.put_back(Item::Row(first));
        if let Some(rows) = ruled::gather(&mut self.scanner).transpose()? {
            let side = rows.len() / self.scanner.expect.grids;
            return self.checked(rows, side, form).map(Some);
        }
        let table = Table::survey(&mut self.scanner);
        if table.side > MAX_SIDE {
            self.has_given_up = true;
            let cause = format!("a row of {} cells passes the limit of {MAX_SIDE}", table.side);
            return Err(Fault::new(line, cause));
        }
        if std::mem::take(&mut self.may_wrap)
            && !table.has_index
            && let Some((rows, side)) = wrapped::gather(&mut self.scanner, table.side)
        {
            self.may_wrap = true;
            return Ok(Some((rows, side, form)));
        }
        let rows = grid::gather(&mut self.scanner, table)?;
        if rows.is_empty() { Ok(None) } else { self.checked(rows, table.side, form).map(Some) }
    }

    fn checked(
        &self,
        rows: Vec<Row>,
        side: usize,
        form: Form,
    ) -> Result<(Vec<Row>, usize, Form), Fault> {
        let expect = self.scanner.expect;
        grid::check_widths(&self.scanner, &rows, expect.boxes.map_or(side, BoxSize::side))?;
        if BoxSize::usual(side).is_none() || rows.len() != side * expect.grids {
            let sides = format!("a side is a product such as 4, 6 or 9, up to {MAX_SIDE}");
            return Err(rows[0].fault(format!("a grid of side {side} has no boxes: {sides}")));
        }
        Ok((rows, side, form))
    }

    fn finish(
        &mut self,
        preamble: Preamble,
        rows: &[Row],
        side: usize,
        form: Form,
    ) -> Result<Record, Fault> {
        let title = preamble.title.map(|line| line.text);
        self.last_title = title.clone().or(self.last_title.take());
        let (digits, symbols) = alphabet::digits(rows, side, rows[0].style == Style::Packed)?;
        let leading_numbers: Vec<usize> = preamble.numbers.iter().map(|entry| entry.1).collect();
        if let [rows, columns] = leading_numbers[..] {
            self.stated_boxes = BoxSize::new(rows, columns).ok();
        }
        let drawn = ruled::box_columns(&rows[0])
            .filter(|_| form != Form::Line)
            .and_then(|columns| BoxSize::new(side / columns.max(1), columns).ok());
        let from_file =
            [drawn, self.stated_boxes].into_iter().flatten().find(|boxes| boxes.side() == side);
        Ok(Record::Grid(Grid {
            line: rows[0].line,
            // A line of column names is no title.
            title: title.filter(|title| !title.contains([',', ';', '\t'])),
            leading_numbers,
            side,
            boxes: self.scanner.expect.boxes.or(from_file),
            digits,
            symbols,
            form,
        }))
    }
}
