//! Why a level is impossible: a minimal set of boxes that cannot all reach goals.
//!
//! Extra boxes never help, so a set that is impossible alone is impossible in the level too. The set
//! is shrunk by deletion: a box is dropped if the others are still proved impossible.

use super::board::Board;
use super::deadlocks::stuck_boxes;
use super::level::{Direction, Level, Tile};
use super::solve::{Outcome, Task, solve};
use super::steps::{StepTable, Way, pushes_to_a_goal};
use super::walks::NEVER;
use super::walks::Walks;
use crate::sat::Limit;

/// Budgets for the passes that drop only the boxes that are quickly seen not to matter. Without a box
/// that does matter, a large level is solvable, and that can take far longer to find out.
const QUICK_PASSES: [u64; 2] = [300, 10_000];
/// The budget for finding out what a level that misses its horizon would need.
const BEYOND_THE_HORIZON: u64 = 30_000;
const LARGE_BOARD: usize = 2000;

#[derive(Debug, PartialEq, Eq)]
pub enum Explanation {
    /// The squares of boxes that cannot all reach goals, though without any one of them the rest can.
    Conflict { boxes: Vec<usize>, reason: Option<String> },
    /// No plan fits the horizon, but the level is not known to be impossible.
    Horizon { lower_bound: usize, known_moves: Option<usize> },
}

/// Explains a level that is known to have no plan within `horizon`. The error says what stopped it.
pub fn explain(level: &Level, horizon: Option<usize>, limit: Limit) -> Result<Explanation, String> {
    let outcome = |boxes: &[usize], budget: Option<u64>| {
        solve(
            &Level { boxes: boxes.to_vec(), ..level.clone() },
            Task { budget, ..Task::default() },
            limit,
        )
        .outcome
    };
    if let Some(horizon) = horizon {
        let beyond = |known_moves: Option<usize>| {
            let pushes = with_pushes(level, |pushes| pushes.potential_left(&pushes.origin));
            Ok(Explanation::Horizon {
                lower_bound: horizon.saturating_add(1).max(pushes.unwrap_or(0) as usize),
                known_moves,
            })
        };
        match outcome(&level.boxes, Some(BEYOND_THE_HORIZON)) {
            Outcome::Solved(plan) => return beyond(Some(plan.moves())),
            Outcome::GaveUp { .. } | Outcome::Fault(_) => return beyond(None),
            Outcome::Impossible => {}
        }
    }
    let is_quickly_impossible = |boxes: &[usize]| {
        limit.check().is_ok()
            && matches!(outcome(boxes, Some(QUICK_PASSES[0])), Outcome::Impossible)
    };
    // The smallest and the plainest causes are tried first.
    let mut suspects = level.boxes.clone();
    if let Some(board) = Board::playable(level).filter(|board| board.len() > LARGE_BOARD) {
        // Setting a box up alone takes long here, so those on dead squares go first.
        let to_goal = pushes_to_a_goal(&board);
        suspects.sort_by_key(|square| {
            board.squares.binary_search(square).is_ok_and(|cell| to_goal[cell] != NEVER)
        });
    }
    let alone =
        suspects.into_iter().map(|square| vec![square]).find(|boxes| is_quickly_impossible(boxes));
    limit.check().map_err(|stop| stop.to_string())?;
    let frozen =
        || Some(stuck(level)).filter(|boxes| !boxes.is_empty() && is_quickly_impossible(boxes));
    let mut boxes = alone.or_else(frozen).unwrap_or_else(|| level.boxes.clone());
    for budget in QUICK_PASSES.map(Some).into_iter().chain([None]) {
        for square in boxes.clone() {
            limit.check().map_err(|stop| stop.to_string())?;
            let others: Vec<usize> =
                boxes.iter().copied().filter(|&other| other != square).collect();
            match outcome(&others, budget) {
                Outcome::Impossible => boxes = others,
                Outcome::GaveUp { reason, .. } if budget.is_none() || limit.check().is_err() => {
                    return Err(reason.to_string());
                }
                Outcome::Fault(reason) => return Err(reason),
                _ => {}
            }
        }
    }
    let reason = plain_reason(&Level { boxes: boxes.clone(), ..level.clone() });
    Ok(Explanation::Conflict { boxes, reason })
}

/// What `ask` makes of the level's pushes. `None` if its boxes cannot each get to a goal.
fn with_pushes<T>(level: &Level, ask: impl FnOnce(&StepTable) -> T) -> Option<T> {
    Some(ask(&StepTable::new(&Board::playable(level)?, Way::Forward)?))
}

/// The squares of the boxes that can never be pushed to a square from which a goal is in reach.
fn stuck(level: &Level) -> Vec<usize> {
    let squares = |pushes: &StepTable| {
        let board = pushes.board;
        let walks = Walks::new(board, &board.start.boxes, board.start.player);
        stuck_boxes(pushes, &board.start, &walks)
            .into_iter()
            .map(|cell| board.squares[cell])
            .collect()
    };
    with_pushes(level, squares).unwrap_or_default()
}

/// `level` has only the boxes of the conflict.
fn plain_reason(level: &Level) -> Option<String> {
    let (inside, count) = (level.inside(), level.boxes.len());
    let goals = (0..level.tiles.len())
        .filter(|&square| inside[square] && level.tiles[square] == Tile::Goal)
        .count();
    let is_walled = |square: usize, to: Direction| {
        level.floor_beside(square, to).is_none()
            || level.floor_beside(square, to.opposite()).is_none()
    };
    let has_matching = with_pushes(level, |_| ()).is_some();
    Some(match level.boxes[..] {
        [square] if !inside[square] => "walls keep the player from it".into(),
        _ if goals < count => format!(
            "the player's part of the level has {goals} goal{}",
            if goals == 1 { "" } else { "s" }
        ),
        [square] if is_walled(square, Direction::Up) && is_walled(square, Direction::Left) => {
            "it is in a corner".into()
        }
        [_] if !has_matching => "no line of pushes leads from its square to a goal".into(),
        [_] => "the player cannot get round it to push it the right way".into(),
        _ if !has_matching => "between them they can reach fewer goals than there are boxes".into(),
        _ if stuck(level).len() == count => {
            "they block each other, so that none can be pushed toward a goal".into()
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sokoban::oracle::{best_plans, levels};

    proptest! {
        #![proptest_config(crate::testing::seeded(120))]

        #[test]
        fn a_conflict_is_minimal_and_a_bound_is_true(level in levels()) {
            let is_solvable = |boxes: Vec<usize>| !best_plans(&Level { boxes, ..level.clone() }).is_empty();
            let fewest = best_plans(&level).first().map(|plan| plan.0);
            if fewest == Some(0) {
                return Ok(());
            }
            match explain(&level, fewest.map(|moves| moves / 2), Limit::default()).unwrap() {
                Explanation::Conflict { boxes, .. } => {
                    prop_assert!(!is_solvable(boxes.clone()));
                    for gone in &boxes {
                        prop_assert!(is_solvable(boxes.iter().copied().filter(|square| square != gone).collect()));
                    }
                }
                Explanation::Horizon { lower_bound, known_moves } => prop_assert!(Some(lower_bound) <= fewest && fewest <= known_moves),
            }
        }
    }
}
