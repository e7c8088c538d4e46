//! Why a level is impossible: a minimal set of boxes that cannot all reach goals.
//!
//! Extra boxes never help, so a set that is impossible alone is impossible in the level too. The set
//! is shrunk by deletion: a box is dropped if the others are still proved impossible.

use super::board::Board;
use super::deadlocks::stuck_boxes;
use super::level::{Direction, Level, Tile};
use super::solve::{Effort, Outcome, PlanError, Task, solve};
use super::steps::{StepTable, Way, pushes_to_a_goal};
use super::walks::{NEVER, Walks};
use crate::sat::Limit;

/// Budgets for the passes that drop only the boxes that are quickly seen not to matter. Without a box
/// that does matter, a large level is solvable, and that can take far longer to find out.
const QUICK_PASSES: [u64; 2] = [300, 10_000];
/// The budget for finding out what a level that misses its horizon would need.
const BEYOND_THE_HORIZON: u64 = 30_000;
/// On a board of more cells than this, it takes long to set up even a level of one box.
const LARGE_BOARD: usize = 2000;

#[derive(Debug, PartialEq, Eq)]
pub enum Explanation {
    /// The squares of boxes that cannot all reach goals, though without any one of them the rest can.
    Conflict { boxes: Vec<usize>, reason: Option<String> },
    /// No plan fits the horizon, but the level is not known to be impossible.
    Horizon { lower_bound: usize, known_moves: Option<usize> },
}

/// Explains a level that is known to have no plan within `horizon`.
pub fn explain(
    level: &Level,
    horizon: Option<usize>,
    limit: Limit,
) -> Result<Explanation, PlanError> {
    if let Some(horizon) = horizon {
        let task = Task { budget: Some(BEYOND_THE_HORIZON), ..Task::default() };
        match solve(level, task, limit).outcome {
            Outcome::Solved(plan) => return Ok(beyond(horizon, level, Some(plan.moves()))),
            Outcome::GaveUp { .. } => return Ok(beyond(horizon, level, None)),
            Outcome::Fault(reason) => return Err(reason),
            Outcome::Impossible => {}
        }
    }
    let mut boxes = first_conflict(level, limit)?;
    for budget in QUICK_PASSES {
        boxes = shrink(level, boxes, Some(budget), limit)?;
    }
    boxes = shrink(level, boxes, None, limit)?;
    let reason = plain_reason(&with_boxes(level, &boxes));
    Ok(Explanation::Conflict { boxes, reason })
}

/// The explanation for a level that may only need more moves than `horizon`.
fn beyond(horizon: usize, level: &Level, known_moves: Option<usize>) -> Explanation {
    let pushes = least_pushes(level).unwrap_or(0);
    Explanation::Horizon { lower_bound: horizon.saturating_add(1).max(pushes), known_moves }
}

/// Boxes that cannot all reach goals, to shrink from. The smallest and plainest causes are tried first.
fn first_conflict(level: &Level, limit: Limit) -> Result<Vec<usize>, PlanError> {
    let mut suspects = suspects(level).into_iter();
    let alone = suspects.find(|&square| is_quickly_impossible(level, &[square], limit));
    limit.check()?;
    if let Some(square) = alone {
        return Ok(vec![square]);
    }
    let stuck = stuck_squares(level);
    if !stuck.is_empty() && is_quickly_impossible(level, &stuck, limit) {
        return Ok(stuck);
    }
    Ok(level.boxes.clone())
}

/// The boxes in the order in which to try each alone. On a large board, those on dead squares go first.
fn suspects(level: &Level) -> Vec<usize> {
    let mut suspects = level.boxes.clone();
    if let Some(board) = Board::playable(level)
        && board.len() > LARGE_BOARD
    {
        let to_goal = pushes_to_a_goal(&board);
        // `false` sorts first.
        suspects.sort_by_key(|square| {
            board.squares.binary_search(square).is_ok_and(|cell| to_goal[cell] != NEVER)
        });
    }
    suspects
}

/// Drops each of `boxes` without which the others are proved impossible within `budget`.
fn shrink(
    level: &Level,
    mut boxes: Vec<usize>,
    budget: Option<u64>,
    limit: Limit,
) -> Result<Vec<usize>, PlanError> {
    for square in boxes.clone() {
        limit.check()?;
        let others = all_but(&boxes, square);
        match outcome(level, &others, budget, limit) {
            Outcome::Impossible => boxes = others,
            Outcome::Solved(_) => {}
            Outcome::GaveUp { reason, .. } => {
                // A box that only outlasts a budget is left for a later pass.
                if budget.is_none() || limit.check().is_err() {
                    return Err(reason.into());
                }
            }
            Outcome::Fault(reason) => return Err(reason),
        }
    }
    Ok(boxes)
}

