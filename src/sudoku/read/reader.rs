//! Hands each part of a file to the reader of its form.

use std::collections::VecDeque;

use super::text::{NextSyntax, TextReader};
use super::{Expect, Reading, Syntax, notation, xml};
use crate::input::{Fault, Lines, PuzzleReader};

/// Reads plain text, XML and the notations for variants. At JSON it stops, and leaves the lines to
/// [`crate::input::records`].
pub struct GridReader {
    /// The reader of plain text. It owns the lines, and lends them to the readers of other forms.
    text: TextReader,
    has_come_to_json: bool,
    /// The title above that JSON.
    title: Option<String>,
    /// Readings from a value or a document that held several.
    ready: VecDeque<Result<Reading, Fault>>,
    has_given_any: bool,
    /// Whether to warn that a blank line may have split a constraint string from its puzzle.
    /// This is set after the first item, and cleared once the warning is given.
    may_note_a_split: bool,
}

impl GridReader {
    pub fn new(lines: Lines, expect: Expect) -> Self {
        Self {
            text: TextReader::new(lines, expect),
            has_come_to_json: false,
            title: None,
            ready: VecDeque::new(),
            has_given_any: false,
            may_note_a_split: false,
        }
    }

    fn read(&mut self) -> Option<Result<Reading, Fault>> {
        loop {
            if let Some(record) = self.ready.pop_front() {
                return Some(record);
            }
            if let Some(record) = self.text.next_item() {
                return Some(record);
            }
            let NextSyntax { syntax, title } = self.text.take_next_syntax()?;
            let scanner = &mut self.text.scanner;
            match syntax {
                Syntax::Json => {
                    self.has_come_to_json = true;
                    self.title = title;
                    return None;
                }
                Syntax::Xml => self.ready.extend(xml::records(&mut scanner.lines, scanner.expect)),
                _ => {
                    let grid =
                        notation::read(syntax, &mut scanner.lines, &mut self.may_note_a_split)?;
                    self.ready.push_back(grid.map(Reading::Grid));
                }
            }
            if let Some(Ok(Reading::Grid(grid))) = self.ready.front_mut() {
                grid.title = grid.title.take().or(title);
            }
        }
    }
}

impl PuzzleReader for GridReader {
    type Item = Reading;

    fn next_item(&mut self) -> Option<Result<Reading, Fault>> {
        let record = self.read();
        if self.has_come_to_json {
            return None;
        }
        if self.has_given_any {
            return record;
        }
        self.has_given_any = true;
        self.may_note_a_split = true;
        if record.is_none() {
            return Some(Err(self.text.no_puzzle()));
        }
        record
    }

    fn is_ready(&mut self) -> bool {
        !self.ready.is_empty() || self.text.is_ready()
    }

    fn lines(&mut self) -> &mut Lines {
        &mut self.text.scanner.lines
    }

    fn has_come_to_json(&mut self) -> bool {
        std::mem::take(&mut self.has_come_to_json)
    }

    fn after_json(&mut self, item: Option<&mut Reading>) {
        self.has_given_any = true;
        if let Some(title) = self.title.take()
            && let Some(Reading::Grid(grid)) = item
        {
            grid.title.get_or_insert(title);
        }
    }
}
