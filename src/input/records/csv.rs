//! The rows of a CSV or TSV file, each with the bytes that the file has for it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::names::position;
use crate::input::decode::{decode, encode};
use crate::input::{Fault, Lines};

/// A quote that stays open for longer than this was never meant to.
const LONGEST_QUOTE: usize = 64 << 20;
/// In lines.
const TALLEST_HEADER: usize = 50;
/// The cells of the smallest grid.
const FEWEST_CELLS: usize = 16;

/// The values of one row, as the csv crate splits it.
#[derive(Clone, Default)]
pub struct Values {
    /// The row's own bytes, with its quotes and any line breaks inside them.
    pub raw: Vec<u8>,
    pub line_end: &'static str,
    unquoted: Vec<u8>,
    /// Where each value ends in `unquoted`, and in `raw`.
    pub(super) ends: Vec<(usize, usize)>,
}

impl Values {
    /// The values of a line on its own. `None` if it leaves a quote open.
    pub fn of_line(line: &str, delimiter: u8) -> Option<Self> {
        let mut values = Self::default();
        let mut parser = ReaderBuilder::new().delimiter(delimiter).build();
        values.add_line(&mut parser, line.as_bytes(), "\n").then_some(values)
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// A row that ends early is empty from there on.
    pub fn get(&self, column: usize) -> Cow<'_, str> {
        let start = || column.checked_sub(1).map_or(0, |before| self.ends[before].0);
        decode(self.ends.get(column).map_or(&[], |end| &self.unquoted[start()..end.0]))
    }

    /// Gives one more line to `parser`, and says whether it ended the row.
    fn add_line(&mut self, parser: &mut csv_core::Reader, line: &[u8], end: &'static str) -> bool {
        let (mut read, mut written) = (self.raw.len(), self.unquoted.len());
        self.raw.extend_from_slice(line);
        self.raw.extend(end.bytes());
        self.unquoted.resize(written + self.raw.len() - read, 0);
        self.line_end = end;
        let mut has_ended = false;
        let mut starts_a_value = read == 0;
        while !has_ended && read < self.raw.len() {
            // The csv crate honours a quote only as a value's first byte, and people write `a, "b"`.
            let spaces = self.raw[read..].iter().take_while(|&&byte| byte == b' ').count();
            if starts_a_value && self.raw.get(read + spaces) == Some(&b'"') {
                read += spaces;
            }
            let (result, taken, given) =
                parser.read_field(&self.raw[read..], &mut self.unquoted[written..]);
            (read, written) = (read + taken, written + given);
            if let ReadFieldResult::Field { record_end } = result {
                self.ends.push((written, read - 1));
                has_ended = record_end;
                starts_a_value = true;
            }
        }
        self.unquoted.truncate(written);
        self.raw.truncate(read - usize::from(has_ended));
        has_ended
    }

    /// Whether a value that runs over several lines has a quote too few or too many.
    fn has_stray_quote(&self) -> bool {
        let starts = [0].into_iter().chain(self.ends.iter().map(|end| end.1));
        starts.zip(&self.ends).map(|(start, end)| &self.raw[start..end.1]).any(|value| {
            value.iter().any(|byte| b"\r\n".contains(byte))
                && memchr::memchr_iter(b'"', value).count() % 2 == 1
        })
    }
}

pub struct Header {
    pub names: Vec<String>,
    pub values: Values,
    pub delimiter: u8,
    /// In lines. A quoted name may have line breaks in it.
    pub height: usize,
    /// Runs of numbered columns, such as `c0..c80`, which may be the cells of one puzzle.
    pub runs: Vec<(String, Range<usize>)>,
}

#[derive(Clone)]
pub struct CsvRow {
    pub header: Arc<Header>,
    pub line: usize,
    pub values: Values,
    /// Why it cannot be read. It then has no values, and its bytes are its first line's.
    pub fault: Option<Fault>,
}

impl CsvRow {
    /// The text of the column `name`, or of a run of columns.
    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        if let Some(column) = position(self.header.names.iter().map(String::as_str), name) {
            return Some(self.values.get(column));
        }
        let (_, columns) = self.header.runs.iter().find(|run| run.0 == name)?;
        Some(Vec::from_iter(columns.clone().map(|c| self.values.get(c))).join(",").into())
    }

    /// In a table of one column, a sign that divides the header and this row alike, as in `id|puzzle`.
    pub fn unknown_delimiter(&self) -> Option<char> {
        let [name] = &self.header.names[..] else { return None };
        let value = self.values.get(0);
        let divides_both = |&sign: &char| {
            let parts =
                |text: &str| text.split(sign).filter(|part| !part.trim().is_empty()).count();
            let is_markdown = sign == '|' && name.starts_with('|');
            parts(name) > 1 && (parts(name) == parts(&value) || is_markdown)
        };
        let is_quoted = self.values.raw.starts_with(b"\"");
        ['|', ':', ' '].into_iter().find(divides_both).filter(|_| !is_quoted)
    }

    /// Whether a line inside one of its quoted values would be a whole row with a puzzle in it.
    pub fn swallows_a_row(&self) -> bool {
        let is_cell = |byte: &u8| b".\"".contains(byte) || byte.is_ascii_digit();
        let is_cells = |value: &[u8]| value.len() >= FEWEST_CELLS && value.iter().all(is_cell);
        let Header { names, delimiter, .. } = &*self.header;
        memchr::memchr2(b'\n', b'\r', &self.values.raw).is_some()
            && self.values.raw.split(|byte| b"\r\n".contains(byte)).skip(1).any(|line| {
                let values = line.split(|byte| byte == delimiter);
                values.clone().count() == names.len().max(2) && values.clone().any(is_cells)
            })
    }
}

