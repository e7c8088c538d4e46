//! Reads anyone's plans: UDLR, LURD or run-length moves, a line for each level.
//! The solutions in a SOK file, and the objects of `--format json`, are read too.

use std::iter::Peekable;

use serde::Deserialize;

use super::rows::{Look, look};
use super::run_length::{RunError, expand};
use crate::input::{Fault, Line, Lines, Records, Verdict, quoted};
use crate::sokoban::level::Direction;

const MOST_MOVES: usize = 4 << 20;

#[derive(Debug, PartialEq, Eq)]
pub enum Answer {
    /// Case is not judged: `RRD` is right whether or not its moves push.
    Moves(Vec<Direction>),
    /// "No solution within T moves".
    NoneWithin(usize),
    Verdict(Verdict),
}

#[derive(Deserialize)]
struct Object {
    status: Option<String>,
    solution: Option<String>,
    horizon: Option<usize>,
}

pub struct Answers {
    lines: Peekable<Lines>,
    can_wait: bool,
}

impl Records for Answers {
    type Record = Answer;

    fn next_record(&mut self) -> Option<Result<Answer, Fault>> {
        let is_comment =
            |line: &Line| line.text.starts_with([';', '#']) && look(&line.text) == Look::Text;
        let line = self.lines.find(|line| !line.as_ref().is_ok_and(is_comment))?;
        Some(line.and_then(|Line { number, text }| {
            let text = if is_board(&text) { self.stored_result() } else { text };
            parse(&text).map_err(|cause| Fault::new(number, cause))
        }))
    }

    fn is_ready(&mut self) -> bool {
        !self.can_wait
    }
}

fn is_board(text: &str) -> bool {
    matches!(look(text), Look::Row | Look::MaybeRow) && parse(text).is_err()
}

impl Answers {
    pub fn new(lines: Lines) -> Self {
        Self { can_wait: lines.can_wait(), lines: lines.peekable() }
    }

    fn next_if(&mut self, test: impl Fn(&str) -> bool) -> Option<String> {
        let line = self.lines.next_if(|line| line.as_ref().is_ok_and(|line| test(&line.text)))?;
        Some(line.ok()?.text)
    }

    /// The first solution, or the `Result:` line, between this level of a SOK file and the next.
    fn stored_result(&mut self) -> String {
        while self.next_if(is_board).is_some() {}
        let mut result: Option<String> = None;
        while let Some(text) = self.next_if(|text| !is_board(text)) {
            if text.starts_with("Solution") {
                let is_moves = |text: &str| !text.trim().is_empty() && parse_moves(text).is_ok();
                let moves = std::iter::from_fn(|| self.next_if(is_moves)).collect();
                result = result.or(Some(moves));
            }
            result = result.or(text.strip_prefix("Result: ").map(str::to_owned));
        }
        result.unwrap_or("Gave up".into())
    }
}

fn parse(text: &str) -> Result<Answer, String> {
    let text = text.trim();
    if let Ok(Object { status, solution, horizon }) = serde_json::from_str(text) {
        return match (solution, status.as_deref(), horizon) {
            (Some(moves), ..) => parse_moves(&moves),
            (None, Some("unsolvable"), Some(horizon)) => Ok(Answer::NoneWithin(horizon)),
            (None, Some("unsolvable"), None) => Ok(Answer::Verdict(Verdict::Impossible)),
            (None, ..) => Ok(Answer::Verdict(Verdict::NoAnswer)),
        };
    }
    let within = text.strip_prefix("No solution within ").and_then(|rest| rest.split(' ').next());
    if let Some(horizon) = within.and_then(|number| number.parse().ok()) {
        return Ok(Answer::NoneWithin(horizon));
    }
    Verdict::of_words(text)
        .map_or_else(|| parse_moves(text), |verdict| Ok(Answer::Verdict(verdict)))
}

fn parse_moves(text: &str) -> Result<Answer, String> {
    let letters = text.replace(|c: char| c.is_whitespace() || ",'\"[]".contains(c), "");
    let letters = expand(&letters, MOST_MOVES).map_err(|error| match error {
        RunError::TooLong => format!("the plan passes the limit of {MOST_MOVES} moves"),
        RunError::Malformed(cause) => cause.into(),
    })?;
    let direction = |(number, letter): (usize, char)| {
        Direction::of_letter(letter).ok_or_else(|| {
            format!("move {number} is {}, which is not U, D, L or R", quoted(letter))
        })
    };
    (1..).zip(letters).map(direction).collect::<Result<_, _>>().map(Answer::Moves)
}
