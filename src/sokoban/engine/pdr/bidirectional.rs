//! Finds some plan, or proves that there is none, by exploring from both ends in turn.
//!
//! Levels that pack boxes into a goal room are far easier to pull apart than to push together, and
//! others are the reverse. The two explorers also finish when they meet.

use super::explorer::{Event, Explorer};
use super::learner::Learner;
use crate::sat::{Limit, Size, Stop};
use crate::sokoban::steps::{Push, StepTable};

pub struct BidirectionalSearch<'a> {
    /// The forward explorer, and then perhaps the backward one.
    explorers: Vec<Explorer<'a>>,
    limit: Limit,
}

pub enum Found {
    Plan(Vec<Push>),
    Impossible,
}

impl<'a> BidirectionalSearch<'a> {
    pub fn new(ways: &'a [StepTable<'a>], limit: Limit) -> Result<Self, Stop> {
        let explorers = ways.iter().map(|steps| Ok(Explorer::new(Learner::new(steps, limit)?)));
        Ok(Self { explorers: explorers.collect::<Result<_, Stop>>()?, limit })
    }

    pub fn queries(&self) -> u64 {
        self.explorers.iter().map(|explorer| explorer.learner.queries).sum()
    }

    pub fn size(&self) -> Size {
        self.explorers.iter().fold(Size::default(), |mut size, explorer| {
            size += explorer.learner.size();
            size
        })
    }

    /// What has been learned each way, for a search for a shortest plan to build on.
    pub fn into_learners(self) -> Vec<Learner<'a>> {
        let learners = self.explorers.into_iter().map(|explorer| explorer.learner);
        learners.collect()
    }

    /// Gives a turn to the explorer that has asked the solver least.
    pub fn advance(&mut self) -> Result<Option<Found>, Stop> {
        self.limit.check_holding(self.explorers.iter().map(Explorer::bytes).sum())?;
        let turn = self.explorers.iter_mut().min_by_key(|explorer| explorer.learner.queries);
        let explorer = turn.expect("there is always a forward explorer");
        Ok(match explorer.advance()? {
            Event::Nothing => None,
            Event::Impossible => Some(Found::Impossible),
            Event::Finished(position) => explorer.pushes_to(&position).map(Found::Plan),
            Event::Reached(position) => match &self.explorers[..] {
                [forward, backward]
                    if forward.has_reached(&position) == backward.has_reached(&position) =>
                {
                    let halves = forward.pushes_to(&position).zip(backward.pushes_to(&position));
                    halves.map(|(first, second)| Found::Plan([first, second].concat()))
                }
                _ => None,
            },
        })
    }
}
