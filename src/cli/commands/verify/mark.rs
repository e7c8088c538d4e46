//! The mark for one answer.

use crate::cli::commands::unanswered::Unanswered;
use crate::input::Verdict;
use crate::input::excerpt;
use crate::input::records::reply::{NO_ANSWER, Said};
use crate::sokoban::LegalMoves;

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
    /// It is right, but the file has other answers to the same puzzle too.
    Surplus,
}

impl Flaw {
    pub fn name(self) -> &'static str {
        match self {
            Self::NoAnswer => "no-answer",
            Self::Unreadable => "unreadable",
            Self::FalseClaim => "false-claim",
            Self::ChangesGiven => "changes-given",
            Self::BreaksRule => "breaks-rule",
            Self::IllegalMove => "illegal-move",
            Self::TooLong => "too-long",
            Self::Unfinished => "unfinished",
            Self::Surplus => "surplus",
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
    /// For a plan, its moves up to the first illegal one.
    pub played: Option<LegalMoves>,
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

    /// The file has further answers to the same puzzle, and hedging earns no mark.
    pub fn add_surplus(&mut self) {
        match &mut self.flaw {
            Some((_, reason)) => *reason += "; more answers follow, which were not marked",
            None => {
                let reason = "it is right, but there are more answers than puzzles";
                self.flaw = Some((Flaw::Surplus, reason.into()));
            }
        }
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
}
