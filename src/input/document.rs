//! A stretch of a file that is held whole for a parser, and the line of any part of it.

use super::{Fault, lines::MAX_DOCUMENT_BYTES};

#[derive(Default)]
pub struct Document {
    pub(super) text: String,
    /// Where each line starts in `text`, and its number in the file.
    starts: Vec<(usize, usize)>,
    /// Whether the file had it in some 8-bit encoding.
    pub is_8_bit: bool,
}

impl Document {
    /// Adds `text`, which stands on the line `number` of the file, as a line.
    pub fn push(&mut self, number: usize, text: &str) -> Result<(), Fault> {
        if self.text.len() + text.len() > MAX_DOCUMENT_BYTES {
            return Err(Fault::new(number, "JSON or XML that is read whole is limited to 256 MiB"));
        }
        self.text.extend((!self.starts.is_empty()).then_some('\n'));
        self.starts.push((self.text.len(), number));
        self.text += text;
        Ok(())
    }

    /// The line of the file that holds the byte at `offset`.
    pub fn line_at(&self, offset: usize) -> usize {
        self.line_of_row(self.starts.partition_point(|&(start, _)| start <= offset))
    }

    /// The line of the file that is the document's `row`, counted from 1 as parsers do.
    pub fn line_of_row(&self, row: usize) -> usize {
        self.starts.get(row.saturating_sub(1)).or(self.starts.last()).map_or(1, |start| start.1)
    }
}
