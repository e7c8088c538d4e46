//! Decides which engines work on a level, with what shares, and checks what they find.

use super::board::Board;
use super::engine::a_star::{AStar, Objective};
use super::engine::bounded::BoundedChecker;
use super::engine::feature_space::{self, FeatureSpace};
use super::engine::pdr::{BidirectionalSearch, Learner, Prover, work_of_a_query};
use super::engine::scheduler::{Finish, Race, Share};
use super::engine::{CachedTable, Engine, Length, Method, Work};
use super::level::{Direction, Level};
use super::plan::CheckedPlan;
use super::shorten::{pushes_of, shorten};
use super::steps::{Push, Way};
use crate::sat::{Limit, Size, Stop};

/// Up to this horizon the move-by-move formula has a whole trial to itself.
const SHORT_HORIZON: usize = 30;
/// Most small levels are done within this much work by the engine that suits the question.
const TRIAL: Work = 30_000;
/// After their trials, the engines' work counts this many times that of the feature-space search.
const BOUNDED_PACE: u64 = 6;
const PDR_PACE: u64 = 16;
const A_STAR_PACE: u64 = 4;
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
}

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
        /// Proved, in the measure that was asked for.
        lower_bound: usize,
    },
    /// An engine contradicted itself or gave a wrong plan, which no more time would mend.
    Fault(String),
}

#[derive(Debug, thiserror::Error)]
enum PlanError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("the plan found was wrong, which is a fault in satpuzzle: {0}")]
    WrongPlan(String),
}

impl Outcome {
    /// Tidies and checks the moves that an outside solver found.
    pub fn of_moves(level: &Level, moves: &[Direction], limit: Limit) -> Self {
        let board = Board::whole(level);
        let plan = CheckedPlan::checked(level, moves).and_then(|_| {
            CheckedPlan::checked(level, &shorten(&board, &pushes_of(&board, moves), limit))
        });
        match plan {
            Ok(plan) => Self::Solved(plan),
            Err(why) => Self::Fault(PlanError::WrongPlan(why).to_string()),
        }
    }
}

pub struct Solving {
    pub outcome: Outcome,
    /// What found the plan or the last proof. `None` if it gave up, or the level starts solved.
    pub method: Option<Method>,
    /// The size of the formulas that were built.
    pub size: Size,
}

pub fn solve(level: &Level, task: Task, limit: Limit) -> Solving {
    let impossible = Solving {
        outcome: Outcome::Impossible,
        method: Some(Method::Deadlock),
        size: Size::default(),
    };
    let Some(board) = Board::playable(level) else { return impossible };
    if board.is_solved(&board.start.boxes) {
        return Solving {
            outcome: Outcome::of_moves(level, &[], limit),
            method: None,
            ..impossible
        };
    }
    let boxes = board.start.boxes.len();
    let can_go_backward = board.goals().len() == boxes && boxes <= MOST_BOXES_TO_PULL;
    let ways = [Way::Forward].into_iter().chain(can_go_backward.then_some(Way::Backward));
    let tables: Option<Vec<CachedTable>> = ways.map(|way| CachedTable::new(&board, way)).collect();
    let Some(tables) = tables else { return impossible };

    let fewest = tables[0].potential_left(&board.start.boxes) as usize;
    let mut planner = Planner {
        level,
        tables: &tables,
        task,
        limit,
        best: None,
        fewest: Length { moves: fewest, pushes: fewest },
        method: Method::Deadlock,
        size: Size::default(),
    };
    let mut bounded = BoundedChecker::new(&tables[0], limit);
    let ended = planner.answer(&mut bounded);
    let Planner { best, fewest, method, mut size, .. } = planner;
    size += bounded.size();
    let lower_bound =
        if task.optimal == Some(Measure::Pushes) { fewest.pushes } else { fewest.moves };
    let method = ended.is_ok().then_some(method);
    let outcome = match ended {
        Ok(()) => best.map_or(Outcome::Impossible, Outcome::Solved),
        Err(fault @ (PlanError::WrongPlan(_) | PlanError::Stopped(Stop::Disagreement))) => {
            Outcome::Fault(fault.to_string())
        }
        Err(PlanError::Stopped(reason)) => Outcome::GaveUp { reason, best, lower_bound },
    };
    Solving { outcome, method, size }
}

struct Planner<'a> {
    level: &'a Level,
    /// Single pushes, forward and then perhaps backward.
    tables: &'a [CachedTable<'a>],
    task: Task,
    limit: Limit,
    /// The best plan so far that fits the horizon.
    best: Option<CheckedPlan>,
    /// Proved lower bounds.
    fewest: Length,
    /// What ended the last race.
    method: Method,
    size: Size,
}

