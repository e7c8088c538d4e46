//! Breadth-first search backward from every way to finish in a room, one move at a time.
//!
//! The depth at which it first meets a position is that position's fewest moves. So any position
//! that it meets is a level whose shortest plan is known.

use rustc_hash::FxHashMap;

use super::room::{MOST_FLOOR, Room};
use crate::sokoban::level::{Direction, Level, Tile};

const NO_FLOOR: u8 = u8::MAX;

#[derive(Clone, Copy)]
struct PackedPosition {
    /// The number of its arrangement of boxes.
    boxes: u32,
    player: u8,
    /// The first move of its shortest plan, and the state that this leads to.
    direction: Direction,
    next: u32,
}

pub struct Backward<'a> {
    room: &'a Room,
    floor: Vec<usize>,
    /// For each arrangement, the cells with a box, and those where the player has been, as bits.
    arrangements: Vec<(u64, u64)>,
    states: Vec<PackedPosition>,
    /// For each depth that has one, a state with neither a box nor the player on a goal.
    starts: Vec<(usize, usize)>,
}

impl<'a> Backward<'a> {
    /// Stops at a depth of `most_moves`, or at the first that ends past `most_states`.
    pub fn search(room: &'a Room, most_moves: usize, most_states: usize) -> Self {
        let floor = room.floor();
        let mut beside = [[NO_FLOOR; 4]; MOST_FLOOR];
        for (cell, &square) in floor.iter().enumerate() {
            beside[cell] = Direction::ALL.map(|to| {
                floor.binary_search(&room.beside(square, to)).map_or(NO_FLOOR, |next| next as u8)
            });
        }
        let cells = 0..floor.len() as u8;
        let goals: u64 = cells
            .clone()
            .filter(|&cell| room.tiles[floor[usize::from(cell)]] == Tile::Goal)
            .map(|cell| 1 << cell)
            .sum();
        let mut search = Self {
            room,
            floor,
            arrangements: vec![(goals, goals)],
            states: Vec::new(),
            starts: Vec::new(),
        };
        cells.for_each(|player| {
            search.reach(PackedPosition { boxes: 0, player, direction: Direction::Up, next: 0 })
        });
        let (mut numbers, mut done) = (FxHashMap::from_iter([(goals, 0)]), 0);
        for depth in 1..=most_moves {
            let layer = done..search.states.len();
            if layer.is_empty() || layer.end > most_states {
                break;
            }
            done = layer.end;
            for next in layer {
                let PackedPosition { boxes, player, .. } = search.states[next];
                let (held, around) =
                    (search.arrangements[boxes as usize].0, beside[usize::from(player)]);
                for direction in Direction::ALL {
                    let (behind, ahead) =
                        (around[direction.opposite() as usize], around[direction as usize]);
                    if behind == NO_FLOOR || held >> behind & 1 == 1 {
                        continue;
                    }
                    let walked =
                        PackedPosition { boxes, player: behind, direction, next: next as u32 };
                    search.reach(walked);
                    if ahead != NO_FLOOR && held >> ahead & 1 == 1 {
                        let pulled = held ^ (1 << ahead | 1 << player);
                        let boxes = *numbers.entry(pulled).or_insert_with(|| {
                            search.arrangements.push((pulled, pulled));
                            search.arrangements.len() as u32 - 1
                        });
                        search.reach(PackedPosition { boxes, ..walked });
                    }
                }
            }
            let is_start = |state: &PackedPosition| {
                (search.arrangements[state.boxes as usize].0 | 1 << state.player) & goals == 0
            };
            search.starts.extend(
                search.states[done..].iter().position(is_start).map(|place| (depth, done + place)),
            );
        }
        search
    }

    #[inline]
    fn reach(&mut self, state: PackedPosition) {
        let visited = &mut self.arrangements[state.boxes as usize].1;
        if *visited >> state.player & 1 == 0 {
            *visited |= 1 << state.player;
            self.states.push(state);
        }
    }

    pub fn states(&self) -> usize {
        self.states.len()
    }

    /// Levels and their shortest plans, the longest first.
    pub fn levels(&self) -> impl Iterator<Item = (Level, Vec<Direction>)> {
        self.starts.iter().rev().map(|&(depth, number)| {
            let start = self.states[number];
            let held = self.arrangements[start.boxes as usize].0;
            let boxes = self
                .floor
                .iter()
                .enumerate()
                .filter(|(cell, _)| held >> cell & 1 == 1)
                .map(|(_, &square)| square)
                .collect();
            let line =
                std::iter::successors(Some(start), |state| Some(self.states[state.next as usize]));
            let level = Level {
                horizon: None,
                width: self.room.width,
                tiles: self.room.tiles.clone(),
                boxes,
                player: self.floor[usize::from(start.player)],
            };
            (level, line.take(depth).map(|state| state.direction).collect())
        })
    }
}
