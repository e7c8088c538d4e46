//! A plan as its pushes. The walks between them follow, and are always the shortest.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::sokoban::board::{Board, Position};
use crate::sokoban::level::Direction;
use crate::sokoban::steps::Push;
use crate::sokoban::walks::Walks;

/// The position after `push`, and the moves that it takes, if it can be made.
pub fn play(board: &Board, position: &Position, push: Push) -> Option<(Position, usize)> {
    let stand = board.beside(push.from, push.direction.opposite())?;
    let to = board.beside(push.from, push.direction)?;
    if position.has_box(to) || !position.has_box(push.from) {
        return None;
    }
    let mut walk = 0;
    if stand != position.player {
        let walks = Walks::new(board, &position.boxes, position.player);
        if !walks.reaches(stand) {
            return None;
        }
        walk = walks.distance[stand] as usize;
    }
    Some((position.moved(push.from, to, push.from), walk + 1))
}

/// The position after one move, which must be legal.
fn after_move(board: &Board, position: &Position, direction: Direction) -> Position {
    let ahead = board.around_or_itself(position.player)[direction as usize];
    let beyond = board.around_or_itself(ahead)[direction as usize];
    // If there is no box ahead, this moves only the player.
    position.moved(ahead, beyond, ahead)
}

/// The pushes among `moves`.
pub fn pushes_of(board: &Board, moves: &[Direction]) -> Vec<Push> {
    let mut position = board.start.clone();
    let mut pushes = Vec::new();
    for &direction in moves {
        let next = after_move(board, &position, direction);
        if position.has_box(next.player) {
            pushes.push(Push { from: next.player, direction });
        }
        position = next;
    }
    pushes
}

/// The moves that play `pushes`. They end as soon as the level is solved, and leave out every
/// stretch that comes back to a position it has been in.
pub fn moves_of(board: &Board, pushes: &[Push]) -> Vec<Direction> {
    let mut position = board.start.clone();
    let mut route = LoopFreeRoute::new(&position);
    for push in pushes {
        if board.is_solved(&position.boxes) {
            break;
        }
        // An engine's mistake would leave the level unsolved, and the final check would catch it.
        let Some(mut moves) = walk_to(board, &position, push) else { break };
        moves.push(push.direction);
        for direction in moves {
            position = after_move(board, &position, direction);
            route.add(direction, &position);
        }
    }
    route.moves
}

/// A shortest walk to where the player must stand for `push`.
fn walk_to(board: &Board, position: &Position, push: &Push) -> Option<Vec<Direction>> {
    let stand = board.beside(push.from, push.direction.opposite())?;
    Walks::new(board, &position.boxes, position.player).path(board, stand)
}

/// Moves that never come back to a position.
struct LoopFreeRoute {
    moves: Vec<Direction>,
    /// The position after each of the moves.
    positions: Vec<Position>,
    /// For the start and each of `positions`, how many of the moves lead to it.
    moves_to: FxHashMap<Position, usize>,
}

impl LoopFreeRoute {
    fn new(start: &Position) -> Self {
        let moves_to = FxHashMap::from_iter([(start.clone(), 0)]);
        Self { moves: Vec::new(), positions: Vec::new(), moves_to }
    }

    /// Adds a move that leads to `position`. If that closes a loop, the loop is cut out.
    fn add(&mut self, direction: Direction, position: &Position) {
        match self.moves_to.entry(position.clone()) {
            Entry::Vacant(new) => {
                self.moves.push(direction);
                self.positions.push(position.clone());
                new.insert(self.moves.len());
            }
            Entry::Occupied(known) => {
                let before_the_loop = *known.get();
                self.moves.truncate(before_the_loop);
                for in_the_loop in self.positions.drain(before_the_loop..) {
                    self.moves_to.remove(&in_the_loop);
                }
            }
        }
    }
}
