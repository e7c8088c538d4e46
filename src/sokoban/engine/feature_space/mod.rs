//! Searches in *feature space*, for levels too large for a formula. They find plans and prove
//! nothing. A *feature* is a number that rates a position, such as the boxes left to put in place.
//!
//! A search that suits a level solves it in a moment, and one that does not may never. So a search
//! is dropped once it stops getting further, and another starts afresh with a new `strategy`. Some
//! push forward and some pull backward. Searches of one direction share a `tree` of positions and
//! the deadlocks that they have learned, and a plan is also found when the two trees meet. On a
//! small level a breadth-first `sweep` sees to it that they do.

mod buckets;
mod cut_vertices;
mod features;
mod frozen;
mod guide;
mod learning;
mod packing;
mod routes;
mod search;
mod strategy;
mod sweep;
mod tree;
mod unpacking;

use std::sync::Arc;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::luby::luby;
use super::{CachedTable, Engine, Length, Method, Progress, Work};
use crate::sat::{Limit, Stop};
use crate::sokoban::steps::Way;
use guide::{Guide, LineToMeet};
use packing::PackingPlan;
use search::FeatureSearch;
use strategy::{Aim, ROUND, Strategy};
use sweep::Sweep;
use tree::Tree;
use unpacking::unpack;

/// The most cells that a board may have, as this engine's tables grow with their square.
pub const MOST_CELLS: usize = 2000;
const MOST_BYTES: usize = 300 << 20;
/// The positions that a search of the first round may try without getting further.
const PATIENCE: u64 = 700;

pub struct FeatureSpace<'a> {
    /// Forward, and then perhaps backward.
    tables: &'a [CachedTable<'a>],
    trees: Vec<Tree<'a>>,
    /// A packing plan (an order for filling the targets) is slow to find, so each is kept.
    plans: Vec<KnownPlan>,
    search: Option<FeatureSearch>,
    sweep: Option<Sweep>,
    /// How many searches have been started.
    started: usize,
    /// The positions in the trees when this round began.
    known_before_round: Option<usize>,
    /// The seed is fixed, so a level always gets the same plan.
    rng: ChaCha8Rng,
    /// The passes over the floor that went into packing plans and earlier searches.
    passes: u64,
    limit: Limit,
}

struct KnownPlan {
    way: Way,
    aim: Aim,
    plan: Arc<PackingPlan>,
}

impl<'a> FeatureSpace<'a> {
    pub fn new(tables: &'a [CachedTable<'a>], limit: Limit) -> Self {
        Self {
            tables,
            trees: Vec::new(),
            plans: Vec::new(),
            search: None,
            sweep: Sweep::if_worthwhile(&tables[0]),
            started: 0,
            known_before_round: None,
            rng: ChaCha8Rng::seed_from_u64(0),
            passes: 0,
            limit,
        }
    }

    /// The index of `way` in `tables` and in `trees`.
    fn place(&self, way: Way) -> usize {
        if self.tables[0].way == way { 0 } else { 1 }
    }

    /// Gives a turn to the sweep or to the search. The sweep gets as much work as has gone into
    /// searches that failed.
    fn advance_sweep_or_search(&mut self) -> Result<Progress, Stop> {
        if let Some(sweep) = &mut self.sweep
            && sweep.passes < self.passes
            && let Ok(both_trees) = <&mut [Tree; 2]>::try_from(self.trees.as_mut_slice())
        {
            return Ok(sweep.advance(both_trees));
        }
        self.advance_search()
    }

    /// Lets the search try one step, or replaces it if it has stopped getting further.
    fn advance_search(&mut self) -> Result<Progress, Stop> {
        let round = self.started.div_ceil(ROUND.len()).max(1);
        let patience = PATIENCE * luby(round);
        let search = match &mut self.search {
            Some(search) if search.is_promising(patience) => search,
            _ => return self.restart(),
        };
        let plan = match self.trees.as_mut_slice() {
            [forward, backward] => match search.way {
                Way::Forward => search.advance(forward, Some(backward)),
                Way::Backward => search.advance(backward, Some(forward)),
            },
            trees => search.advance(&mut trees[0], None),
        };
        match plan {
            Some(pushes) => Ok(Progress::Plan(pushes)),
            None => Ok(Progress::Working),
        }
    }

    /// Starts the next search of the round. It gives up if a whole round has met no new position.
    fn restart(&mut self) -> Result<Progress, Stop> {
        if self.started.is_multiple_of(ROUND.len()) {
            let known = self.trees.iter().map(Tree::len).sum();
            if self.known_before_round == Some(known) {
                return Ok(Progress::Exhausted);
            }
            self.known_before_round = Some(known);
        }
        let (way, aim) = match self.tables {
            [only] => (only.way, Aim::AnyOrder),
            _ => ROUND[self.started % ROUND.len()],
        };
        self.started += 1;
        let own = self.place(way);
        while self.trees.len() <= own {
            let table = &self.tables[self.trees.len()];
            self.trees.push(Tree::new(table, self.limit)?);
        }
        let mut furthest = None;
        if let Some(last) = self.search.take() {
            self.passes += last.passes;
            furthest = last.furthest();
        }
        let guide: Arc<dyn Guide> = match furthest {
            Some(furthest) if aim == Aim::Meet => {
                let line = self.trees[1 - own].line_to(furthest);
                Arc::new(LineToMeet::new(self.tables[own].board, &line))
            }
            _ => self.packing_plan(way, aim)?,
        };
        let strategy = Strategy::random(way, aim, &mut self.rng);
        self.search = Some(FeatureSearch::new(strategy, guide, &mut self.trees[own]));
        Ok(Progress::Working)
    }

    fn packing_plan(&mut self, way: Way, aim: Aim) -> Result<Arc<PackingPlan>, Stop> {
        if let Some(known) = self.plans.iter().find(|known| known.way == way && known.aim == aim) {
            return Ok(Arc::clone(&known.plan));
        }
        let own = self.place(way);
        let line = match aim {
            // One stage, which fills all the targets.
            Aim::AnyOrder | Aim::Meet => vec![self.tables[own].targets.clone()],
            Aim::PackFromAnySource | Aim::PackFromEachSource => {
                let one_box_per_source = aim == Aim::PackFromEachSource;
                let order = unpack(&self.tables[1 - own], one_box_per_source, self.limit)?;
                self.passes += 2 * order.routes as u64;
                order.line
            }
        };
        let plan = Arc::new(PackingPlan::new(&self.tables[own], &line));
        self.plans.push(KnownPlan { way, aim, plan: Arc::clone(&plan) });
        Ok(plan)
    }
}

