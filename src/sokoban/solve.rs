//! Decides which engines work on a level, and checks what they find.
//!
//! Engines that race take turns by the work they have done, never by the clock, so the same level
//! always gives the same plan.

use super::board::Board;
use super::engine::a_star::{AStar, FewestPushes};
use super::engine::bounded::BoundedChecker;
use super::engine::pdr::{BidirectionalSearch, Found, Learner, Prover};
use super::engine::scheduler::{Clock, Race, clock_of_caller};
use super::level::{Direction, Level};
use super::plan::Plan;
use super::shorten::{pushes_of, shorten};
use super::steps::{Push, StepTable, Way};
use crate::sat::{Limit, Size, Stop};

/// Up to this horizon the move-by-move formula goes first.
const SHORT_HORIZON: usize = 30;
const HEAD_START: u64 = 1000;
/// Otherwise it gets one turn for this many of the property-directed engine's.
const PDR_QUERIES_PER_BOUNDED_QUERY: u64 = 4;
/// Going backward takes a flood fill for each region that the goals cut off.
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

#[derive(Clone, Copy, Debug, Default)]
pub struct Task {
    /// Whether other cores are idle. They change how soon the plan comes, never which it is.
    pub may_use_threads: bool,
    /// The work after which the search for some plan gives up, in queries to the solver.
    pub budget: Option<u64>,
    /// The most moves allowed.
    pub horizon: Option<usize>,
    pub optimal: Option<Measure>,
}

#[derive(Debug)]
pub enum Outcome {
    /// The plan fits the horizon, and is proved shortest if that was asked for.
    Solved(Plan),
    /// It is proved that no plan fits the horizon, or that there is none at all.
    Impossible,
    GaveUp {
        reason: String,
        /// The best plan that fits the horizon.
        best: Option<Plan>,
        /// Proved, in the measure that was asked for.
        lower_bound: usize,
    },
}

#[derive(Debug, thiserror::Error)]
enum PlanError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("the plan found was wrong, which is a fault in satpuzzle: {0}")]
    WrongPlan(String),
    #[error("the work allowed for it ran out")]
    OverBudget,
}

impl Outcome {
    /// Tidies and checks the moves that an outside solver found.
    pub fn of_moves(level: &Level, moves: &[Direction], limit: Limit) -> Self {
        let board = Board::whole(level);
        let plan = Plan::checked(level, moves)
            .and_then(|_| Plan::checked(level, &shorten(&board, &pushes_of(&board, moves), limit)));
        plan.map_or_else(|reason| Self::GaveUp { reason, best: None, lower_bound: 0 }, Self::Solved)
    }
}

/// Also gives the size of the formulas that were built.
pub fn solve(level: &Level, task: Task, limit: Limit) -> (Outcome, Size) {
    let impossible = (Outcome::Impossible, Size::default());
    let Some(board) = Board::playable(level) else { return impossible };
    if board.is_solved(&board.start.boxes) {
        return (Outcome::of_moves(level, &[], limit), Size::default());
    }
    let boxes = board.start.boxes.len();
    let can_go_backward = board.goals().len() == boxes && boxes <= MOST_BOXES_TO_PULL;
    let ways = [Way::Forward].into_iter().chain(can_go_backward.then_some(Way::Backward));
    let tables: Option<Vec<StepTable>> = ways.map(|way| StepTable::new(&board, way)).collect();
    let Some(tables) = tables else { return impossible };

    let fewest = tables[0].potential_left(&board.start.boxes) as usize;
    let mut planner = Planner {
        level,
        tables: &tables,
        task,
        limit,
        bounded: BoundedChecker::new(&tables[0], limit),
        best: None,
        fewest_pushes: fewest,
        fewest_moves: fewest,
        size: Size::default(),
    };
    let ended = planner.search();
    planner.size += planner.bounded.size();
    let lower_bound = if task.optimal == Some(Measure::Pushes) {
        planner.fewest_pushes
    } else {
        planner.fewest_moves
    };
    let outcome = match (ended, planner.best) {
        (Ok(()), best) => best.map_or(Outcome::Impossible, Outcome::Solved),
        (Err(failure), best) => Outcome::GaveUp { reason: failure.to_string(), best, lower_bound },
    };
    (outcome, planner.size)
}

