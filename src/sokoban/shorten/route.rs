//! A plan as its pushes. The walks between them follow, and are always the shortest.

use rustc_hash::FxHashMap;

use crate::sokoban::board::{Board, Position};
use crate::sokoban::level::Direction;
use crate::sokoban::steps::Push;
use crate::sokoban::walks::Walks;

/// The position after `push`, and the moves that it takes, if it can be made.
pub fn play(board: &Board, position: &Position, push: Push) -> Option<(Position, usize)> {
    let stand = board.beside(push.from, push.direction.opposite())?;
    let to = board.beside(push.from, push.direction).filter(|&to| !position.has_box(to))?;
    if !position.has_box(push.from) {
        return None;
    }
    let mut walk = 0;
    if stand != position.player {
        let walks = Walks::new(board, &position.boxes, position.player);
        walk = walks.reaches(stand).then_some(walks.distance[stand] as usize)?;
    }
    Some((position.moved(push.from, to, push.from), walk + 1))
}

/// The position after one move, and the push that the move makes.
pub fn after_move(
    board: &Board,
    position: &Position,
    direction: Direction,
) -> (Position, Option<Push>) {
    let beside = |cell| board.beside(cell, direction).unwrap_or(cell);
    let ahead = beside(position.player);
    let push = position.has_box(ahead).then_some(Push { from: ahead, direction });
    (position.moved(ahead, beside(ahead), ahead), push)
}

/// The pushes among `moves`.
pub fn pushes_of(board: &Board, moves: &[Direction]) -> Vec<Push> {
    let mut position = board.start.clone();
    let play = |&direction: &Direction| {
        let push;
        (position, push) = after_move(board, &position, direction);
        push
    };
    moves.iter().filter_map(play).collect()
}

/// The moves that play `pushes`. They end as soon as the level is solved, and leave out every
/// stretch that comes back to a position it has been in.
pub fn moves_of(board: &Board, pushes: &[Push]) -> Vec<Direction> {
    let mut position = board.start.clone();
    let (mut moves, mut trail) = (Vec::new(), vec![position.clone()]);
    let mut seen: FxHashMap<Position, usize> = FxHashMap::from_iter([(position.clone(), 0)]);
    for push in pushes {
        if board.is_solved(&position.boxes) {
            break;
        }
        let walks = Walks::new(board, &position.boxes, position.player);
        let stand = board.beside(push.from, push.direction.opposite());
        // An engine's mistake would leave the level unsolved, and the final check would catch it.
        let Some(walk) = stand.and_then(|stand| walks.path(board, stand)) else { break };
        for direction in walk.into_iter().chain([push.direction]) {
            position = after_move(board, &position, direction).0;
            moves.push(direction);
            trail.push(position.clone());
            let first_time = *seen.entry(position.clone()).or_insert(moves.len());
            moves.truncate(first_time);
            for left in trail.drain(first_time + 1..).filter(|left| *left != position) {
                seen.remove(&left);
            }
        }
    }
    moves
}
