//! Follows the feature-space search with a proof, if that runs out of positions.
//!
//! That search may pass over positions, so its running out proves nothing. But it does show that the
//! level has few of them, and then A* can go through them all.

use super::a_star::{AStar, Objective};
use super::feature_space::FeatureSpace;
use super::{CachedTable, Engine, Length, Method, Progress, Work};
use crate::sat::{Limit, Stop};

pub struct FeaturesThenProof<'a> {
    tables: &'a [CachedTable<'a>],
    stage: Stage<'a>,
    /// The work of the first stage, once that is over.
    earlier_work: Work,
    is_impossible: bool,
    limit: Limit,
}

enum Stage<'a> {
    Features(Box<FeatureSpace<'a>>),
    /// One search for each direction of play. Often one has far fewer positions than the other.
    Proof(Vec<AStar<'a>>),
}

impl<'a> FeaturesThenProof<'a> {
    pub fn new(tables: &'a [CachedTable<'a>], limit: Limit) -> Self {
        let stage = Stage::Features(Box::new(FeatureSpace::new(tables, limit)));
        Self { tables, stage, earlier_work: 0, is_impossible: false, limit }
    }

    fn start_the_proof(&mut self) {
        self.earlier_work = self.work();
        let new_search = |table| AStar::new(table, Objective::Pushes, self.limit);
        self.stage = Stage::Proof(self.tables.iter().map(new_search).collect());
    }
}

impl Engine for FeaturesThenProof<'_> {
    fn method(&self) -> Method {
        match self.stage {
            Stage::Features(_) => Method::FeatureSpace,
            Stage::Proof(_) => Method::AStar,
        }
    }

    fn advance(&mut self, _: Length) -> Result<Progress, Stop> {
        match &mut self.stage {
            Stage::Features(features) => match features.advance(Length::ANY)? {
                Progress::Exhausted => {
                    self.start_the_proof();
                    Ok(Progress::Working)
                }
                progress => Ok(progress),
            },
            Stage::Proof(searches) => {
                let turn = searches.iter_mut().min_by_key(|search| search.work());
                let progress = turn.expect("there is a forward search").advance(Length::ANY)?;
                self.is_impossible = matches!(progress, Progress::NoPlan);
                Ok(progress)
            }
        }
    }

    fn work(&self) -> Work {
        match &self.stage {
            Stage::Features(features) => features.work(),
            Stage::Proof(searches) => {
                self.earlier_work + searches.iter().map(AStar::work).sum::<Work>()
            }
        }
    }

    fn lower_bound(&self) -> Length {
        if self.is_impossible { Length::INFINITE } else { Length::default() }
    }
}
