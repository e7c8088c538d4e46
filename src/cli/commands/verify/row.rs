//! A mark, as each style of output shows it.

use super::class::{Kind, Paper};
use super::flags::{VerdictFormat, VerifyFlags};
use super::mark::{Flaw, Marking};
use super::table::TableRow;
use crate::cli::batch::append::Appender;
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::{Original, name_of};
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::json::Object;
use crate::cli::output::status::Status;
use crate::input::records::Added;
use crate::sokoban::Length;

/// What `--explain` has `--append` add.
pub const EXPLAINED: [&str; 3] = ["fault", "answer", "score"];

pub struct Row<'a> {
    paper: &'a Paper,
    kind: Kind,
    index: usize,
    pub status: Status,
    error: Option<String>,
    flaw: Option<Flaw>,
    answer: Option<String>,
    /// To four decimal places.
    score: Option<f64>,
    /// For a plan, all of whose moves are legal.
    length: Option<Length>,
}

impl<'a> Row<'a> {
    /// The row for a puzzle that cannot be read. `message` has its place.
    pub fn invalid(paper: &'a Paper, kind: Kind, index: usize, message: String) -> Self {
        let status = Status::Invalid;
        Self {
            paper,
            kind,
            index,
            status,
            error: Some(message),
            flaw: None,
            answer: None,
            score: None,
            length: None,
        }
    }

    pub fn of(
        paper: &'a Paper,
        kind: Kind,
        index: usize,
        outcome: Result<Marking, Unanswered>,
    ) -> Self {
        let status = Status::Right;
        let mut row = Self {
            paper,
            kind,
            index,
            status,
            error: None,
            flaw: None,
            answer: None,
            score: None,
            length: None,
        };
        match outcome {
            Ok(marking) => {
                row.answer = marking.answer;
                row.score = marking.score.map(|score| (score * 1e4).round() / 1e4);
                if !matches!(marking.flaw, Some((Flaw::IllegalMove, _))) {
                    row.length = marking.played.map(|played| played.length());
                }
                if let Some((flaw, reason)) = marking.flaw {
                    row.status = Status::Wrong;
                    row.flaw = Some(flaw);
                    row.error = Some(format!("{}: {reason}", row.name()));
                }
            }
            Err(Unanswered { status, reason }) => {
                row.status = status;
                row.error = Some(format!("{}: {reason}", row.name()));
            }
        }
        row
    }

    /// The answer, as messages name it.
    fn name(&self) -> String {
        match self.kind {
            Kind::OnePaper => format!("answer {}", self.index),
            Kind::Files | Kind::Folders => {
                format!("{}: answer {}", name_of(&self.paper.answer_file), self.index)
            }
        }
    }

    /// Whether the answer was missing, or could not be read.
    pub fn is_unread(&self) -> bool {
        matches!(self.flaw, Some(Flaw::NoAnswer | Flaw::Unreadable))
    }

    pub fn tell_the_reason(&self, printout: &mut Printout) {
        if let Some(error) = &self.error {
            let prefix = self.status.prefix();
            printout.remark(format!("{prefix}{error}"));
        }
    }

    pub fn write(self, flags: &VerifyFlags, printout: &mut Printout) {
        let was_marked = self.status == Status::Right || self.flaw.is_some();
        if flags.explain && was_marked && flags.format != VerdictFormat::Json {
            printout.note(self.explanation());
        }
        match flags.format {
            VerdictFormat::Line if self.kind == Kind::OnePaper => {
                printout.line(self.status.words())
            }
            VerdictFormat::Line => {
                let file = name_of(&self.paper.answer_file);
                printout.line(&format!("{file}: {}", self.status.words()));
            }
            VerdictFormat::Json => self.write_json(&mut printout.answers),
            VerdictFormat::Csv => {
                let row = TableRow {
                    answer_file: &self.paper.answer_file,
                    puzzle_file: &self.paper.puzzle_file,
                    index: self.index,
                    status: self.status,
                    fault: self.flaw.map_or("", Flaw::name),
                };
                row.write(printout);
            }
        }
    }

    /// Writes the `original` record back, with the status and the values for [`EXPLAINED`].
    pub fn append(self, appender: &Appender, original: Option<&Original>, printout: &mut Printout) {
        let values = [
            self.flaw.map_or(Added::Nothing, |flaw| Added::Text(flaw.name().into())),
            self.answer.map_or(Added::Nothing, |answer| Added::Text(answer.into())),
            self.score.map_or(Added::Nothing, |score| Added::Literal(score.to_string())),
        ];
        printout.append(appender, original, self.status, values);
    }

    fn explanation(&self) -> String {
        let mut parts = Vec::new();
        if let Some(flaw) = self.flaw {
            parts.push(format!("fault {}", flaw.name()));
        }
        if let Some(answer) = &self.answer {
            parts.push(format!("answer {answer}"));
        }
        if let Some(score) = self.score {
            parts.push(format!("score {score}"));
        }
        if let Some(Length { moves, pushes }) = self.length {
            parts.push(format!("moves {moves}, pushes {pushes}"));
        }
        format!("{}: {}", self.name(), parts.join(", "))
    }

    fn write_json(self, out: &mut Vec<u8>) {
        let error = self.error.as_deref();
        let mut object =
            Object { index: self.index, status: self.status, error, ..Object::default() };
        if self.kind != Kind::OnePaper {
            object.set_file(Some(&self.paper.answer_file));
        }
        if self.kind == Kind::Folders {
            object.set("puzzle_file", self.paper.puzzle_file.to_string_lossy());
        }
        if let Some(flaw) = self.flaw {
            object.set("fault", flaw.name());
        }
        if let Some(answer) = self.answer {
            object.set("answer", answer);
        }
        if let Some(score) = self.score {
            object.set("score", score);
        }
        if let Some(Length { moves, pushes }) = self.length {
            object.set("moves", moves);
            object.set("pushes", pushes);
        }
        object.write(out);
    }
}