impl Engine for FeatureSpace<'_> {
    fn method(&self) -> Method {
        Method::FeatureSpace
    }

    fn advance(&mut self, _: Length) -> Result<Progress, Stop> {
        self.limit.check()?;
        if self.trees.iter().map(Tree::bytes).sum::<usize>() > MOST_BYTES {
            return Err(Stop::Memory);
        }
        self.advance_sweep_or_search()
    }

    fn work(&self) -> Work {
        let learning = self.trees.iter().map(|tree| tree.deadlocks.passes).sum::<u64>();
        let searching = self.search.as_ref().map_or(0, |search| search.passes);
        let sweeping = self.sweep.as_ref().map_or(0, |sweep| sweep.passes);
        let passes = self.passes + learning + searching + sweeping;
        passes * (40 + self.tables[0].board.len() as u64) / 200
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::learning::LearnedDeadlocks;
    use super::*;
    use crate::sokoban::Level;
    use crate::sokoban::board::{Board, Position};
    use crate::sokoban::engine::pi_corral;
    use crate::sokoban::oracle::{best_plans, can_reach, levels};
    use crate::sokoban::walks::Walks;

    /// By breadth-first search. Backward, a position can be finished if the start can get to it.
    fn can_be_finished(level: &Level, table: &CachedTable, at: &Position) -> bool {
        let squares = &table.board.squares;
        let (boxes, player) =
            (Vec::from_iter(at.boxes.iter().map(|&cell| squares[cell])), squares[at.player]);
        match table.way {
            Way::Forward => !best_plans(&Level { boxes, player, ..level.clone() }).is_empty(),
            Way::Backward => can_reach(level, &boxes, player),
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(150))]

        #[test]
        fn no_pruning_rule_cuts_off_the_last_plan(level in levels(), is_backward: bool) {
            let Some(board) = Board::playable(&level) else { return Err(TestCaseError::reject("the level is settled without this")) };
            let can_go_backward = board.goals().len() == level.boxes.len() && board.start.boxes.len() == level.boxes.len();
            let way = if is_backward && can_go_backward { Way::Backward } else { Way::Forward };
            let Some(table) = CachedTable::new(&board, way) else { return Err(TestCaseError::reject("the level is settled without this")) };
            let Some(mut now) = table.roots().pop() else { return Err(TestCaseError::reject("the level is settled without this")) };
            let is_alive = |at: &Position| can_be_finished(&level, &table, at);
            let mut learned = LearnedDeadlocks::new(&table, table.safe_steps(Limit::default()).unwrap());
            // Follows some line of play, and tries each rule at each point of it.
            for turn in 0..4 {
                let walks = Walks::new(&board, &now.boxes, now.player);
                let steps = Vec::from_iter(table.possible(&now, &walks).map(|(_, step)| (*step, now.moved(step.from, step.to, step.player_after))));
                if let Some(first) = pi_corral::boxes_to_push_first(&table, &now, &walks) {
                    let goes_on = steps.iter().any(|(step, next)| first.contains(&step.from) && is_alive(next));
                    prop_assert_eq!(goes_on, is_alive(&now));
                }
                for (step, next) in &steps {
                    let walks = Walks::new(&board, &next.boxes, next.player);
                    let is_lost = learned.rule_out(next) || learned.learn_from(next) || frozen::is_frozen(&table, next, &walks, step.to);
                    prop_assert!(!is_lost || !is_alive(next));
                }
                let Some((_, next)) = steps.get(turn % steps.len().max(1)) else { break };
                now = next.clone();
            }
        }
    }
}
