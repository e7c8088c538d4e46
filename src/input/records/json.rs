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

/// An array of more bytes than this is no single puzzle, and is given out item by item.
const LONGEST_PUZZLE: usize = 8 << 20;
/// In a data set, fewer lines of text than this are taken for damaged records, and not for a grid.
const FEWEST_ROWS: usize = 4;
const NOT_CLOSED: &str = "the JSON that starts here is not closed";

/// A place in the lines ahead.
#[derive(Clone, Copy)]
struct Place {
    /// How many lines ahead it is.
    index: usize,
    /// A byte in that line's verbatim text.
    offset: usize,
}

/// Why a value is no JSON, and how many lines ahead the parser found that out.
struct Broken {
    error: Error,
    index: usize,
}

/// A value or some text that is no JSON, or else why a line cannot be read.
type Cut = Result<Record, Fault>;

/// Gives the JSON values in the lines ahead, one at a time.
#[derive(Default)]
pub struct JsonValues {
    /// How many bytes of the next line have been read.
    offset: usize,
    /// The line of the bracket that opened the array, while inside one.
    array: Option<usize>,
    has_given_any: bool,
    /// This many lines of plain text in a row end the JSON. With `None`, it runs to the file's end.
    lines_to_end: Option<usize>,
    /// The furthest line of the file on which a value has turned out to be broken.
    broken_until: usize,
}

impl JsonValues {
    /// For a file that begins with JSON. A stray line or two of text do not end it.
    pub fn of_data_set(may_end_in_text: bool) -> Self {
        Self { lines_to_end: may_end_in_text.then_some(FEWEST_ROWS), ..Self::default() }
    }

    /// For JSON in the middle of plain text. The next line of text ends it.
    pub fn after_text() -> Self {
        Self { lines_to_end: Some(1), ..Self::default() }
    }

    /// Whether the next value comes without waiting.
    pub fn is_ready(&mut self, lines: &mut Lines) -> bool {
        while self.offset > 0 && self.rest(lines).is_some_and(str::is_empty) {
            self.next_line(lines);
        }
        lines.is_ready_with(|text| text.trim_end().trim_end_matches(',').ends_with(['}', ']']))
    }

    /// The next value. It is `None` at the end of the file, and where plain text takes over.
    pub fn next(&mut self, lines: &mut Lines) -> Option<Cut> {
        loop {
            let is_in_array = self.array.is_some();
            let may_be_text = self.offset == 0 && !is_in_array;
            if may_be_text && self.has_given_any && self.ends_here(lines) {
                return None;
            }
            let Some(rest) = self.rest(lines) else { return self.fault_at_end(lines).map(Err) };
            let opens_an_array = rest.starts_with('[');
            let opens_a_value = opens_an_array || rest.starts_with('{');
            if rest.is_empty() || is_comment(rest) {
                self.next_line(lines);
            } else if is_in_array && rest.starts_with(']') {
                self.array = None;
                self.offset += 1;
            } else if !is_in_array && opens_an_array && self.is_given_item_by_item(lines) {
                self.array = Some(lines.look_ahead(0)?.number);
                self.offset += 1;
            } else {
                let cut = if may_be_text && !opens_a_value {
                    self.take_stray(lines, 1, None)
                } else {
                    self.take_value(lines)
                };
                self.has_given_any = true;
                return cut;
            }
        }
    }

    /// The fault when no line can be looked at: the next is unreadable, or an array was left open.
    fn fault_at_end(&mut self, lines: &mut Lines) -> Option<Fault> {
        let open_array = self.array.take();
        match lines.next() {
            Some(Err(fault)) => Some(fault),
            _ => open_array.map(|line| Fault::new(line, NOT_CLOSED)),
        }
    }

    fn next_line(&mut self, lines: &mut Lines) {
        lines.next();
        self.offset = 0;
    }

