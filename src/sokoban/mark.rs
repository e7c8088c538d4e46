//! Marks someone's answer to a level: a plan, or a claim that there is none.

use super::read::Entry;
use super::{CheckedPlan, Direction, Effort, Level, Outcome, Task, after, solve};
use crate::sat::{Limit, Stop};

/// Why some moves are no answer to a level. The first that applies is given.
#[derive(Debug, PartialEq, Eq)]
pub enum Flaw {
    /// A stored game cannot be read as moves, for this reason.
    Unreadable(String),
    /// No moves were given, and the level is not solved as it stands.
    NoMoves,
    /// A move breaks the rules. The text names the move and what it runs into.
    IllegalMove(String),
    TooLong {
        moves: usize,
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
        return Some(Flaw::TooLong { moves: moves.len(), horizon });
    }
    failure.map(Flaw::Unfinished)
}

/// A game that a file stores under a level.
pub struct MarkedGame {
    pub line: usize,
    pub moves: Vec<Direction>,
    pub flaw: Option<Flaw>,
}

/// The game that counts as the answer among those `stored` under a level: the first right one, or
/// else the first. Each other game goes to `passed_over`. None counts if all are wrong and a
/// `Result:` line stands beside them, as that may claim that the level is impossible.
pub fn game_that_counts(
    level: &Level,
    horizon: Option<usize>,
    stored: &Entry,
    limit: Limit,
    mut passed_over: impl FnMut(MarkedGame),
) -> Result<Option<MarkedGame>, Stop> {
    let mut best: Option<MarkedGame> = None;
    for game in stored.games() {
        limit.check()?;
        let line = game.line;
        let marked = match game.moves() {
            Ok(moves) => MarkedGame { line, flaw: flaw(level, &moves, horizon), moves },
            Err(why) => MarkedGame { line, moves: Vec::new(), flaw: Some(Flaw::Unreadable(why)) },
        };
        match best {
            None => best = Some(marked),
            Some(earlier) if earlier.flaw.is_some() && marked.flaw.is_none() => {
                passed_over(earlier);
                best = Some(marked);
            }
            Some(_) => passed_over(marked),
        }
    }
    Ok(best.filter(|game| game.flaw.is_none() || stored.result().is_none()))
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
    solve(level, Task { horizon, effort: Effort::None, ..Task::default() }, limit).outcome
}
