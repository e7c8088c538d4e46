//! The flags of `sokoban`. The comments here are the text of `--help`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use crate::cli::batch::selection::Selection;
use crate::cli::commands::evidence::EvidenceFlags;
use crate::cli::commands::flags::{
    COURSE, DataSetFlags, PrintFlags, QUESTIONS, RunFlags, one_of, seconds,
};
use crate::cli::output::console::tell;
use crate::sokoban::read::{Dialect, Legend, parse_moves};
use crate::sokoban::{Direction, Engines, Measure};

const READING: &str = "Reading levels";

#[derive(Args)]
pub struct LevelRules {
    /// Allow at most T moves [default: a course file's first line, or no limit]
    #[arg(long, value_name = "T")]
    pub horizon: Option<usize>,
    /// Take only these levels, as in 3,7-9
    #[arg(long, value_name = "LIST", help_heading = READING)]
    pub level: Option<Selection>,
    #[command(flatten)]
    pub symbols: DialectFlags,
}

#[derive(Args)]
pub struct DialectFlags {
    /// Say whether B is a box, as in the course form, or a box on a goal, as in XSB
    #[arg(long, value_enum, value_name = "FORM", help_heading = READING)]
    dialect: Option<DialectName>,
    /// Other symbols for wall, floor, goal, box, player, box-on-goal or player-on-goal, as in player=&,box=B
    #[arg(long, value_name = "LIST", conflicts_with = "dialect", help_heading = READING)]
    legend: Option<Legend>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DialectName {
    Course,
    Xsb,
}

impl DialectFlags {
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
    #[arg(long, value_parser = one_of(MEASURES), value_name = "MEASURE", conflicts_with = "outside", help_heading = QUESTIONS)]
    pub optimal: Option<Measure>,
    /// Search on this long for a shorter plan. A solution that the file stores is a starting point
    #[arg(long, value_name = "SECONDS", value_parser = seconds, conflicts_with_all = ["outside", "plain"], help_heading = QUESTIONS)]
    pub effort: Option<Duration>,
    /// Start from this plan, as in RRDDL, and make it shorter
    #[arg(long, value_name = "MOVES", value_parser = played, conflicts_with_all = ["outside", "plain"], help_heading = QUESTIONS)]
    pub improve: Option<Played>,
    /// If there is no plan, show the boxes that are stuck, or what the horizon would have to be
    #[arg(long, help_heading = QUESTIONS)]
    pub explain: bool,
    /// Play these moves first, and answer for the position that they leave
    #[arg(long, value_name = "MOVES", value_parser = played, conflicts_with = "own_numbering", help_heading = QUESTIONS)]
    pub after: Option<Played>,
    /// Give the complete formula for the horizon to varisat: the textbook method
    #[arg(long, conflicts_with_all = ["outside", "optimal"], help_heading = COURSE)]
    pub plain: bool,
    /// Which engines may answer [default: auto]
    #[arg(long, value_enum, conflicts_with_all = ["outside", "plain"])]
    engine: Option<EngineName>,
    /// Write walks in lower case and pushes in upper case
    #[arg(long)]
    pub lurd: bool,
    /// Play the plan on a terminal (space pauses, arrows step), or print a board for each push when piped
    #[arg(long, conflicts_with_all = ["format", "append"])]
    pub show: bool,
    /// How to write answers [default: line]
    #[arg(long, value_enum)]
    pub format: Option<PlanFormat>,
    #[command(flatten)]
    pub run: RunFlags,
    #[command(flatten)]
    pub print: PrintFlags,
    #[command(flatten)]
    pub data_set: DataSetFlags,
    #[command(flatten)]
    pub evidence: EvidenceFlags,
}

#[derive(Clone)]
pub struct Played(pub Vec<Direction>);

fn played(text: &str) -> Result<Played, String> {
    parse_moves(text).map(Played)
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PlanFormat {
    Line,
    Sok,
    Json,
}

const MEASURES: &[(&str, Measure)] = &[("moves", Measure::Moves), ("pushes", Measure::Pushes)];

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    /// All of them, and the formulas first
    Auto,
    /// Only the formulas: bounded and pdr
    Sat,
    /// Only the searches, such as a-star and feature-space
    Search,
}

impl SokobanFlags {
    /// Whether the plan's length matters, so that a search may go on with some plan in hand.
    pub fn asks_about_length(&self) -> bool {
        self.effort.is_some()
            || self.improve.is_some()
            || self.optimal.is_some()
            || self.rules.horizon.is_some()
    }

    pub fn engines(&self) -> Engines {
        match self.engine {
            Some(EngineName::Auto) | None => Engines::Auto,
            Some(EngineName::Sat) => Engines::Sat,
            Some(EngineName::Search) => Engines::Search,
        }
    }
}

/// Points to `--horizon` if a number stands among `files`, as in `sokoban level.txt 10`. This is
/// told before any work, since a level with no horizon may take long.
pub fn tell_of_a_bare_horizon(files: &[PathBuf]) {
    for file in files {
        if let Ok(moves) = file.to_string_lossy().parse::<usize>()
            && !file.exists()
        {
            tell(&format!(
                "note: {moves} is taken for a file's name; to allow at most that many moves, \
                 write --horizon {moves}\n"
            ));
            return;
        }
    }
}
