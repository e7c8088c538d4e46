//! Reads anyone's plans: UDLR, LURD or run-length moves, a line for each level.
//! The solutions in a SOK file, and the fields of a data set, are read too.

use super::entry::Entry;
use super::games::{is_moves, parse_moves};
use super::legend::Dialect;
use super::reader::Reader;
use super::rows::{Look, Notation};
use super::spoken;
use crate::input::records::{Beside, Contents, Field, Holding, opens_an_object};
use crate::input::{Fault, Line, Lines, PuzzleReader, Verdict, free_text};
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

/// The answers to levels in a dialect.
#[derive(Clone)]
pub struct Plans(pub Option<Dialect>);

impl Contents for Plans {
    type Item = Answer;
    type Plain = Answers;

    fn are_answers(&self) -> bool {
        true
    }

    fn plain(&self, lines: Lines) -> Answers {
        Answers::new(lines, self.0.clone())
    }

    fn holding(&self, field: &Field) -> Holding {
        let is_plan =
            |text: &str| parse(text).is_ok_and(|answer| answer != Answer::Moves(Vec::new()));
        let is_long_plan = |item: &&String| {
            item.len() > 1
                && parse(item)
                    .is_ok_and(|answer| !matches!(answer, Answer::Moves(moves) if moves.len() < 2))
        };
        let items: Vec<String> = field.node().and_then(|node| node.get()).unwrap_or_default();
        match text_of(field) {
            _ if items.len() > 1
                && items.iter().all(|item| is_long_plan(&item) || item.contains(' ')) =>
            {
                Holding::Several
            }
            Some(text) if is_plan(&text) && text.contains(char::is_alphabetic) => Holding::Finished,
            _ => Holding::Other,
        }
    }

    fn read(&self, field: &Field, beside: &Beside) -> Vec<Result<Answer, Fault>> {
        let horizon = beside.text("horizon").and_then(|horizon| horizon.parse().ok());
        let is_null = field.node().is_some_and(|node| node.raw() == "null");
        let answer = match (beside.status().filter(|_| field.is_empty()).as_deref(), horizon) {
            (Some("unsolvable"), Some(horizon)) => Ok(Answer::NoneWithin(horizon)),
            (Some("unsolvable"), None) => Ok(Answer::Verdict(Verdict::Impossible)),
            (Some("solved"), _) if !is_null => Ok(Answer::Moves(Vec::new())),
            (status, _) if status.is_some() || is_null => Ok(Answer::Verdict(Verdict::NoAnswer)),
            _ => {
                let Some(text) = text_of(field) else { return Vec::new() };
                let text = free_text::answer_part(&text);
                let is_prose = text.split_whitespace().nth(1).is_some();
                let last_line = || {
                    text.lines()
                        .rfind(|line| !line.trim().is_empty())
                        .and_then(|line| parse(line.rsplit(':').next()?).ok())
                };
                let verdict = || last_line().filter(|answer| !matches!(answer, Answer::Moves(_)));
                let in_prose = || {
                    verdict()
                        .or_else(|| spoken::last_in(text).map(Answer::Moves))
                        .unwrap_or(Answer::Verdict(Verdict::NoAnswer))
                };
                parse(text).or_else(|cause| if is_prose { Ok(in_prose()) } else { Err(cause) })
            }
        };
        vec![answer.map_err(|cause| field.fault(cause))]
    }
}

/// A string, or a list of them as one.
fn text_of(field: &Field) -> Option<String> {
    field.text().map(String::from).or_else(|| Some(field.node()?.get::<Vec<String>>()?.join(" ")))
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
    let text = free_text::answer_part(text).trim();
    if let Some(moves) = spoken::whole(text) {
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
