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

/// A line that has been read, and what it takes to write it back as it was.
struct Stored {
    line: Line,
    /// The text before it was tidied, if that made a difference.
    verbatim: Option<Box<str>>,
    line_end_before: LineEnd,
}

#[derive(Clone, Copy, Default)]
enum LineEnd {
    #[default]
    Lf,
    Cr,
    CrLf,
}

impl From<Line> for Stored {
    fn from(line: Line) -> Self {
        Self { line, verbatim: None, line_end_before: LineEnd::Lf }
    }
}

/// A line exactly as the file has it, for records whose values have to stay as they were.
pub struct Verbatim<'a> {
    pub number: usize,
    pub text: &'a str,
    pub line_end_before: &'static str,
}

pub struct Lines {
    /// Lines that have been read from the stream, and are still to be given out.
    ahead: VecDeque<Result<Stored, Fault>>,
    /// The stream, until its first bytes have been looked at.
    unopened: Option<Stream>,
    reader: BufReader<Stream>,
    /// Whether reading can wait on another program, as on a pipe or a terminal.
    can_wait: bool,
    number: usize,
    after_carriage_return: bool,
    /// What ended the line before the one that is being read.
    line_end_before: LineEnd,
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
            line_end_before: LineEnd::Lf,
            in_overlong_line: false,
            ended: false,
        }
    }

    /// Lines that have been taken out of a document.
    pub fn of_lines(lines: impl IntoIterator<Item = Line>) -> Self {
        Self {
            ahead: lines.into_iter().map(|line| Ok(line.into())).collect(),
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
        Some(&self.ahead[index].as_ref().ok()?.line)
    }

    /// The same, with nothing tidied away.
    pub fn look_ahead_verbatim(&mut self, index: usize) -> Option<Verbatim<'_>> {
        self.look_ahead(index)?;
        let Stored { line, verbatim, line_end_before } = self.ahead[index].as_ref().ok()?;
        Some(Verbatim {
            number: line.number,
            text: verbatim.as_deref().unwrap_or(&line.text),
            line_end_before: ["\n", "\r", "\r\n"][*line_end_before as usize],
        })
    }

    /// Makes the next `count` lines as they would be once tidied. Says if that changed any.
    pub fn forget_verbatim(&mut self, count: usize) -> bool {
        let stored = self.ahead.iter_mut().take(count).flatten();
        stored.fold(false, |any, stored| stored.verbatim.take().is_some() | any)
    }

    /// The line `index` places ahead, unless that would mean waiting for another program.
    pub fn look_ahead_if_begun(&mut self, index: usize) -> Option<&Line> {
        self.has_begun(index).then(|| self.look_ahead(index)).flatten()
    }

    pub fn pass_over(&mut self, count: usize) {
        self.by_ref().take(count).for_each(drop);
    }

    /// Makes `line` the next one.
    pub fn put_back(&mut self, line: Line) {
        self.ahead.push_front(Ok(line.into()));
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
            if self.after_carriage_return {
                self.line_end_before = if start == 1 { LineEnd::CrLf } else { LineEnd::Cr };
            }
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

    fn read_line(&mut self) -> Option<Result<Stored, Fault>> {
        if self.ended {
            return None;
        }
        let bytes = self.read_bytes().transpose()?;
        let line_end_before = std::mem::take(&mut self.line_end_before);
        self.number += 1;
        let number = self.number;
        Some(match bytes {
            Ok(bytes) if bytes.len() > limit_for(&bytes) => {
                Err(too_long(number, limit_for(&bytes)))
            }
            Ok(bytes) => {
                let text = decode(bytes);
                Ok(match tidy(&text) {
                    Cow::Borrowed(_) => {
                        Stored { line: Line { number, text }, verbatim: None, line_end_before }
                    }
                    Cow::Owned(tidied) => Stored {
                        line: Line { number, text: tidied },
                        verbatim: Some(text.trim_start_matches('\u{feff}').into()),
                        line_end_before,
                    },
                })
            }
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
        Some(self.ahead.pop_front().or_else(|| self.read_line())?.map(|stored| stored.line))
    }
}

/// UTF-8, or else Latin-1.
fn decode(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| {
        Cow::into_owned(WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0)
    })
}

/// Drops what editors add unseen.
pub fn tidy(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && memchr2(0x1a, 0x0c, text.as_bytes()).is_none() {
        return text.into();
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
