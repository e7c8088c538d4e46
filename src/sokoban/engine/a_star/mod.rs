//! A*: best-first search over whole positions, which proves a plan shortest. It uses no formula.

mod fewest_moves;
mod fewest_pushes;
mod pattern_database;

pub use fewest_moves::AStar;
pub use fewest_pushes::FewestPushes;
