//! Makes a plan worth reading. Nothing here ever adds a push or a move.
//!
//! The engines that find some plan count no walking, so the player in their plans runs to and fro
//! between boxes. Proving a plan shortest costs far more than finding it, but most of the excess
//! goes with small local changes.

mod reorder;
mod route;

pub use route::{moves_of, play, pushes_of};

use super::board::Board;
use super::level::Direction;
use super::steps::Push;
use crate::sat::Limit;

/// The moves of a plan no longer than `pushes`. If `limit` is reached, the best plan so far.
pub fn shorten(board: &Board, pushes: &[Push], limit: Limit) -> Vec<Direction> {
    // Playing the pushes out move by move is what finds the loops.
    let without_loops = route::moves_of(board, pushes);
    let reordered = reorder::reorder(board, pushes_of(board, &without_loops), limit);
    route::moves_of(board, &reordered)
}
