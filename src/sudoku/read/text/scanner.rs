//! Classified lines, with as much look-ahead as a decision needs and no more.

use std::collections::VecDeque;

use super::classify::classify;
use super::dividers::RowsSeen;
use super::{Item, Row, markdown};
use crate::sudoku::read::{Detected, Expect, Fault, Line, Lines, Syntax, detect};

/// Whether looking ahead may wait for a program that has not yet written the line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Waiting {
    Wait,
    NoWait,
}

/// Turns lines into [`Item`]s, and keeps those that a reader has looked at but not yet taken.
pub struct Scanner {
    pub lines: Lines,
    pub expect: Expect,
    /// The items that have been read from `lines` and not yet taken, the next one first.
    ahead: VecDeque<Item>,
    /// The syntax that the next line begins. While this is set, the scanner reads no more lines.
    pub next_syntax: Option<Syntax>,
    /// This many of the coming lines are known to be plain text.
    plain_lines: usize,
    /// Set for a text inside a document, in which no other syntax is looked for.
    pub is_all_plain: bool,
    rows_seen: RowsSeen,
}

impl Scanner {
    pub fn new(lines: Lines, expect: Expect) -> Self {
        Self {
            lines,
            expect,
            ahead: VecDeque::new(),
            next_syntax: None,
            plain_lines: 0,
            is_all_plain: false,
            rows_seen: RowsSeen::default(),
        }
    }

    pub fn has_looked_ahead(&self) -> bool {
        !self.ahead.is_empty() || self.next_syntax.is_some()
    }

    /// The item `index` places ahead. It stays in the scanner.
    pub fn peek(&mut self, index: usize, waiting: Waiting) -> Option<&Item> {
        while self.ahead.len() <= index {
            if waiting == Waiting::NoWait && !self.lines.is_ready() {
                return None;
            }
            match self.next_line()? {
                Ok(line) if is_saved_section(&line.text) => self.skip_section(),
                Ok(line) => self.push_line(line),
                Err(fault) => self.push(Item::Fault(fault)),
            }
        }
        self.ahead.get(index)
    }

    fn push_line(&mut self, line: Line) {
        for item in classify(line, self.expect) {
            if let Item::Row(row) = &item
                && self.only_divides(row)
            {
                self.push(Item::Divider);
            } else {
                self.push(item);
            }
        }
    }

    /// The next line as it stands, for a reader that judges lines for itself.
    pub fn next_line(&mut self) -> Option<Result<Line, Fault>> {
        if self.plain_lines == 0 && self.next_syntax.is_none() {
            self.detect_what_comes();
        }
        // If the count is still 0, another syntax begins here.
        if self.plain_lines == 0 {
            return None;
        }
        self.plain_lines -= 1;
        let line = self.lines.next()?;
        Some(line.and_then(Line::within_text_limit))
    }

    /// Sets either `next_syntax` or `plain_lines`.
    fn detect_what_comes(&mut self) {
        let detected = if self.is_all_plain {
            Detected::Text(1)
        } else {
            detect(&mut self.lines, self.expect)
        };
        match detected {
            Detected::Syntax(syntax) => self.next_syntax = Some(syntax),
            Detected::Text(count) => {
                let table_lines = markdown::rewrite_table(&mut self.lines, self.expect);
                self.plain_lines = count.max(table_lines);
            }
        }
    }

    /// Whether `row`, which has just been read, is a line such as `______` between grids. If not, it
    /// is remembered as a sample of what the rows of this file are like.
    pub fn only_divides(&mut self, row: &Row) -> bool {
        let is_divider = self.rows_seen.is_divider(row, &mut self.lines, self.expect);
        if !is_divider {
            self.rows_seen.add(row);
        }
        is_divider
    }

    fn push(&mut self, item: Item) {
        // A run of gaps is kept as one, so that looking past it takes no memory.
        match (self.ahead.back_mut(), item) {
            (Some(Item::Gap | Item::Divider), Item::Divider) => {}
            (Some(last @ (Item::Gap | Item::Divider)), Item::Gap) => *last = Item::Gap,
            (_, item) => self.ahead.push_back(item),
        }
    }

    /// Drops the lines up to the next blank line or `[Heading]`, and leaves a gap in their place.
    fn skip_section(&mut self) {
        let goes_on = |line: &Line| !line.text.trim().is_empty() && !line.text.starts_with('[');
        while self.lines.look_ahead(0).is_some_and(goes_on) {
            self.lines.next();
        }
        self.push(Item::Gap);
    }

    pub fn pop(&mut self) -> Option<Item> {
        self.peek(0, Waiting::Wait)?;
        self.ahead.pop_front()
    }

    pub fn put_back(&mut self, item: Item) {
        self.ahead.push_front(item);
    }

    /// Takes the next row and the gaps before it. `None` if some other item comes first.
    pub fn pop_row(&mut self) -> Option<Row> {
        while matches!(self.peek(0, Waiting::Wait)?, Item::Gap | Item::Divider) {
            self.ahead.pop_front();
        }
        match self.ahead.pop_front()? {
            Item::Row(row) => Some(row),
            other => {
                self.put_back(other);
                None
            }
        }
    }

    /// Drops the next `count` items.
    pub fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.pop();
        }
    }

    /// Drops the next `count` rows, and the gaps before them.
    pub fn skip_rows(&mut self, count: usize) {
        for _ in 0..count {
            self.pop_row();
        }
    }

    /// Up to `most` of the coming rows that pass `test`, looking past gaps but not past text.
    pub fn rows_ahead(&mut self, most: usize, wait: Waiting, test: fn(&Row) -> bool) -> Vec<&Row> {
        let mut end = 0;
        let mut found = 0;
        // There is a limit, as rows that fail the test may go on for ever.
        while found < most && end < 4 * most + 2000 {
            match self.peek(end, wait) {
                Some(Item::Row(row)) if test(row) => found += 1,
                Some(Item::Row(_) | Item::Gap | Item::Divider) => {}
                _ => break,
            }
            end += 1;
        }
        self.ahead.range(..end).filter_map(Item::row).filter(|row| test(row)).collect()
    }

    /// Whether a gap is known to come right after the next `count` rows.
    pub fn has_gap_after(&mut self, count: usize) -> bool {
        let mut rows = 0;
        let mut index = 0;
        while let Some(item) = self.peek(index, Waiting::NoWait) {
            match item {
                Item::Gap | Item::Divider if rows == count => return true,
                Item::Gap | Item::Divider => {}
                Item::Row(_) if rows < count => rows += 1,
                _ => return false,
            }
            index += 1;
        }
        false
    }

    /// The coming row, past any gaps. It stays in the scanner.
    pub fn next_row(&mut self) -> Option<&Row> {
        self.rows_ahead(1, Waiting::Wait, |_| true).pop()
    }

    /// How many rows follow, up to `most`.
    pub fn count_rows(&mut self, most: usize) -> usize {
        self.rows_ahead(most, Waiting::Wait, |_| true).len()
    }
}

/// The heading of a part of a SadMan file that holds a player's progress, and no puzzle.
fn is_saved_section(text: &str) -> bool {
    let headings = ["[State]", "[PencilMarks]", "[Colours]", "[Colors]"];
    headings.iter().any(|heading| text.trim().eq_ignore_ascii_case(heading))
}
