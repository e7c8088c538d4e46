//! Holds JSON or XML whole for a parser, and says which line any part of it came from.

use std::ops::Range;

use super::lines::MAX_DOCUMENT_BYTES;
use super::{Fault, Verbatim};

/// Where a line starts in the text of a [`Document`], and its number in the file.
struct LineStart {
    offset: usize,
    number: usize,
}

/// A stretch of a file that is held whole for a parser, and the line of any part of it.
#[derive(Default)]
pub struct Document {
    pub(super) text: String,
    starts: Vec<LineStart>,
    /// Whether the file had it in some 8-bit encoding.
    pub is_8_bit: bool,
    /// The text as the file has it, if it had to be changed for the parser.
    original: Option<String>,
}

impl Document {
    /// Adds the bytes `range` of a line of JSON, as a line.
    pub fn push_json(&mut self, line: &Verbatim, range: Range<usize>) -> Result<(), Fault> {
        let written = &line.text()[range.clone()];
        let strict = &line.json()[range];
        if strict != written && self.original.is_none() {
            self.original = Some(self.text.clone());
        }
        if let Some(original) = &mut self.original {
            if !self.starts.is_empty() {
                original.push('\n');
            }
            original.push_str(written);
        }
        self.is_8_bit |= line.is_8_bit;
        self.push(line.line.number, strict)
    }

    /// The text as the file has it.
    pub fn original(&self) -> &str {
        self.original.as_deref().unwrap_or(&self.text)
    }

    /// Adds `text`, which stands on the line `number` of the file, as a line.
    pub fn push(&mut self, number: usize, text: &str) -> Result<(), Fault> {
        if self.text.len() + text.len() > MAX_DOCUMENT_BYTES {
            return Err(Fault::new(number, "JSON or XML that is read whole is limited to 256 MiB"));
        }
        if !self.starts.is_empty() {
            self.text.push('\n');
        }
        self.starts.push(LineStart { offset: self.text.len(), number });
        self.text += text;
        Ok(())
    }

    /// The line of the file that holds the byte at `offset`.
    pub fn line_at(&self, offset: usize) -> usize {
        self.line_of_row(self.starts.partition_point(|start| start.offset <= offset))
    }

    /// The line of the file that is the document's `row`, counted from 1 as parsers do.
    pub fn line_of_row(&self, row: usize) -> usize {
        let start = self.starts.get(row.saturating_sub(1)).or(self.starts.last());
        start.map_or(1, |start| start.number)
    }
}
