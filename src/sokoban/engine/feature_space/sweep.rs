//! A breadth-first sweep from both ends, for levels that are small but tricky.
//!
//! In a cramped level the features point the wrong way, as boxes must leave their goals again and
//! again, and each restart goes over the same positions. But such a level has few positions in all.
//! The sweep takes every position of the two trees once, oldest first, and adds those that are one
//! step on. So sooner or later the trees meet, whatever the features say.

use std::cmp::Reverse;

use super::tree::{MacroStep, Tree};
use crate::sokoban::engine::Progress;
use crate::sokoban::engine::pi_corral::boxes_to_push_first;
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// With more ways than this to place the boxes, the sweep only slowed the searches down.
const MOST_PLACINGS: f64 = 3e7;

#[derive(Default)]
pub struct Sweep {
    /// For each tree, the number of positions that it has been through.
    done: [usize; 2],
    /// The passes over the floor that it has made.
    pub passes: u64,
}

impl Sweep {
    /// `None` if the level is too large for it.
    pub fn if_worthwhile(table: &StepTable) -> Option<Self> {
        let (cells, boxes) = (table.live.len(), table.origin.len());
        let placings: f64 =
            (0..boxes).map(|n| cells.saturating_sub(n) as f64 / (n + 1) as f64).product();
        (placings <= MOST_PLACINGS).then(Self::default)
    }

    /// Goes through one position of the tree that has fewer of them waiting.
    pub fn advance(&mut self, trees: &mut [Tree; 2]) -> Progress {
        let [ahead, behind] = [0, 1].map(|way| trees[way].len() - self.done[way]);
        if ahead.min(behind) == 0 {
            return Progress::Exhausted;
        }
        let own = usize::from(behind < ahead);
        let [tree, other] = trees.get_disjoint_mut([own, 1 - own]).expect("they are two");
        let id = self.done[own] as u32;
        self.done[own] += 1;
        if tree.is_lost(id) {
            return Progress::Working;
        }
        let (table, safe, position) = (tree.table, tree.safe, tree.positions.get(id));
        let walks = Walks::new(table.board, &position.boxes, position.player);
        let first = boxes_to_push_first(table, &position, &walks);
        self.passes += 2;
        for (_, step) in safe.possible(table, &position, &walks, first.as_deref()) {
            let mut next = position.moved(step.from, step.to, step.player_after);
            let walks = Walks::new(table.board, &next.boxes, next.player);
            next.player = walks.corner();
            self.passes += 2;
            let step = MacroStep {
                parent: Reverse(id),
                from: step.from as u16,
                to: step.to as u16,
                player: step.player_after as u16,
            };
            if let Some(plan) = tree
                .add(&next, &walks, Some(step))
                .and_then(|id| tree.plan_through(id, &next, &walks, Some(other)))
            {
                return Progress::CheckedPlan(plan);
            }
        }
        Progress::Working
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sat::Limit;
    use crate::sokoban::board::Board;
    use crate::sokoban::engine::CachedTable;
    use crate::sokoban::oracle::{best_plans, levels};
    use crate::sokoban::plan::CheckedPlan;
    use crate::sokoban::shorten::shorten;
    use crate::sokoban::steps::Way;

    proptest! {
        #![proptest_config(crate::testing::seeded(150))]

        #[test]
        fn alone_it_finds_a_plan_whenever_there_is_one(level in levels()) {
            let Some(board) = Board::playable(&level) else { return Ok(()) };
            if level.is_solved() || board.goals().len() != board.start.boxes.len() {
                return Ok(());
            }
            let tables = [Way::Forward, Way::Backward].map(|way| CachedTable::new(&board, way));
            let [Some(forward), Some(backward)] = &tables else { return Ok(()) };
            let mut trees = [forward, backward].map(|table| Tree::new(table, Limit::default()).unwrap());
            for tree in &mut trees {
                for mut root in tree.table.roots() {
                    let walks = Walks::new(&board, &root.boxes, root.player);
                    root.player = walks.corner();
                    tree.add(&root, &walks, None);
                }
            }
            let mut sweep = Sweep::if_worthwhile(forward).unwrap();
            let is_solved = loop {
                match sweep.advance(&mut trees) {
                    Progress::Working => {}
                    Progress::CheckedPlan(pushes) => break CheckedPlan::checked(&level, &shorten(&board, &pushes, Limit::default())).map(|_| true).unwrap(),
                    _ => break false,
                }
            };
            prop_assert_eq!(is_solved, !best_plans(&level).is_empty());
        }
    }
}
