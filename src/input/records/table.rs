//! CSV and TSV files whose header names their columns.

use std::ops::Range;
use std::sync::Arc;

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::record::Field;
use crate::input::{Fault, Lines};

/// A quote that stays open for longer than this was never meant to.
const LONGEST_ROW: usize = 16 << 20;
/// The cells of the smallest grid.
const SHORTEST_RUN: usize = 16;
/// How many empty rows a spreadsheet may leave at the end.
const MOST_PADDING: usize = 10_000;

pub struct Header {
    pub names: Vec<String>,
    /// The line as the file has it.
    pub raw: String,
    pub delimiter: u8,
    /// Runs of numbered columns, such as `c0..c80`, which may be the cells of one puzzle.
    pub runs: Vec<(String, Range<usize>)>,
}

pub struct Row {
    pub header: Arc<Header>,
    pub line: usize,
    /// The row as the file has it, quoted line breaks and all.
    pub raw: String,
    /// The values one after another, and where each ends.
    values: String,
    ends: Vec<usize>,
    /// Set if a quote is not closed. The row is then only its first line.
    pub is_broken: bool,
}

impl Row {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// A row that ends early is empty from there on.
    pub fn column(&self, column: usize) -> &str {
        let start = |column: usize| column.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.ends.get(column).map_or("", |&end| &self.values[start(column)..end])
    }

    pub fn field(&self, name: &str) -> Option<Field<'_>> {
        let text = match self.header.names.iter().position(|known| known == name) {
            Some(column) => self.column(column).into(),
            None => {
                let (_, columns) = self.header.runs.iter().find(|run| run.0 == name)?;
                Vec::from_iter(columns.clone().map(|column| self.column(column))).join(",").into()
            }
        };
        Some(Field::Text(self.line, text))
    }

    /// Whether some symbol stands twice in `columns`, as it does in a puzzle but not in a row of one.
    pub fn repeats_a_symbol(&self, columns: Range<usize>) -> bool {
        let is_symbol =
            |cell: &&str| cell.starts_with(|c: char| matches!(c, '1'..='9' | 'A'..='M'));
        let mut symbols =
            Vec::from_iter(columns.map(|column| self.column(column).trim()).filter(is_symbol));
        symbols.sort_unstable();
        symbols.windows(2).any(|pair| pair[0] == pair[1])
    }

    fn is_blank(&self) -> bool {
        self.values.trim().is_empty()
    }
}

pub struct Table {
    pub header: Arc<Header>,
    parser: csv_core::Reader,
}

impl Table {
    /// The table whose header is the line `index` places ahead.
    pub fn under(lines: &mut Lines, index: usize) -> Option<Self> {
        let raw = lines.look_ahead_verbatim(index)?.text.to_owned();
        let count = |delimiter: &u8| raw.bytes().filter(|byte| byte == delimiter).count();
        let delimiter = [b'\t', b';', b','].into_iter().max_by_key(count)?;
        let header = |names: Vec<String>| {
            Arc::new(Header { runs: runs(&names), names, raw: raw.clone(), delimiter })
        };
        let mut table = Self {
            header: header(Vec::new()),
            parser: ReaderBuilder::new().delimiter(delimiter).build(),
        };
        let (row, _) = table.row_at(lines, index, 1).filter(|(row, _)| !row.is_broken)?;
        table.header =
            header((0..row.len()).map(|column| row.column(column).trim().to_owned()).collect());
        Some(table)
    }

    /// The next row from the line `index` places ahead, and the index after it. No line is taken.
    pub fn look_ahead(&mut self, lines: &mut Lines, mut index: usize) -> Option<(Row, usize)> {
        loop {
            let text = &lines.look_ahead(index)?.text;
            let is_comment = (text.starts_with("# ") || text.starts_with("```"))
                && !text.contains(char::from(self.header.delimiter));
            if text.trim_matches(' ').is_empty() || is_comment {
                index += 1;
                continue;
            }
            let (row, end) = self.row_at(lines, index, usize::MAX)?;
            let is_filler = |text: &str| text.bytes().all(|byte| b",;\t ".contains(&byte));
            let is_last = |lines: &mut Lines| {
                let next = (end..end + MOST_PADDING).find(|&next| {
                    !lines.look_ahead_if_begun(next).is_some_and(|line| is_filler(&line.text))
                });
                next.is_some_and(|next| lines.has_begun(next) && lines.look_ahead(next).is_none())
            };
            if !(row.is_blank() && row.len() > 1 && is_last(lines)) {
                return Some((row, end));
            }
            index = end;
        }
    }

