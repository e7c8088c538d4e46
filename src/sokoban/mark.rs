//! Marks someone's answer to a level: a plan, or a claim that there is none.

use super::{CheckedPlan, Direction, Level, Outcome, Task, after, solve};
use crate::sat::Limit;

/// Why some moves are no answer to a level. The first that applies is given.
#[derive(Debug, PartialEq, Eq)]
pub enum Flaw {
    /// No moves were given, and the level is not solved as it stands.
    NoMoves,
    /// A move breaks the rules. The text names the move and what it runs into.
    IllegalMove(String),
    TooLong {
        horizon: usize,
    },
    /// The moves do not solve the level. The text names a box that is left off the goals.
    Unfinished(String),
}

/// What is wrong with `moves`. `None` if they solve the level within `horizon` moves.
pub fn flaw(level: &Level, moves: &[Direction], horizon: Option<usize>) -> Option<Flaw> {
    let failure = CheckedPlan::checked(level, moves).err();
    if failure.is_some() {
        if moves.is_empty() {
            return Some(Flaw::NoMoves);
        }
        if let Err(reason) = after(level, moves) {
            return Some(Flaw::IllegalMove(reason));
        }
    }
    if let Some(horizon) = horizon
        && moves.len() > horizon
    {
        return Some(Flaw::TooLong { horizon });
    }
    failure.map(Flaw::Unfinished)
}

/// Looks for a plan that refutes a claim that there is none, or none `within` so many moves.
///
/// The claim has to be true, and it has to answer the question that was set. So the search goes as
/// far as the longer of the two bounds, and has no bound if the question has no `horizon`.
pub fn refute_claim(
    level: &Level,
    horizon: Option<usize>,
    within: Option<usize>,
    limit: Limit,
) -> Outcome {
    let horizon = horizon.map(|horizon| horizon.max(within.unwrap_or(0)));
    solve(level, Task { horizon, ..Task::default() }, limit).outcome
}
