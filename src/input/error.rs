//! What is wrong with an input, and how to show a user's text safely.

use super::Remedy;

/// A fault in a file. The caller knows the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct Fault {
    /// From 1.
    pub line: usize,
    pub cause: String,
    pub remedy: Option<Remedy>,
}

impl Fault {
    pub fn new(line: usize, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into(), remedy: None }
    }

    pub fn with(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }
}

/// Whether a terminal would act on `c`, or XML would refuse it.
pub fn is_control(c: char) -> bool {
    let is_direction_mark = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}');
    let reorders_text = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_control() || is_direction_mark || reorders_text || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// `text` with everything that a terminal or XML would act on, or refuse, spelled out.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if is_control(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// The start of `text`, fit for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => printable(&text[..end]) + "...",
        None => printable(text),
    }
}

/// A character in quotes, with its code point if it might pass for another.
pub fn quoted(c: char) -> String {
    let shown = printable(c.encode_utf8(&mut [0; 4]));
    if c.is_ascii() { format!("'{shown}'") } else { format!("'{shown}' (U+{:04X})", c as u32) }
}
