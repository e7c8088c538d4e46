//! A*: best-first search over whole positions, which proves a plan shortest. It uses no formula.
//!
//! A formula proves a length by refuting every shorter one, and that gets slow once a plan has
//! more than a few dozen moves. A* returns to a position only by a way that is better in moves or
//! in pushes. It tries positions in the order of the length so far plus a lower bound on what is
//! left, so the first plan that it finds is a shortest one, and the sum at hand is at all times a
//! proved lower bound.

mod labels;
mod pattern_database;
mod search;

pub use search::AStar;

/// What a plan is to have the fewest of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    Moves,
    Pushes,
    /// Pushes, among the plans of at most this many moves.
    PushesWithin(usize),
}
