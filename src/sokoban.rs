//! Sokoban: a player pushes boxes onto goals. [`Level`]'s methods, below, are the four steps.
//!
//! The clauses are in `engine/bounded/unrolling.rs`. Where one formula cannot reach, the other
//! [`engine`]s take turns with it.

use std::fmt;
use std::str::FromStr;

use engine::bounded::WalkingBack;
use read::Levels;

use crate::input::Lines;
use crate::input::records::only_item;
use crate::sat::{Limit, Sink};
use crate::{Error, ErrorKind};

mod board;
pub mod cnf;
mod complete;
mod deadlocks;
#[cfg(feature = "cli")]
pub mod draw;
mod engine;
mod explain;
pub mod generate;
mod level;
pub mod mark;
#[cfg(test)]
mod oracle;
mod plan;
mod potential;
pub mod read;
mod shorten;
pub mod sok;
mod solve;
mod steps;
mod variables;
mod walks;
pub mod write;

pub use complete::CompleteFormula;
pub use engine::bounded::Unrolling;
pub use engine::{Length, Method};
pub use explain::{Explanation, explain};
pub use level::{Direction, Level, MAX_SIDE};
pub use plan::{CheckedPlan, LegalMoves, Plan, Replay, after};
pub use solve::{Effort, Engines, KnownPlan, Measure, Outcome, PlanError, Task, solve, solve_from};
pub use variables::LevelVariables;

/// A level's own symbols say which form it is in.
const ANY_DIALECT: Option<read::Dialect> = None;

/// Step 1: read. The text holds exactly one level, in any form that the command reads with no
/// flag. Where the command would warn that it had to choose a reading, this is an error.
impl FromStr for Level {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let entry = only_item(Lines::of(text), Levels(ANY_DIALECT), |entry| entry.line)?;
        if let Some(caveat) = entry.caveat {
            let why =
                format!("line {}: this could be read in two ways: {}", caveat.line, caveat.cause);
            return Err(Error::new(ErrorKind::Input, why));
        }
        Ok(entry.level)
    }
}

impl Level {
    /// Step 2: encode. There is a copy of the board for each time from 0 to `horizon`. The models
    /// are the plans of at most so many moves: after its last move, the player stands still.
    /// Step 3 is [`Formula::solve`](crate::sat::Formula::solve), and step 4 is
    /// [`LevelVariables::decode`].
    ///
    /// Each move takes about 30 clauses for each square. A `Formula` gives up if they would not fit
    /// in memory, but a sink of your own is given them all.
    pub fn encode(&self, horizon: usize, sink: &mut impl Sink) -> Result<LevelVariables, Error> {
        // No shortest plan walks straight back, but one that obeys a rule of the caller's may.
        let unrolling = Unrolling::complete(self, horizon, WalkingBack::Allowed, sink)?;
        Ok(LevelVariables::new(self, unrolling))
    }

    /// Finds a plan, within the level's own [horizon](Self::horizon) if it has one. Formulas go
    /// first, and searches take turns with them on a large level. The plan has been played through,
    /// but need not be the shortest. `None` is a proof that there is none.
    pub fn solve(&self, limit: Limit) -> Result<Option<Plan>, Error> {
        self.plan_for(Task { horizon: self.horizon, ..Task::default() }, limit)
    }

    /// The same for a plan of at most `horizon` moves, whatever the level's own horizon is.
    pub fn solve_within(&self, horizon: usize, limit: Limit) -> Result<Option<Plan>, Error> {
        self.plan_for(Task { horizon: Some(horizon), ..Task::default() }, limit)
    }

    fn plan_for(&self, task: Task, limit: Limit) -> Result<Option<Plan>, Error> {
        match solve(self, task, limit).outcome {
            Outcome::Solved(plan) => Ok(Some(Plan::new(plan.directions().collect()))),
            Outcome::Impossible => Ok(None),
            Outcome::GaveUp { reason, .. } => Err(reason.into()),
            Outcome::Fault(why) => Err(Error::new(ErrorKind::Internal, why.to_string())),
        }
    }

    /// Plays `plan` by the rules, with no clauses, and checks it against the level's own horizon. The
    /// error says what it breaks.
    pub fn check(&self, plan: &Plan) -> Result<(), Error> {
        if let Err(why) = CheckedPlan::checked(self, plan.directions()) {
            return Err(Error::new(ErrorKind::Wrong, why));
        }
        match self.horizon {
            Some(horizon) if plan.moves() > horizon => {
                let why = format!("move {} passes the level's horizon", horizon + 1);
                Err(Error::new(ErrorKind::Wrong, why))
            }
            _ => Ok(()),
        }
    }

    /// The most moves that a plan may have, if the level states it: as the first line of the
    /// course form, or as a record's `horizon`. A line above a board in XSB is its title.
    pub fn horizon(&self) -> Option<usize> {
        self.horizon
    }
}

/// The level in XSB, or with a horizon in the course form. Either reads back.
impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(write::whole(self).trim_end())
    }
}
