//! Small groups of boxes that can never all get to goals, whatever else is on the board.
//!
//! A *step* is a walk to a box and one push (or pull, in a backward search). A *region* is all the
//! floor that the player can walk to without moving a box. A cell is *live* if a box can get there,
//! and from there to where boxes have to end.

use rustc_hash::FxHashMap;

use super::board::{Board, Cell, Position};
use super::level::Direction;
use super::steps::StepTable;
use super::walks::{NEVER, Walks};
use crate::sat::{Limit, Stop};

/// [`dead_pairs`] flood-fills the floor for each pair of live cells. It does not start if the
/// number of pairs times the number of floor cells is above this.
const MOST_PAIR_WORK: usize = 3_000_000;

/// The floor of each 2x2 block that is not all goals. Boxes that fill one can never move again.
pub fn frozen_blocks(board: &Board) -> Vec<Vec<Cell>> {
    use Direction::{Down, Left, Right, Up};
    let mut blocks = Vec::new();
    for cell in (0..board.len()).filter(|&cell| !board.is_goal[cell]) {
        for (along, across) in [(Up, Left), (Up, Right), (Down, Left), (Down, Right)] {
            let first = board.beside(cell, along);
            let second = board.beside(cell, across);
            // The opposite corner can be got to by way of either.
            let by_first = first.and_then(|first| board.beside(first, across));
            let by_second = second.and_then(|second| board.beside(second, along));
            let corners = [Some(cell), first, second, by_first.or(by_second)];
            let mut block: Vec<Cell> = corners.into_iter().flatten().collect();
            block.sort_unstable();
            blocks.push(block);
        }
    }
    blocks.sort_unstable();
    blocks.dedup();
    blocks
}

/// What a cell is to the player, in [`stuck_boxes`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Floor {
    Reached,
    Unreached,
    Box,
}

/// The boxes that can never move, even if each box that can is taken off the board at once.
pub fn stuck_boxes(steps: &StepTable, position: &Position, walks: &Walks) -> Vec<Cell> {
    let floor_at = |&moves: &u32| if moves == NEVER { Floor::Unreached } else { Floor::Reached };
    let mut floor: Vec<Floor> = walks.distance.iter().map(floor_at).collect();
    for &cell in &position.boxes {
        floor[cell] = Floor::Box;
    }
    let mut stuck = position.boxes.clone();
    let mut open = Vec::new();
    loop {
        let before = stuck.len();
        let mut kept = 0;
        for place in 0..before {
            let cell = stuck[place];
            if can_move(steps, &floor, cell) {
                // That may free the boxes that come after it.
                take_off(steps.board, &mut floor, cell, &mut open);
            } else {
                stuck[kept] = cell;
                kept += 1;
            }
        }
        stuck.truncate(kept);
        if stuck.len() == before {
            return stuck;
        }
    }
}

/// Whether the box at `cell` has a step that the player can get to and that no box blocks.
fn can_move(steps: &StepTable, floor: &[Floor], cell: Cell) -> bool {
    steps.leaving[cell].iter().any(|&number| {
        let step = &steps.all[number];
        floor[step.stand] == Floor::Reached && floor[step.clear] != Floor::Box
    })
}

/// Takes the box at `cell` off the board, and lets the player's flood go on through its cell.
/// `open` is empty before and after. It is the caller's so that it is allocated only once.
fn take_off(board: &Board, floor: &mut [Floor], cell: Cell, open: &mut Vec<Cell>) {
    floor[cell] = Floor::Reached;
    open.push(cell);
    while let Some(reached) = open.pop() {
        for next in board.around_or_itself(reached) {
            if floor[next] == Floor::Unreached {
                floor[next] = Floor::Reached;
                open.push(next);
            }
        }
    }
}

/// The positions of two boxes alone from which they cannot be finished, one for each region.
pub fn dead_pairs(steps: &StepTable, limit: Limit) -> Result<Vec<Position>, Stop> {
    let work = steps.live.len().pow(2).saturating_mul(steps.board.len());
    // Squaring counts each pair twice, so the limit is doubled. `origin` has a cell for each box.
    if steps.origin.len() < 2 || work > 2 * MOST_PAIR_WORK {
        return Ok(Vec::new());
    }
    let pairs = Pairs::new(steps, limit)?;
    let can_finish = pairs.can_finish(steps);
    let mut dead = Vec::new();
    for (number, state) in pairs.states.into_iter().enumerate() {
        if !can_finish[number] {
            dead.push(state.position);
        }
    }
    Ok(dead)
}

/// Every way to put two boxes on live cells, and the player in a region beside them.
struct Pairs {
    /// Those with the same boxes are next to each other.
    states: Vec<PairState>,
    /// For two boxes, the number of the first state that has them.
    first_state: FxHashMap<Vec<Cell>, usize>,
}

struct PairState {
    position: Position,
    walks: Walks,
}

impl Pairs {
    fn new(steps: &StepTable, limit: Limit) -> Result<Self, Stop> {
        let mut states = Vec::new();
        let mut first_state = FxHashMap::default();
        for (index, &second) in steps.live.iter().enumerate() {
            limit.check()?;
            for &first in &steps.live[..index] {
                let boxes = vec![first, second];
                first_state.insert(boxes.clone(), states.len());
                for walks in Walks::of_each_region(steps.board, &boxes) {
                    let position = Position { boxes: boxes.clone(), player: walks.lowest_cell() };
                    states.push(PairState { position, walks });
                }
            }
        }
        Ok(Self { states, first_state })
    }

    /// The number of the state that has the boxes of `position`, and its player in the region.
    fn number_of(&self, position: &Position) -> usize {
        let first = self.first_state[&position.boxes];
        (first..self.states.len())
            .find(|&number| self.states[number].walks.reaches(position.player))
            .expect("the player is beside a box")
    }

    /// For each state, whether steps lead from it to a finished one. It searches back from those.
    fn can_finish(&self, steps: &StepTable) -> Vec<bool> {
        let mut predecessors: Vec<Vec<usize>> = vec![Vec::new(); self.states.len()];
        let mut open = Vec::new();
        for (number, PairState { position, walks }) in self.states.iter().enumerate() {
            if steps.is_finished(&position.boxes, walks) {
                open.push(number);
            }
            for (next, _) in steps.successors(position, walks) {
                predecessors[self.number_of(&next)].push(number);
            }
        }
        let mut can_finish = vec![false; self.states.len()];
        while let Some(number) = open.pop() {
            if !can_finish[number] {
                can_finish[number] = true;
                open.extend(&predecessors[number]);
            }
        }
        can_finish
    }
}
