//! Writes a record back, with further fields spliced into the bytes that its file has for it.

use std::borrow::Cow;

use serde_json::json;

use super::{CsvRow, Header, JsonRecord, Record};
use crate::input::decode::encode;

/// The value of a field that is added.
pub enum Added {
    Nothing,
    /// Digits, letters and spaces, which need no quoting in a table.
    Text(Cow<'static, str>),
    /// A number, or for an object any JSON.
    Literal(String),
}

impl Header {
    /// Writes the header as its file has it, with `names` as further columns.
    pub fn write_with(&self, names: &[String], out: &mut Vec<u8>) {
        out.extend(&self.values.raw);
        for name in names {
            out.push(self.delimiter);
            out.extend_from_slice(name.as_bytes());
        }
        out.extend(self.values.line_end.bytes());
    }
}

impl Record {
    /// Writes the record as its file has it, with the `added` fields.
    pub fn write_with(&self, added: &[(&str, Added)], out: &mut Vec<u8>) {
        match self {
            Self::Row(row) => write_row(row, added, out),
            Self::Json(JsonRecord { document, range, .. }) => {
                let text = &document.original()[range.clone()];
                self.write_json(text, document.is_8_bit, added, out);
            }
            Self::Stray(stray, _) => {
                let text = json!(stray.text()).to_string();
                self.write_json(&text, stray.is_8_bit, added, out);
            }
        }
    }

    /// Writes `text`, which is this record as JSON, on one line and with further members.
    fn write_json(&self, text: &str, is_8_bit: bool, added: &[(&str, Added)], out: &mut Vec<u8>) {
        let takes_members = self.has_fields() && !added.iter().any(|(name, _)| self.has_name(name));
        let unclosed = if takes_members {
            &text[..text.len() - "}".len()]
        } else {
            // What cannot take further members is kept whole in an object that can.
            out.extend_from_slice(b"{\"record\":");
            text
        };
        // No string runs over a line's end, so this drops only the space between values.
        for line in unclosed.lines() {
            out.extend_from_slice(&encode(line.trim_ascii(), is_8_bit));
        }
        for (name, value) in added {
            let (quote, text) = match value {
                Added::Nothing => ("", "null"),
                Added::Text(text) => ("\"", text.as_ref()),
                Added::Literal(json) => ("", json.as_str()),
            };
            let comma = if out.ends_with(b"{") { "" } else { "," };
            for part in [comma, "\"", name, "\":", quote, text, quote] {
                out.extend_from_slice(&encode(part, is_8_bit));
            }
        }
        out.extend(b"}\n");
    }
}

fn write_row(row: &CsvRow, added: &[(&str, Added)], out: &mut Vec<u8>) {
    let delimiter = row.header.delimiter;
    let width = row.header.names.len();
    // The results have to stand under their names, so any values that have no name follow them.
    let (named, unnamed) = row.values.split_raw_after(width - 1);
    if row.fault.is_some() {
        // Its open quote would swallow the results, so all of it becomes the first value.
        write_quoted(named, out);
    } else {
        out.extend_from_slice(named);
    }
    let missing = width.saturating_sub(row.values.len().max(1));
    out.extend(std::iter::repeat_n(delimiter, missing));
    for (_, value) in added {
        out.push(delimiter);
        match value {
            Added::Nothing => {}
            Added::Text(text) => out.extend_from_slice(text.as_bytes()),
            Added::Literal(number) => out.extend_from_slice(number.as_bytes()),
        }
    }
    out.extend_from_slice(unnamed);
    out.extend(row.values.line_end.bytes());
}

/// Writes `value` in quotes, and doubles each quote inside it.
fn write_quoted(value: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    for &byte in value {
        if byte == b'"' {
            out.push(b'"');
        }
        out.push(byte);
    }
    out.push(b'"');
}
