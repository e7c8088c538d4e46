//! Cuts a stream into JSON values, so that only one is held at a time.
//!
//! An array of objects is given out object by object, and so may be of any length. Nothing is
//! parsed here: the cutter only counts brackets outside strings.

use crate::input::{Document, Fault, Line, Lines, excerpt};

#[derive(Default)]
pub struct Values {
    /// The line at hand, and how much of it has been passed.
    line: Option<Line>,
    offset: usize,
    /// The line of the bracket that opened the array, while inside one.
    array: Option<usize>,
}

impl Values {
    /// `None` once a line has ended outside any value.
    pub fn next(&mut self, lines: &mut Lines) -> Option<Result<Document, Fault>> {
        loop {
            let rest = self.rest();
            let start = rest.trim_start_matches([' ', '\t', ',', ';', ')']);
            let start = start.strip_prefix("ipuz(").unwrap_or(start).trim_start();
            let (first, after) = (start.chars().next(), start.get(1..).unwrap_or("").trim_start());
            let opens_objects = after.starts_with('{');
            let is_last_on_line = after.is_empty();
            self.offset += rest.len() - start.len();
            match first {
                None if self.line.is_some() && self.array.is_none() => return None,
                None => match lines.next() {
                    Some(Ok(line)) => (self.line, self.offset) = (Some(line), 0),
                    Some(Err(fault)) => return Some(Err(fault)),
                    None => return self.array.take().map(|line| Err(not_closed(line))),
                },
                Some('[')
                    if self.array.is_none()
                        && (opens_objects || (is_last_on_line && next_opens_object(lines))) =>
                {
                    (self.array, self.offset) = (Some(self.number()), self.offset + 1);
                }
                Some(']') if self.array.take().is_some() => self.offset += 1,
                Some(_) => return Some(self.take_value(lines)),
            }
        }
    }

    fn rest(&self) -> &str {
        self.line.as_ref().map_or("", |line| &line.text[self.offset..])
    }

    fn number(&self) -> usize {
        self.line.as_ref().map_or(1, |line| line.number)
    }

    fn take_value(&mut self, lines: &mut Lines) -> Result<Document, Fault> {
        let (mut value, mut depth, first_line) = (Document::default(), 0, self.number());
        if !self.rest().starts_with(['{', '[', '"']) {
            let length = self.rest().find([',', ']']).unwrap_or(self.rest().len()).max(1);
            let cause = format!("'{}' is not a puzzle", excerpt(&self.rest()[..length]));
            self.offset += length;
            return Err(Fault::new(first_line, cause));
        }
        loop {
            let end = end_of_value(self.rest(), &mut depth);
            let part = &self.rest()[..end.unwrap_or(self.rest().len())];
            let (pushed, length) = (value.push(self.number(), part), part.len());
            let is_one_line_so_far = self.number() == first_line && length > 20;
            self.offset += length;
            pushed?;
            if end.is_some() {
                return Ok(value);
            }
            // One broken line of JSON Lines must not take the next puzzle with it.
            let starts_anew = |line: &Line| {
                line.text.starts_with("{\"") && !value.text().trim_end().ends_with('[')
            };
            if is_one_line_so_far
                && self.array.is_none()
                && lines.look_ahead(0).is_some_and(starts_anew)
            {
                return Err(not_closed(first_line));
            }
            let Some(line) = lines.next() else {
                self.array = None;
                return Err(not_closed(first_line));
            };
            (self.line, self.offset) = (Some(line?), 0);
        }
    }
}

fn next_opens_object(lines: &mut Lines) -> bool {
    lines.look_ahead(0).is_some_and(|line| line.text.trim_start().starts_with('{'))
}

fn not_closed(line: usize) -> Fault {
    Fault::new(line, "the JSON that starts here is not closed")
}

/// Where in one line the value ends, if it does. `depth` counts the brackets that are open.
fn end_of_value(text: &str, depth: &mut usize) -> Option<usize> {
    let (mut in_string, mut is_escaped) = (false, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = in_string,
            b'"' => in_string = !in_string,
            b'{' | b'[' if !in_string => *depth += 1,
            b'}' | b']' if !in_string => *depth = depth.saturating_sub(1),
            _ => {}
        }
        if *depth == 0 && !in_string {
            return Some(offset + 1);
        }
    }
    None
}
