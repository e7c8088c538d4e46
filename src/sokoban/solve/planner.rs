//! Decides which engines work on a level, and checks what they find.
//!
//! The engines take turns in a *race*, which the first plan or proof ends. Each has a *share* of
//! the turns: first a *trial*, a set amount of work, and then a *pace*, by which its further work
//! is multiplied, so that a higher pace means fewer turns. The *horizon* is the most moves allowed.

use super::plans::Plans;
use super::{Effort, Engines, KnownPlan, Measure, OnBetter, Outcome, PlanError, Solving, Task};
use crate::sat::{Limit, Size, Stop};
use crate::sokoban::engine::a_star::{AStar, Objective};
use crate::sokoban::engine::bounded::BoundedChecker;
use crate::sokoban::engine::feature_space;
use crate::sokoban::engine::greedy::{self, Greedy};
use crate::sokoban::engine::optimiser::Optimiser;
use crate::sokoban::engine::pdr::{BidirectionalSearch, Learner, Prover, work_of_a_query};
use crate::sokoban::engine::scheduler::{Finish, Race, Share};
use crate::sokoban::engine::then_proof::FeaturesThenProof;
use crate::sokoban::engine::{CachedTable, Engine, Length, Method, Work};
use crate::sokoban::level::Level;
use crate::sokoban::plan::CheckedPlan;

/// Up to this horizon the move-by-move formula has a whole trial to itself.
const SHORT_HORIZON: usize = 30;
/// Most small levels are done within this much work by the engine that suits the question.
const TRIAL: Work = 30_000;
/// After their trials, the engines' work counts this many times that of the feature-space search.
const BOUNDED_PACE: u64 = 6;
const PDR_PACE: u64 = 16;
const A_STAR_PACE: u64 = 4;
/// Beside a proof that a plan is shortest, the optimiser's work counts this many times.
const OPTIMISER_PACE: u64 = 4;
/// With more boxes a proof seldom comes, so the optimiser gets an even share.
const MOST_BOXES_FOR_A_LIKELY_PROOF: usize = 16;
/// In a race the optimiser gives up after so many rounds with no gain, or the race might never end.
const OPTIMISER_PATIENCE: usize = 250;
/// With a stored plan to fall back on, the engines get this much work to find their own.
const WORK_BESIDE_A_STORED_PLAN: Work = 300_000;

/// Gives out the shares of a race in which each engine's trial starts when the one before it ends.
struct Trials {
    next_start: Work,
    /// Paces are relative to the feature-space search. Without it, all go at the same pace.
    has_features: bool,
}

impl Trials {
    fn next(&mut self, trial: Work, pace: Option<u64>) -> Share {
        let start = self.next_start;
        self.next_start += trial;
        let pace = pace.map(|pace| if self.has_features { pace } else { 1 });
        Share { start, trial, pace }
    }
}

/// The work on one level, and what is known of it so far.
pub struct Planner<'a> {
    /// The table of pushes, and then that of pulls if the level can be played backward.
    tables: &'a [CachedTable<'a>],
    task: Task,
    limit: Limit,
    plans: Plans<'a>,
    /// Proved lower bounds.
    fewest: Length,
    /// What ended the last race.
    method: Method,
    pub size: Size,
}