    /// Passes over the spaces, commas and the like between values, and gives the rest of the line.
    fn rest<'a>(&mut self, lines: &'a mut Lines) -> Option<&'a str> {
        let text = lines.look_ahead_verbatim(0)?.text();
        let rest = text[self.offset..]
            .trim_start_matches(|c: char| c.is_whitespace() || ",;)\x1a\u{200b}".contains(c));
        // An ipuz file may be wrapped as `ipuz({...})`.
        let rest = rest.strip_prefix("ipuz(").unwrap_or(rest).trim_start();
        self.offset = text.len() - rest.len();
        Some(rest)
    }

    /// Whether plain text takes over here, as a grid does that follows the JSON.
    fn ends_here(&self, lines: &mut Lines) -> bool {
        let Some(count) = self.lines_to_end else { return false };
        let Some(first) = lines.look_ahead(0) else { return false };
        if count > 1 && first.text.trim().is_empty() {
            return false;
        }
        let is_text = |line: &Line| !line.text.trim_start().starts_with(['{', '[']);
        (0..count).all(|index| lines.look_ahead_if_begun(index).is_some_and(is_text))
    }

    /// Whether the array at hand is given out item by item.
    fn is_given_item_by_item(&self, lines: &mut Lines) -> bool {
        if opening_characters(lines, self.place(), 2) == "[{" {
            return true;
        }
        self.end_of_value(lines, LONGEST_PUZZLE).is_err_and(|broken| broken.error.is_io())
    }

    fn place(&self) -> Place {
        Place { index: 0, offset: self.offset }
    }

    /// The end of the value that starts at the place at hand. Passing `most` bytes is an I/O
    /// error. No line is taken.
    fn end_of_value(&self, lines: &mut Lines, most: usize) -> Result<Place, Broken> {
        // Most values end on their own line, where they are read several times as fast.
        if let Some(line) = lines.look_ahead_verbatim(0) {
            let rest = &line.json()[self.offset..];
            let mut values = Deserializer::from_str(rest).into_iter::<IgnoredAny>();
            match values.next() {
                Some(Ok(_)) if values.byte_offset() <= most => {
                    return Ok(Place { index: 0, offset: self.offset + values.byte_offset() });
                }
                Some(Err(error)) if !may_go_on(&error) => return Err(Broken { error, index: 0 }),
                _ => {}
            }
        }
        self.end_over_lines(lines, most)
    }

    /// Like [`Self::end_of_value`], for a value that may have several lines.
    fn end_over_lines(&self, lines: &mut Lines, most: usize) -> Result<Place, Broken> {
        // Records that are cut off, such as `{"a": [`, seem to nest, so each would be parsed to the
        // end of the last. Among the lines of a broken value, parsing stops at a line that opens an
        // object.
        let margin = match lines.look_ahead(0) {
            Some(line) if line.number < self.broken_until => Some(indent(&line.text)),
            _ => None,
        };
        let mut ahead = Ahead { lines, place: self.place(), left: most, margin };
        let outcome = IgnoredAny::deserialize(&mut Deserializer::from_reader(&mut ahead));
        let mut end = ahead.place;
        // The start of a line counts as the end of the one before.
        if end.offset == 0 && end.index > 0 {
            end.index -= 1;
            end.offset = lines.look_ahead_verbatim(end.index).map_or(0, |line| line.text().len());
        }
        match outcome {
            Ok(_) => Ok(end),
            Err(error) => Err(Broken { error, index: end.index }),
        }
    }

    fn take_value(&mut self, lines: &mut Lines) -> Option<Cut> {
        let end = match self.end_of_value(lines, MAX_DOCUMENT_BYTES) {
            Ok(end) => end,
            Err(broken) => return self.recover(lines, &broken),
        };
        let mut document = Document::default();
        for index in 0..=end.index {
            let next = lines.look_ahead_verbatim(0)?;
            let line_end = if index == end.index { end.offset } else { next.text().len() };
            if let Err(fault) = document.push_json(next, self.offset..line_end) {
                return Some(Err(fault));
            }
            if index < end.index {
                self.next_line(lines);
            }
        }
        self.offset = end.offset;
        let is_one_line = end.index == 0;
        let is_one_of_many = self.array.is_some()
            || (is_one_line && (self.has_given_any || an_object_follows(lines)));
        let whole = 0..document.text.len();
        Some(Ok(Record::Json(JsonRecord::new(document.into(), whole, is_one_of_many))))
    }

    /// Takes a broken value as one stray record, unless tidying its spaces mends it.
    fn recover(&mut self, lines: &mut Lines, broken: &Broken) -> Option<Cut> {
        let last = broken.index;
        // Word processors leave no-break spaces between values. Tidying those moves the bytes, so
        // the value is found again by the number of brackets before it.
        let passed = &lines.look_ahead_verbatim(0)?.text()[..self.offset];
        let brackets = passed.matches(['{', '[']).count();
        // Twice as many lines are tidied each time, or a long value would be tried again for each.
        lines.look_ahead_if_begun(2 * last);
        if lines.tidy_between_strings(2 * last + 1) {
            let text = lines.look_ahead_verbatim(0)?.text();
            self.offset = match text.match_indices(['{', '[']).nth(brackets) {
                Some((offset, _)) => offset,
                None => text.len(),
            };
            return self.take_value(lines);
        }
        let line = lines.look_ahead(0)?;
        let first = line.number;
        let own_indent = indent(&line.text);
        self.broken_until = self.broken_until.max(first + last);
        let count = self.height_of_broken_value(lines, own_indent, last);
        let mut fault = if broken.error.is_io() {
            Fault::new(first, "a JSON value passes the limit of 256 MiB")
        } else if broken.error.is_eof() || count <= last {
            Fault::new(first, NOT_CLOSED)
        } else {
            not_json(first + last, &broken.error)
        };
        if self.array == Some(first) {
            self.array = None;
            fault.cause += "; the rest of the array is not read";
        }
        self.take_stray(lines, count, Some(fault))
    }

    /// How many lines seem to belong to a value whose fault showed `last` lines ahead.
    fn height_of_broken_value(&self, lines: &mut Lines, own_indent: usize, last: usize) -> usize {
        let mut count = 1;
        while let Some(line) = lines.look_ahead_if_begun(count) {
            let start = line.text.trim_start();
            // A line such as `"id": 7,` or `},` starts no value.
            let is_inside = count <= last || start.starts_with(['}', ']', '"']);
            let ends_the_array = self.array.is_some() && line.text.trim_end() == "]";
            let belongs = indent(&line.text) > own_indent
                || (is_inside && !start.starts_with('{') && !ends_the_array);
            if !belongs {
                break;
            }
            count += 1;
        }
        count
    }

    /// Takes `count` lines as one record that is no JSON.
    fn take_stray(&mut self, lines: &mut Lines, count: usize, fault: Option<Fault>) -> Option<Cut> {
        let number = lines.look_ahead(0)?.number;
        let mut text = String::new();
        let mut is_8_bit = false;
        for index in 0..count {
            let line = lines.look_ahead_verbatim(0)?;
            is_8_bit |= line.is_8_bit;
            text += &line.text()[self.offset..];
            if index + 1 < count {
                text += line.end;
            }
            self.next_line(lines);
        }
        let mut stray = Verbatim::of(Line { number, text });
        stray.is_8_bit = is_8_bit;
        Some(Ok(Record::Stray(stray, fault)))
    }
}

