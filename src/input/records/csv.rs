//! The rows of a CSV or TSV file, each with the bytes that the file has for it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::names::position;
use crate::input::decode::{decode, encode};
use crate::input::{Fault, Lines};

/// A quote that stays open for more bytes than this is taken for a mistake.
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
    /// The values one after another, without their quotes and delimiters.
    unquoted: Vec<u8>,
    ends: Vec<ValueEnd>,
}

/// Where a value ends in each of the two buffers of [`Values`].
#[derive(Clone, Copy)]
struct ValueEnd {
    unquoted: usize,
    raw: usize,
}

impl Values {
    /// The values of a line on its own. `None` if it leaves a quote open.
    pub fn of_line(line: &str, delimiter: u8) -> Option<Self> {
        let mut values = Self::default();
        let mut parser = ReaderBuilder::new().delimiter(delimiter).build();
        let has_ended = values.add_line(&mut parser, line.as_bytes(), "\n");
        has_ended.then_some(values)
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The value in `column`. It is empty if the row ends before that column.
    pub fn get(&self, column: usize) -> Cow<'_, str> {
        let Some(end) = self.ends.get(column) else { return "".into() };
        let start = if column == 0 { 0 } else { self.ends[column - 1].unquoted };
        decode(&self.unquoted[start..end.unquoted])
    }

    /// The row's own bytes through the value in `column`, and those after it.
    pub(super) fn split_raw_after(&self, column: usize) -> (&[u8], &[u8]) {
        let end = self.ends.get(column).map_or(self.raw.len(), |end| end.raw);
        self.raw.split_at(end)
    }

    /// Whether this is a row such as `,,,`.
    fn are_all_blank(&self) -> bool {
        self.len() > 1 && self.unquoted.trim_ascii().is_empty()
    }

    /// Gives one more line to `parser`, and says whether it ended the row.
    fn add_line(&mut self, parser: &mut csv_core::Reader, line: &[u8], end: &'static str) -> bool {
        let mut read = self.raw.len();
        let mut written = self.unquoted.len();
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
            read += taken;
            written += given;
            if let ReadFieldResult::Field { record_end } = result {
                self.ends.push(ValueEnd { unquoted: written, raw: read - 1 });
                has_ended = record_end;
                starts_a_value = true;
            }
        }
        self.unquoted.truncate(written);
        // The line end that closes a row is no part of it.
        self.raw.truncate(if has_ended { read - 1 } else { read });
        has_ended
    }

    /// Whether a value that runs over several lines has a quote too few or too many.
    fn has_stray_quote(&self) -> bool {
        let mut start = 0;
        for end in &self.ends {
            let value = &self.raw[start..end.raw];
            if has_line_break(value) && memchr::memchr_iter(b'"', value).count() % 2 == 1 {
                return true;
            }
            start = end.raw;
        }
        false
    }
}

fn has_line_break(bytes: &[u8]) -> bool {
    memchr::memchr2(b'\n', b'\r', bytes).is_some()
}

/// The row that names the columns of a table.
pub struct Header {
    pub names: Vec<String>,
    pub values: Values,
    pub delimiter: u8,
    /// In lines. A quoted name may have line breaks in it.
    pub height: usize,
    pub runs: Vec<ColumnRun>,
}

/// A run of numbered columns, which may be the cells of one puzzle.
pub struct ColumnRun {
    /// Its first and last names, as in `c0..c80`.
    pub name: String,
    pub columns: Range<usize>,
}

#[derive(Clone)]
pub struct CsvRow {
    pub header: Arc<Header>,
    pub line: usize,
    pub values: Values,
    /// Why the row cannot be read. Such a row has no values, and keeps only its first line's bytes.
    pub fault: Option<Fault>,
}

impl CsvRow {
    /// The text of the column `name`, or of a run of columns.
    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        if let Some(column) = position(self.header.names.iter().map(String::as_str), name) {
            return Some(self.values.get(column));
        }
        let run = self.header.runs.iter().find(|run| run.name == name)?;
        let cells: Vec<_> = run.columns.clone().map(|column| self.values.get(column)).collect();
        Some(cells.join(",").into())
    }

    /// In a table of one column, a sign that divides the header and this row alike, as in `id|puzzle`.
    pub fn unknown_delimiter(&self) -> Option<char> {
        let [name] = &self.header.names[..] else { return None };
        if self.values.raw.starts_with(b"\"") {
            return None;
        }
        let value = self.values.get(0);
        for sign in ['|', ':', ' '] {
            let columns = count_parts(name, sign);
            let is_markdown = sign == '|' && name.starts_with('|');
            if columns > 1 && (columns == count_parts(&value, sign) || is_markdown) {
                return Some(sign);
            }
        }
        None
    }

    /// Whether a line inside one of its quoted values would be a whole row with a puzzle in it, as
    /// the second is in `1,"12..` above `2,34.."`.
    pub fn swallows_a_row(&self) -> bool {
        if !has_line_break(&self.values.raw) {
            return false;
        }
        let width = self.header.names.len().max(2);
        for line in self.values.raw.split(|byte| b"\r\n".contains(byte)).skip(1) {
            let mut values = line.split(|&byte| byte == self.header.delimiter);
            if values.clone().count() == width && values.any(looks_like_cells) {
                return true;
            }
        }
        false
    }
}

/// How many parts that are not blank `sign` divides `text` into.
fn count_parts(text: &str, sign: char) -> usize {
    text.split(sign).filter(|part| !part.trim().is_empty()).count()
}

/// Whether `value` is like `1..4.3..2..1.4..`, with or without quotes.
fn looks_like_cells(value: &[u8]) -> bool {
    value.len() >= FEWEST_CELLS
        && value.iter().all(|byte| matches!(byte, b'.' | b'"' | b'0'..=b'9'))
}

