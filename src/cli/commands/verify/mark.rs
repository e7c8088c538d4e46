//! The mark for one answer, and how it is written.

use crate::cli::batch::printout::{OutputStyle, Printout};
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::json::Object;
use crate::cli::output::status::Status;
use crate::input::Verdict;
use crate::input::excerpt;
use crate::input::records::Added;
use crate::input::records::reply::{NO_ANSWER, Said};

/// What `--explain` has `--append` add.
pub const EXPLAINED: [&str; 3] = ["fault", "answer", "score"];

/// Why an answer is wrong. The first that applies is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    NoAnswer,
    Unreadable,
    FalseClaim,
    ChangesGiven,
    BreaksRule,
    IllegalMove,
    TooLong,
    Unfinished,
}

impl Flaw {
    fn name(self) -> &'static str {
        match self {
            Self::NoAnswer => "no-answer",
            Self::Unreadable => "unreadable",
            Self::FalseClaim => "false-claim",
            Self::ChangesGiven => "changes-given",
            Self::BreaksRule => "breaks-rule",
            Self::IllegalMove => "illegal-move",
            Self::TooLong => "too-long",
            Self::Unfinished => "unfinished",
        }
    }
}

#[derive(Default)]
pub struct Marking {
    /// What was read as the answer, as `--format line` writes it.
    pub answer: Option<String>,
    /// With its reason in words. A right answer has none.
    pub flaw: Option<(Flaw, String)>,
    pub score: Option<f64>,
}

/// What a line such as "No solution" in a file of answers says.
pub fn said<T>(verdict: Verdict) -> Said<T> {
    match verdict {
        Verdict::Impossible => Said::Impossible(None),
        Verdict::NoAnswer => Said::Nothing(NO_ANSWER.into()),
    }
}

impl Marking {
    /// The mark for an answer that is missing or cannot be read.
    pub fn unread(flaw: Flaw, reason: impl Into<String>) -> Self {
        Self { flaw: Some((flaw, reason.into())), ..Self::default() }
    }

    /// Hands an answer, or a claim that there is none within some number of moves, to its judge.
    pub fn of<T>(
        said: Said<T>,
        answer: impl FnOnce(T) -> Result<Self, Unanswered>,
        claim: impl FnOnce(Option<usize>) -> Result<Self, Unanswered>,
    ) -> Result<Self, Unanswered> {
        match said {
            Said::Answer(given) => answer(given),
            Said::Impossible(within) => claim(within),
            Said::Damaged(why) => Ok(Self::unread(Flaw::Unreadable, why)),
            Said::Nothing(why) => Ok(Self::unread(Flaw::NoAnswer, why)),
            Said::NoMatch => Ok(Self::unread(Flaw::NoAnswer, "--answer-pattern has no match")),
            Said::SeveralReplies { count, path } => {
                let advice = format!("pick one, as in --answer-field {}.0", excerpt(&path));
                Err(Unanswered::invalid(format!("this is a list of {count} replies; {advice}")))
            }
            Said::Refused(why) => Err(Unanswered::invalid(why)),
        }
    }

    pub fn write(self, index: usize, explains: bool, style: OutputStyle, printout: &mut Printout) {
        let mut row = Row {
            index,
            status: Status::Right,
            error: None,
            fault: None,
            answer: self.answer,
            score: self.score.map(|score| (score * 1e4).round() / 1e4),
        };
        if let Some((flaw, reason)) = self.flaw {
            let error = format!("answer {index}: {reason}");
            printout.remark(&error);
            if matches!(flaw, Flaw::NoAnswer | Flaw::Unreadable) {
                printout.tally.unread += 1;
            }
            row.status = Status::Wrong;
            row.error = Some(error);
            row.fault = Some(flaw.name());
        }
        printout.tally.count(row.status);
        match style {
            OutputStyle::Text => {
                if explains {
                    printout.note(row.explanation());
                }
                printout.line(row.status.words());
            }
            OutputStyle::Json => row.write_json(&mut printout.answers),
            OutputStyle::Appended(appender, original) => {
                printout.append(appender, original, row.status, row.into_added())
            }
        }
    }
}

/// A mark as every style of output shows it.
struct Row {
    index: usize,
    status: Status,
    error: Option<String>,
    fault: Option<&'static str>,
    answer: Option<String>,
    /// To four decimal places.
    score: Option<f64>,
}

impl Row {
    fn explanation(&self) -> String {
        let mut parts = Vec::new();
        if let Some(fault) = self.fault {
            parts.push(format!("fault {fault}"));
        }
        if let Some(answer) = &self.answer {
            parts.push(format!("answer {answer}"));
        }
        if let Some(score) = self.score {
            parts.push(format!("score {score}"));
        }
        format!("answer {}: {}", self.index, parts.join(", "))
    }

    fn write_json(self, out: &mut Vec<u8>) {
        let error = self.error.as_deref();
        let mut object =
            Object { index: self.index, status: self.status, error, ..Object::default() };
        if let Some(fault) = self.fault {
            object.set("fault", fault);
        }
        if let Some(answer) = self.answer {
            object.set("answer", answer);
        }
        if let Some(score) = self.score {
            object.set("score", score);
        }
        object.write(out);
    }

    /// The values for the names of [`EXPLAINED`].
    fn into_added(self) -> [Added; 3] {
        [
            self.fault.map_or(Added::Nothing, |fault| Added::Text(fault.into())),
            self.answer.map_or(Added::Nothing, |answer| Added::Text(answer.into())),
            self.score.map_or(Added::Nothing, |score| Added::Literal(score.to_string())),
        ]
    }
}