impl<'a> Planner<'a> {
    /// Holds one race for each question in turn. When this succeeds, `best` is the answer.
    fn answer(&mut self, bounded: &mut BoundedChecker<'a>) -> Result<(), PlanError> {
        if self.is_hopeless() {
            return Ok(());
        }
        let mut pdr = BidirectionalSearch::new(self.tables, self.limit);
        let mut a_star = AStar::new(&self.tables[0], Objective::Moves, self.limit);
        let found = self.find_any_plan(bounded, &mut pdr, &mut a_star);
        self.size += pdr.size();
        let found = found?;
        if self.task.optimal != Some(Measure::Pushes) || self.is_hopeless() {
            drop(pdr);
            return self.settle_moves(bounded, a_star);
        }
        let learners = if self.uses(Engines::Sat) { pdr.into_learners()? } else { Vec::new() };
        self.prove_fewest_pushes(learners, found)?;
        self.settle_moves(bounded, a_star)?;
        self.fewest_pushes_within_horizon(bounded)
    }

    /// Some plan, which may not fit the horizon. The formulas go first.
    fn find_any_plan(
        &mut self,
        bounded: &mut BoundedChecker,
        pdr: &mut BidirectionalSearch,
        a_star: &mut AStar,
    ) -> Result<Option<CheckedPlan>, PlanError> {
        let (task, table) = (self.task, &self.tables[0]);
        let mut features = FeatureSpace::new(self.tables, self.limit);
        let has_features =
            self.uses(Engines::Search) && table.board.len() <= feature_space::MOST_CELLS;
        let (mut race, mut start) = (Race::default(), 0);
        // Each trial starts when the one before it ends.
        let mut share = |trial: Work, pace: Option<u64>| {
            start += trial;
            Share {
                start: start - trial,
                trial,
                pace: pace.map(|pace| if has_features { pace } else { 1 }),
            }
        };
        // The other formula covers the whole board, so a large one is worth a longer try.
        let first_try = TRIAL / 100 + 3 * table.board.len() as Work;
        if self.uses(Engines::Sat) {
            let trial = first_try + if self.horizon() <= SHORT_HORIZON { TRIAL } else { 0 };
            race.enter(bounded, share(trial, task.horizon.map(|_| BOUNDED_PACE)));
        }
        if self.uses(Engines::Search)
            && (task.optimal == Some(Measure::Moves) || !self.uses(Engines::Sat))
        {
            race.enter(a_star, share(TRIAL, Some(A_STAR_PACE)));
        }
        if self.uses(Engines::Sat) {
            race.enter(pdr, share(TRIAL, Some(PDR_PACE)));
        }
        if has_features {
            race.enter_portable(&mut features, share(0, Some(1)));
        }
        // Later races build on what the engines have learned, so none must have run ahead.
        let may_use_a_thread =
            task.may_use_threads && task.horizon.is_none() && task.optimal.is_none();
        let budget = task.budget.map(|queries| queries * work_of_a_query(table, 0) + first_try);
        let finish =
            race.run(Length { moves: self.horizon(), ..Length::ANY }, budget, may_use_a_thread);
        self.conclude(finish, &[bounded, pdr, a_star])
    }

    fn uses(&self, engines: Engines) -> bool {
        [engines, Engines::Auto].contains(&self.task.engines)
    }

    fn horizon(&self) -> usize {
        self.task.horizon.unwrap_or(usize::MAX).min(Length::ANY.moves)
    }

    fn is_hopeless(&self) -> bool {
        self.fewest.moves > self.horizon()
    }

    /// Takes what a race has proved, even if it was stopped, and its plan.
    fn conclude(
        &mut self,
        finish: Result<Option<Finish>, Stop>,
        engines: &[&dyn Engine],
    ) -> Result<Option<CheckedPlan>, PlanError> {
        for Length { moves, pushes } in engines.iter().map(|engine| engine.fewest()) {
            self.fewest = Length {
                moves: self.fewest.moves.max(moves),
                pushes: self.fewest.pushes.max(pushes),
            };
        }
        let finish = finish?.ok_or(Stop::OverBudget)?;
        self.method = finish.method;
        finish.plan.map(|pushes| self.offer(&pushes)).transpose()
    }