    pub fn next(&mut self, lines: &mut Lines) -> Option<Result<Row, Fault>> {
        let Some((row, end)) = self.look_ahead(lines, 0) else {
            return lines.find_map(Result::err).map(Err);
        };
        lines.pass_over(end);
        Some(Ok(row))
    }

    fn row_at(
        &mut self,
        lines: &mut Lines,
        first: usize,
        most_lines: usize,
    ) -> Option<(Row, usize)> {
        let line = lines.look_ahead(first)?.number;
        let (mut raw, mut values, mut ends) = (String::new(), Vec::new(), Vec::new());
        self.parser.reset();
        for index in (first..).take(most_lines) {
            let Some(next) = lines.look_ahead_verbatim(index).filter(|_| raw.len() < LONGEST_ROW)
            else {
                break;
            };
            raw += if index > first { next.line_end_before } else { "" };
            raw += next.text;
            if !(self.feed(next.text.as_bytes(), &mut values, &mut ends)
                || self.feed(b"\n", &mut values, &mut ends))
            {
                continue;
            }
            // A stray quote can be closed by one in a later row, which must not be swallowed.
            let is_whole = raw.matches('"').count().is_multiple_of(2)
                && ends.len() <= self.header.names.len() + 1;
            if index > first && !is_whole {
                break;
            }
            let values = String::from_utf8(values).ok()?;
            return Some((
                Row { header: Arc::clone(&self.header), line, raw, values, ends, is_broken: false },
                index + 1,
            ));
        }
        let raw = lines.look_ahead_verbatim(first)?.text.to_owned();
        let (values, ends) = (raw.clone(), vec![raw.len()]);
        Some((
            Row { header: Arc::clone(&self.header), line, raw, values, ends, is_broken: true },
            first + 1,
        ))
    }

    /// Gives `bytes` to the parser, and says whether they ended the row.
    fn feed(&mut self, mut bytes: &[u8], values: &mut Vec<u8>, ends: &mut Vec<usize>) -> bool {
        while !bytes.is_empty() {
            let (length, count) = (values.len(), ends.len());
            values.resize(length + bytes.len() + 1, 0);
            ends.resize(count + self.header.names.len() + 1, 0);
            let (result, read, written, ended) =
                self.parser.read_record(bytes, &mut values[length..], &mut ends[count..]);
            values.truncate(length + written);
            ends.truncate(count + ended);
            bytes = &bytes[read..];
            if result == ReadRecordResult::Record {
                return true;
            }
        }
        false
    }
}

/// The runs of names that differ only in their numbers, or failing that of names such as `A1`.
fn runs(names: &[String]) -> Vec<(String, Range<usize>)> {
    let by = |stem: &dyn Fn(&String) -> Option<String>| {
        let stems: Vec<Option<String>> = names.iter().map(stem).collect();
        let (mut runs, mut start) = (Vec::new(), 0);
        for run in stems.chunk_by(|a, b| a == b) {
            let end = start + run.len();
            if run[0].is_some() && run.len() >= SHORTEST_RUN {
                runs.push((format!("{}..{}", names[start], names[end - 1]), start..end));
            }
            start = end;
        }
        runs
    };
    let is_digit = |c: char| c.is_ascii_digit();
    let numbered = by(&|name| name.contains(is_digit).then(|| name.replace(is_digit, "")));
    let lettered = || by(&|name| (name.len() <= 3 && name.ends_with(is_digit)).then(String::new));
    if numbered.is_empty() { lettered() } else { numbered }
}
