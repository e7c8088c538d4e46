//! Cuts a stream into JSON values, so that only one is held at a time.
//!
//! serde_json says where each value ends. All that is read here is what stands between values, so an
//! array of objects is given out object by object, and may be of any length.

use std::io::{self, Read};

use serde::de::{Deserialize, IgnoredAny};
use serde_json::{Deserializer, Error};

use super::{JsonRecord, Record, node::not_json};
use crate::input::python_json::as_strict_json;
use crate::input::{Document, Fault, Line, Lines, Verbatim, lines::MAX_DOCUMENT_BYTES};

/// An array of more than this is no single puzzle, and is given out item by item.
const LONGEST_PUZZLE: usize = 8 << 20;
/// Fewer lines than this between two values are no grid, but records that have gone wrong.
const FEWEST_ROWS: usize = 4;
const NOT_CLOSED: &str = "the JSON that starts here is not closed";

/// A place in the lines ahead: the index of the line, and a byte in its verbatim text.
type Lookahead = (usize, usize);
/// Where a value ends, or else the error and the index of its line.
type End = Result<Lookahead, (Error, usize)>;
/// A value or some text that is no JSON, or else why a line cannot be read.
type Cut = Result<Record, Fault>;

#[derive(Default)]
pub struct JsonValues {
    /// How much of the next line has been passed.
    offset: usize,
    /// The line of the bracket that opened the array, while inside one.
    array: Option<usize>,
    has_given_any: bool,
    /// How many lines of plain text end the JSON, if any do. If the file began with JSON, it takes
    /// more than a stray line.
    lines_to_end: Option<usize>,
    /// The line on which the last broken value turned out to be so.
    broken_until: usize,
}

impl JsonValues {
    pub fn new(is_data_set: bool, may_end_in_text: bool) -> Self {
        let lines_to_end = may_end_in_text.then_some(if is_data_set { FEWEST_ROWS } else { 1 });
        Self { lines_to_end, ..Self::default() }
    }

    /// Whether the next value comes without waiting.
    pub fn is_ready(&mut self, lines: &mut Lines) -> bool {
        while self.offset > 0 && self.rest(lines).is_some_and(str::is_empty) {
            self.next_line(lines);
        }
        lines.is_ready_with(|text| text.trim_end().trim_end_matches(',').ends_with(['}', ']']))
    }

    /// `None` at the end of the file, and where plain text takes over.
    pub fn next(&mut self, lines: &mut Lines) -> Option<Cut> {
        loop {
            let (is_at_line_start, is_in_array) = (self.offset == 0, self.array.is_some());
            if is_at_line_start && !is_in_array && self.has_given_any && self.ends_here(lines) {
                return None;
            }
            let Some(rest) = self.rest(lines) else {
                let unclosed = self.array.take().map(|line| Fault::new(line, NOT_CLOSED));
                return lines.next().and_then(Result::err).or(unclosed).map(Err);
            };
            let is_comment = ["//", "# ", "```"].iter().any(|mark| rest.starts_with(mark));
            match rest.chars().next().filter(|_| !is_comment) {
                None => self.next_line(lines),
                Some('[') if !is_in_array && self.streams(lines) => {
                    self.array = Some(lines.look_ahead(0)?.number);
                    self.offset += 1;
                }
                Some(']') if self.array.take().is_some() => self.offset += 1,
                Some(first) => {
                    let is_value = "{[".contains(first) || is_in_array || !is_at_line_start;
                    let cut = match is_value {
                        true => self.take_value(lines),
                        false => self.take_stray(lines, 1, None),
                    };
                    self.has_given_any = true;
                    return cut;
                }
            }
        }
    }

    fn next_line(&mut self, lines: &mut Lines) {
        lines.next();
        self.offset = 0;
    }

