//! The flags of `generate`. The comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Subcommand, ValueEnum, value_parser};

use crate::cli::commands::flags::{PrintFlags, RunFlags, one_of, seconds};
use crate::cli::commands::grids::flags::{GeneralRules, GridFormat, MapFlags, square_boxes};
use crate::grade::Grade;
use crate::sudoku::BoxSize;
use crate::sudoku::generate::Symmetry;
use crate::sudoku::steps::Technique;

#[derive(Subcommand)]
pub enum Generate {
    /// Make Sudoku grids
    #[command(after_help = "\
Examples:
  satpuzzle generate sudoku --number 100 -o puzzles.txt --solution answers.txt
  satpuzzle generate sudoku --difficulty hard --symmetry rotate180 -n 6 --svg page.svg
  satpuzzle generate sudoku -n 30 --difficulty easy --clues 36 --pdf class.pdf
  satpuzzle generate sudoku --needs x-wing -n 6 --pdf fish.pdf --title X-wings
  satpuzzle generate sudoku --killer
  satpuzzle generate sudoku --from draft.txt --difficulty medium --format link")]
    Sudoku {
        /// Keep this puzzle's rules and givens, and add givens until there is one solution
        #[arg(long, value_name = "DRAFT", conflicts_with_all = ["side", "effort"])]
        from: Option<PathBuf>,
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
    /// Make Sokoban levels, each with its shortest plan
    #[command(after_help = "\
Examples:
  satpuzzle generate sokoban --difficulty hard -n 100 --format json
  satpuzzle generate sokoban --size 5x6 --boxes 2 --moves 12-14 --format course")]
    Sokoban(LevelFlags),
}

#[derive(Args)]
pub struct LevelFlags {
    /// Rows and columns, with the walls
    #[arg(long, value_name = "RxC", default_value = "10x10", value_parser = size)]
    pub size: [usize; 2],
    /// How many boxes
    #[arg(long, value_name = "N", default_value = "4")]
    pub boxes: NonZeroUsize,
    /// The length of the shortest plan, as in 20-30 [default: any]
    #[arg(long, value_name = "A-B", value_parser = range)]
    pub moves: Option<RangeInclusive<usize>>,
    /// By the moves plus 5 for each change of box: medium from 50, hard from 110, expert from 180 [default: any]
    #[arg(long, value_parser = one_of(GRADES), value_name = "GRADE")]
    pub difficulty: Option<Grade>,
    /// How to write levels
    #[arg(long, value_enum, default_value = "xsb")]
    pub format: LevelFormat,
    #[command(flatten)]
    pub batch: BatchFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum LevelFormat {
    Xsb,
    Course,
    Sok,
    Json,
}

fn size(text: &str) -> Result<[usize; 2], &'static str> {
    if let Some((rows, columns)) = text.split_once(['x', 'X'])
        && let Ok(rows) = rows.parse()
        && let Ok(columns) = columns.parse()
    {
        return Ok([rows, columns]);
    }
    Err("give rows and columns, as in 10x10")
}

fn range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (least, most) = text.split_once('-').unwrap_or((text, text));
    match (least.parse::<usize>(), most.parse::<usize>()) {
        (Ok(least), Ok(most)) if least <= most => Ok(least..=most),
        _ => Err("give a number, or the least and the most, as in 20-30"),
    }
}

#[derive(Args)]
pub struct GenerateFlags {
    /// Each grid is k²×k² [default: 3]
    #[arg(long, short, value_parser = square_boxes)]
    pub k: Option<BoxSize>,
    /// How hard the puzzles are, as --rate grades them [default: any]
    #[arg(long, value_parser = one_of(GRADES), value_name = "GRADE", conflicts_with = "effort")]
    pub difficulty: Option<Grade>,
    /// The hardest step that the puzzles need, as in x-wing
    #[arg(long, value_parser = one_of(&Technique::BY_NAME), value_name = "TECHNIQUE", ignore_case = true, conflicts_with_all = ["effort", "difficulty", "clues"])]
    pub needs: Option<Technique>,
    /// The pattern of the clues
    #[arg(long, value_parser = one_of(SYMMETRIES), default_value = "none")]
    pub symmetry: Symmetry,
    #[command(flatten)]
    pub general: GeneralRules,
    /// Keep exactly this many clues [default: as few as one pass leaves]
    #[arg(long, value_name = "N", conflicts_with = "effort")]
    pub clues: Option<usize>,
    /// Search on this long, for each puzzle, for more holes
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub effort: Option<Duration>,
    /// How to write puzzles [default: a line for 9x9, CSV for pairs, a constraint string or a link for a draft with rules, else a grid]
    #[arg(long, value_enum)]
    pub format: Option<GridFormat>,
    #[command(flatten)]
    pub batch: BatchFlags,
}

#[derive(Args)]
pub struct BatchFlags {
    /// The same seed gives the same puzzles [default: random, and shown]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// How many puzzles to make
    #[arg(long, short, value_name = "N", default_value = "1")]
    pub number: NonZeroUsize,
    /// Write the solutions here
    #[arg(long, value_name = "FILE")]
    pub solution: Option<PathBuf>,
    /// Draw the puzzle, or up to six on a page, fit to print
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub print: PrintFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

const GRADES: &[(&str, Grade)] = &[
    ("easy", Grade::Easy),
    ("medium", Grade::Medium),
    ("hard", Grade::Hard),
    ("expert", Grade::Expert),
];
const SYMMETRIES: &[(&str, Symmetry)] = &[
    ("none", Symmetry::None),
    ("rotate180", Symmetry::Rotate180),
    ("rotate90", Symmetry::Rotate90),
    ("mirror", Symmetry::Mirror),
    ("diagonal", Symmetry::Diagonal),
];
