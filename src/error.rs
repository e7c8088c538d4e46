//! The library's one error type.

use crate::input::Fault;
use crate::sat::Stop;
use crate::sudoku::GridError;

/// Why there is no answer. It never means that a puzzle has no solution: that is `Ok(None)`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text is not exactly one puzzle or plan, or a puzzle passes a limit on its size.
    Input,
    /// A solution or a plan that was checked breaks a rule.
    Wrong,
    /// Time or memory ran out.
    GaveUp,
    /// satpuzzle has caught itself in a mistake, and withholds the answer.
    Internal,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// What this error is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::new(ErrorKind::Input, fault.to_string())
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let kind = if stop.is_a_fault() { ErrorKind::Internal } else { ErrorKind::GaveUp };
        Self::new(kind, stop.to_string())
    }
}

impl From<GridError> for Error {
    fn from(error: GridError) -> Self {
        let kind = match error {
            GridError::Stopped(stop) => return stop.into(),
            GridError::TooLarge(_)
            | GridError::RulesTooLarge
            | GridError::TooLargeToRate
            | GridError::NoGrid => ErrorKind::Input,
            GridError::NotReached(..) => ErrorKind::GaveUp,
            GridError::WrongAnswer(_) => ErrorKind::Internal,
        };
        Self::new(kind, error.to_string())
    }
}
