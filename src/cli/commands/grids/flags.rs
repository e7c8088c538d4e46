//! The flags of `sudoku` and `pair`. The comments here are the text of `--help`.

use std::num::NonZeroU64;
use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use crate::cli::commands::evidence::EvidenceFlags;
use crate::cli::commands::flags::RunFlags;
use crate::pair::Differ;
use crate::sudoku::BoxSize;
use crate::sudoku::read::Map;
use crate::sudoku::rules::Rule;

const VARIANTS: &str = "Variants";

#[derive(Args)]
pub struct SudokuRules {
    /// Rows and columns in a box, as in 2x3 [default: from the grid]
    #[arg(long = "box", value_name = "RxC")]
    pub boxes: Option<BoxSize>,
    #[command(flatten)]
    pub general: GeneralRules,
    #[command(flatten)]
    pub map: MapFlags,
}

// Rules that hold all over a grid, for files that cannot state them.
#[derive(Args)]
pub struct GeneralRules {
    /// Both main diagonals also hold each symbol once
    #[arg(long, help_heading = VARIANTS)]
    diagonal: bool,
    /// Further rules, as in anti-knight,anti-king
    #[arg(long, value_enum, value_delimiter = ',', value_name = "LIST", help_heading = VARIANTS)]
    rules: Vec<RuleName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum RuleName {
    AntiKnight,
    AntiKing,
    NonConsecutive,
    Disjoint,
    Windoku,
}

impl GeneralRules {
    pub fn list(&self) -> Vec<Rule> {
        let named = self.rules.iter().map(|name| match name {
            RuleName::AntiKnight => Rule::AntiKnight,
            RuleName::AntiKing => Rule::AntiKing,
            RuleName::NonConsecutive => Rule::NON_CONSECUTIVE,
            RuleName::Disjoint => Rule::Disjoint,
            RuleName::Windoku => Rule::Windoku,
        });
        Rule::DIAGONALS.into_iter().filter(|_| self.diagonal).chain(named).collect()
    }
}

#[derive(Args)]
pub struct MapFlags {
    /// Each puzzle is its givens, and then a map of regions that replace the boxes
    #[arg(long, help_heading = VARIANTS, conflicts_with = "killer")]
    jigsaw: bool,
    /// Each puzzle is a grid of sums, and then a map of cages
    #[arg(long, help_heading = VARIANTS)]
    killer: bool,
}

impl MapFlags {
    pub fn map(&self) -> Option<Map> {
        self.jigsaw.then_some(Map::Regions).or(self.killer.then_some(Map::Cages))
    }
}

#[derive(Args)]
pub struct PairRules {
    /// Each grid is k²×k² [default: from the file]
    #[arg(long, short, value_parser = square_boxes)]
    pub k: Option<BoxSize>,
    /// Which cells must differ between the grids
    #[arg(long, value_enum, default_value_t)]
    pub differ: Differ,
    #[command(flatten)]
    pub general: GeneralRules,
}

#[derive(Args)]
pub struct GridFlags {
    /// Files of puzzles; - or none reads standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Print the number of solutions
    #[arg(long, conflicts_with_all = ["unique", "solver"])]
    pub count: bool,
    /// Stop counting above N, and print N+
    #[arg(long, value_name = "N", default_value = "10000", requires = "count")]
    pub limit: NonZeroU64,
    /// Succeed only if there is exactly one solution
    #[arg(long, conflicts_with = "solver")]
    pub unique: bool,
    /// If there is no solution, show which givens are to blame
    #[arg(long)]
    pub explain: bool,
    /// Give the complete formula to varisat, with no presolving: the textbook method
    #[arg(long, conflicts_with = "solver")]
    pub plain: bool,
    /// How to write answers [default: like the input; CSV for pairs]
    #[arg(long, value_enum)]
    pub format: Option<GridFormat>,
    #[command(flatten)]
    pub run: RunFlags,
    #[command(flatten)]
    pub evidence: EvidenceFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GridFormat {
    Grid,
    Line,
    Csv,
    Json,
}

impl ValueEnum for Differ {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::All, Self::Empty]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::All => PossibleValue::new("all").help("Every cell"),
            Self::Empty => {
                PossibleValue::new("empty").help("Every cell but those given in both grids")
            }
        })
    }
}

pub fn square_boxes(text: &str) -> Result<BoxSize, String> {
    let k = text.parse().ok().filter(|&k| k >= 2).ok_or("k is a whole number from 2 to 20")?;
    BoxSize::new(k, k)
}
