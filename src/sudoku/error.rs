//! Why a question about a grid got no answer.

use crate::sat::{Limit, Stop};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GridError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("the formula would have {0} open candidates, and the limit is 4 million")]
    TooLarge(usize),
    #[error("the clauses of these rules would pass the limit of {} MiB", Limit::formula_memory() >> 20)]
    RulesTooLarge,
    #[error("ratings, steps and grades are limited to a side of 64")]
    TooLargeToRate,
    #[error("no grid of this size obeys these rules")]
    NoGrid,
    #[error("no {0} turned up in {1} tries; this size and these rules may have none")]
    NotReached(String, usize),
    #[error("the answer found was wrong, which is a fault in satpuzzle: {0}")]
    WrongAnswer(String),
}
