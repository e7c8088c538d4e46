//! The flags of `verify cnf`. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::Args;

use crate::cli::commands::flags::RunFlags;
use crate::cli::commands::grids::flags::{GeneralRules, differ_parser, square_boxes};
use crate::cli::commands::numbering::NumberingFlags;
use crate::cli::commands::sokoban::flags::DialectFlags;
use crate::cli::commands::verify::flags::VerdictFormat;
use crate::pair::Differ;
use crate::sudoku::BoxSize;
use crate::sudoku::read::{Expect, Setup};

#[derive(Args)]
#[command(mut_arg("dialect", |flag| flag.requires("level")))]
#[command(mut_arg("legend", |flag| flag.requires("level")))]
pub struct CnfFlags {
    /// Formulas in DIMACS, or - for standard input
    #[arg(value_name = "FORMULA", required = true)]
    pub formulas: Vec<PathBuf>,
    /// The grid or pair that they are for [default: the positive unit clauses of each are its givens]
    #[arg(long, value_name = "FILE")]
    pub puzzle: Option<PathBuf>,
    /// They are for this Sokoban level. Name the player's variables with --numbering or --variables
    #[arg(long, value_name = "FILE", requires = "own_numbering", conflicts_with_all = ["puzzle", "k", "pair", "diagonal", "rules"])]
    pub level: Option<PathBuf>,
    /// The most moves that they allow [default: a course file's first line]
    #[arg(long, value_name = "T", requires = "level")]
    pub horizon: Option<usize>,
    /// The grid is k²×k² [default: inferred]
    #[arg(long, short, value_parser = square_boxes)]
    pub k: Option<BoxSize>,
    /// They are for a pair: two grids that differ in every cell
    #[arg(long)]
    pub pair: bool,
    /// Which cells of the pair must differ: all, or only those not given in both grids
    #[arg(long, value_parser = differ_parser(), default_value = "all", requires_all = ["pair", "puzzle"])]
    differ: Differ,
    /// How to write marks
    #[arg(long, value_enum, default_value = "line")]
    pub format: VerdictFormat,
    #[command(flatten)]
    pub run: RunFlags,
    #[command(flatten)]
    pub numbering: NumberingFlags,
    #[command(flatten)]
    general: GeneralRules,
    #[command(flatten)]
    pub symbols: DialectFlags,
}

impl CnfFlags {
    /// The file of the grid, the pair or the level.
    pub fn puzzle_file(&self) -> Option<&PathBuf> {
        self.puzzle.as_ref().or(self.level.as_ref())
    }

    pub fn setup(&self) -> Setup {
        let grids = if self.pair { 2 } else { 1 };
        let expect = Expect { grids, boxes: self.k, boxes_flag: "--k", answers: false, map: None };
        Setup { expect, rules: self.general.list(), differ: self.differ }
    }
}
