//! Reads anyone's plans: UDLR, LURD or run-length moves, a line for each level.
//! The solutions in a SOK file, and the fields of a data set, are read too.

use super::entry::Entry;
use super::games::{is_moves, parse_moves};
use super::legend::Dialect;
use super::reader::Reader;
use super::rows::{Look, Notation};
use super::spoken::{self, PlanAttempts};
use crate::input::records::reply::{Reply, Said, answer_part};
use crate::input::records::{Contents, Field, Holding, opens_an_object};
use crate::input::{Fault, Line, Lines, PuzzleReader, Verdict};
use crate::sokoban::level::Direction;

/// A file with no board in this many lines is a list of plans.
const LONGEST_PREFACE: usize = 5000;

#[derive(Debug, PartialEq, Eq)]
pub enum Answer {
    /// Case is not judged: `RRD` is right whether or not its moves push.
    Moves(Vec<Direction>),
    /// "No solution within T moves".
    NoneWithin(usize),
    Verdict(Verdict),
    /// A level of a SOK file, with any games stored under it.
    Stored(Box<Entry>),
    /// The field of a record.
    Reply(Reply),
}

impl Answer {
    /// What a level with no stored game says in place of one.
    pub fn without_games(entry: &Entry) -> Self {
        let has_empty_solution = entry.notes.iter().any(|note| note.text() == Some("Solution"));
        let stated = entry.result().or(has_empty_solution.then_some(""));
        stated.and_then(|text| parse(text).ok()).unwrap_or(Self::Verdict(Verdict::NoAnswer))
    }
}

/// The answers to levels in a dialect.
#[derive(Clone)]
pub struct Plans(pub Option<Dialect>);

impl Contents for Plans {
    type Item = Answer;
    type Plain = Answers;

    fn plain(&self, lines: Lines) -> Answers {
        Answers::new(lines, self.0.clone())
    }

    fn holding(&self, field: &Field) -> Holding {
        let reply = Reply::of(field, "");
        let is_plain = match &reply {
            Reply::Text(text) => {
                matches!(parse(text), Ok(Answer::Moves(moves)) if !moves.is_empty())
            }
            _ => true,
        };
        match reply.read(&PlanAttempts, None) {
            Said::Refused(_) => Holding::Several,
            Said::Answer(moves) if is_plain && !moves.is_empty() => Holding::Finished,
            Said::Answer(moves) if moves.len() > 1 => Holding::Damaged,
            Said::Impossible(_) if field.text().is_some_and(|text| text.len() > "None".len()) => {
                Holding::Damaged
            }
            _ => Holding::Other,
        }
    }

    fn of_reply(&self) -> Option<fn(Reply) -> Answer> {
        Some(Answer::Reply)
    }
}

pub enum Answers {
    /// A line for each level.
    Plans(Lines),
    Levels(Box<Reader>),
}

impl Answers {
    pub fn new(mut lines: Lines, dialect: Option<Dialect>) -> Self {
        let notation = Notation { dialect };
        let is_row = |text: &str| {
            let is_like_a_row = matches!(notation.look(text), Look::Walled | Look::Open);
            is_like_a_row
                && text.trim().len() > 2
                && (text.contains(['@', '$', 'P', '+', 'p']) || notation.dialect.is_some())
                && !is_moves(text)
                && !text.contains('"')
        };
        let has_board = (0..LONGEST_PREFACE)
            .map_while(|index| Some(is_row(&lines.look_ahead(index)?.text)))
            .any(|is_row| is_row);
        if has_board {
            Self::Levels(Box::new(Reader::waiting_for_notes(lines, notation.dialect)))
        } else {
            Self::Plans(lines)
        }
    }
}

impl PuzzleReader for Answers {
    type Item = Answer;

    fn next_item(&mut self) -> Option<Result<Answer, Fault>> {
        match self {
            Self::Levels(reader) => {
                Some(reader.next_item()?.map(|entry| Answer::Stored(Box::new(entry))))
            }
            Self::Plans(lines) => {
                while lines
                    .look_ahead(0)
                    .is_some_and(|line: &Line| line.text.starts_with([';', '#']))
                {
                    lines.next();
                }
                let line = (!opens_an_object(lines, 0)).then(|| lines.next())??;
                Some(line.and_then(|line| {
                    parse(&line.text).map_err(|cause| Fault::new(line.number, cause))
                }))
            }
        }
    }

    fn is_ready(&mut self) -> bool {
        true
    }

    fn lines(&mut self) -> &mut Lines {
        match self {
            Self::Plans(lines) => lines,
            Self::Levels(reader) => reader.lines(),
        }
    }

    fn has_come_to_json(&mut self) -> bool {
        matches!(self, Self::Plans(_)) && opens_an_object(self.lines(), 0)
    }
}

fn parse(text: &str) -> Result<Answer, String> {
    let text = answer_part(text);
    let text = text.trim();
    if let Some(moves) =
        spoken::alone(text).filter(|_| !is_moves(text) || !text.contains(['(', '[']))
    {
        return Ok(Answer::Moves(moves));
    }
    let within = text.strip_prefix("No solution within ").and_then(|rest| rest.split(' ').next());
    if let Some(horizon) = within.and_then(|number| number.parse().ok()) {
        return Ok(Answer::NoneWithin(horizon));
    }
    Verdict::of_words(text).map_or_else(
        || parse_moves(text).map(Answer::Moves),
        |verdict| Ok(Answer::Verdict(verdict)),
    )
}
