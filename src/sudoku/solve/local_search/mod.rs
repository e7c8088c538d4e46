//! Local search, for large grids with many solutions. It finds solutions and proves nothing.
//!
//! Complete search drowns in such a grid, where an early mistake shows only thousands of cells
//! later. So, as modern SAT solvers do, satpuzzle runs a [`walk`] in [`turns`] with varisat.

mod demands;
mod temperature;
mod turns;
mod walk;

pub use turns::{OnWalkProgress, Turns};
pub use walk::Walk;
