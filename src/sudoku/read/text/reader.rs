//! Hands each puzzle to the reader of its form, and remembers what earlier puzzles were like.

use super::classify::Item;
use super::preamble::{Preamble, is_title};
use super::row::{Block, Row, Style};
use super::scanner::Scanner;
use super::table::Table;
use super::{Expect, Grid, Record, alphabet, classic_line, grid, one_line, ruled, wrapped};
use crate::input::{Fault, Lines, Records, excerpt};
use crate::sudoku::write::Form;
use crate::sudoku::{BoxSize, MAX_SIDE};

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

impl Records for Reader {
    type Record = Record;

    fn next_record(&mut self) -> Option<Result<Record, Fault>> {
        if self.has_given_up {
            return None;
        }
        if self.is_among_classic_lines()
            && let Some(grid) = classic_line::take(&mut self.scanner.lines)
        {
            return Some(Ok(Record::Grid(grid)));
        }
        let record = self.read_record();
        self.has_read_any = true;
        record
    }

    fn is_ready(&mut self) -> bool {
        let lines = &self.scanner.lines;
        !lines.can_wait() || (self.is_among_classic_lines() && classic_line::peek(lines).is_some())
    }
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

    fn is_among_classic_lines(&self) -> bool {
        let expect = self.scanner.expect;
        self.line_width == Some(classic_line::CELLS)
            && expect.grids == 1
            && !expect.answers
            && !self.scanner.has_looked_ahead()
    }

    fn read_record(&mut self) -> Option<Result<Record, Fault>> {
        let mut preamble = Preamble::default();
        let is_among_lines = self.line_width.is_some();
        let block = loop {
            let Some(item) = self.scanner.pop() else {
                return preamble.at_end(self.has_read_any).map(Err);
            };
            match item {
                Item::Gap | Item::Rule => {}
                Item::Fault(fault) => return Some(Err(fault)),
                Item::Verdict(line, verdict) => return Some(Ok(Record::Verdict(line, verdict))),
                Item::Text(line)
                    if is_among_lines && !is_title(&line.text, self.last_title.as_deref()) =>
                {
                    let cause = format!("'{}' is not a puzzle", excerpt(&line.text));
                    return Some(Err(Fault::new(line.number, cause)));
                }
                Item::Text(line) => preamble.title = Some(line),
                Item::Whole(row, boxes) => {
                    self.stated_boxes = boxes;
                    break self.read_line(row);
                }
                Item::Row(row)
                    if !is_among_lines && preamble.take_number(&row, &mut self.scanner) => {}
                Item::Row(row) if one_line::is_meant(&row, self.line_width, &mut self.scanner) => {
                    break self.read_line(row);
                }
                Item::Row(row) => match self.read_grid(row).transpose() {
                    Some(block) => break block,
                    None => continue,
                },
            }
        };
        Some(block.and_then(|block| self.finish(preamble, &block)))
    }

    fn read_line(&mut self, row: Row) -> Result<Block, Fault> {
        let block = one_line::gather(row, self.line_width, &mut self.scanner)?;
        self.line_width = Some(block.rows[0].width());
        Ok(block)
    }

    /// `None` if `first` turns out to be a rule with no grid under it.
    fn read_grid(&mut self, first: Row) -> Result<Option<Block>, Fault> {
        let form = if first.style == Style::Csv { Form::Csv } else { Form::Grid };
        let (line, scanner) = (first.line, &mut self.scanner);
        if first.is_filler()
            && (self.line_width.is_some()
                || scanner.next_row().is_none_or(one_line::is_long_and_packed))
        {
            return Ok(None);
        }
        self.line_width = None;
        scanner.put_back(Item::Row(first));
        if let Some(rows) = ruled::gather(scanner).transpose()? {
            let side = rows.len() / scanner.expect.grids;
            return grid::checked(scanner, Block { rows, side, form }).map(Some);
        }
        let table = Table::survey(scanner);
        if table.side > MAX_SIDE {
            self.has_given_up = true;
            let cause = format!("a row of {} cells passes the limit of {MAX_SIDE}", table.side);
            return Err(Fault::new(line, cause));
        }
        if std::mem::take(&mut self.may_wrap)
            && !table.has_index
            && let Some((rows, side)) = wrapped::gather(scanner, table.side)
        {
            self.may_wrap = true;
            return Ok(Some(Block { rows, side, form }));
        }
        let rows = Some(grid::gather(scanner, table)?).filter(|rows| !rows.is_empty());
        rows.map(|rows| grid::checked(scanner, Block { rows, side: table.side, form })).transpose()
    }

    fn finish(&mut self, preamble: Preamble, block: &Block) -> Result<Record, Fault> {
        let (first, side) = (&block.rows[0], block.side);
        let title = preamble.title.map(|line| line.text);
        self.last_title = title.clone().or(self.last_title.take());
        let (digits, symbols) = alphabet::digits(&block.rows, side, first.style == Style::Packed)?;
        if let [rows, columns] = preamble.numbers[..] {
            self.stated_boxes = BoxSize::new(rows, columns).ok();
        }
        let drawn = ruled::box_columns(first)
            .filter(|_| block.form != Form::Line)
            .and_then(|columns| BoxSize::new(side / columns.max(1), columns).ok());
        let from_file = [drawn, self.stated_boxes].into_iter().flatten().find(|b| b.side() == side);
        Ok(Record::Grid(Grid {
            line: first.line,
            // A line of column names is no title.
            title: title.filter(|title| !title.contains([',', ';', '\t'])),
            leading_numbers: preamble.numbers,
            side,
            boxes: self.scanner.expect.boxes.or(from_file),
            digits,
            rules: Vec::new(),
            symbols,
            form: block.form,
        }))
    }
}
