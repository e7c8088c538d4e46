//! Finds some plan, or proves that there is none, by exploring from both ends in turn.
//!
//! One explorer pushes boxes from the start, and the other pulls them from the goals. Levels that
//! pack boxes into a goal room are far easier to pull apart than to push together, and others are
//! the reverse. A plan is also found when both explorers have reached the same position.

use super::explorer::{Event, Explorer};
use super::learner::Learner;
use crate::sat::{Limit, Size, Stop};
use crate::sokoban::board::Position;
use crate::sokoban::engine::{CachedTable, Engine, Length, Method, Progress, Work};
use crate::sokoban::steps::Push;

pub struct BidirectionalSearch<'a> {
    ways: &'a [CachedTable<'a>],
    /// The forward explorer, and then perhaps the backward one. They are set up at the first turn.
    explorers: Vec<Explorer<'a>>,
    is_impossible: bool,
    limit: Limit,
}

impl<'a> BidirectionalSearch<'a> {
    pub fn new(ways: &'a [CachedTable<'a>], limit: Limit) -> Self {
        Self { ways, explorers: Vec::new(), is_impossible: false, limit }
    }

    /// Makes the explorers that are still missing.
    fn set_up(&mut self) -> Result<(), Stop> {
        for steps in &self.ways[self.explorers.len()..] {
            let learner = Learner::new(steps, self.limit)?;
            self.explorers.push(Explorer::new(learner));
        }
        Ok(())
    }

    pub fn size(&self) -> Size {
        let mut size = Size::default();
        for explorer in &self.explorers {
            size += explorer.learner.size();
        }
        size
    }

    /// Each explorer's learner, with its lemmas, for a search for the fewest pushes to build on.
    pub fn into_learners(mut self) -> Result<Vec<Learner<'a>>, Stop> {
        self.set_up()?;
        Ok(self.explorers.into_iter().map(|explorer| explorer.learner).collect())
    }

    /// The plan through `position`, if both explorers have been there.
    fn plan_through(&self, position: &Position) -> Option<Vec<Push>> {
        let [forward, backward] = &self.explorers[..] else { return None };
        if !forward.has_reached(position) || !backward.has_reached(position) {
            return None;
        }
        let mut pushes = forward.pushes_to(position)?;
        pushes.extend(backward.pushes_to(position)?);
        Some(pushes)
    }
}

impl Engine for BidirectionalSearch<'_> {
    fn method(&self) -> Method {
        Method::Pdr
    }

    /// Gives a turn to the explorer that has asked the solver least.
    fn advance(&mut self, _: Length) -> Result<Progress, Stop> {
        self.set_up()?;
        self.limit.check_holding(self.explorers.iter().map(Explorer::bytes).sum())?;
        let turn = self.explorers.iter_mut().min_by_key(|explorer| explorer.learner.queries);
        let explorer = turn.expect("there is always a forward explorer");
        let plan = match explorer.advance()? {
            Event::Nothing => None,
            Event::Finished(position) => explorer.pushes_to(&position),
            Event::Reached(position) => self.plan_through(&position),
            Event::Impossible => {
                self.is_impossible = true;
                return Ok(Progress::NoPlan);
            }
        };
        match plan {
            Some(pushes) => Ok(Progress::Plan(pushes)),
            None => Ok(Progress::Working),
        }
    }

    fn work(&self) -> Work {
        self.explorers.iter().map(|explorer| explorer.learner.work).sum()
    }

    fn lower_bound(&self) -> Length {
        if self.is_impossible { Length::INFINITE } else { Length::default() }
    }
}
