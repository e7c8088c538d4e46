//! The mark for one answer, and how it is written.

use crate::cli::batch::printout::{OutputStyle, Printout};
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::json::Object;
use crate::cli::output::status::Status;
use crate::input::Verdict;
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
            Said::Refused(why) => Err(Unanswered::invalid(why)),
        }
    }

    pub fn write(self, index: usize, explains: bool, style: OutputStyle, printout: &mut Printout) {
        let status = if self.flaw.is_some() { Status::Wrong } else { Status::Right };
        let (flaw, reason) = self.flaw.unzip();
        reason.iter().for_each(|reason| printout.remark(format!("answer {index}: {reason}")));
        let (fault, score) =
            (flaw.map(Flaw::name), self.score.map(|score| (score * 1e4).round() / 1e4));
        match style {
            OutputStyle::Text => {
                let values =
                    [fault.map(String::from), self.answer, score.map(|score| score.to_string())];
                let shown = EXPLAINED
                    .iter()
                    .zip(values)
                    .filter_map(|(name, value)| Some(format!("{name} {}", value?)));
                if explains {
                    printout.note(format!("answer {index}: {}", Vec::from_iter(shown).join(", ")));
                }
                printout.line(status.words());
            }
            OutputStyle::Json => {
                let error = reason.map(|reason| format!("answer {index}: {reason}"));
                let mut object =
                    Object { index, status, error: error.as_deref(), ..Object::default() };
                fault.into_iter().for_each(|fault| object.set("fault", fault));
                self.answer.into_iter().for_each(|answer| object.set("answer", answer));
                score.into_iter().for_each(|score| object.set("score", score));
                object.write(&mut printout.answers);
            }
            OutputStyle::Appended(appender, original) => {
                let values = [
                    fault.map(|fault| Added::Text(fault.into())),
                    self.answer.map(|answer| Added::Text(answer.into())),
                    score.map(|score| Added::Literal(score.to_string())),
                ];
                printout.append(
                    appender,
                    original,
                    status,
                    values.map(|value| value.unwrap_or(Added::Nothing)),
                );
            }
        }
        printout.tally.count(status);
        printout.tally.unread +=
            usize::from(matches!(flaw, Some(Flaw::NoAnswer | Flaw::Unreadable)));
    }
}
