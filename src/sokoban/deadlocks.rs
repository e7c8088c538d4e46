//! Small groups of boxes that can never all get home, whatever else is on the board.

use rustc_hash::FxHashMap;

use super::board::{Board, Cell, Position};
use super::level::Direction;
use super::steps::StepTable;
use super::walks::{NEVER, Walks};
use crate::sat::{Limit, Stop};

/// The pairs of cells times the floor to flood for each, above which the table is not made.
const MOST_PAIR_WORK: usize = 3_000_000;

/// The floor of each 2x2 block that is not all goals. Boxes that fill one can never move again.
pub fn frozen_blocks(board: &Board) -> Vec<Vec<Cell>> {
    use Direction::{Down, Left, Right, Up};
    let mut blocks = Vec::new();
    for cell in (0..board.len()).filter(|&cell| !board.is_goal[cell]) {
        for (along, across) in [(Up, Left), (Up, Right), (Down, Left), (Down, Right)] {
            let (first, second) = (board.beside(cell, along), board.beside(cell, across));
            let far = first.and_then(|first| board.beside(first, across));
            let far = far.or_else(|| board.beside(second?, along));
            let mut block: Vec<Cell> =
                [Some(cell), first, second, far].into_iter().flatten().collect();
            block.sort_unstable();
            blocks.push(block);
        }
    }
    blocks.sort_unstable();
    blocks.dedup();
    blocks
}

/// The boxes that can never move, even if each box that can is taken off the board at once.
pub fn stuck_boxes(steps: &StepTable, position: &Position, walks: &Walks) -> Vec<Cell> {
    #[derive(Clone, Copy, PartialEq, Eq)]
    enum Floor {
        Reached,
        Shut,
        Box,
    }
    let of_distance = |&moves: &u32| if moves == NEVER { Floor::Shut } else { Floor::Reached };
    let mut floor = Vec::from_iter(walks.distance.iter().map(of_distance));
    let (mut stuck, mut open) = (position.boxes.clone(), Vec::new());
    stuck.iter().for_each(|&cell| floor[cell] = Floor::Box);
    loop {
        let before = stuck.len();
        stuck.retain(|&cell| {
            let mut leaving = steps.leaving[cell].iter().map(|&number| &steps.all[number]);
            let can_move = leaving
                .any(|step| floor[step.stand] == Floor::Reached && floor[step.clear] != Floor::Box);
            // The flood goes on through the cell that the box leaves.
            if can_move {
                floor[cell] = Floor::Reached;
                open.push(cell);
            }
            while let Some(reached) = open.pop() {
                for next in steps.board.around_or_itself(reached) {
                    if floor[next] == Floor::Shut {
                        floor[next] = Floor::Reached;
                        open.push(next);
                    }
                }
            }
            !can_move
        });
        if stuck.len() == before {
            return stuck;
        }
    }
}

/// The positions of two boxes alone from which they cannot be finished, one for each region.
pub fn dead_pairs(steps: &StepTable, limit: Limit) -> Result<Vec<Position>, Stop> {
    let (board, live) = (steps.board, &steps.live);
    if steps.origin.len() < 2 || live.len().pow(2).saturating_mul(board.len()) > 2 * MOST_PAIR_WORK
    {
        return Ok(Vec::new());
    }
    let mut states: Vec<(Position, Walks)> = Vec::new();
    let mut first_state: FxHashMap<Vec<Cell>, usize> = FxHashMap::default();
    for (index, &second) in live.iter().enumerate() {
        limit.check()?;
        for boxes in live[..index].iter().map(|&first| vec![first, second]) {
            first_state.insert(boxes.clone(), states.len());
            for walks in Walks::of_each_region(board, &boxes) {
                states.push((Position { boxes: boxes.clone(), player: walks.corner() }, walks));
            }
        }
    }
    let mut predecessors: Vec<Vec<usize>> = vec![Vec::new(); states.len()];
    let mut alive = Vec::new();
    for (state, (position, walks)) in states.iter().enumerate() {
        alive.extend(steps.is_finished(&position.boxes, walks).then_some(state));
        for (next, _) in steps.successors(position, walks) {
            let same_boxes = first_state[&next.boxes]..;
            let found = same_boxes.into_iter().find(|&other| states[other].1.reaches(next.player));
            predecessors[found.expect("the player is beside a box")].push(state);
        }
    }
    let mut is_dead = vec![true; states.len()];
    while let Some(state) = alive.pop() {
        if std::mem::take(&mut is_dead[state]) {
            alive.extend(&predecessors[state]);
        }
    }
    Ok(states
        .into_iter()
        .zip(is_dead)
        .filter(|(_, dead)| *dead)
        .map(|(state, _)| state.0)
        .collect())
}
