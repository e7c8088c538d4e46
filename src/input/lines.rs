//! Splits a stream into lines, whatever its line ends, in bounded memory.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::WINDOWS_1252;
use memchr::memchr2;

use super::Fault;
use super::decode::{Stream, as_text};

const MAX_LINE_BYTES: usize = 4 << 20;
/// The most JSON or XML that is held at once. Programs often write all of it on one line.
pub const MAX_DOCUMENT_BYTES: usize = 256 << 20;

/// One line, without its line end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// From 1.
    pub number: usize,
    pub text: String,
}

impl Line {
    /// This line, unless it has a length that only JSON and XML may have.
    pub fn within_text_limit(self) -> Result<Self, Fault> {
        if self.text.len() > MAX_LINE_BYTES {
            Err(too_long(self.number, MAX_LINE_BYTES))
        } else {
            Ok(self)
        }
    }
}

fn too_long(number: usize, limit: usize) -> Fault {
    Fault::new(number, format!("the line is longer than the limit of {} MiB", limit >> 20))
}

fn limit_for(line: &[u8]) -> usize {
    let start = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii_start();
    if matches!(start, [b'[' | b'{' | b'<', ..]) { MAX_DOCUMENT_BYTES } else { MAX_LINE_BYTES }
}

pub struct Lines {
    /// Lines that have been read from the stream, and are still to be given out.
    ahead: VecDeque<Result<Line, Fault>>,
    /// The stream, until its first bytes have been looked at.
    unopened: Option<Stream>,
    reader: BufReader<Stream>,
    /// Whether reading can wait on another program, as on a pipe or a terminal.
    can_wait: bool,
    number: usize,
    after_carriage_return: bool,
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
            in_overlong_line: false,
            ended: false,
        }
    }

    /// Lines that have been taken out of a document.
    pub fn of_lines(lines: impl IntoIterator<Item = Line>) -> Self {
        Self {
            ahead: lines.into_iter().map(Ok).collect(),
            ended: true,
            ..Self::new(io::empty(), false)
        }
    }

    #[cfg(test)]
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self::new(io::Cursor::new(bytes.as_ref().to_vec()), false)
    }

    pub fn can_wait(&self) -> bool {
        self.can_wait
    }

    /// Whether the next line, or the end, comes without waiting.
    pub fn is_ready(&self) -> bool {
        !self.can_wait || self.ended || !self.ahead.is_empty() || self.buffered().is_some()
    }

    /// Whether the line `index` places ahead, or the end, has at least begun to arrive.
    pub fn has_begun(&self, index: usize) -> bool {
        let is_buffered = self.reader.buffer().len() > self.owed_line_feed();
        !self.can_wait || self.ended || index < self.ahead.len() || is_buffered
    }

    /// The line `index` places ahead. `None` at the end, and at a line that cannot be read.
    pub fn look_ahead(&mut self, index: usize) -> Option<&Line> {
        while self.ahead.len() <= index {
            let line = self.read_line()?;
            self.ahead.push_back(line);
        }
        self.ahead[index].as_ref().ok()
    }

    /// Makes `line` the next one.
    pub fn put_back(&mut self, line: Line) {
        self.ahead.push_front(Ok(line));
    }

    /// The bytes of the next line, if all of it has arrived.
    pub fn buffered(&self) -> Option<&[u8]> {
        let bytes = &self.reader.buffer()[self.owed_line_feed()..];
        let end = memchr2(b'\n', b'\r', bytes)
            .filter(|_| !self.in_overlong_line && self.ahead.is_empty())?;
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
        usize::from(self.after_carriage_return && self.reader.buffer().first() == Some(&b'\n'))
    }

    fn consume_through(&mut self, line_end: usize) {
        self.after_carriage_return = self.reader.buffer()[line_end] == b'\r';
        self.reader.consume(line_end + 1);
    }

    /// The next line's bytes. For a line over the limit, only a little more than the limit.
    fn read_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        if let Some(stream) = self.unopened.take() {
            self.reader = BufReader::with_capacity(1 << 16, as_text(stream)?);
        }
        let mut line = Vec::new();
        loop {
            if self.reader.fill_buf()?.is_empty() {
                self.ended = true;
                return Ok(Some(line).filter(|line| !line.is_empty()));
            }
            let (start, buffer) = (self.owed_line_feed(), self.reader.buffer());
            let line_end = memchr2(b'\n', b'\r', &buffer[start..]).map(|end| start + end);
            let end = line_end.unwrap_or(buffer.len());
            if !self.in_overlong_line {
                line.extend_from_slice(&buffer[start..end]);
            }
            if line_end.is_some() {
                self.consume_through(end);
                if !std::mem::take(&mut self.in_overlong_line) {
                    return Ok(Some(line));
                }
            } else {
                self.reader.consume(end);
                self.after_carriage_return = false;
                if line.len() > limit_for(&line) {
                    self.in_overlong_line = true;
                    return Ok(Some(line));
                }
            }
        }
    }

    fn read_line(&mut self) -> Option<Result<Line, Fault>> {
        if self.ended {
            return None;
        }
        let bytes = self.read_bytes().transpose()?;
        self.number += 1;
        let number = self.number;
        Some(match bytes {
            Ok(bytes) if bytes.len() > limit_for(&bytes) => {
                Err(too_long(number, limit_for(&bytes)))
            }
            Ok(bytes) => Ok(Line { number, text: tidy(bytes) }),
            Err(error) => {
                self.ended = true;
                Err(Fault::new(number, error.to_string()))
            }
        })
    }
}

impl Iterator for Lines {
    type Item = Result<Line, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        self.ahead.pop_front().or_else(|| self.read_line())
    }
}

/// Decodes UTF-8, or else Latin-1, and drops what editors add unseen.
fn tidy(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        Cow::into_owned(WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0)
    });
    if text.is_ascii() && memchr2(0x1a, 0x0c, text.as_bytes()).is_none() {
        return text;
    }
    let seen = text.chars().filter(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\x1a' | '\x0c'));
    seen.map(|c| if !c.is_ascii() && c.is_whitespace() { ' ' } else { c }).collect()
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
