//! The flags of `sudoku` and `pair`. The comments here are the text of `--help`.

use std::num::NonZeroU64;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, ValueEnum};

use crate::cli::commands::evidence::EvidenceFlags;
use crate::cli::commands::flags::{COURSE, DataSetFlags, PrintFlags, QUESTIONS, RunFlags, one_of};
use crate::pair::Differ;
use crate::sat::AtMostOne;
use crate::sudoku::question::{Question, StepsWanted, Wanted};
use crate::sudoku::read::Map;
use crate::sudoku::rules::Rule;
use crate::sudoku::{BoxSize, Encoding, FormulaKind, Textbook};

const VARIANTS: &str = "Variants";

#[derive(Args)]
pub struct SudokuRules {
    /// Rows and columns in a box, as in 2x3 [default: from the grid]
    #[arg(long = "box", value_name = "RxC")]
    pub boxes: Option<BoxSize>,
    /// The grid is k²×k², so --k 3 is --box 3x3
    #[arg(long, short, value_parser = square_boxes, conflicts_with = "boxes")]
    pub k: Option<BoxSize>,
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
    #[arg(long, value_parser = rule_parser(), value_delimiter = ',', value_name = "LIST", help_heading = VARIANTS)]
    rules: Vec<Rule>,
}

fn rule_parser() -> impl TypedValueParser<Value = Rule> {
    let names = PossibleValuesParser::new(Rule::BY_NAME.map(|(name, _)| name));
    names.try_map(|name| Rule::by_name(&name).ok_or("this rule is not supported"))
}

impl GeneralRules {
    pub fn list(&self) -> Vec<Rule> {
        let mut rules = Vec::new();
        if self.diagonal {
            rules.extend(Rule::DIAGONALS);
        }
        rules.extend(self.rules.iter().cloned());
        rules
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
        if self.jigsaw {
            Some(Map::Regions)
        } else if self.killer {
            Some(Map::Cages)
        } else {
            None
        }
    }
}

#[derive(Args)]
pub struct PairRules {
    /// Each grid is k²×k² [default: from the file]
    #[arg(long, short, value_parser = square_boxes)]
    pub k: Option<BoxSize>,
    /// Which cells must differ: all, or only those not given in both grids
    #[arg(long, value_parser = differ_parser(), default_value = "all")]
    pub differ: Differ,
    #[command(flatten)]
    pub general: GeneralRules,
}

#[derive(Args)]
pub struct GridFlags {
    /// Files of puzzles; - or none reads standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub question: QuestionFlags,
    /// Give the complete formula to varisat, with no presolving: the textbook method
    #[arg(long, conflicts_with = "outside", help_heading = COURSE)]
    pub plain: bool,
    /// What answers [default: sat]
    #[arg(long, value_enum)]
    engine: Option<EngineName>,
    /// How to write answers [default: like the input; a pair is CSV, or a grid on a terminal]
    #[arg(long, value_enum)]
    pub format: Option<GridFormat>,
    #[command(flatten)]
    pub run: RunFlags,
    #[command(flatten)]
    pub print: PrintFlags,
    #[command(flatten)]
    pub data_set: DataSetFlags,
    #[command(flatten)]
    pub evidence: EvidenceFlags,
    /// Use a textbook's formula, with no presolving
    #[arg(long, value_parser = one_of(ENCODINGS), conflicts_with = "own_numbering", help_heading = COURSE)]
    encoding: Option<Encoding>,
    /// How that formula says "at most one" [default: pairwise; implies --encoding extended]
    #[arg(long, value_parser = one_of(AT_MOST_ONE), value_name = "WAY", conflicts_with = "own_numbering", help_heading = COURSE)]
    at_most_one: Option<AtMostOne>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum EngineName {
    /// Deduce, and give the rest to varisat as a formula
    Sat,
    /// Split into cases and deduce in each, with no formula
    Search,
}

impl GridFlags {
    pub fn textbook(&self) -> Option<Textbook> {
        if self.encoding.is_none() && self.at_most_one.is_none() {
            return None;
        }
        Some(Textbook {
            encoding: self.encoding.unwrap_or(Encoding::Extended),
            at_most_one: self.at_most_one.unwrap_or_default(),
        })
    }

    /// A flag that was given, and is about a formula.
    pub fn flag_that_needs_a_formula(&self) -> Option<&'static str> {
        let given = [
            ("--plain", self.plain),
            ("--encoding", self.encoding.is_some()),
            ("--at-most-one", self.at_most_one.is_some()),
        ];
        let own = given.into_iter().find(|&(_, is_given)| is_given).map(|(flag, _)| flag);
        own.or(self.evidence.formula_flag())
    }

