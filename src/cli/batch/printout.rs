//! What a worker writes about a chunk of puzzles, for the printer to put out in order.

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use super::append::Appender;
use super::sources::Original;
use super::tally::Tally;
use crate::cli::output::animation::Animation;
use crate::cli::output::json::Object;
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::input::records::Added;

/// Roughly, for a 9x9 grid and its answer.
const BYTES_IN_A_SHEET: usize = 20_000;

/// How a result is written.
#[derive(Clone, Copy)]
pub enum OutputStyle<'a> {
    Text,
    /// With the puzzle's file, if there are several.
    Json(Option<&'a Path>),
    /// As further fields of the puzzle's own record, if it has one.
    Appended(&'a Appender, Option<&'a Original>),
}

/// What the flags say about how results are written.
pub struct OutputStyles {
    pub as_json: bool,
    pub appender: Option<Appender>,
    pub has_several_files: bool,
}

impl OutputStyles {
    /// The style for a puzzle that comes from `file`, and perhaps from a `record` in it.
    pub fn of<'a>(&'a self, file: &'a Path, record: Option<&'a Original>) -> OutputStyle<'a> {
        match &self.appender {
            Some(appender) => OutputStyle::Appended(appender, record),
            None if self.as_json && self.has_several_files => OutputStyle::Json(Some(file)),
            None if self.as_json => OutputStyle::Json(None),
            None => OutputStyle::Text,
        }
    }
}

#[derive(Default)]
pub struct Printout {
    /// For standard output, or `-o`.
    pub answers: Vec<u8>,
    /// The header that has to stand before the first answer, if the answers are records.
    pub opening: Option<Vec<u8>>,
    /// For `--solution`.
    pub solutions: Vec<u8>,
    /// For standard error.
    pub notes: String,
    /// The parts of `notes` that a large batch could have for every puzzle.
    pub remarks: Vec<Range<usize>>,
    pub animation: Option<Animation>,
    /// For `--pdf`.
    pub sheets: Vec<Sheet>,
    pub tally: Tally,
}

impl Printout {
    pub fn line(&mut self, text: &str) {
        self.answers.extend_from_slice(text.as_bytes());
        self.answers.push(b'\n');
    }

    pub fn note(&mut self, text: impl Display) {
        self.notes += &format!("{text}\n");
    }

    /// A note that is left out once there have been many.
    pub fn remark(&mut self, text: impl Display) {
        let start = self.notes.len();
        self.note(text);
        self.remarks.push(start..self.notes.len());
    }

    /// Records a puzzle that has no answer, but a `reason` for having none.
    pub fn refuse(&mut self, index: usize, status: Status, reason: &str, style: OutputStyle) {
        let prefix = status.prefix();
        self.remark(format!("{prefix}{reason}"));
        self.verdict(index, status, Some(reason), style);
    }

    /// Records a puzzle whose whole answer is its `status`.
    pub fn verdict(
        &mut self,
        index: usize,
        status: Status,
        error: Option<&str>,
        style: OutputStyle,
    ) {
        match style {
            OutputStyle::Text => self.line(status.words()),
            OutputStyle::Json(file) => {
                let mut object = Object { index, status, error, ..Default::default() };
                object.set_file(file);
                object.write(&mut self.answers);
            }
            OutputStyle::Appended(appender, record) => self.append(appender, record, status, []),
        }
        self.tally.count(status);
    }

    /// Writes the `original` record back with its results. Without one, nothing is written.
    pub fn append(
        &mut self,
        appender: &Appender,
        original: Option<&Original>,
        status: Status,
        values: impl IntoIterator<Item = Added>,
    ) {
        let Some(original) = original else { return };
        if self.opening.is_none() {
            self.opening = Some(appender.opening(original));
        }
        appender.write(&original.record, status, values, &mut self.answers);
    }

    /// Roughly, the memory that this takes.
    pub fn memory(&self) -> usize {
        size_of::<Self>()
            + self.answers.len()
            + self.solutions.len()
            + self.notes.len()
            + self.sheets.len() * BYTES_IN_A_SHEET
    }
}
