//! Why a puzzle got no answer.

use crate::cli::output::status::Status;
use crate::sat::Stop;
use crate::sat::outside::OutsideError;
use crate::sokoban::PlanError;
use crate::sudoku::GridError;

/// Why a puzzle got no answer, and how grave that is.
pub struct Unanswered {
    pub status: Status,
    pub reason: String,
}

/// Why a search stopped, with the flag that set its limit.
pub fn stop_in_words(stop: Stop) -> String {
    match stop {
        Stop::Timeout => format!("{stop} (--timeout)"),
        _ => stop.to_string(),
    }
}

impl From<Stop> for Unanswered {
    fn from(stop: Stop) -> Self {
        let status = if stop.is_a_fault() { Status::Invalid } else { Status::Unknown };
        Self { status, reason: stop_in_words(stop) }
    }
}

impl From<GridError> for Unanswered {
    fn from(failure: GridError) -> Self {
        let status = match failure {
            GridError::TooLarge(_) | GridError::RulesTooLarge | GridError::TooLargeToRate => {
                Status::Invalid
            }
            GridError::NoGrid => Status::Unsolvable,
            GridError::Stopped(stop) => return stop.into(),
            GridError::WrongAnswer(_) => Status::Invalid,
            GridError::NotReached(..) => Status::Unknown,
        };
        Self { status, reason: failure.to_string() }
    }
}

impl From<PlanError> for Unanswered {
    fn from(error: PlanError) -> Self {
        match error {
            PlanError::Stopped(stop) => stop.into(),
            PlanError::WrongPlan(_) => Self::invalid(error.to_string()),
        }
    }
}

impl From<OutsideError> for Unanswered {
    fn from(error: OutsideError) -> Self {
        match error {
            OutsideError::Stopped(stop) => stop.into(),
            OutsideError::Unknown => Self {
                status: Status::Unknown,
                reason: "the outside solver answered UNKNOWN".into(),
            },
            OutsideError::Start(program, error) => {
                Self::invalid(format!("cannot run '{program}' (--solver): {error}"))
            }
            OutsideError::Misbehaved(how) => {
                Self::invalid(format!("the outside solver (--solver) {how}"))
            }
            OutsideError::NoModelInFile(how) => {
                Self::invalid(format!("the solver's answer (--model) {how}"))
            }
            OutsideError::WrongModelInFile(how) => Self::invalid(format!(
                "the solver's answer (--model) {how}\n\
                 Is it for the formula that --dimacs writes under these same flags? For a formula of \
                 your own, add --numbering or --variables."
            )),
            OutsideError::Files(error) => {
                Self::invalid(format!("cannot exchange files with the outside solver: {error}"))
            }
        }
    }
}

impl Unanswered {
    pub fn invalid(reason: impl Into<String>) -> Self {
        Self { status: Status::Invalid, reason: reason.into() }
    }

    pub fn wrong(reason: impl Into<String>) -> Self {
        Self { status: Status::Wrong, reason: reason.into() }
    }

    /// A model of the user's own formula is no answer, for the reason in `words`.
    pub fn wrong_model(words: &str) -> Self {
        Self::invalid(format!("the model (--model) {words}"))
    }

    /// The solver has found no model of the user's own formula, though the puzzle has an answer.
    pub fn own_formula_too_strong() -> Self {
        Self::invalid(
            "the solver found no model, but there is a solution, so the formula is too strong; \
             'satpuzzle verify cnf' shows why",
        )
    }

    pub fn false_refutation() -> Self {
        Self::invalid("the solver said there is no solution, but the formula has one")
    }
}
