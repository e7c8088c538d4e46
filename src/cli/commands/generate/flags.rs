//! The flags of `generate`. The comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Subcommand};

use crate::cli::commands::flags::{RunFlags, seconds};
use crate::cli::commands::grids::flags::{GridFormat, square_boxes};
use crate::sudoku::BoxSize;

#[derive(Subcommand)]
pub enum Generate {
    /// Make Sudoku grids
    #[command(after_help = "\
Examples:
  satpuzzle generate sudoku --number 100 -o puzzles.txt --solution answers.txt
  satpuzzle generate sudoku --box 2x3 --svg puzzle.svg")]
    Sudoku {
        /// Rows and columns in a box, as in 2x3
        #[arg(long = "box", value_name = "RxC", conflicts_with = "k")]
        boxes: Option<BoxSize>,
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
    /// Both main diagonals also hold each symbol once
    #[arg(long)]
    pub diagonal: bool,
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
    /// Draw the puzzle, fit to print
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// How to write puzzles [default: a line for 9x9, CSV for pairs, else a grid]
    #[arg(long, value_enum)]
    pub format: Option<GridFormat>,
    #[command(flatten)]
    pub run: RunFlags,
}