    /// The rest of the line at hand, from the next thing that is not just between values.
    fn rest<'a>(&mut self, lines: &'a mut Lines) -> Option<&'a str> {
        let text = lines.look_ahead_verbatim(0)?.text();
        let rest = text[self.offset..]
            .trim_start_matches(|c: char| c.is_whitespace() || ",;)\x1a\u{200b}".contains(c));
        let rest = rest.strip_prefix("ipuz(").unwrap_or(rest).trim_start();
        self.offset = text.len() - rest.len();
        Some(rest)
    }

    fn ends_here(&self, lines: &mut Lines) -> bool {
        let is_text = |line: &Line| !line.text.trim_start().starts_with(['{', '[']);
        let Some(count) = self.lines_to_end else { return false };
        lines.look_ahead(0).is_some_and(|line| count == 1 || !line.text.trim().is_empty())
            && (0..count).all(|index| lines.look_ahead_if_begun(index).is_some_and(is_text))
    }

    /// Whether the array at hand is given out item by item.
    fn streams(&self, lines: &mut Lines) -> bool {
        significant(lines, (0, self.offset), 2) == "[{"
            || matches!(self.end_of_value(lines, LONGEST_PUZZLE), Err((error, _)) if error.is_io())
    }

    /// The end of the value that starts at the place at hand. Passing `most` bytes is an I/O
    /// error. No line is taken.
    fn end_of_value(&self, lines: &mut Lines, most: usize) -> End {
        let offset = self.offset;
        // Most values end on their own line, where they are read several times as fast.
        if let Some(line) = lines.look_ahead_verbatim(0) {
            let mut values =
                Deserializer::from_str(&line.json()[offset..]).into_iter::<IgnoredAny>();
            match (values.next(), values.byte_offset()) {
                (Some(Ok(_)), length) if length <= most => return Ok((0, offset + length)),
                (Some(Err(error)), _)
                    if !error.is_eof() || error.to_string().contains("string") =>
                {
                    return Err((error, 0));
                }
                _ => {}
            }
        }
        // Lines that are cut off nest in one another, and each would be parsed to the end of all.
        // So where a broken value has been, the next ends before a line that opens another.
        let suspect = lines.look_ahead(0).filter(|line| line.number < self.broken_until);
        let margin = suspect.map(|line| indent(&line.text));
        let mut ahead = Ahead { lines, place: (0, offset), left: most, margin };
        let outcome = IgnoredAny::deserialize(&mut Deserializer::from_reader(&mut ahead));
        let (mut index, mut offset) = ahead.place;
        if offset == 0 && index > 0 {
            index -= 1;
            offset = lines.look_ahead_verbatim(index).map_or(0, |line| line.text().len());
        }
        outcome.map(|_| (index, offset)).map_err(|error| (error, index))
    }

    fn take_value(&mut self, lines: &mut Lines) -> Option<Cut> {
        let (last, end) = match self.end_of_value(lines, MAX_DOCUMENT_BYTES) {
            Ok(end) => end,
            Err((error, last)) => return self.recover(lines, &error, last),
        };
        let mut document = Document::default();
        for index in 0..=last {
            let next = lines.look_ahead_verbatim(0)?;
            let line_end = if index == last { end } else { next.text().len() };
            if let Err(fault) = document.push_json(next, self.offset..line_end) {
                return Some(Err(fault));
            }
            if index < last {
                self.next_line(lines);
            }
        }
        self.offset = end;
        let opens_another = |line: &Line| line.text.starts_with('{');
        let mut is_followed = || lines.look_ahead_if_begun(1).is_some_and(opens_another);
        let is_one_of_many =
            self.array.is_some() || (last == 0 && (self.has_given_any || is_followed()));
        let whole = 0..document.text.len();
        Some(Ok(Record::Json(JsonRecord::new(document.into(), whole, is_one_of_many))))
    }

    /// Takes a broken value, whose fault is on the line `last` places ahead, but not the next one.
    fn recover(&mut self, lines: &mut Lines, error: &Error, last: usize) -> Option<Cut> {
        // Word processors leave no-break spaces between values.
        let braces =
            lines.look_ahead_verbatim(0)?.text()[..self.offset].matches(['{', '[']).count();
        // Twice as many lines are tidied each time, or a long value would be tried again for each.
        lines.look_ahead_if_begun(2 * last);
        if lines.tidy_between_strings(2 * last + 1) {
            let text = lines.look_ahead_verbatim(0)?.text();
            let brace = text.match_indices(['{', '[']).nth(braces);
            self.offset = brace.map_or(text.len(), |brace| brace.0);
            return self.take_value(lines);
        }
        let line = lines.look_ahead(0)?;
        let (first, own_indent) = (line.number, indent(&line.text));
        self.broken_until = self.broken_until.max(first + last);
        let ends_array = |text: &str| self.array.is_some() && text.trim_end() == "]";
        let belongs = |index: usize, text: &str| {
            let is_inside = index <= last || text.trim_start().starts_with(['}', ']', '"']);
            indent(text) > own_indent
                || (is_inside && !text.trim_start().starts_with('{') && !ends_array(text))
        };
        let mut count = 1;
        while lines.look_ahead_if_begun(count).is_some_and(|line| belongs(count, &line.text)) {
            count += 1;
        }
        let mut fault = match error.is_io() {
            true => Fault::new(first, "a JSON value passes the limit of 256 MiB"),
            false if error.is_eof() || count <= last => Fault::new(first, NOT_CLOSED),
            false => not_json(first + last, error),
        };
        if self.array.take_if(|opened| *opened == first).is_some() {
            fault.cause += "; the rest of the array is not read";
        }
        self.take_stray(lines, count, Some(fault))
    }

    fn take_stray(&mut self, lines: &mut Lines, count: usize, fault: Option<Fault>) -> Option<Cut> {
        let (number, mut text, mut is_8_bit) = (lines.look_ahead(0)?.number, String::new(), false);
        for index in 0..count {
            let line = lines.look_ahead_verbatim(0)?;
            is_8_bit |= line.is_8_bit;
            text += &line.text()[self.offset..];
            text += if index + 1 < count { line.end } else { "" };
            self.next_line(lines);
        }
        let mut stray = Verbatim::of(Line { number, text });
        stray.is_8_bit = is_8_bit;
        Some(Ok(Record::Stray(stray, fault)))
    }
}