pub struct CsvTable {
    pub header: Arc<Header>,
    parser: csv_core::Reader,
    /// An empty row that the file repeats, and how many more times.
    repeated: Option<(CsvRow, usize)>,
}

impl CsvTable {
    /// The table whose header starts on the line `index` places ahead.
    pub fn under(lines: &mut Lines, index: usize, delimiter: u8) -> Option<Self> {
        let mut parser = ReaderBuilder::new().delimiter(delimiter).build();
        let mut values = Values::default();
        let mut height = 0;
        loop {
            let line = lines.look_ahead_verbatim(index + height)?;
            height += 1;
            if values.add_line(&mut parser, &encode(line.text(), line.is_8_bit), line.end) {
                break;
            }
            if height == TALLEST_HEADER || !lines.has_begun(index + height) {
                return None;
            }
        }
        // One quoted value over several lines is a puzzle or a title, and no header.
        if height > 1 && (values.len() == 1 || values.has_stray_quote()) {
            return None;
        }
        let names = Vec::from_iter((0..values.len()).map(|c| values.get(c).trim().to_owned()));
        let header = Arc::new(Header { runs: runs(&names), names, values, delimiter, height });
        Some(Self { header, parser, repeated: None })
    }

    /// The next row from the line `first` places ahead, and the index after it. No line is taken.
    pub fn look_ahead(&mut self, lines: &mut Lines, mut first: usize) -> Option<(CsvRow, usize)> {
        while self.is_no_row(&lines.look_ahead(first)?.text) {
            first += 1;
        }
        let (line, mut values) = (lines.look_ahead(first)?.number, Values::default());
        let row = |values, fault| CsvRow { header: self.header.clone(), line, values, fault };
        self.parser.reset();
        for index in first.. {
            let Some(next) = lines.look_ahead_verbatim(index) else { break };
            let bytes = encode(next.text(), next.is_8_bit);
            let has_ended = values.add_line(&mut self.parser, &bytes, next.end);
            // A stray quote can be closed by one in a later row, which must not be swallowed.
            let is_too_wide = values.len() > self.header.names.len() + 1;
            if has_ended && (index == first || !(is_too_wide || values.has_stray_quote())) {
                return Some((row(values, None), index + 1));
            }
            if has_ended || is_too_wide || values.raw.len() > LONGEST_QUOTE {
                break;
            }
        }
        let own = lines.look_ahead_verbatim(first)?;
        let raw = encode(own.text(), own.is_8_bit).into();
        let fault = Fault::new(line, "a quote in this row is not closed");
        Some((row(Values { raw, line_end: own.end, ..Values::default() }, Some(fault)), first + 1))
    }

    fn is_no_row(&self, text: &str) -> bool {
        let is_comment = text.starts_with("# ") || text.starts_with("```");
        text.trim_matches(' ').is_empty()
            || (is_comment && !text.contains(char::from(self.header.delimiter)))
    }

    pub fn next(&mut self, lines: &mut Lines) -> Option<CsvRow> {
        if let Some((row, left @ 1..)) = &mut self.repeated {
            (row.line, *left) = (row.line + 1, *left - 1);
            return Some(row.clone());
        }
        let Some((row, end)) = self.look_ahead(lines, 0) else {
            let fault = lines.find_map(Result::err)?;
            let values = Values { line_end: self.header.values.line_end, ..Values::default() };
            let header = Arc::clone(&self.header);
            return Some(CsvRow { header, line: fault.line, values, fault: Some(fault) });
        };
        lines.pass_over(end);
        if row.values.len() > 1 && row.values.unquoted.trim_ascii().is_empty() {
            // The empty rows that a spreadsheet leaves at the end are no records.
            let mut count = 0;
            while let Some(next) = lines.look_ahead_if_begun(0).map(|line| &line.text)
                && (next.as_bytes() == row.values.raw || next.is_empty())
            {
                count += usize::from(!next.is_empty());
                lines.next();
            }
            if lines.has_begun(0) && lines.look_ahead(0).is_none() {
                return self.next(lines);
            }
            self.repeated = Some((row.clone(), count));
        }
        Some(row)
    }
}

/// The runs of names that differ only in their numbers, or failing that of names such as `A1`.
fn runs(names: &[String]) -> Vec<(String, Range<usize>)> {
    let named = |run: Range<usize>| (format!("{}..{}", names[run.start], names[run.end - 1]), run);
    let by = |stem: &dyn Fn(&String) -> Option<String>| {
        let stems = Vec::from_iter(names.iter().map(stem).enumerate());
        let runs = stems.chunk_by(|a, b| a.1.is_some() && a.1 == b.1);
        let long = runs.filter(|run| run.len() >= FEWEST_CELLS);
        Vec::from_iter(long.map(|run| run[0].0..run[0].0 + run.len()).map(named))
    };
    let is_digit = |c: char| c.is_ascii_digit();
    let numbered = by(&|name| name.contains(is_digit).then(|| name.replace(is_digit, "")));
    let lettered = || by(&|name| (name.len() <= 3 && name.ends_with(is_digit)).then(String::new));
    if numbered.is_empty() { lettered() } else { numbered }
}