fn is_quickly_impossible(level: &Level, boxes: &[usize], limit: Limit) -> bool {
    limit.check().is_ok()
        && matches!(outcome(level, boxes, Some(QUICK_PASSES[0]), limit), Outcome::Impossible)
}

/// What comes of solving the level with only these `boxes`.
fn outcome(level: &Level, boxes: &[usize], budget: Option<u64>, limit: Limit) -> Outcome {
    let task = Task { budget, effort: Effort::None, ..Task::default() };
    solve(&with_boxes(level, boxes), task, limit).outcome
}

fn with_boxes(level: &Level, boxes: &[usize]) -> Level {
    Level { boxes: boxes.to_vec(), ..level.clone() }
}

fn all_but(boxes: &[usize], left_out: usize) -> Vec<usize> {
    boxes.iter().copied().filter(|&square| square != left_out).collect()
}

/// A lower bound on the level's pushes. `None` if its boxes cannot each get to a goal of their own.
fn least_pushes(level: &Level) -> Option<usize> {
    let board = Board::playable(level)?;
    let steps = StepTable::new(&board, Way::Forward)?;
    Some(steps.potential_left(&steps.origin) as usize)
}

/// The squares of the boxes that can never be pushed to a square from which a goal is in reach.
fn stuck_squares(level: &Level) -> Vec<usize> {
    let Some(board) = Board::playable(level) else { return Vec::new() };
    let Some(steps) = StepTable::new(&board, Way::Forward) else { return Vec::new() };
    let walks = Walks::new(&board, &board.start.boxes, board.start.player);
    let cells = stuck_boxes(&steps, &board.start, &walks);
    cells.into_iter().map(|cell| board.squares[cell]).collect()
}

/// Words for a conflict, if it has a simple cause. `level` has only the boxes of the conflict.
fn plain_reason(level: &Level) -> Option<String> {
    let inside = level.inside();
    if let [square] = level.boxes[..]
        && !inside[square]
    {
        return Some("walls keep the player from it".into());
    }
    let goals = (0..level.tiles.len())
        .filter(|&square| inside[square] && level.tiles[square] == Tile::Goal)
        .count();
    if goals < level.boxes.len() {
        let plural = if goals == 1 { "" } else { "s" };
        return Some(format!("the player's part of the level has {goals} goal{plural}"));
    }
    let has_matching = least_pushes(level).is_some();
    let reason = match level.boxes[..] {
        [square] if is_in_a_corner(level, square) => "it is in a corner",
        [_] if !has_matching => "no line of pushes leads from its square to a goal",
        [_] => "the player cannot get round it to push it the right way",
        _ if !has_matching => "between them they can reach fewer goals than there are boxes",
        _ if stuck_squares(level).len() == level.boxes.len() => {
            "they block each other, so that none can be pushed toward a goal"
        }
        _ => return None,
    };
    Some(reason.into())
}

fn is_in_a_corner(level: &Level, square: usize) -> bool {
    use Direction::{Down, Left, Right, Up};
    let has_wall = |direction| level.floor_beside(square, direction).is_none();
    (has_wall(Up) || has_wall(Down)) && (has_wall(Left) || has_wall(Right))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::oracle::{Tally, announced, best_plans, is_solvable, small_levels};

    #[test]
    fn a_conflict_is_minimal_and_a_bound_is_true() {
        let mut conflicts = Tally::default();
        let mut bounds = Tally::default();
        // A level that starts solved fits every horizon, and leaves nothing to explain.
        for level in announced(&small_levels()[..120]).filter(|level| !level.is_solved()) {
            let fewest = best_plans(level).first().map(|plan| plan.moves);
            match explain(level, fewest.map(|moves| moves / 2), Limit::default()).unwrap() {
                Explanation::Conflict { boxes, .. } => {
                    assert!(!is_solvable(&with_boxes(level, &boxes)));
                    for &gone in &boxes {
                        assert!(is_solvable(&with_boxes(level, &all_but(&boxes, gone))));
                    }
                    conflicts.count();
                }
                Explanation::Horizon { lower_bound, known_moves } => {
                    assert!(Some(lower_bound) <= fewest && fewest <= known_moves);
                    bounds.count();
                }
            }
        }
        conflicts.assert_at_least(30);
        bounds.assert_at_least(50);
    }
}
