//! The flags of `verify cnf`. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::Args;

use crate::cli::commands::flags::RunFlags;
use crate::cli::commands::grids::flags::{GeneralRules, differ_parser, square_boxes};
use crate::cli::commands::verify::flags::VerdictFormat;
use crate::numbering::Numbering;
use crate::pair::Differ;
use crate::sudoku::BoxSize;
use crate::sudoku::read::{Expect, Setup};

#[derive(Args)]
pub struct CnfFlags {
    /// Formulas in DIMACS, or - for standard input
    #[arg(value_name = "FORMULA", required = true)]
    pub formulas: Vec<PathBuf>,
    /// The puzzle that they are for [default: the positive unit clauses of each are its givens]
    #[arg(long, value_name = "FILE")]
    pub puzzle: Option<PathBuf>,
    /// The variable for row r, column c, digit d and grid g, from 1, as in "100*r+10*c+d" [default: inferred]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub numbering: Option<Numbering>,
    /// The grid is k²×k² [default: inferred]
    #[arg(long, short, value_parser = square_boxes)]
    pub k: Option<BoxSize>,
    /// They are for a pair: two grids that differ in every cell
    #[arg(long)]
    pub pair: bool,
    /// Which cells of the pair must differ: all, or only those not given in both grids
    #[arg(long, value_parser = differ_parser(), default_value = "all", requires_all = ["pair", "puzzle"])]
    differ: Differ,
    /// How to write marks [default: line]
    #[arg(long, value_enum)]
    pub format: Option<VerdictFormat>,
    #[command(flatten)]
    pub run: RunFlags,
    #[command(flatten)]
    general: GeneralRules,
}

impl CnfFlags {
    pub fn setup(&self) -> Setup {
        let grids = if self.pair { 2 } else { 1 };
        let boxes_flag = if self.pair { "--k" } else { "--box" };
        let expect = Expect { grids, boxes: self.k, boxes_flag, answers: false, map: None };
        Setup { expect, rules: self.general.list(), differ: self.differ }
    }
}