/// Whether `text` is like `// note` or `# note`, or is a Markdown fence.
fn is_comment(text: &str) -> bool {
    ["//", "# ", "```"].iter().any(|mark| text.starts_with(mark))
}

/// Whether a later line may mend `error`, as it may after `{"id":` but not inside a string.
fn may_go_on(error: &Error) -> bool {
    error.is_eof() && !error.to_string().contains("string")
}

/// Whether the line after the one at hand opens an object, as in JSON Lines. It is not waited for.
fn an_object_follows(lines: &mut Lines) -> bool {
    lines.look_ahead_if_begun(1).is_some_and(|line| line.text.starts_with('{'))
}

/// Whether the line `index` places ahead opens an object, or an array of them. Braces also surround
/// the rows of a grid in source code, so `{"id":` and `{}` count, but `{"53..7....",` does not.
pub fn opens_an_object(lines: &mut Lines, index: usize) -> bool {
    if !lines.look_ahead(index).is_some_and(|line| line.text.trim_start().starts_with(['[', '{'])) {
        return false;
    }
    let start = opening_characters(lines, Place { index, offset: 0 }, 1000);
    let key = start.trim_start_matches('[').strip_prefix("{\"");
    let after_key = key.and_then(|key| key.split_once('"'));
    start.starts_with("{}") || after_key.is_some_and(|(_, after)| after.starts_with(':'))
}