struct Planner<'a> {
    level: &'a Level,
    /// Single pushes, forward and then perhaps backward.
    tables: &'a [StepTable<'a>],
    task: Task,
    limit: Limit,
    bounded: BoundedChecker<'a>,
    /// The best plan so far that fits the horizon.
    best: Option<Plan>,
    /// Proved lower bounds. `usize::MAX` if there is no plan.
    fewest_pushes: usize,
    fewest_moves: usize,
    size: Size,
}

impl<'a> Planner<'a> {
    /// Runs the phases in order. When this succeeds, `best` is the answer.
    fn search(&mut self) -> Result<(), PlanError> {
        self.try_short_plans()?;
        let counts_pushes = self.task.optimal == Some(Measure::Pushes);
        if self.is_hopeless() || (self.best.is_some() && !counts_pushes) {
            return Ok(());
        }
        let (found, learners) = self.find_any_plan()?;
        if counts_pushes && !self.is_hopeless() {
            self.prove_fewest_pushes(learners, found.or(self.best.clone()))?;
            self.settle_moves()?;
            return self.fewest_pushes_within_horizon();
        }
        drop(learners);
        self.settle_moves()
    }

    /// Gives bounded model checking its head start.
    fn try_short_plans(&mut self) -> Result<(), PlanError> {
        while self.is_open() && self.deepen_if_due(0)? {}
        Ok(())
    }

    /// Some plan, which may not fit the horizon, and the lemmas that were learned on the way.
    fn find_any_plan(&mut self) -> Result<(Option<Plan>, Vec<Learner<'a>>), PlanError> {
        let mut search = BidirectionalSearch::new(self.tables, self.limit)?;
        let (tables, limit, task) = (self.tables, self.limit, self.task);
        // A proof builds on this engine's lemmas, so it must not have run ahead of the others.
        let may_use_threads =
            task.may_use_threads && task.horizon.is_none() && task.optimal.is_none();
        let found = std::thread::scope(|scope| {
            let mut race = Race::new(tables, may_use_threads.then_some(scope), limit);
            let (mut now, mut own) = (0, Ok(None));
            while self.is_open() && matches!(own, Ok(None)) {
                now = clock_of_caller(search.queries());
                own = match race.is_open_at(now) {
                    Ok(true) => self.take_turn(&mut search),
                    Ok(false) => break,
                    Err(stop) => Err(stop.into()),
                };
            }
            if matches!(own, Err(PlanError::Stopped(Stop::Memory))) {
                // The other engines may still have room.
                now = Clock::MAX;
                race.is_open_at(now)?;
            }
            // A level that is proved impossible has no plan to wait for.
            race.end(if self.is_hopeless() { 0 } else { now }, &mut Size::default())
                .map_or(own, |pushes| Ok(Some(pushes)))
        });
        self.size += search.size();
        Ok((found?.map(|pushes| self.offer(&pushes)).transpose()?, search.into_learners()))
    }

    fn horizon(&self) -> usize {
        self.task.horizon.unwrap_or(usize::MAX - 1)
    }

    fn is_hopeless(&self) -> bool {
        self.fewest_moves > self.horizon()
    }

    fn is_open(&self) -> bool {
        self.best.is_none() && !self.is_hopeless()
    }

    /// Shortens and checks a plan, and keeps it if it is the best that fits.
    fn offer(&mut self, pushes: &[Push]) -> Result<Plan, PlanError> {
        let moves = shorten(self.tables[0].board, pushes, self.limit);
        let plan = Plan::checked(self.level, &moves).map_err(PlanError::WrongPlan)?;
        let cost = |plan: &Plan| match self.task.optimal {
            Some(Measure::Pushes) => (plan.pushes(), plan.moves()),
            _ => (plan.moves(), plan.pushes()),
        };
        if plan.moves() <= self.horizon()
            && self.best.as_ref().is_none_or(|best| cost(&plan) < cost(best))
        {
            self.best = Some(plan.clone());
        }
        Ok(plan)
    }

