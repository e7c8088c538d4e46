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
    pub fn write_with(&self, names: &[String], out: &mut Vec<u8>) {
        out.extend(&self.values.raw);
        names.iter().for_each(|name| out.extend([self.delimiter].into_iter().chain(name.bytes())));
        out.extend(self.values.line_end.bytes());
    }
}

impl Record {
    pub fn write_with(&self, added: &[(&str, Added)], out: &mut Vec<u8>) {
        let (text, is_8_bit) = match self {
            Self::Row(row) => return write_row(row, added, out),
            Self::Json(JsonRecord { document, range, .. }) => {
                (Cow::from(&document.original()[range.clone()]), document.is_8_bit)
            }
            Self::Stray(stray, _) => (json!(stray.text()).to_string().into(), stray.is_8_bit),
        };
        let is_open = self.has_fields() && !added.iter().any(|field| self.has_name(field.0));
        // What cannot take further members is kept whole in an object that can.
        out.extend(if is_open { "" } else { "{\"record\":" }.bytes());
        // No string runs over a line's end, so this drops only the space between values.
        for line in text[..text.len() - usize::from(is_open)].lines() {
            out.extend_from_slice(&encode(line.trim_ascii(), is_8_bit));
        }
        for (name, value) in added {
            let (quote, text) = match value {
                Added::Nothing => ("", "null"),
                Added::Text(text) => ("\"", &**text),
                Added::Literal(json) => ("", &**json),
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
    let (delimiter, width) = (row.header.delimiter, row.header.names.len());
    // The results have to stand under their names, so any values that have no name follow them.
    let (raw, last_named) = (&row.values.raw, row.values.ends.get(width - 1));
    let (named, unnamed) = raw.split_at(last_named.map_or(raw.len(), |end| end.1));
    if row.fault.is_some() {
        // Its open quote would swallow the results, so all of it becomes the first value.
        let parts = Vec::from_iter(named.split(|&byte| byte == b'"'));
        out.extend([b"\"", &parts.join(&b"\"\""[..])[..], b"\""].concat());
    } else {
        out.extend_from_slice(named);
    }
    out.extend(std::iter::repeat_n(delimiter, width.saturating_sub(row.values.len().max(1))));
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