/// The first `most` characters from `start` on, without white space. It reads no further than the
/// first line that has more than opening brackets.
fn opening_characters(lines: &mut Lines, start: Place, most: usize) -> String {
    let mut found = String::new();
    for index in start.index..start.index + 8 {
        let Some(line) = lines.look_ahead_verbatim(index) else { break };
        let offset = if index == start.index { start.offset } else { 0 };
        let shown = line.text()[offset..].chars().filter(|c| !c.is_whitespace());
        found.extend(shown.take(most - found.chars().count()));
        if found.chars().count() == most || found.contains(|c| c != '[' && c != '{') {
            break;
        }
    }
    found
}

fn indent(text: &str) -> usize {
    text.len() - text.trim_start().len()
}

/// What a line that starts with `[` turns out to open.
pub enum ArrayAhead {
    /// An array of `height` lines, which is short enough to be one puzzle.
    Short { text: String, height: usize },
    /// An array that is too long to be one puzzle.
    TooLong,
    /// No JSON. The parser failed on the line `index` places ahead.
    NotJson { index: usize },
}

/// Looks at the array that the next line opens. No line is taken.
pub fn array_ahead(lines: &mut Lines) -> ArrayAhead {
    let end = match JsonValues::default().end_of_value(lines, LONGEST_PUZZLE) {
        Ok(end) => end,
        Err(broken) if broken.error.is_io() => return ArrayAhead::TooLong,
        Err(Broken { index, .. }) => return ArrayAhead::NotJson { index },
    };
    let mut texts = Vec::new();
    for index in 0..=end.index {
        if let Some(line) = lines.look_ahead(index) {
            texts.push(line.text.clone());
        }
    }
    let text = as_strict_json(&texts.join("\n")).into_owned();
    ArrayAhead::Short { text, height: end.index + 1 }
}

/// The lines ahead as bytes. serde_json asks for one at a time, and so never reads too far.
struct Ahead<'a> {
    lines: &'a mut Lines,
    place: Place,
    /// How many more bytes may be read.
    left: usize,
    /// The bytes end at a later line that opens an object and is indented by no more than this.
    margin: Option<usize>,
}

impl Read for Ahead<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Place { index, offset } = self.place;
        let Some(line) = self.lines.look_ahead_verbatim(index) else { return Ok(0) };
        if buffer.is_empty() {
            return Ok(0);
        }
        let starts_a_later_line = index > 0 && offset == 0;
        if starts_a_later_line
            && let Some(margin) = self.margin
            && indent(line.text()) <= margin
            && line.text().trim_start().starts_with('{')
        {
            return Ok(0);
        }
        self.left = self.left.checked_sub(1).ok_or(io::ErrorKind::FileTooLarge)?;
        if let Some(&byte) = line.json().as_bytes().get(offset) {
            buffer[0] = byte;
            self.place.offset += 1;
        } else {
            buffer[0] = b'\n';
            self.place = Place { index: index + 1, offset: 0 };
        }
        Ok(1)
    }
}
