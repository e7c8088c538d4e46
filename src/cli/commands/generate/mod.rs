//! The `generate` command.

mod batch;
mod draft;
pub mod flags;
mod grids;
mod levels;
mod register;
mod written;

use anyhow::Result;

use crate::cli::output::status::Status;
use crate::sudoku::{BoxSize, Shape};
use flags::Generate;

const ONE_GRID: usize = 1;
const TWO_GRIDS: usize = 2;

/// Makes puzzles of the `kind` asked for.
pub fn run(kind: Generate) -> Result<Status> {
    match kind {
        Generate::Sudoku { from: Some(file), boxes, map: map_flags, make: flags, .. } => {
            draft::finish(&file, boxes, map_flags.map(), &flags)
        }
        Generate::Sudoku { from: None, boxes, side, map: map_flags, make: flags } => {
            // `--k 3` is another way to say `--box 3x3`, and is the default.
            let square_boxes = flags.k.unwrap_or(BoxSize::CLASSIC);
            let shape = match side {
                Some(side) => Shape::usual(side.into()),
                None => Shape::new(boxes.unwrap_or(square_boxes), ONE_GRID),
            };
            let cages_or_regions = map_flags.map();
            grids::run(shape, cages_or_regions, &flags)
        }
        Generate::Pair(flags) => {
            let shape = Shape::new(flags.k.unwrap_or(BoxSize::CLASSIC), TWO_GRIDS);
            grids::run(shape, None, &flags)
        }
        Generate::Sokoban(flags) => levels::run(&flags),
    }
}
