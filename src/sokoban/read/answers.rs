//! Reads anyone's plans: UDLR, LURD or run-length moves, a line for each level.
//! The solutions in a SOK file, and the fields of a data set, are read too.

use super::moves::{is_moves, parse_moves};
use super::{Dialect, Entry, LevelReader, Look, Notation, PlanAttempts, spoken};
use crate::input::records::reply::{Reply, Said, answer_part};
use crate::input::records::{Contents, Field, Holding, opens_an_object};
use crate::input::{Fault, Line, Lines, PuzzleReader, Verdict, is_bare_sat};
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
    /// "SAT", which says that there is a plan and does not give it.
    BareSat,
    /// A level of a SOK file, with any games stored under it.
    Stored(Box<Entry>),
    /// The field of a record.
    Reply(Reply),
}

impl Answer {
    /// What a level with no stored game says in place of one.
    pub fn without_games(entry: &Entry) -> Self {
        let has_empty_solution = entry.notes.iter().any(|note| note.text() == Some("Solution"));
        let stated = match entry.result() {
            Some(result) => result,
            None if has_empty_solution => "",
            None => return Self::Verdict(Verdict::NoAnswer),
        };
        parse(stated).unwrap_or(Self::Verdict(Verdict::NoAnswer))
    }
}

/// The answers to levels in a dialect.
#[derive(Clone)]
pub struct Plans(pub Option<Dialect>);

impl Contents for Plans {
    type Item = Answer;
    type Plain = Answers;

    fn plain(&self, mut lines: Lines) -> Answers {
        let Self(dialect) = self;
        let notation = Notation { dialect: dialect.clone() };
        let has_levels = has_a_board(&mut lines, &notation);
        // The answers are the games in a level's notes.
        let waits_for_notes = true;
        Answers { reader: LevelReader::new(lines, notation.dialect, waits_for_notes), has_levels }
    }

    fn holding(&self, field: &Field) -> Holding {
        let reply = Reply::of(field, "");
        // `RRD`, and not "I would try RRD".
        let is_plain = match &reply {
            Reply::Text(text) => matches!(parse(text), Ok(Answer::Moves(plan)) if !plan.is_empty()),
            _ => true,
        };
        // A mere "No" or "None" may be about anything.
        let is_wordy = || field.text().is_some_and(|text| text.len() > "None".len());
        match reply.read(&PlanAttempts, None) {
            Said::SeveralReplies { .. } => Holding::Several,
            Said::Answer(moves) if is_plain && !moves.is_empty() => Holding::Finished,
            Said::Answer(moves) if moves.len() > 1 => Holding::Damaged,
            Said::Impossible(_) if is_wordy() => Holding::Damaged,
            _ => Holding::Other,
        }
    }

    fn of_reply(&self) -> Option<fn(Reply) -> Answer> {
        Some(Answer::Reply)
    }
}

/// Whether a row of a board comes soon. It looks no further than the first one.
fn has_a_board(lines: &mut Lines, notation: &Notation) -> bool {
    for index in 0..LONGEST_PREFACE {
        let Some(line) = lines.look_ahead(index) else { break };
        if is_row_with_a_piece(&line.text, notation) {
            return true;
        }
    }
    false
}

/// Whether `text` is a row such as `#@$.#`, which no list of plans would have.
fn is_row_with_a_piece(text: &str, notation: &Notation) -> bool {
    let may_have_piece = notation.dialect.is_some() || text.contains(['@', '$', 'P', '+', 'p']);
    let is_other = text.trim().len() <= 2 || is_moves(text) || text.contains('"');
    may_have_piece && !is_other && matches!(notation.look(text), Look::Walled | Look::Open)
}

/// Gives the answers of a file that is no data set.
pub struct Answers {
    reader: LevelReader,
    /// Whether the file has boards with games under them. If not, each line is one answer.
    has_levels: bool,
}

impl PuzzleReader for Answers {
    type Item = Answer;

    fn next_item(&mut self) -> Option<Result<Answer, Fault>> {
        if self.has_levels {
            return Some(self.reader.next_item()?.map(|entry| Answer::Stored(Box::new(entry))));
        }
        let lines = self.lines();
        lines.pass_over_while(|text| text.starts_with([';', '#']));
        if opens_an_object(lines, 0) {
            return None;
        }
        let line = lines.next()?;
        let answer = |line: Line| parse(&line.text).map_err(|cause| Fault::new(line.number, cause));
        Some(line.and_then(answer))
    }

    fn is_ready(&mut self) -> bool {
        true
    }

    fn lines(&mut self) -> &mut Lines {
        self.reader.lines()
    }

    fn has_come_to_json(&mut self) -> bool {
        !self.has_levels && opens_an_object(self.lines(), 0)
    }
}

/// Reads one line of a list of answers.
fn parse(text: &str) -> Result<Answer, String> {
    let text = answer_part(text);
    let text = text.trim();
    if is_bare_sat(text) {
        return Ok(Answer::BareSat);
    }
    if let Some(moves) = spoken::alone(text) {
        return Ok(Answer::Moves(moves));
    }
    if let Some(rest) = text.strip_prefix("No solution within ")
        && let Some(number) = rest.split(' ').next()
        && let Ok(horizon) = number.parse()
    {
        return Ok(Answer::NoneWithin(horizon));
    }
    if let Some(verdict) = Verdict::of_words(text) {
        return Ok(Answer::Verdict(verdict));
    }
    parse_moves(text).map(Answer::Moves)
}
