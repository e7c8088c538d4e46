//! The flags of `verify`. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use regex::Regex;

use super::cnf::CnfFlags;
use crate::cli::commands::flags::{DATA_SETS, DataSetFlags, RunFlags};
use crate::cli::commands::grids::flags::{PairRules, SudokuRules};
use crate::cli::commands::sokoban::flags::LevelRules;

#[derive(Subcommand)]
pub enum Verify {
    /// Check Sudoku answers
    #[command(
        after_help = "Examples:\n  satpuzzle verify sudoku puzzles.txt answers.txt\n  satpuzzle verify sudoku runs.jsonl --answer-field prediction"
    )]
    Sudoku {
        #[command(flatten)]
        rules: SudokuRules,
        #[command(flatten)]
        check: VerifyFlags,
    },
    /// Check pair answers
    #[command(after_help = "Example:\n  satpuzzle verify pair pair.csv answer.csv")]
    Pair {
        #[command(flatten)]
        rules: PairRules,
        #[command(flatten)]
        check: VerifyFlags,
    },
    /// Check Sokoban plans
    #[command(
        after_help = "Examples:\n  echo DRURDD | satpuzzle verify sokoban level.txt -\n  satpuzzle verify sokoban tests students/* --format csv -o marks.csv"
    )]
    Sokoban {
        #[command(flatten)]
        rules: LevelRules,
        #[command(flatten)]
        pictures: PlanPictures,
        #[command(flatten)]
        check: VerifyFlags,
    },
    /// Check your own CNF formula for a Sudoku, a pair or a Sokoban level
    #[command(
        after_help = "Examples:\n  satpuzzle verify cnf mine.cnf\n  satpuzzle verify cnf class/*.cnf --puzzle grid.txt\n  satpuzzle verify cnf mine.cnf --level level.txt --horizon 10 --numbering \"10000*t+100*r+c\""
    )]
    Cnf(CnfFlags),
}

#[derive(Args)]
pub struct VerifyFlags {
    /// The file of puzzles, a folder of test cases, or - for standard input
    pub puzzle: PathBuf,
    /// Files of answers, in the puzzles' order, or - for standard input. For test cases, a folder for each student
    #[arg(required_unless_present = "answer_field", value_name = "ANSWER")]
    pub answers: Vec<PathBuf>,
    /// The column or JSON member that holds the answer. With it, one file may hold both
    #[arg(long, value_name = "NAME", help_heading = DATA_SETS)]
    pub answer_field: Option<String>,
    /// The answer is the first group of the last match of REGEX in its field
    #[arg(long, value_name = "REGEX", help_heading = DATA_SETS)]
    pub answer_pattern: Option<Regex>,
    /// Also show what was read as the answer, its fault and its score
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub data_set: DataSetFlags,
    /// How to write verdicts
    #[arg(long, value_enum, default_value = "line")]
    pub format: VerdictFormat,
    #[command(flatten)]
    pub run: RunFlags,
}

#[derive(Args, Default)]
pub struct PlanPictures {
    /// Play the plan on a terminal, or print a board for each push when piped, as far as it is legal
    #[arg(long, conflicts_with_all = ["format", "append"])]
    pub show: bool,
    /// Draw the plan, as far as it is legal. This takes one level
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum VerdictFormat {
    Line,
    Json,
    Csv,
}