    /// Shortens and checks a plan, and keeps it if it is the best that fits.
    fn offer(&mut self, pushes: &[Push]) -> Result<CheckedPlan, PlanError> {
        let moves = shorten(self.tables[0].board, pushes, self.limit);
        let plan = CheckedPlan::checked(self.level, &moves).map_err(PlanError::WrongPlan)?;
        let cost = |plan: &CheckedPlan| match self.task.optimal {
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

    /// The most moves that a plan may have and still be of use, if one is still wanted.
    fn moves_wanted(&self) -> Option<usize> {
        let most = match &self.best {
            None => self.horizon(),
            Some(best) if self.task.optimal == Some(Measure::Moves) => {
                best.moves().checked_sub(1)?
            }
            Some(_) => return None,
        };
        (self.fewest.moves <= most).then_some(most)
    }

    /// Goes on until a plan fits, and is the shortest if that is asked for, or until none can.
    fn settle_moves(
        &mut self,
        bounded: &mut BoundedChecker,
        mut a_star: AStar,
    ) -> Result<(), PlanError> {
        let Some(moves) = self.moves_wanted() else { return Ok(()) };
        let mut race = Race::default();
        // A horizon is the question that the formula was made for, so it has a trial first.
        let trial =
            self.task.horizon.filter(|_| self.task.engines == Engines::Auto).map(|_| 4 * TRIAL);
        if self.uses(Engines::Search) {
            race.enter(&mut a_star, Share { start: trial.unwrap_or(0), ..Share::FULL });
        }
        match trial {
            Some(trial) => race.enter(bounded, Share { start: 0, trial, pace: None }),
            None if self.task.engines == Engines::Sat => race.enter(bounded, Share::FULL),
            None => {}
        }
        let finish = race.run(Length { moves, ..Length::ANY }, None, false);
        self.conclude(finish, &[bounded, &a_star]).map(drop)
    }

    /// Has `engines` beat a plan of `to_beat` pushes, again and again, until they prove that they cannot.
    fn lower_pushes(
        &mut self,
        engines: &mut [(&mut dyn Engine, Share)],
        mut to_beat: usize,
    ) -> Result<(), PlanError> {
        while self.fewest.pushes < to_beat {
            let mut race = Race::default();
            engines.iter_mut().for_each(|(engine, share)| race.enter(*engine, *share));
            let finish = race.run(Length { pushes: to_beat - 1, ..Length::ANY }, None, false);
            let plan = self
                .conclude(finish, &Vec::from_iter(engines.iter().map(|(engine, _)| &**engine)))?;
            to_beat = plan.map_or(to_beat, |plan| to_beat.min(plan.pushes()));
        }
        Ok(())
    }

    /// Finds the fewest pushes at any number of moves. `known` is some plan, fitting or not.
    fn prove_fewest_pushes(
        &mut self,
        learners: Vec<Learner>,
        known: Option<CheckedPlan>,
    ) -> Result<(), PlanError> {
        let mut provers = Vec::from_iter(learners.into_iter().map(Prover::new));
        let ways = self.tables.iter().filter(|_| self.uses(Engines::Search));
        let mut searches =
            Vec::from_iter(ways.map(|table| AStar::new(table, Objective::Pushes, self.limit)));
        // The formulas have their trial first.
        let (trial, pace) =
            if self.task.engines == Engines::Auto { (TRIAL, PDR_PACE) } else { (0, 1) };
        let mut engines: Vec<(&mut dyn Engine, Share)> = Vec::new();
        engines.extend(
            provers
                .iter_mut()
                .map(|prover| (prover as _, Share { start: 0, trial, pace: Some(pace) })),
        );
        engines.extend(
            searches.iter_mut().map(|search| (search as _, Share { start: trial, ..Share::FULL })),
        );
        self.lower_pushes(&mut engines, known.map_or(usize::MAX, |plan| plan.pushes()))
    }

    /// The plan with the fewest pushes may walk too far. Then pushes are counted within the horizon.
    fn fewest_pushes_within_horizon(
        &mut self,
        bounded: &mut BoundedChecker,
    ) -> Result<(), PlanError> {
        let pushes = self.best.as_ref().map(CheckedPlan::pushes);
        let Some(to_beat) = pushes.filter(|&pushes| pushes > self.fewest.pushes) else {
            return Ok(());
        };
        if self.uses(Engines::Search) {
            let objective = Objective::PushesWithin(self.horizon());
            let mut search = AStar::new(&self.tables[0], objective, self.limit);
            match self.lower_pushes(&mut [(&mut search, Share::FULL)], to_beat) {
                // The formula needs far more time, but less memory.
                Err(PlanError::Stopped(Stop::Memory)) if self.uses(Engines::Sat) => {}
                ended => return ended,
            }
        }
        let mut counter = bounded.count_pushes(self.horizon(), to_beat)?;
        self.lower_pushes(&mut [(&mut counter, Share::FULL)], to_beat)
    }
}

#[cfg(test)]
mod tests;
