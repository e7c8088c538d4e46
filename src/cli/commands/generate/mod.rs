//! The `generate` command.

mod batch;
pub mod flags;
mod grids;
mod levels;
mod register;

use anyhow::Result;

use crate::cli::output::status::Status;
use crate::sudoku::Shape;
use flags::Generate;

/// Makes puzzles of the `kind` asked for. `map` says whether a Sudoku is a jigsaw, with a map of
/// its regions, or a killer, with a map of its cages. A shape has 1 grid, or 2 for a pair.
pub fn run(kind: Generate) -> Result<Status> {
    match kind {
        Generate::Sudoku { side: Some(side), map, make, .. } => {
            grids::run(Shape::usual(side.into()), map.map(), &make)
        }
        Generate::Sudoku { boxes, map, make, .. } => {
            grids::run(Shape::new(boxes.unwrap_or(make.k), 1), map.map(), &make)
        }
        Generate::Pair(make) => grids::run(Shape::new(make.k, 2), None, &make),
        Generate::Sokoban(flags) => levels::run(&flags),
    }
}
