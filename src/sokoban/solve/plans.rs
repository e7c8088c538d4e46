//! The best plans that are known for a level, and the work of making them shorter.

use super::{Effort, Measure, OnBetter, PlanError, Task};
use crate::sat::{Limit, Stop};
use crate::sokoban::engine::optimiser::Optimiser;
use crate::sokoban::engine::{CachedTable, Engine, Length, Progress, Work};
use crate::sokoban::level::{Direction, Level};
use crate::sokoban::plan::CheckedPlan;
use crate::sokoban::shorten::{moves_of, pushes_of, shorten};
use crate::sokoban::steps::Push;

/// With [`Effort::Counted`], the optimiser ends after this much work, or so many rounds with no gain.
const COUNTED_WORK: Work = 250_000;
const COUNTED_PATIENCE: usize = 2;

pub struct Plans<'a> {
    level: &'a Level,
    /// The table of pushes.
    table: &'a CachedTable<'a>,
    horizon: usize,
    measure: Measure,
    on_better: OnBetter<'a>,
    /// The best plan that fits the horizon.
    pub best: Option<CheckedPlan>,
    /// Of the plans that do not fit, the one with the fewest moves.
    pub too_long: Option<CheckedPlan>,
}

impl<'a> Plans<'a> {
    pub fn new(
        level: &'a Level,
        table: &'a CachedTable<'a>,
        task: Task,
        on_better: OnBetter<'a>,
    ) -> Self {
        let horizon = task.horizon.unwrap_or(usize::MAX);
        let measure = task.optimal.unwrap_or(Measure::Moves);
        Self { level, table, horizon, measure, on_better, best: None, too_long: None }
    }

    /// Tidies and checks an engine's plan, and keeps it if it is the best.
    pub fn offer(&mut self, pushes: &[Push], limit: Limit) -> Result<CheckedPlan, PlanError> {
        self.keep_if_best(&shorten(self.table.board, pushes, limit))
    }

    /// The same for a plan that someone has played.
    pub fn offer_played(
        &mut self,
        plan: &CheckedPlan,
        limit: Limit,
    ) -> Result<CheckedPlan, PlanError> {
        self.offer(&self.pushes_of(plan), limit)
    }

    /// The same for the optimiser's plan, which tidying would not make shorter.
    pub fn offer_optimised(&mut self, pushes: &[Push]) -> Result<CheckedPlan, PlanError> {
        self.keep_if_best(&moves_of(self.table.board, pushes))
    }

    fn keep_if_best(&mut self, moves: &[Direction]) -> Result<CheckedPlan, PlanError> {
        let plan = CheckedPlan::checked(self.level, moves).map_err(PlanError::WrongPlan)?;
        let fits = plan.moves() <= self.horizon;
        let (kept, measure) = if fits {
            (&mut self.best, self.measure)
        } else {
            (&mut self.too_long, Measure::Moves)
        };
        if kept
            .as_ref()
            .is_none_or(|kept| plan.length().rank(measure) <= kept.length().rank(measure))
        {
            *kept = Some(plan.clone());
            if fits || self.best.is_none() {
                (self.on_better)(&plan);
            }
        }
        Ok(plan)
    }

    fn pushes_of(&self, plan: &CheckedPlan) -> Vec<Push> {
        let moves: Vec<Direction> = plan.directions().collect();
        pushes_of(self.table.board, &moves)
    }

    /// The plan to go on from, and what to make it shorter in. Moves come first until a plan fits.
    fn start(&self) -> Option<(&CheckedPlan, Measure)> {
        match (&self.best, &self.too_long) {
            (Some(best), _) => Some((best, self.measure)),
            (None, Some(too_long)) => Some((too_long, Measure::Moves)),
            (None, None) => None,
        }
    }

    /// An optimiser for the best plan, which gives up after `patience` rounds with no gain.
    pub fn optimiser(&self, patience: usize, limit: Limit) -> Option<Optimiser<'a>> {
        let (plan, measure) = self.start()?;
        Optimiser::new(self.table, self.pushes_of(plan), measure, patience, limit)
    }

    /// Spends `effort` on the best plan. No plan has fewer moves than `fewest_moves`. Reaching the
    /// limit only ends this early.
    pub fn improve(
        &mut self,
        effort: Effort,
        fewest_moves: usize,
        limit: Limit,
    ) -> Result<(), PlanError> {
        let (patience, most_work, limit) = match effort {
            Effort::None => return Ok(()),
            Effort::Counted => (COUNTED_PATIENCE, COUNTED_WORK, limit),
            Effort::Timed(time) => (usize::MAX, Work::MAX, limit.at_most(Some(time))),
        };
        if self.has_only(fewest_moves) {
            return Ok(());
        }
        let Some(mut optimiser) = self.optimiser(patience, limit) else { return Ok(()) };
        while optimiser.work() < most_work && !self.has_only(fewest_moves) {
            match optimiser.advance(Length::ANY) {
                Ok(Progress::Working) => {}
                Ok(Progress::Plan(pushes)) => {
                    self.offer_optimised(&pushes)?;
                }
                Ok(Progress::NoPlan | Progress::Exhausted)
                | Err(Stop::Timeout | Stop::Interrupted) => break,
                Err(stop) => return Err(stop.into()),
            }
        }
        Ok(())
    }

    /// Whether the plan to go on from has no more moves than this.
    fn has_only(&self, moves: usize) -> bool {
        self.start().is_some_and(|(plan, _)| plan.moves() <= moves)
    }
}
