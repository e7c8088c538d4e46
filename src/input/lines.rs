//! Splits a stream into lines, whatever its line ends, in bounded memory.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

use memchr::memchr2;

use super::Fault;
use super::decode::{Stream, as_text, decode};
use super::python_json::as_strict_json;

const MAX_LINE_BYTES: usize = 4 << 20;
/// The most JSON or XML that is held at once. Programs often write all of it on one line.
pub const MAX_DOCUMENT_BYTES: usize = 256 << 20;

pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// One line, without its line end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// From 1.
    pub number: usize,
    pub text: String,
}

impl Line {
    /// The lines of a string that stands on the line `number` of a document.
    pub fn split(number: usize, text: &str) -> impl Iterator<Item = Self> {
        text.lines().map(move |text| Self::tidied(number, text))
    }

    pub fn tidied(number: usize, text: &str) -> Self {
        Self { number, text: tidy(text).into() }
    }

    /// This line, unless it has a length that only JSON and XML may have.
    pub fn within_text_limit(self) -> Result<Self, Fault> {
        check_length(self.number, self.text.len(), MAX_LINE_BYTES)?;
        Ok(self)
    }
}

fn check_length(number: usize, length: usize, limit: usize) -> Result<(), Fault> {
    if length > limit {
        let cause = format!("the line is longer than the limit of {} MiB", limit >> 20);
        return Err(Fault::new(number, cause));
    }
    Ok(())
}

/// A line that has been read, and what it takes to write it back as it was.
pub struct Verbatim {
    pub line: Line,
    /// The text before it was tidied, if that made a difference.
    pub untidied: Option<Box<str>>,
    /// Whether its bytes are not UTF-8.
    pub is_8_bit: bool,
    /// Its line end. A last line that has none gets that of the line before.
    pub end: &'static str,
    /// The cached result of [`Self::json`]. It holds `None` if that is the text itself.
    json: OnceCell<Option<String>>,
}

impl Verbatim {
    pub fn of(line: Line) -> Self {
        Self { line, untidied: None, is_8_bit: false, end: "\n", json: OnceCell::new() }
    }

    /// The line exactly as the file has it, for records that have to come back as they were.
    pub fn text(&self) -> &str {
        self.untidied.as_deref().unwrap_or(&self.line.text)
    }

    /// [`Self::text`] without the `NaN` and `Infinity` that JSON forbids. The two have the same
    /// length.
    pub fn json(&self) -> &str {
        let changed = self.json.get_or_init(|| match as_strict_json(self.text()) {
            Cow::Owned(changed) => Some(changed),
            Cow::Borrowed(_) => None,
        });
        changed.as_deref().unwrap_or(self.text())
    }
}

/// The lines of a stream. A reader may look ahead at any number of them before it takes one.
/// Each is *tidied*: unseen characters are dropped, and odd spaces become plain ones.
pub struct Lines {
    /// Lines that have been read from the stream, and are still to be given out.
    ahead: VecDeque<Result<Verbatim, Fault>>,
    /// The stream, until its first bytes have been looked at.
    unopened: Option<Stream>,
    reader: BufReader<Stream>,
    /// Whether reading can wait on another program, as on a pipe or a terminal.
    can_wait: bool,
    /// The number of the last line that was read from the stream.
    number: usize,
    /// Whether that line ended in a CR, so that an LF may yet follow.
    after_carriage_return: bool,
    /// The ends of the first line and of the last one read.
    first_end: &'static str,
    last_end: &'static str,
    pub has_byte_order_mark: bool,
    /// Set while the lines are the rows of a table, which may be as long as JSON.
    pub are_rows: bool,
    /// Set while the rest of a line that passed the limit is being dropped.
    in_overlong_line: bool,
    ended: bool,
}

impl Lines {
    pub fn new(stream: impl Read + Send + 'static, can_wait: bool) -> Self {
        Self {
            ahead: VecDeque::new(),
            unopened: Some(Box::new(stream)),
            reader: BufReader::with_capacity(0, Box::new(io::empty())),
            can_wait,
            number: 0,
            after_carriage_return: false,
            first_end: "\r\n",
            last_end: "\n",
            has_byte_order_mark: false,
            are_rows: false,
            in_overlong_line: false,
            ended: false,
        }
    }

    /// Lines that have been taken out of a document.
    pub fn of_lines(lines: impl IntoIterator<Item = Line>) -> Self {
        let ahead = lines.into_iter().map(|line| Ok(Verbatim::of(line))).collect();
        let can_wait = false;
        Self { ahead, ended: true, ..Self::new(io::empty(), can_wait) }
    }

