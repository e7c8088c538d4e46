//! A*: best-first search over whole positions, which proves a plan shortest. It uses no formula.

mod fewest_moves;
mod fewest_pushes;
mod pattern_database;

pub use fewest_moves::AStar;
pub use fewest_pushes::FewestPushes;

use super::Progress;
use crate::sokoban::steps::StepTable;

/// The plan that ends at node `last`. `link` gives a node's parent and the step from there, and node 0 is the start.
fn plan_to(table: &StepTable, last: u32, link: impl Fn(usize) -> (u32, u32)) -> Progress {
    let (mut node, mut path) = (last, Vec::new());
    while node != 0 {
        let (parent, step) = link(node as usize);
        path.push(step as usize);
        node = parent;
    }
    path.reverse();
    Progress::Plan(table.pushes(&path))
}
