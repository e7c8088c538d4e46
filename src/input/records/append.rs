//! Writes a record back as it was, with further fields after its own.

use std::borrow::Cow;
use std::io::Write;

use super::record::Record;
use super::table::Row;

/// The value of a field that is added.
pub enum Added {
    Nothing,
    /// Digits, letters and spaces, which need no quoting in a table.
    Text(Cow<'static, str>),
    Number(String),
}

impl Record {
    /// What has to be the same for two records to stand in one file.
    pub fn header(&self) -> Option<(&[String], u8)> {
        if let Self::Row(row) = self {
            Some((&row.header.names, row.header.delimiter))
        } else {
            None
        }
    }

    pub fn write_header(&self, names: &[&str], out: &mut Vec<u8>) {
        if let Self::Row(Row { header, .. }) = self {
            out.extend(header.raw.bytes());
            names
                .iter()
                .for_each(|name| out.extend([header.delimiter].into_iter().chain(name.bytes())));
            out.push(b'\n');
        }
    }

    pub fn write_with(&self, names: &[&str], values: &[Added], out: &mut Vec<u8>) {
        match self {
            Self::Row(row) => return write_row(row, values, out),
            Self::Object(value)
                if value.node().is_object()
                    && !value.members.iter().any(|member| names.contains(&&*member.0)) =>
            {
                let raw = value.node().raw();
                // No string runs over a line's end, so this drops only the space between values.
                raw[..raw.len() - 1]
                    .lines()
                    .for_each(|line| out.extend_from_slice(line.trim().as_bytes()));
                out.extend((!value.members.is_empty()).then_some(b','));
            }
            // What cannot take further members is kept whole in an object that can.
            Self::Object(value) => {
                out.extend(b"{\"record\":");
                value
                    .node()
                    .raw()
                    .lines()
                    .for_each(|line| out.extend_from_slice(line.trim().as_bytes()));
                out.push(b',');
            }
            Self::Stray(line) => {
                _ = write!(out, "{{\"record\":{},", serde_json::Value::from(line.text.as_str()))
            }
        }
        for (name, value) in names.iter().zip(values) {
            let parts = match value {
                Added::Nothing => ["", "null"],
                Added::Text(text) => ["\"", text],
                Added::Number(number) => ["", number],
            };
            ["\"", name, "\":", parts[0], parts[1], parts[0], ","]
                .iter()
                .for_each(|part| out.extend_from_slice(part.as_bytes()));
        }
        out.pop();
        out.extend(b"}\n");
    }
}

fn write_row(row: &Row, values: &[Added], out: &mut Vec<u8>) {
    let (delimiter, width) = (row.header.delimiter, row.header.names.len());
    let added = values.iter().map(|value| match value {
        Added::Nothing => "",
        Added::Text(text) => text,
        Added::Number(number) => number.as_str(),
    });
    if row.len() > width || row.is_broken {
        // The results have to stand under their names, so any values that have no name follow them.
        let own = |columns: std::ops::Range<usize>| columns.map(|column| row.column(column));
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(out);
        return writer
            .write_record(own(0..width).chain(added).chain(own(width..row.len())))
            .expect("memory takes any write");
    }
    out.extend_from_slice(row.raw.as_bytes());
    out.extend(std::iter::repeat_n(delimiter, width - row.len()));
    for text in added {
        out.push(delimiter);
        out.extend_from_slice(text.as_bytes());
    }
    out.push(b'\n');
}