    /// The lines of a text that is in memory.
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        let can_wait = false;
        Self::new(io::Cursor::new(bytes.as_ref().to_vec()), can_wait)
    }

    /// Looks at the first bytes. The error is why they are not text.
    pub fn open(&mut self) -> io::Result<()> {
        if let Some(stream) = self.unopened.take() {
            self.reader = BufReader::with_capacity(1 << 16, as_text(stream)?);
            self.has_byte_order_mark = self.reader.fill_buf()?.starts_with(BYTE_ORDER_MARK);
            if self.has_byte_order_mark {
                self.reader.consume(BYTE_ORDER_MARK.len());
            }
        }
        Ok(())
    }

    pub fn can_wait(&self) -> bool {
        self.can_wait
    }

    /// Whether the next line, or the end, comes without waiting.
    pub fn is_ready(&self) -> bool {
        !self.can_wait || self.ended || !self.ahead.is_empty() || self.buffered().is_some()
    }

    /// Like [`Self::is_ready`], but on a pipe the line also has to be one that `suffices` for a
    /// record.
    pub fn is_ready_with(&mut self, suffices: impl Fn(&str) -> bool) -> bool {
        if !self.can_wait {
            return true;
        }
        self.is_ready() && self.look_ahead(0).is_none_or(|line| suffices(&line.text))
    }

    /// Whether the line `index` places ahead, or the end, has at least begun to arrive.
    pub fn has_begun(&self, index: usize) -> bool {
        let is_buffered = self.reader.buffer().len() > self.owed_line_feed();
        !self.can_wait || self.ended || index < self.ahead.len() || is_buffered
    }

    /// The line `index` places ahead. `None` at the end, and at a line that cannot be read.
    pub fn look_ahead(&mut self, index: usize) -> Option<&Line> {
        Some(&self.look_ahead_verbatim(index)?.line)
    }

    /// Like [`Self::look_ahead`], with nothing tidied away.
    pub fn look_ahead_verbatim(&mut self, index: usize) -> Option<&Verbatim> {
        while self.ahead.len() <= index {
            let line = self.read_line()?;
            self.ahead.push_back(line);
        }
        self.ahead[index].as_ref().ok()
    }

    /// Tidies the next `count` lines of JSON, but not the strings in them. Says if that changed any.
    pub fn tidy_between_strings(&mut self, count: usize) -> bool {
        let mut has_changed = false;
        for line in self.ahead.iter_mut().take(count).flatten() {
            let Some(text) = &mut line.untidied else { continue };
            let tidied = tidy_outside_quotes(text);
            has_changed |= tidied != **text;
            *text = tidied.into();
            line.json = OnceCell::new();
        }
        has_changed
    }

    /// The line `index` places ahead, unless that would mean waiting for another program.
    pub fn look_ahead_if_begun(&mut self, index: usize) -> Option<&Line> {
        if self.has_begun(index) { self.look_ahead(index) } else { None }
    }

    pub fn pass_over(&mut self, count: usize) {
        for _ in 0..count {
            if self.next().is_none() {
                break;
            }
        }
    }

    pub fn pass_over_while(&mut self, test: impl Fn(&str) -> bool) {
        while self.look_ahead(0).is_some_and(|line| test(&line.text)) {
            self.next();
        }
    }

    /// Makes `line` the next one.
    pub fn put_back(&mut self, line: Line) {
        self.ahead.push_front(Ok(Verbatim::of(line)));
    }

    /// The bytes of the next line, if all of it has arrived.
    pub fn buffered(&self) -> Option<&[u8]> {
        if self.in_overlong_line || !self.ahead.is_empty() {
            return None;
        }
        let bytes = &self.reader.buffer()[self.owed_line_feed()..];
        let end = memchr2(b'\n', b'\r', bytes)?;
        Some(&bytes[..end])
    }

    /// Passes over the line of `length` bytes that [`Self::buffered`] gave. Returns its number.
    pub fn skip_buffered(&mut self, length: usize) -> usize {
        self.consume_through(self.owed_line_feed() + length);
        self.number += 1;
        self.number
    }

    /// 1 if the buffer starts with the second half of a CRLF.
    fn owed_line_feed(&self) -> usize {
        if self.after_carriage_return && self.reader.buffer().first() == Some(&b'\n') {
            1
        } else {
            0
        }
    }

    /// Consumes the buffer through the CR or LF at `line_end`, and notes how the line ended.
    fn consume_through(&mut self, line_end: usize) {
        let rest = &self.reader.buffer()[line_end..];
        self.after_carriage_return = rest[0] == b'\r';
        self.last_end = match rest {
            [b'\n', ..] => "\n",
            // A CR ends the buffer. An LF is not waited for: the first line tells if one will come.
            [_] if self.first_end == "\r" => "\r",
            [_] | [_, b'\n', ..] => "\r\n",
            _ => "\r",
        };
        if self.number == 0 {
            self.first_end = self.last_end;
        }
        self.reader.consume(line_end + 1);
    }

    fn limit_for(&self, line: &[u8]) -> usize {
        let is_document = matches!(line.trim_ascii_start(), [b'[' | b'{' | b'<', ..]);
        if is_document || self.are_rows { MAX_DOCUMENT_BYTES } else { MAX_LINE_BYTES }
    }

    /// The next line's bytes. For a line over the limit, only a little more than the limit.
    fn read_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        self.open()?;
        let mut line = Vec::new();
        loop {
            if self.reader.fill_buf()?.is_empty() {
                self.ended = true;
                return Ok(if line.is_empty() { None } else { Some(line) });
            }
            let start = self.owed_line_feed();
            let buffer = self.reader.buffer();
            let line_end = memchr2(b'\n', b'\r', &buffer[start..]).map(|end| start + end);
            let end = line_end.unwrap_or(buffer.len());
            if !self.in_overlong_line {
                line.extend_from_slice(&buffer[start..end]);
            }
            if line_end.is_some() {
                self.consume_through(end);
                if !self.in_overlong_line {
                    return Ok(Some(line));
                }
                self.in_overlong_line = false;
            } else {
                self.reader.consume(end);
                self.after_carriage_return = false;
                if line.len() > self.limit_for(&line) {
                    self.in_overlong_line = true;
                    return Ok(Some(line));
                }
            }
        }
    }

    fn read_line(&mut self) -> Option<Result<Verbatim, Fault>> {
        if self.ended {
            return None;
        }
        match self.read_bytes() {
            Ok(None) => None,
            Ok(Some(bytes)) => {
                self.number += 1;
                Some(self.decoded(bytes))
            }
            Err(error) => {
                self.number += 1;
                self.ended = true;
                Some(Err(Fault::new(self.number, error.to_string())))
            }
        }
    }

    fn decoded(&self, bytes: Vec<u8>) -> Result<Verbatim, Fault> {
        let number = self.number;
        check_length(number, bytes.len(), self.limit_for(&bytes))?;
        let text = String::from_utf8(bytes);
        let is_8_bit = text.is_err();
        let text = text.unwrap_or_else(|error| decode(error.as_bytes()).into());
        let (text, untidied) = match tidy(&text) {
            Cow::Borrowed(_) => (text, None),
            Cow::Owned(tidied) => (tidied, Some(text.trim_start_matches('\u{feff}').into())),
        };
        let line = Verbatim::of(Line { number, text });
        Ok(Verbatim { untidied, is_8_bit, end: self.last_end, ..line })
    }
}

