//! The flags of `sokoban`. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use crate::cli::batch::selection::Selection;
use crate::cli::commands::evidence::EvidenceFlags;
use crate::cli::commands::flags::RunFlags;
use crate::sokoban::Measure;
use crate::sokoban::read::{Dialect, Legend};

#[derive(Args)]
pub struct LevelRules {
    /// Allow at most T moves [default: a course file's first line, or no limit]
    #[arg(long, value_name = "T")]
    pub horizon: Option<usize>,
    /// Take only these levels, as in 3,7-9
    #[arg(long, value_name = "LIST")]
    pub level: Option<Selection>,
    /// Say which form the levels are in, where the symbols leave it open
    #[arg(long, value_enum)]
    dialect: Option<DialectName>,
    /// Read levels in other symbols, as in player=&,box=B
    ///
    /// The keys are wall, floor, goal, box, player, box-on-goal and player-on-goal. The others stay
    /// as in XSB, unless their symbol is taken.
    #[arg(long, value_name = "KEY=SYMBOL,...", conflicts_with = "dialect")]
    legend: Option<Legend>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DialectName {
    /// P player, B box, G goal, # wall, . floor
    Course,
    /// @ player, $ box, . goal, # wall, and + or * on a goal
    Xsb,
}

impl LevelRules {
    pub fn dialect(&self) -> Option<Dialect> {
        match self.dialect {
            Some(DialectName::Course) => Some(Dialect::Course),
            Some(DialectName::Xsb) => Some(Dialect::Xsb),
            None => self.legend.clone().map(Dialect::Legend),
        }
    }
}

#[derive(Args)]
pub struct SokobanFlags {
    /// Files of levels; - or none reads standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub rules: LevelRules,
    /// Find a plan that is proved shortest
    #[arg(long, value_enum, value_name = "MEASURE", conflicts_with = "solver")]
    pub optimal: Option<Measure>,
    /// If there is no plan, show the boxes that are stuck, or what the horizon would have to be
    #[arg(long)]
    pub explain: bool,
    /// Give the complete formula for the horizon to varisat: the textbook method
    #[arg(long, conflicts_with_all = ["solver", "optimal"])]
    pub plain: bool,
    /// Write walks in lower case and pushes in upper case
    #[arg(long)]
    pub lurd: bool,
    /// Play the plan on a terminal, or print a board for each push when piped
    #[arg(long, conflicts_with = "format")]
    pub show: bool,
    /// How to write answers [default: line]
    #[arg(long, value_enum)]
    pub format: Option<PlanFormat>,
    #[command(flatten)]
    pub run: RunFlags,
    #[command(flatten)]
    pub evidence: EvidenceFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PlanFormat {
    Line,
    Sok,
    Json,
}

impl ValueEnum for Measure {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Moves, Self::Pushes]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}
