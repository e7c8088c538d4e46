//! What can be asked about a level, and what comes of it. The [`planner`] does the work.

mod planner;
mod plans;

use std::time::Duration;

use planner::Planner;

use super::board::Board;
use super::engine::bounded::BoundedChecker;
use super::engine::{CachedTable, Method};
use super::level::{Direction, Level};
use super::plan::CheckedPlan;
use super::shorten::{pushes_of, shorten};
use super::steps::Way;
use crate::sat::{Limit, Size, Stop};

/// With more boxes than this, the level is not played backward. That takes a flood fill for each
/// part of the floor that the boxes cut off when they stand on the goals.
const MOST_BOXES_TO_PULL: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Moves,
    Pushes,
}

impl Measure {
    pub fn name(self) -> &'static str {
        match self {
            Self::Moves => "moves",
            Self::Pushes => "pushes",
        }
    }
}

/// Which engines may work on a level. Each choice is exact, given time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engines {
    #[default]
    Auto,
    Sat,
    Search,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Task {
    pub engines: Engines,
    /// Whether other cores are idle. They change how soon the plan comes, never which it is.
    pub may_use_threads: bool,
    /// The work after which the search for some plan gives up, in queries to the solver.
    pub budget: Option<u64>,
    /// The most moves allowed.
    pub horizon: Option<usize>,
    pub optimal: Option<Measure>,
    pub effort: Effort,
}

/// How hard to try for a shorter plan than the first, where none has to be proved shortest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effort {
    /// Any plan will do.
    None,
    /// A little work, which is counted so that every run gives the same plan.
    #[default]
    Counted,
    Timed(Duration),
}

/// A plan that comes with the question.
#[derive(Clone, Copy)]
pub enum KnownPlan<'a> {
    /// The search starts from this plan, and not from one that the engines find.
    ToImprove(&'a CheckedPlan),
    /// The search starts from this plan, unless the engines soon find one that is no longer.
    Stored(&'a CheckedPlan),
}

/// Hears of each plan that is as good as all before it, even if none fits the horizon so far.
pub type OnBetter<'a> = &'a dyn Fn(&CheckedPlan);

#[derive(Debug)]
pub enum Outcome {
    /// The plan fits the horizon, and is proved shortest if that was asked for.
    Solved(CheckedPlan),
    /// It is proved that no plan fits the horizon, or that there is none at all.
    Impossible,
    GaveUp {
        reason: Stop,
        /// The best plan that fits the horizon.
        best: Option<CheckedPlan>,
        /// If no plan fits the horizon so far, the one that comes nearest.
        too_long: Option<CheckedPlan>,
        /// No plan is shorter than this, in the measure that was asked for.
        lower_bound: usize,
    },
    /// An engine contradicted itself or gave a wrong plan, which no more time would mend.
    Fault(PlanError),
}

/// Why a question about a level got no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PlanError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("the plan found was wrong, which is a fault in satpuzzle: {0}")]
    WrongPlan(String),
}

impl Outcome {
    /// Tidies and checks the moves that an outside solver found.
    pub fn of_moves(level: &Level, moves: &[Direction], limit: Limit) -> Self {
        match tidied(level, moves, limit) {
            Ok(plan) => Self::Solved(plan),
            Err(why) => Self::Fault(PlanError::WrongPlan(why)),
        }
    }
}

/// `moves`, shortened. They are checked before that too, as shortening could hide a mistake.
fn tidied(level: &Level, moves: &[Direction], limit: Limit) -> Result<CheckedPlan, String> {
    CheckedPlan::checked(level, moves)?;
    let board = Board::whole(level);
    let shorter = shorten(&board, &pushes_of(&board, moves), limit);
    CheckedPlan::checked(level, &shorter)
}

pub struct Solving {
    pub outcome: Outcome,
    /// What found the plan or the last proof. `None` if it gave up, or the level starts solved.
    pub method: Option<Method>,
    /// The size of the formulas that were built.
    pub size: Size,
}

pub fn solve(level: &Level, task: Task, limit: Limit) -> Solving {
    solve_from(level, task, None, &|_| {}, limit)
}

pub fn solve_from(
    level: &Level,
    task: Task,
    known: Option<KnownPlan>,
    on_better: OnBetter,
    limit: Limit,
) -> Solving {
    let impossible = Solving {
        outcome: Outcome::Impossible,
        method: Some(Method::Deadlock),
        size: Size::default(),
    };
    let Some(board) = Board::playable(level) else { return impossible };
    if board.is_solved(&board.start.boxes) {
        let outcome = Outcome::of_moves(level, &[], limit);
        return Solving { outcome, method: None, size: Size::default() };
    }
    let Some(tables) = step_tables(&board) else { return impossible };

    let mut planner = Planner::new(level, &tables, task, on_better, limit);
    let mut bounded = BoundedChecker::new(&tables[0], limit);
    let ended = planner.answer(known, &mut bounded);
    planner.size += bounded.size();
    planner.into_solving(ended)
}

/// The table of all possible pushes, and then that of pulls if the level can be played backward.
/// `None` if either table shows that the boxes cannot each get to a goal.
fn step_tables(board: &Board) -> Option<Vec<CachedTable<'_>>> {
    let mut tables = vec![CachedTable::new(board, Way::Forward)?];
    let boxes = board.start.boxes.len();
    if board.goals().len() == boxes && boxes <= MOST_BOXES_TO_PULL {
        tables.push(CachedTable::new(board, Way::Backward)?);
    }
    Some(tables)
}

#[cfg(test)]
mod tests;
