//! Breadth-first search backward from every way to finish in a room, one move at a time.
//!
//! The depth at which it first meets a position is that position's fewest moves. So any position
//! that it meets is a level whose shortest plan is known.

use rustc_hash::FxHashMap;

use super::room::{MOST_FLOOR, Room};
use crate::sokoban::level::{Direction, Level, Tile};

/// A floor square of the room, by its place in [`Backward::floor`].
type Cell = u8;
/// A bit for each cell.
type CellSet = u64;

/// What is beside a cell where there is a wall.
const NO_FLOOR: Cell = Cell::MAX;

/// A position, kept small because there are millions.
#[derive(Clone, Copy)]
struct State {
    /// The number of its arrangement of boxes.
    arrangement: u32,
    player: Cell,
    /// The first move of its shortest plan, and the number of the state that this leads to.
    direction: Direction,
    next: u32,
}

/// One way to place the boxes.
struct Arrangement {
    boxes: CellSet,
    /// Where the player has been seen with these boxes. The boxes' own cells count as seen.
    seen: CellSet,
}

/// A state that a level can start from: neither a box nor the player is on a goal.
struct Start {
    state: State,
    moves: usize,
}

pub struct Backward<'a> {
    room: &'a Room,
    /// The room's square for each cell.
    floor: Vec<usize>,
    /// For each cell, the cell in each direction.
    neighbours: [[Cell; 4]; MOST_FLOOR],
    goals: CellSet,
    arrangements: Vec<Arrangement>,
    /// For each set of boxes, the number of its arrangement.
    numbers: FxHashMap<CellSet, u32>,
    /// The states in the order in which they were met, so this is also the search's queue.
    states: Vec<State>,
    /// For each depth, the first state that a level can start from, if there is one.
    starts: Vec<Start>,
}

impl<'a> Backward<'a> {
    /// Stops at a depth of `most_moves`, or at the first that ends past `most_states`.
    pub fn search(room: &'a Room, most_moves: usize, most_states: usize) -> Self {
        let mut search = Self::new(room);
        // At depth 0 the boxes are on the goals, and the player is anywhere else. No move is left.
        let arrangement = search.number_of(search.goals);
        for player in 0..search.floor.len() as Cell {
            search.reach(State { arrangement, player, direction: Direction::Up, next: 0 });
        }
        let mut expanded = 0;
        for depth in 1..=most_moves {
            let layer = expanded..search.states.len();
            if layer.is_empty() || layer.end > most_states {
                break;
            }
            expanded = layer.end;
            for number in layer {
                search.reach_predecessors(number);
            }
            let new_states = &search.states[expanded..];
            if let Some(&state) = new_states.iter().find(|state| search.is_start(state)) {
                search.starts.push(Start { state, moves: depth });
            }
        }
        search
    }

    fn new(room: &'a Room) -> Self {
        let floor = room.floor();
        let mut neighbours = [[NO_FLOOR; 4]; MOST_FLOOR];
        let mut goals = 0;
        for (cell, &square) in floor.iter().enumerate() {
            for direction in Direction::ALL {
                if let Ok(next) = floor.binary_search(&room.beside(square, direction)) {
                    neighbours[cell][direction as usize] = next as Cell;
                }
            }
            if room.tiles[square] == Tile::Goal {
                goals |= only(cell as Cell);
            }
        }
        Self {
            room,
            floor,
            neighbours,
            goals,
            arrangements: Vec::new(),
            numbers: FxHashMap::default(),
            states: Vec::new(),
            starts: Vec::new(),
        }
    }

    /// Meets each state from which one move leads to the state numbered `next`.
    #[inline]
    fn reach_predecessors(&mut self, next: usize) {
        let State { arrangement, player, .. } = self.states[next];
        let boxes = self.arrangements[arrangement as usize].boxes;
        let around = self.neighbours[usize::from(player)];
        for direction in Direction::ALL {
            let behind = around[direction.opposite() as usize];
            let ahead = around[direction as usize];
            if behind == NO_FLOOR || contains(boxes, behind) {
                continue;
            }
            let before_a_walk = State { arrangement, player: behind, direction, next: next as u32 };
            self.reach(before_a_walk);
            // The move may also have pushed the box ahead, from where the player now stands.
            if ahead != NO_FLOOR && contains(boxes, ahead) {
                let arrangement = self.number_of(boxes ^ only(ahead) ^ only(player));
                self.reach(State { arrangement, ..before_a_walk });
            }
        }
    }

    /// The number of the arrangement with these `boxes`, which is added if it is new.
    #[inline]
    fn number_of(&mut self, boxes: CellSet) -> u32 {
        *self.numbers.entry(boxes).or_insert_with(|| {
            self.arrangements.push(Arrangement { boxes, seen: boxes });
            self.arrangements.len() as u32 - 1
        })
    }

    /// Adds `state`, unless it has been met before.
    #[inline]
    fn reach(&mut self, state: State) {
        let seen = &mut self.arrangements[state.arrangement as usize].seen;
        if !contains(*seen, state.player) {
            *seen |= only(state.player);
            self.states.push(state);
        }
    }

    fn is_start(&self, state: &State) -> bool {
        let occupied = self.arrangements[state.arrangement as usize].boxes | only(state.player);
        occupied & self.goals == 0
    }

    pub fn states(&self) -> usize {
        self.states.len()
    }

    /// Levels and their shortest plans, the longest first.
    pub fn levels(&self) -> impl Iterator<Item = (Level, Vec<Direction>)> {
        self.starts.iter().rev().map(|start| (self.level(start.state), self.plan(start)))
    }

    fn level(&self, state: State) -> Level {
        let cells = self.arrangements[state.arrangement as usize].boxes;
        let mut boxes = Vec::new();
        for (cell, &square) in self.floor.iter().enumerate() {
            if contains(cells, cell as Cell) {
                boxes.push(square);
            }
        }
        let player = self.floor[usize::from(state.player)];
        Level {
            width: self.room.width,
            tiles: self.room.tiles.clone(),
            boxes,
            player,
            horizon: None,
        }
    }

    fn plan(&self, start: &Start) -> Vec<Direction> {
        let mut plan = Vec::with_capacity(start.moves);
        let mut state = start.state;
        for _ in 0..start.moves {
            plan.push(state.direction);
            state = self.states[state.next as usize];
        }
        plan
    }
}

/// The set that has only `cell`.
#[inline]
fn only(cell: Cell) -> CellSet {
    1 << cell
}

#[inline]
fn contains(set: CellSet, cell: Cell) -> bool {
    (set >> cell) & 1 == 1
}
