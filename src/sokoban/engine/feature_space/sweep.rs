//! A breadth-first sweep from both ends, for levels that are small but tricky.
//!
//! In a cramped level the features point the wrong way, as boxes must leave their goals again and
//! again, and each restart goes over the same positions. But such a level has few positions in all.
//! The sweep takes every position of the two trees once, oldest first, and adds those that are one
//! step on. So sooner or later the trees meet, whatever the features say.

use super::tree::{MacroStep, Tree};
use crate::sokoban::engine::Progress;
use crate::sokoban::engine::pi_corral::boxes_to_push_first;
use crate::sokoban::engine::positions::Id;
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// With more ways than this to place the boxes, the sweep only slowed the searches down.
const MOST_PLACINGS: f64 = 3e7;

#[derive(Default)]
pub struct Sweep {
    /// How many positions of each tree the sweep has been through.
    done_forward: usize,
    done_backward: usize,
    /// The sweep's work so far, in passes over the floor.
    pub passes: u64,
}

impl Sweep {
    /// `None` if the level is too large for a sweep.
    pub fn if_worthwhile(table: &StepTable) -> Option<Self> {
        let cells = table.live.len();
        let boxes = table.origin.len();
        let mut placings = 1.0;
        for placed in 0..boxes {
            placings *= cells.saturating_sub(placed) as f64 / (placed + 1) as f64;
        }
        if placings <= MOST_PLACINGS { Some(Self::default()) } else { None }
    }

    /// Goes through one position of the tree that has fewer of them waiting.
    pub fn advance(&mut self, trees: &mut [Tree; 2]) -> Progress {
        let [forward, backward] = trees;
        let waiting_forward = forward.len() - self.done_forward;
        let waiting_backward = backward.len() - self.done_backward;
        if waiting_forward == 0 || waiting_backward == 0 {
            return Progress::Exhausted;
        }
        if waiting_backward < waiting_forward {
            let id = self.done_backward as Id;
            self.done_backward += 1;
            self.expand(id, backward, forward)
        } else {
            let id = self.done_forward as Id;
            self.done_forward += 1;
            self.expand(id, forward, backward)
        }
    }

    /// Adds to `tree` the positions that are one step on from number `id`.
    fn expand(&mut self, id: Id, tree: &mut Tree, other: &Tree) -> Progress {
        if tree.is_lost(id) {
            return Progress::Working;
        }
        let table = tree.table;
        let safe = tree.safe;
        let position = tree.positions.get(id);
        let walks = Walks::new(table.board, &position.boxes, position.player);
        let first = boxes_to_push_first(table, &position, &walks);
        self.passes += 2;
        for (_, step) in safe.possible(table, &position, &walks, first.as_deref()) {
            let mut next = position.moved(step.from, step.to, step.player_after);
            let walks = Walks::new(table.board, &next.boxes, next.player);
            next.player = walks.lowest_cell();
            self.passes += 2;
            let step = MacroStep::new(id, step.from, step.to, step.player_after);
            if let Some(next_id) = tree.add(&next, &walks, Some(step))
                && let Some(plan) = tree.plan_through(next_id, &next, &walks, Some(other))
            {
                return Progress::Plan(plan);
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
            let Some(board) = Board::playable(&level) else { return Err(TestCaseError::reject("the level is settled without this")) };
            if level.is_solved() || board.goals().len() != board.start.boxes.len() {
                return Err(TestCaseError::reject("the level is settled without this"));
            }
            let tables = [Way::Forward, Way::Backward].map(|way| CachedTable::new(&board, way));
            let [Some(forward), Some(backward)] = &tables else { return Err(TestCaseError::reject("the level is settled without this")) };
            let mut trees = [forward, backward].map(|table| Tree::new(table, Limit::default()).unwrap());
            for tree in &mut trees {
                for mut root in tree.table.roots() {
                    let walks = Walks::new(&board, &root.boxes, root.player);
                    root.player = walks.lowest_cell();
                    tree.add(&root, &walks, None);
                }
            }
            let mut sweep = Sweep::if_worthwhile(forward).unwrap();
            let is_solved = loop {
                match sweep.advance(&mut trees) {
                    Progress::Working => {}
                    Progress::Plan(pushes) => break CheckedPlan::checked(&level, &shorten(&board, &pushes, Limit::default())).map(|_| true).unwrap(),
                    _ => break false,
                }
            };
            prop_assert_eq!(is_solved, !best_plans(&level).is_empty());
        }
    }
}
