//! Hands each part of a file to the reader of its form.

use std::collections::VecDeque;

use super::detect::Syntax;
use super::record::{Expect, Record};
use super::text::TextReader;
use super::{json, xml};
use crate::input::{Fault, Lines, Records};

pub struct Reader {
    /// It holds the lines, and reads on until it comes to another syntax.
    text: TextReader,
    expect: Expect,
    /// The JSON that is being read.
    json: Option<json::Values>,
    /// Records from a value or a document that held several.
    ready: VecDeque<Result<Record, Fault>>,
    has_given_any: bool,
}

impl Reader {
    pub fn new(lines: Lines, expect: Expect) -> Self {
        let text = TextReader::new(lines, expect);
        Self { text, expect, json: None, ready: VecDeque::new(), has_given_any: false }
    }

    fn read(&mut self) -> Option<Result<Record, Fault>> {
        loop {
            if let Some(record) = self.ready.pop_front() {
                return Some(record);
            }
            if let Some(values) = &mut self.json {
                match values.next(self.text.lines()) {
                    Some(Ok(value)) => self.ready.extend(json::records(&value, self.expect)),
                    Some(Err(fault)) => return Some(Err(fault)),
                    None => self.json = None,
                }
                continue;
            }
            if let Some(record) = self.text.next_record() {
                return Some(record);
            }
            match self.text.take_next_syntax()? {
                Syntax::Json => self.json = Some(json::Values::default()),
                Syntax::Xml => self.ready.extend(xml::records(self.text.lines(), self.expect)),
            }
        }
    }
}

impl Records for Reader {
    type Record = Record;

    fn next_record(&mut self) -> Option<Result<Record, Fault>> {
        let record = self.read();
        let is_first = !std::mem::replace(&mut self.has_given_any, true);
        record.or_else(|| is_first.then(|| Err(self.text.no_puzzle())))
    }

    fn is_ready(&mut self) -> bool {
        !self.ready.is_empty() || self.text.is_ready()
    }
}