    /// Gives the move-by-move formula a turn, if it is owed one against `queries`.
    fn deepen_if_due(&mut self, queries: u64) -> Result<bool, PlanError> {
        // The other engine's formula covers the whole board, so a large one is worth a longer try.
        let mut head_start = self.tables[0].board.len() as u64 / 10;
        head_start += if self.horizon() <= SHORT_HORIZON { HEAD_START } else { 0 };
        if self.bounded.queries() > head_start + queries / PDR_QUERIES_PER_BOUNDED_QUERY {
            return Ok(false);
        }
        if let Some(moves) = self.bounded.advance()? {
            self.offer(&pushes_of(self.tables[0].board, &moves))?;
        }
        self.fewest_moves = self.fewest_moves.max(self.bounded.lower_bound);
        Ok(true)
    }

    /// One step of the property-directed search, or with a horizon perhaps of bounded model checking.
    fn take_turn(
        &mut self,
        search: &mut BidirectionalSearch,
    ) -> Result<Option<Vec<Push>>, PlanError> {
        if self.task.budget.is_some_and(|budget| search.queries() > budget) {
            return Err(PlanError::OverBudget);
        }
        if self.task.horizon.is_some() && self.deepen_if_due(search.queries())? {
            return Ok(None);
        }
        match search.advance()? {
            Some(Found::Plan(pushes)) => return Ok(Some(pushes)),
            Some(Found::Impossible) => self.fewest_moves = usize::MAX,
            None => {}
        }
        Ok(None)
    }

    /// The most moves that a plan may have and still be of use, if one is still wanted.
    fn moves_wanted(&self) -> Option<usize> {
        let most = match &self.best {
            None => self.horizon(),
            Some(best) if self.task.optimal == Some(Measure::Moves) => {
                best.moves().checked_sub(1)?
            }
            Some(_) => return None,
        };
        (self.fewest_moves <= most).then_some(most)
    }

    /// Goes on until a plan fits, and is the shortest if that is asked for, or until none can.
    fn settle_moves(&mut self) -> Result<(), PlanError> {
        let Some(ceiling) = self.moves_wanted() else { return Ok(()) };
        let mut search = AStar::new(&self.tables[0], ceiling, self.limit)?;
        let found = search.run();
        self.fewest_moves = self.fewest_moves.max(search.lower_bound());
        found?.map_or(Ok(()), |pushes| self.offer(&pushes).map(drop))
    }

    /// Finds the fewest pushes at any number of moves. `known` is some plan, fitting or not.
    fn prove_fewest_pushes(
        &mut self,
        learners: Vec<Learner>,
        known: Option<Plan>,
    ) -> Result<(), PlanError> {
        let mut provers: Vec<Prover> = learners.into_iter().map(Prover::new).collect();
        let mut to_beat = known.map_or(usize::MAX, |plan| plan.pushes());
        while self.fewest_pushes < to_beat {
            let turn = provers.iter_mut().min_by_key(|prover| prover.learner.queries);
            let prover = turn.expect("there is always a forward prover");
            if let Some(pushes) = prover.advance(to_beat - 1)? {
                to_beat = to_beat.min(self.offer(&pushes)?.pushes());
            }
            self.fewest_pushes = self.fewest_pushes.max(prover.lower_bound());
        }
        Ok(())
    }

    /// The plan with the fewest pushes may walk too far. Then pushes are counted within the horizon.
    fn fewest_pushes_within_horizon(&mut self) -> Result<(), PlanError> {
        let has_more = |plan: &Plan| Some(plan.pushes()).filter(|&n| n > self.fewest_pushes);
        let Some(mut to_beat) = self.best.as_ref().and_then(has_more) else { return Ok(()) };
        let mut search = FewestPushes::new(&self.tables[0], self.task.horizon, self.limit);
        let found = search.run(to_beat);
        self.fewest_pushes = self.fewest_pushes.max(search.lower_bound().min(to_beat));
        if found != Err(Stop::Memory) {
            return found?.map_or(Ok(()), |pushes| self.offer(&pushes).map(drop));
        }
        // The formula needs far more time, but less memory.
        drop(search);
        let count = self.bounded.count_pushes(self.horizon(), to_beat)?;
        while self.fewest_pushes < to_beat {
            match self.bounded.within(&count, to_beat - 1)? {
                Some(moves) => {
                    to_beat = self.offer(&pushes_of(self.tables[0].board, &moves))?.pushes()
                }
                None => self.fewest_pushes = to_beat,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
