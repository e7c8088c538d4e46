//! Reads anyone's plans: UDLR, LURD or run-length moves, a line for each level.
//! The solutions in a SOK file, and the objects of `--format json`, are read too.

use serde::Deserialize;

use super::entry::Entry;
use super::games::{is_moves, parse_moves};
use super::legend::Dialect;
use super::reader::Reader;
use super::rows::{Look, Notation};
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
}

impl Answer {
    /// What a level with no stored game says in place of one.
    pub fn without_games(entry: &Entry) -> Self {
        let has_empty_solution = entry.notes.iter().any(|note| note.text() == Some("Solution"));
        let stated = entry.result().or(has_empty_solution.then_some(""));
        stated.and_then(|text| parse(text).ok()).unwrap_or(Self::Verdict(Verdict::NoAnswer))
    }
}

#[derive(Deserialize)]
struct Object {
    status: Option<String>,
    solution: Option<String>,
    horizon: Option<usize>,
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
                let is_comment = |line: &Line| line.text.starts_with([';', '#']);
                let line = lines.find(|line| !line.as_ref().is_ok_and(is_comment))?;
                Some(line.and_then(|line| {
                    parse(&line.text).map_err(|cause| Fault::new(line.number, cause))
                }))
            }
        }
    }

    fn is_ready(&mut self) -> bool {
        true
    }
}

fn parse(text: &str) -> Result<Answer, String> {
    let text = text.trim();
    if let Ok(Object { status, solution, horizon }) = serde_json::from_str(text) {
        return match (solution, status.as_deref(), horizon) {
            (Some(moves), ..) => parse_moves(&moves).map(Answer::Moves),
            (None, Some("unsolvable"), Some(horizon)) => Ok(Answer::NoneWithin(horizon)),
            (None, Some("unsolvable"), None) => Ok(Answer::Verdict(Verdict::Impossible)),
            (None, ..) => Ok(Answer::Verdict(Verdict::NoAnswer)),
        };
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