/// A row that has been seen in the lines ahead.
pub struct RowAhead {
    pub row: CsvRow,
    /// How many lines ahead the line after the row is.
    pub end: usize,
}

/// An empty row, such as `,,,`, that the file has several times running.
struct RepeatedRow {
    row: CsvRow,
    /// How many more times it is to be given out.
    left: usize,
}

/// Reads the rows under a header.
pub struct CsvTable {
    pub header: Arc<Header>,
    parser: csv_core::Reader,
    repeated: Option<RepeatedRow>,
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

    /// The next row from the line `first` places ahead. No line is taken.
    pub fn look_ahead(&mut self, lines: &mut Lines, mut first: usize) -> Option<RowAhead> {
        while self.is_no_row(&lines.look_ahead(first)?.text) {
            first += 1;
        }
        let line = lines.look_ahead(first)?.number;
        if let Some(ahead) = self.sound_row(lines, first, line) {
            return Some(ahead);
        }
        let own = lines.look_ahead_verbatim(first)?;
        let raw = encode(own.text(), own.is_8_bit).into();
        let values = Values { raw, line_end: own.end, ..Values::default() };
        let fault = Fault::new(line, "a quote in this row is not closed");
        Some(RowAhead { row: self.row(line, values, Some(fault)), end: first + 1 })
    }

    /// The row that starts `first` lines ahead, on the file's line `line`. `None` if it leaves a
    /// quote open.
    fn sound_row(&mut self, lines: &mut Lines, first: usize, line: usize) -> Option<RowAhead> {
        let mut values = Values::default();
        self.parser.reset();
        let mut index = first;
        loop {
            let next = lines.look_ahead_verbatim(index)?;
            let bytes = encode(next.text(), next.is_8_bit);
            let has_ended = values.add_line(&mut self.parser, &bytes, next.end);
            // A stray quote can be closed by one in a later row, which must not be swallowed.
            let is_too_wide = values.len() > self.header.names.len() + 1;
            if has_ended && (index == first || !(is_too_wide || values.has_stray_quote())) {
                return Some(RowAhead { row: self.row(line, values, None), end: index + 1 });
            }
            if has_ended || is_too_wide || values.raw.len() > LONGEST_QUOTE {
                return None;
            }
            index += 1;
        }
    }

    fn row(&self, line: usize, values: Values, fault: Option<Fault>) -> CsvRow {
        CsvRow { header: Arc::clone(&self.header), line, values, fault }
    }

    /// Whether a line is blank, a Markdown fence, or a comment such as `# the hard ones`.
    fn is_no_row(&self, text: &str) -> bool {
        let is_comment = text.starts_with("# ") || text.starts_with("```");
        text.trim_matches(' ').is_empty()
            || (is_comment && !text.contains(char::from(self.header.delimiter)))
    }

    pub fn next(&mut self, lines: &mut Lines) -> Option<CsvRow> {
        if let Some(RepeatedRow { row, left }) = &mut self.repeated
            && *left > 0
        {
            row.line += 1;
            *left -= 1;
            return Some(row.clone());
        }
        let Some(RowAhead { row, end }) = self.look_ahead(lines, 0) else {
            // This is the end, or a line that cannot be read.
            let fault = lines.find_map(Result::err)?;
            let values = Values { line_end: self.header.values.line_end, ..Values::default() };
            return Some(self.row(fault.line, values, Some(fault)));
        };
        lines.pass_over(end);
        if row.values.are_all_blank() {
            let repeats = pass_over_repeats(lines, &row.values.raw);
            // The empty rows that a spreadsheet leaves at the end are no records.
            if lines.has_begun(0) && lines.look_ahead(0).is_none() {
                return self.next(lines);
            }
            self.repeated = Some(RepeatedRow { row: row.clone(), left: repeats });
        }
        Some(row)
    }
}

/// Takes the lines at hand that repeat `row` or are empty, and counts the repeats.
fn pass_over_repeats(lines: &mut Lines, row: &[u8]) -> usize {
    let mut repeats = 0;
    while let Some(next) = lines.look_ahead_if_begun(0) {
        if !next.text.is_empty() {
            if next.text.as_bytes() != row {
                break;
            }
            repeats += 1;
        }
        lines.next();
    }
    repeats
}

/// The runs of names that differ only in their numbers, or failing that of names such as `A1`.
fn runs(names: &[String]) -> Vec<ColumnRun> {
    let numbered = runs_by(names, stem_of_numbered_name);
    if numbered.is_empty() { runs_by(names, stem_of_coordinate) } else { numbered }
}

/// `rc` for `r1c2`.
fn stem_of_numbered_name(name: &str) -> Option<String> {
    let is_digit = |c: char| c.is_ascii_digit();
    name.contains(is_digit).then(|| name.replace(is_digit, ""))
}

/// Names such as `A1` and `B7` all have the same stem, which is empty.
fn stem_of_coordinate(name: &str) -> Option<String> {
    let is_a_coordinate = name.len() <= 3 && name.ends_with(|c: char| c.is_ascii_digit());
    is_a_coordinate.then(String::new)
}

/// The runs of names with one stem that are long enough to be a grid.
fn runs_by(names: &[String], stem_of: fn(&str) -> Option<String>) -> Vec<ColumnRun> {
    let stems: Vec<Option<String>> = names.iter().map(|name| stem_of(name)).collect();
    let mut runs = Vec::new();
    let mut start = 0;
    for alike in stems.chunk_by(|a, b| a.is_some() && a == b) {
        let end = start + alike.len();
        if alike.len() >= FEWEST_CELLS {
            let name = format!("{}..{}", names[start], names[end - 1]);
            runs.push(ColumnRun { name, columns: start..end });
        }
        start = end;
    }
    runs
}