    pub fn formula(&self) -> FormulaKind {
        if self.engine == Some(EngineName::Search) {
            return FormulaKind::None;
        }
        let is_complete = self.plain || self.textbook().is_some();
        if is_complete { FormulaKind::Complete(self.textbook()) } else { FormulaKind::Presolved }
    }
}

#[derive(Args)]
#[command(group = ArgGroup::new("listing").conflicts_with_all(["unique", "outside", "like_a_player"]))]
#[command(group = ArgGroup::new("several_lines").args(["all", "candidates", "steps", "hint"]).multiple(true).conflicts_with("append"))]
#[command(group = ArgGroup::new("limited").args(["count", "all"]))]
#[command(group = ArgGroup::new("like_a_player").multiple(true).conflicts_with("outside"))]
pub struct QuestionFlags {
    /// Succeed only if there is exactly one solution
    #[arg(long, conflicts_with = "outside", help_heading = QUESTIONS)]
    pub unique: bool,
    /// Succeed only if there is exactly one solution and every given is needed for that
    #[arg(long, conflicts_with_all = ["outside", "listing", "like_a_player"], help_heading = QUESTIONS)]
    pub maximal: bool,
    /// Print the number of solutions
    #[arg(long, group = "listing", help_heading = QUESTIONS)]
    pub count: bool,
    /// Print every solution
    #[arg(long, group = "listing", help_heading = QUESTIONS)]
    pub all: bool,
    /// Stop --count or --all at N solutions
    #[arg(long, value_name = "N", default_value = "10000", requires = "limited", help_heading = QUESTIONS)]
    pub limit: NonZeroU64,
    /// Print the digits that each cell has in some solution
    #[arg(long, group = "listing", help_heading = QUESTIONS)]
    pub candidates: bool,
    /// If there is no solution, find the mistyped or conflicting clues
    #[arg(long, help_heading = QUESTIONS)]
    pub explain: bool,
    /// Print a rating from 0 to 100, and a grade
    #[arg(long, group = "like_a_player", help_heading = QUESTIONS)]
    pub rate: bool,
    /// Print the solution as deductions, easiest first
    #[arg(long, group = "like_a_player", conflicts_with = "hint", help_heading = QUESTIONS)]
    pub steps: bool,
    /// Print the deductions up to the first digit placed
    #[arg(long, group = "like_a_player", help_heading = QUESTIONS)]
    pub hint: bool,
}

impl QuestionFlags {
    pub fn question(&self) -> Question {
        let wanted = if self.candidates {
            Wanted::Candidates
        } else if self.all {
            Wanted::All(self.limit.get())
        } else if self.count {
            Wanted::Count(self.limit.get())
        } else if self.unique || self.maximal || self.rate || self.steps || self.hint {
            Wanted::TheOnlyOne
        } else {
            Wanted::One
        };
        let steps = if self.hint {
            StepsWanted::UpToTheFirstDigit
        } else if self.steps {
            StepsWanted::All
        } else {
            StepsWanted::None
        };
        Question {
            wanted,
            rates: self.rate,
            steps,
            explains: self.explain,
            seeks_spare: self.maximal,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GridFormat {
    Grid,
    Line,
    Csv,
    Json,
    /// The puzzle itself, as a link that SudokuPad plays; not for pairs
    Link,
}

const DIFFER: &[(&str, Differ)] = &[("all", Differ::All), ("empty", Differ::UnlessGivenInBoth)];
const ENCODINGS: &[(&str, Encoding)] = &[
    ("minimal", Encoding::Minimal),
    ("efficient", Encoding::Efficient),
    ("extended", Encoding::Extended),
];
const AT_MOST_ONE: &[(&str, AtMostOne)] = &[
    ("pairwise", AtMostOne::Pairwise),
    ("sequential", AtMostOne::Sequential),
    ("commander", AtMostOne::Commander),
    ("product", AtMostOne::Product),
];

pub fn differ_parser() -> impl TypedValueParser<Value = Differ> {
    one_of(DIFFER)
}

pub fn square_boxes(text: &str) -> Result<BoxSize, String> {
    let k = text.parse().ok().filter(|&k| k >= 2).ok_or("k is a whole number from 2 to 20")?;
    BoxSize::new(k, k)
}
