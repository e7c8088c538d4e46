//! The flags of `generate`. The comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValue;
use clap::{Args, Subcommand, ValueEnum, value_parser};

use crate::cli::commands::flags::{RunFlags, seconds};
use crate::cli::commands::grids::flags::{GeneralRules, GridFormat, MapFlags, square_boxes};
use crate::sudoku::BoxSize;
use crate::sudoku::generate::Symmetry;
use crate::sudoku::steps::Grade;

#[derive(Subcommand)]
pub enum Generate {
    /// Make Sudoku grids
    #[command(after_help = "\
Examples:
  satpuzzle generate sudoku --number 100 -o puzzles.txt --solution answers.txt
  satpuzzle generate sudoku --difficulty hard --symmetry rotate180 -n 6 --svg page.svg
  satpuzzle generate sudoku --killer")]
    Sudoku {
        /// Rows and columns in a box, as in 2x3
        #[arg(long = "box", value_name = "RxC", conflicts_with = "k")]
        boxes: Option<BoxSize>,
        /// The side of a jigsaw, which may be prime
        #[arg(long, value_name = "N", requires = "jigsaw", conflicts_with_all = ["k", "boxes"], value_parser = value_parser!(u8).range(4..=64))]
        side: Option<u8>,
        #[command(flatten)]
        map: MapFlags,
        #[command(flatten)]
        make: GenerateFlags,
    },
    /// Make pairs
    #[command(after_help = "Example:\n  satpuzzle generate pair --k 3 --effort 10 -o pair.csv")]
    Pair(GenerateFlags),
}

#[derive(Args)]
pub struct GenerateFlags {
    /// Each grid is k²×k²
    #[arg(long, short, value_parser = square_boxes, default_value = "3")]
    pub k: BoxSize,
    /// How hard the puzzles are, as --rate grades them [default: any]
    #[arg(long, value_enum, value_name = "GRADE", conflicts_with = "effort")]
    pub difficulty: Option<Grade>,
    /// The pattern of the clues
    #[arg(long, value_enum, default_value_t)]
    pub symmetry: Symmetry,
    #[command(flatten)]
    pub general: GeneralRules,
    /// The same seed gives the same puzzles [default: random, and shown]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// How many puzzles to make
    #[arg(long, short, value_name = "N", default_value = "1")]
    pub number: NonZeroUsize,
    /// Search on this long, for each puzzle, for more holes
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub effort: Option<Duration>,
    /// Write the solutions here
    #[arg(long, value_name = "FILE")]
    pub solution: Option<PathBuf>,
    /// Draw the puzzle, or up to six on a page, fit to print
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// How to write puzzles [default: a line for 9x9, CSV for pairs, else a grid]
    #[arg(long, value_enum)]
    pub format: Option<GridFormat>,
    #[command(flatten)]
    pub run: RunFlags,
}

impl ValueEnum for Grade {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}

impl ValueEnum for Symmetry {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::None, Self::Rotate180, Self::Rotate90, Self::Mirror, Self::Diagonal]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(
            ["none", "rotate180", "rotate90", "mirror", "diagonal"][*self as usize],
        ))
    }
}