/// Whether the line `index` places ahead opens an object, or an array of them. Braces also surround
/// the rows of a grid in source code.
pub fn opens_an_object(lines: &mut Lines, index: usize) -> bool {
    if !lines.look_ahead(index).is_some_and(|line| line.text.trim_start().starts_with(['[', '{'])) {
        return false;
    }
    let start = significant(lines, (index, 0), 1000);
    let key = start.trim_start_matches('[').strip_prefix("{\"");
    let after_key = key.and_then(|key| key.split_once('"'));
    start.starts_with("{}") || after_key.is_some_and(|(_, after)| after.starts_with(':'))
}

/// Up to `most` characters from `start` that are not white space: those of the lines up to the first
/// that has more than opening brackets.
fn significant(lines: &mut Lines, (first, mut offset): Lookahead, most: usize) -> String {
    let mut start = String::new();
    for index in first..first + 8 {
        let Some(line) = lines.look_ahead_verbatim(index) else { break };
        let shown =
            line.text()[std::mem::take(&mut offset)..].chars().filter(|c| !c.is_whitespace());
        start.extend(shown.take(most - start.chars().count()));
        if start.chars().count() == most || start.contains(|c| c != '[' && c != '{') {
            break;
        }
    }
    start
}

fn indent(text: &str) -> usize {
    text.len() - text.trim_start().len()
}

/// The text of the array that the next line opens, or `None` if it is too long to be one puzzle.
/// Also gives the number of lines that it has, or that were read to find that it is not JSON.
/// No line is taken.
pub fn short_array(lines: &mut Lines) -> (Result<Option<String>, Error>, usize) {
    match JsonValues::default().end_of_value(lines, LONGEST_PUZZLE) {
        Ok((last, _)) => {
            let text = (0..=last).filter_map(|index| Some(lines.look_ahead(index)?.text.clone()));
            let text = Vec::from_iter(text).join("\n");
            (Ok(Some(as_strict_json(&text).into_owned())), last + 1)
        }
        Err((error, last)) => (if error.is_io() { Ok(None) } else { Err(error) }, last),
    }
}

/// The lines ahead as bytes. serde_json asks for one at a time, and so never reads too far.
struct Ahead<'a> {
    lines: &'a mut Lines,
    place: Lookahead,
    left: usize,
    /// They end at a later line that opens an object and is indented by no more than this.
    margin: Option<usize>,
}

impl Read for Ahead<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (index, offset) = self.place;
        let Some(line) = self.lines.look_ahead_verbatim(index) else { return Ok(0) };
        let is_sibling =
            |margin| indent(line.text()) <= margin && line.text().trim_start().starts_with('{');
        if buffer.is_empty() || (index > 0 && offset == 0 && self.margin.is_some_and(is_sibling)) {
            return Ok(0);
        }
        self.left = self.left.checked_sub(1).ok_or(io::ErrorKind::FileTooLarge)?;
        (buffer[0], self.place) = match line.json().as_bytes().get(offset) {
            Some(&byte) => (byte, (index, offset + 1)),
            None => (b'\n', (index + 1, 0)),
        };
        Ok(1)
    }
}