impl<'a> Planner<'a> {
    pub fn new(
        level: &'a Level,
        tables: &'a [CachedTable<'a>],
        task: Task,
        on_better: OnBetter<'a>,
        limit: Limit,
    ) -> Self {
        // Each push is a move, so a lower bound on pushes is one on moves too.
        let pushes = tables[0].potential_left(&tables[0].origin) as usize;
        Self {
            tables,
            task,
            limit,
            plans: Plans::new(level, &tables[0], task, on_better),
            fewest: Length { moves: pushes, pushes },
            method: Method::Deadlock,
            size: Size::default(),
        }
    }

    /// The final result. `ended` is what `answer` returned.
    pub fn into_solving(self, ended: Result<(), PlanError>) -> Solving {
        let method = if ended.is_ok() { Some(self.method) } else { None };
        let lower_bound = match self.task.optimal {
            Some(Measure::Pushes) => self.fewest.pushes,
            Some(Measure::Moves) | None => self.fewest.moves,
        };
        let outcome = match ended {
            Ok(()) => self.plans.best.map_or(Outcome::Impossible, Outcome::Solved),
            Err(PlanError::Stopped(reason)) if !reason.is_a_fault() => {
                let Plans { best, too_long, .. } = self.plans;
                let too_long = if best.is_some() { None } else { too_long };
                Outcome::GaveUp { reason, best, too_long, lower_bound }
            }
            Err(fault) => Outcome::Fault(fault),
        };
        Solving { outcome, method, size: self.size }
    }

    /// Holds one race for each question in turn. When this succeeds, the best plan is the answer.
    pub fn answer(
        &mut self,
        known: Option<KnownPlan>,
        bounded: &mut BoundedChecker<'a>,
    ) -> Result<(), PlanError> {
        if self.is_hopeless() {
            return Ok(());
        }
        let mut pdr = BidirectionalSearch::new(self.tables, self.limit);
        let mut a_star = AStar::new(&self.tables[0], Objective::Moves, self.limit);
        let found = self.first_plan(known, bounded, &mut pdr, &mut a_star);
        // The size counts even if the race was stopped.
        self.size += pdr.size();
        let found = found?;
        if self.is_hopeless() {
            return Ok(());
        }
        if self.task.optimal != Some(Measure::Pushes) {
            // The next race may need the memory that `pdr` holds.
            drop(pdr);
            self.improve(self.task.effort)?;
            return self.settle_moves(bounded, a_star);
        }
        if found.as_ref().is_none_or(|plan| plan.pushes() > self.fewest.pushes) {
            // However soon the proof is stopped, the plan is then as good as it would be by default.
            self.improve(Effort::Counted)?;
            let learners = if self.uses(Engines::Sat) { pdr.into_learners()? } else { Vec::new() };
            self.prove_fewest_pushes(learners, found)?;
        }
        self.settle_moves(bounded, a_star)?;
        if self.is_hopeless() {
            return Ok(());
        }
        self.fewest_pushes_within_horizon(bounded)?;
        self.improve(self.task.effort)
    }

    /// Some plan, which may not fit the horizon, unless it is proved that none does.
    fn first_plan(
        &mut self,
        known: Option<KnownPlan>,
        bounded: &mut BoundedChecker,
        pdr: &mut BidirectionalSearch,
        a_star: &mut AStar,
    ) -> Result<Option<CheckedPlan>, PlanError> {
        let (KnownPlan::ToImprove(plan) | KnownPlan::Stored(plan)) = match known {
            Some(known) => known,
            None => return self.find_any_plan(None, bounded, pdr, a_star),
        };
        let plan = self.plans.offer_played(plan, self.limit)?;
        if let Some(KnownPlan::Stored(_)) = known {
            match self.find_any_plan(Some(WORK_BESIDE_A_STORED_PLAN), bounded, pdr, a_star) {
                // The stored plan stands, whatever has stopped the engines.
                Err(PlanError::Stopped(stop)) if !stop.is_a_fault() => {}
                Ok(Some(own)) if self.plans.best.as_ref() != Some(&own) => {}
                found => return found,
            }
        }
        self.method = Method::Given;
        Ok(Some(plan))
    }

    /// Whether the optimiser, which is a search, may work on the level. Time that was given for it
    /// says that it may.
    fn may_optimise(&self) -> bool {
        self.uses(Engines::Search) || matches!(self.task.effort, Effort::Timed(_))
    }

    fn improve(&mut self, effort: Effort) -> Result<(), PlanError> {
        if !self.may_optimise() {
            return Ok(());
        }
        let had_a_plan_that_fits = self.plans.best.is_some();
        self.plans.improve(effort, self.fewest.moves, self.limit)?;
        if !had_a_plan_that_fits && self.plans.best.is_some() {
            self.method = Method::Optimiser;
        }
        Ok(())
    }

    fn optimiser_pace(&self) -> u64 {
        if self.tables[0].origin.len() > MOST_BOXES_FOR_A_LIKELY_PROOF { 1 } else { OPTIMISER_PACE }
    }

    /// An optimiser to race beside a proof.
    fn optimiser(&self) -> Option<Optimiser<'a>> {
        if self.may_optimise() {
            self.plans.optimiser(OPTIMISER_PATIENCE, self.limit)
        } else {
            None
        }
    }

    /// Races the engines for any plan, which may not fit the horizon. The SAT engines go first.
    fn find_any_plan(
        &mut self,
        most_work: Option<Work>,
        bounded: &mut BoundedChecker,
        pdr: &mut BidirectionalSearch,
        a_star: &mut AStar,
    ) -> Result<Option<CheckedPlan>, PlanError> {
        let task = self.task;
        let table = &self.tables[0];
        let mut features = FeaturesThenProof::new(self.tables, self.limit);
        let mut greedy = Greedy::new(self.tables, self.limit);
        let has_features =
            self.uses(Engines::Search) && table.board.len() <= feature_space::MOST_CELLS;
        let mut race = Race::default();
        let mut trials = Trials { next_start: 0, has_features };
        // `pdr`'s formula covers the whole board, so on a large one `bounded` gets a longer try.
        let first_try = TRIAL / 100 + 3 * table.board.len() as Work;
        if self.uses(Engines::Sat) {
            let trial = if self.horizon() <= SHORT_HORIZON { first_try + TRIAL } else { first_try };
            // `bounded` stays in the race after its trial only if there is a horizon.
            let pace = if task.horizon.is_some() { Some(BOUNDED_PACE) } else { None };
            race.enter(bounded, trials.next(trial, pace));
        }
        if self.uses(Engines::Search) && greedy::suits(table.board) {
            race.enter(&mut greedy, trials.next(10 * TRIAL, Some(PDR_PACE)));
        }
        if self.uses(Engines::Search)
            && (task.optimal == Some(Measure::Moves) || !self.uses(Engines::Sat))
        {
            race.enter(a_star, trials.next(TRIAL, Some(A_STAR_PACE)));
        }
        if self.uses(Engines::Sat) {
            race.enter(pdr, trials.next(TRIAL, Some(PDR_PACE)));
        }
        if has_features {
            race.enter_portable(&mut features, trials.next(0, Some(1)));
        }
        // Later races build on what the engines have learned, so none must have run ahead.
        let may_use_a_thread =
            task.may_use_threads && task.horizon.is_none() && task.optimal.is_none();
        let budget = task.budget.map(|queries| queries * work_of_a_query(table, 0) + first_try);
        let most = Length { moves: self.horizon(), ..Length::ANY };
        let finish = race.run(most, budget.or(most_work), may_use_a_thread);
        let has_a_plan = matches!(finish, Ok(Some(Finish { plan: Some(_), .. })));
        if has_a_plan && task.horizon.is_none() && task.optimal.is_none() {
            // `a_star` may have run ahead, so its bound is not the same on every run.
            return self.conclude(finish, &[bounded]);
        }
        self.conclude(finish, &[bounded, pdr, a_star, &features])
    }

    fn uses(&self, engines: Engines) -> bool {
        self.task.engines == engines || self.task.engines == Engines::Auto
    }

    /// The most moves allowed, which is any number if the task has no horizon.
    fn horizon(&self) -> usize {
        self.task.horizon.unwrap_or(usize::MAX).min(Length::ANY.moves)
    }

    /// Whether it is proved that no plan fits the horizon.
    fn is_hopeless(&self) -> bool {
        self.fewest.moves > self.horizon()
    }

    /// Takes what a race has proved, even if it was stopped, and its plan.
    fn conclude(
        &mut self,
        finish: Result<Option<Finish>, Stop>,
        engines: &[&dyn Engine],
    ) -> Result<Option<CheckedPlan>, PlanError> {
        for engine in engines {
            let proved = engine.lower_bound();
            self.fewest.moves = self.fewest.moves.max(proved.moves);
            self.fewest.pushes = self.fewest.pushes.max(proved.pushes);
        }
        let finish = finish?.ok_or(Stop::OverBudget)?;
        self.method = finish.method;
        match finish.plan {
            Some(pushes) if finish.method == Method::Optimiser => {
                Ok(Some(self.plans.offer_optimised(&pushes)?))
            }
            Some(pushes) => Ok(Some(self.plans.offer(&pushes, self.limit)?)),
            None => Ok(None),
        }
    }

    /// The most moves that a plan may have and still be of use, if one is still wanted.
    fn moves_wanted(&self) -> Option<usize> {
        let most = match &self.plans.best {
            None => self.horizon(),
            Some(best) if self.task.optimal == Some(Measure::Moves) => {
                best.moves().checked_sub(1)?
            }
            Some(_) => return None,
        };
        if self.fewest.moves <= most { Some(most) } else { None }
    }

    /// Goes on until a plan fits, and is the shortest if that is asked for, or until none can.
    fn settle_moves(
        &mut self,
        bounded: &mut BoundedChecker,
        mut a_star: AStar,
    ) -> Result<(), PlanError> {
        if self.moves_wanted().is_none() {
            return Ok(());
        }
        let mut optimiser = self.optimiser();
        // A plan that fits is as likely to come from the optimiser, but only a proof ends `optimal`.
        let pace =
            if self.task.optimal == Some(Measure::Moves) { self.optimiser_pace() } else { 1 };
        // `bounded` is made for questions with a horizon, so it has a trial first.
        let has_trial = self.task.engines == Engines::Auto && self.task.horizon.is_some();
        let end_of_trial = if has_trial { bounded.work() + 4 * TRIAL } else { 0 };
        while let Some(moves) = self.moves_wanted() {
            let trial = end_of_trial.saturating_sub(bounded.work());
            let mut race = Race::default();
            if self.task.engines == Engines::Sat {
                race.enter(bounded, Share::FULL);
            } else {
                race.enter(&mut a_star, Share { start: trial, ..Share::FULL });
                if trial > 0 {
                    race.enter(bounded, Share { start: 0, trial, pace: None });
                }
            }
            if let Some(optimiser) = &mut optimiser {
                race.enter(optimiser, Share { pace: Some(pace), ..Share::FULL });
            }
            let finish = race.run(Length { moves, ..Length::ANY }, None, false);
            self.conclude(finish, &[bounded, &a_star])?;
        }
        Ok(())
    }

    /// Has `engines` beat a plan of `to_beat` pushes, again and again, until they prove that they cannot.
    fn lower_pushes(
        &mut self,
        engines: &mut [(&mut dyn Engine, Share)],
        mut to_beat: usize,
    ) -> Result<(), PlanError> {
        while self.fewest.pushes < to_beat {
            let mut race = Race::default();
            for (engine, share) in engines.iter_mut() {
                race.enter(*engine, *share);
            }
            let finish = race.run(Length { pushes: to_beat - 1, ..Length::ANY }, None, false);
            let entrants: Vec<&dyn Engine> = engines.iter().map(|(engine, _)| &**engine).collect();
            if let Some(plan) = self.conclude(finish, &entrants)? {
                to_beat = to_beat.min(plan.pushes());
            }
        }
        Ok(())
    }

    /// Finds the fewest pushes at any number of moves. `known` is some plan, fitting or not.
    fn prove_fewest_pushes(
        &mut self,
        learners: Vec<Learner>,
        known: Option<CheckedPlan>,
    ) -> Result<(), PlanError> {
        let mut provers: Vec<Prover> = learners.into_iter().map(Prover::new).collect();
        let mut searches = Vec::new();
        if self.uses(Engines::Search) {
            for table in self.tables {
                searches.push(AStar::new(table, Objective::Pushes, self.limit));
            }
        }
        // When both kinds run, the formulas have their trial first.
        let prover_share = match self.task.engines {
            Engines::Auto => Share { start: 0, trial: TRIAL, pace: Some(PDR_PACE) },
            Engines::Sat | Engines::Search => Share::FULL,
        };
        let search_share = Share { start: prover_share.trial, ..Share::FULL };
        // With no plan that fits, the optimiser would count moves.
        let mut optimiser = self.optimiser().filter(|_| self.plans.best.is_some());
        let mut engines: Vec<(&mut dyn Engine, Share)> = Vec::new();
        for prover in &mut provers {
            engines.push((prover, prover_share));
        }
        for search in &mut searches {
            engines.push((search, search_share));
        }
        if let Some(optimiser) = &mut optimiser {
            engines.push((optimiser, Share { pace: Some(self.optimiser_pace()), ..Share::FULL }));
        }
        let plans = known.iter().chain(&self.plans.best);
        let to_beat = plans.map(|plan| plan.pushes()).min().unwrap_or(usize::MAX);
        self.lower_pushes(&mut engines, to_beat)
    }

    /// The plan with the fewest pushes may walk too far. Then pushes are counted within the horizon.
    fn fewest_pushes_within_horizon(
        &mut self,
        bounded: &mut BoundedChecker,
    ) -> Result<(), PlanError> {
        let Some(best) = &self.plans.best else { return Ok(()) };
        let to_beat = best.pushes();
        if to_beat <= self.fewest.pushes {
            return Ok(());
        }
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
