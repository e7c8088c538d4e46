//! The object that `--format json` writes for each puzzle.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::status::Status;
use crate::input::is_control;
use crate::sudoku::{Digit, Shape};

#[derive(Default, Serialize)]
pub struct Object<'a> {
    pub index: usize,
    pub status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub puzzle: Option<JsonSolution<'a>>,
    pub solution: Option<JsonSolution<'a>>,
    #[serde(flatten)]
    pub details: Option<Details>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<&'a str>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum JsonSolution<'a> {
    Grid(Vec<&'a [Digit]>),
    Pair(Vec<Vec<&'a [Digit]>>),
    Moves(String),
}

/// The fields that only some outcomes have.
pub type Details = serde_json::Map<String, serde_json::Value>;

impl<'a> JsonSolution<'a> {
    pub fn of_digits(shape: Shape, digits: &'a [Digit]) -> Self {
        let rows = |grid: &'a [Digit]| grid.chunks(shape.side()).collect();
        match shape.grids {
            1 => Self::Grid(rows(digits)),
            _ => Self::Pair(digits.chunks(shape.area()).map(rows).collect()),
        }
    }
}

impl Object<'_> {
    pub fn set(&mut self, key: &str, value: impl Into<serde_json::Value>) {
        self.details.get_or_insert_default().insert(key.into(), value.into());
    }

    /// Names the input that this is about, if there is one to name.
    pub fn set_file(&mut self, file: Option<&Path>) {
        if let Some(file) = file.filter(|file| !file.as_os_str().is_empty()) {
            self.set("file", file.to_string_lossy());
        }
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        self.serialize(&mut Serializer::with_formatter(&mut *out, EscapeControls))
            .expect("the object is plain data");
        out.push(b'\n');
    }
}

/// JSON itself escapes only the first 32 control characters, and a terminal acts on others too.
struct EscapeControls;

impl Formatter for EscapeControls {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (at, character) in text.char_indices() {
            if is_control(character) {
                write!(out, "{}\\u{:04x}", &text[written..at], character as u32)?;
                written = at + character.len_utf8();
            }
        }
        out.write_all(&text.as_bytes()[written..])
    }
}