impl Iterator for Lines {
    type Item = Result<Line, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.ahead.pop_front().or_else(|| self.read_line())?;
        Some(next.map(|verbatim| verbatim.line))
    }
}

/// Drops what editors add unseen, and makes each odd space a plain one.
fn tidy(text: &str) -> Cow<'_, str> {
    // Nearly every line passes this test, which is much faster than one of each character.
    let is_plain = text.is_ascii() && memchr2(0x1a, 0x0c, text.as_bytes()).is_none();
    if is_plain || !text.contains(|c| is_unseen(c) || is_odd_space(c)) {
        return text.into();
    }
    text.chars().filter(|&c| !is_unseen(c)).map(|c| if is_odd_space(c) { ' ' } else { c }).collect()
}

/// A byte-order mark, a zero-width space, DOS's end of file, or a form feed.
fn is_unseen(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}' | '\x1a' | '\x0c')
}

/// A no-break space and the like.
fn is_odd_space(c: char) -> bool {
    !c.is_ascii() && c.is_whitespace()
}

/// Tidies a line of JSON, and leaves its strings as they are.
fn tidy_outside_quotes(text: &str) -> String {
    let mut tidied = String::new();
    let mut is_in_string = false;
    for part in text.split_inclusive('"') {
        if is_in_string {
            tidied.push_str(part);
        } else {
            tidied.push_str(&tidy(part));
        }
        let is_escaped = part.ends_with("\\\"");
        if !is_escaped {
            is_in_string = !is_in_string;
        }
    }
    tidied
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(bytes: impl AsRef<[u8]>) -> Vec<String> {
        Lines::of(bytes).map(|line| line.unwrap().text).collect()
    }

    #[test]
    fn every_line_end_gives_the_same_lines() {
        for text in ["a\n\nb\n", "a\r\n\r\nb\r\n", "a\r\rb", "\u{feff}a\n\r\nb\x1a"] {
            assert_eq!(texts(text), ["a", "", "b"], "{text:?}");
        }
    }

    #[test]
    fn utf16_is_read_with_or_without_a_mark() {
        for text in ["\u{feff}1 é\r\n2", "1 é\r\n2"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(texts(bytes), ["1 é", "2"]);
            }
        }
    }

    #[test]
    fn latin1_and_no_break_spaces_are_read() {
        assert_eq!(texts(b"# caf\xe9\n1\xa02"), ["# café", "1 2"]);
    }

    #[test]
    fn an_overlong_line_is_one_fault_and_the_next_line_survives() {
        let lines: Vec<_> = Lines::of("x".repeat(5 << 20) + "\r\nnext").collect();
        assert_eq!(lines[0], Err(Fault::new(1, "the line is longer than the limit of 4 MiB")));
        assert_eq!(lines[1..], [Ok(Line { number: 2, text: "next".into() })]);
    }

    #[test]
    fn binary_data_is_refused_once() {
        let lines: Vec<_> = Lines::of((0..=255).collect::<Vec<u8>>()).collect();
        assert!(matches!(&lines[..], [Err(fault)] if fault.cause.contains("not a text file")));
    }
}
