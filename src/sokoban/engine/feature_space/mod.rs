//! Searches in *feature space*, for levels too large for a formula. They find plans and prove nothing.
//!
//! No one [`strategy`] suits every level, so several take turns, some forward and some backward.
//! Those of one way share a [`tree`], and a plan is also found when the two trees meet.

mod corrals;
mod features;
mod packing;
mod routes;
mod search;
mod strategy;
mod tree;
mod unpacking;

use super::{Engine, Length, Method, Progress, Work};
use crate::sat::{Limit, Stop};
use crate::sokoban::steps::{StepTable, Way};
use packing::PackingPlan;
use search::Search;
use strategy::{Packing, STRATEGIES, Strategy};
use tree::Tree;
use unpacking::unpack;

/// The tables grow with the square of the floor.
pub const MOST_CELLS: usize = 2000;
const MOST_BYTES: usize = 400 << 20;
/// The passes over the floor that each search makes before the next one joins in.
const STAGGER: u64 = 20_000;

pub struct FeatureSpace<'a> {
    /// Forward, and then perhaps backward.
    tables: &'a [StepTable<'a>],
    trees: Vec<Tree<'a>>,
    /// The strategies that have not joined in yet, the next one last.
    waiting: Vec<Strategy>,
    searches: Vec<Search>,
    /// The passes over the floor that went into packing plans.
    planning: u64,
    limit: Limit,
}

impl<'a> FeatureSpace<'a> {
    pub fn new(tables: &'a [StepTable<'a>], limit: Limit) -> Self {
        let has_table = |strategy: &Strategy| tables.iter().any(|table| table.way == strategy.way);
        let waiting = STRATEGIES.into_iter().rev().filter(has_table).collect();
        Self { tables, trees: Vec::new(), waiting, searches: Vec::new(), planning: 0, limit }
    }

    /// The place of a way's table, and of its tree.
    fn place(&self, way: Way) -> usize {
        usize::from(self.tables[0].way != way)
    }

    fn start(&mut self, strategy: Strategy) -> Result<(), Stop> {
        let own = self.place(strategy.way);
        while self.trees.len() <= own {
            self.trees.push(Tree::new(&self.tables[self.trees.len()], self.limit)?);
        }
        let (line, routes) =
            match self.tables.get(1 - own).filter(|_| strategy.packing != Packing::Unordered) {
                Some(opposite) => {
                    unpack(opposite, strategy.packing == Packing::ToEachSource, self.limit)?
                }
                None => (vec![self.tables[own].targets.clone()], 0),
            };
        self.planning += 2 * routes as u64;
        let plan = PackingPlan::new(&self.tables[own], &line);
        self.searches.push(Search::new(
            strategy,
            1 << self.searches.len(),
            plan,
            &mut self.trees[own],
        ));
        Ok(())
    }
}

impl Engine for FeatureSpace<'_> {
    fn method(&self) -> Method {
        Method::FeatureSpace
    }

    fn advance(&mut self, _: Length) -> Result<Progress, Stop> {
        self.limit.check()?;
        let bytes =
            self.trees.iter().map(Tree::bytes).chain(self.searches.iter().map(Search::bytes));
        if bytes.sum::<usize>() > MOST_BYTES {
            return Ok(Progress::Exhausted);
        }
        let open = (0..self.searches.len()).filter(|&n| !self.searches[n].is_exhausted());
        let next = open.min_by_key(|&n| self.searches[n].passes);
        if next.is_none_or(|n| self.searches[n].passes > STAGGER)
            && let Some(strategy) = self.waiting.pop()
        {
            return self.start(strategy).map(|()| Progress::Working);
        }
        let Some(next) = next else { return Ok(Progress::Exhausted) };
        let (tree, other) = match (self.place(self.searches[next].way()), &mut self.trees[..]) {
            (0, [tree, other]) | (_, [other, tree]) => (tree, Some(&*other)),
            (_, trees) => (&mut trees[0], None),
        };
        Ok(self.searches[next].advance(tree, other).map_or(Progress::Working, Progress::Plan))
    }

    fn work(&self) -> Work {
        let passes = self.planning + self.searches.iter().map(|search| search.passes).sum::<u64>();
        passes * (40 + self.tables[0].board.len() as u64) / 200
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sokoban::Level;
    use crate::sokoban::board::{Board, Position};
    use crate::sokoban::engine::pi_corral;
    use crate::sokoban::oracle::{best_plans, levels};
    use crate::sokoban::walks::Walks;

    proptest! {
        #![proptest_config(crate::testing::seeded(150))]

        #[test]
        fn corrals_never_cut_off_the_last_plan(level in levels()) {
            let Some(board) = Board::playable(&level) else { return Ok(()) };
            let Some(table) = StepTable::new(&board, Way::Forward) else { return Ok(()) };
            let is_solvable = |at: &Position| {
                let boxes = at.boxes.iter().map(|&cell| board.squares[cell]).collect();
                !best_plans(&Level { boxes, player: board.squares[at.player], ..level.clone() }).is_empty()
            };
            let (mut corrals, mut now) = (corrals::Corrals::new(&table), board.start.clone());
            // Follows some line of play, and tries both rules at each point of it.
            for turn in 0..4 {
                let walks = Walks::new(&board, &now.boxes, now.player);
                let steps = Vec::from_iter(table.possible(&now, &walks).map(|(_, step)| (*step, now.moved(step.from, step.to, step.player_after))));
                if let Some(first) = pi_corral::boxes_to_push_first(&table, &now, &walks) {
                    let goes_on = steps.iter().any(|(step, next)| first.contains(&step.from) && is_solvable(next));
                    prop_assert_eq!(goes_on, is_solvable(&now));
                }
                for (step, next) in &steps {
                    let walks = Walks::new(&board, &next.boxes, next.player);
                    prop_assert!(!corrals.is_lost(next, &walks, step.to) || !is_solvable(next));
                }
                let Some((_, next)) = steps.get(turn % steps.len().max(1)) else { break };
                now = next.clone();
            }
        }
    }
}
