//! Commands and flags. The comments here are the text of `--help`.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::cli::batch::selection::Selection;
use crate::pair::Differ;
use crate::sat::outside::OutsideSolver;
use crate::sokoban::Measure;
use crate::sokoban::read::{Dialect, Legend};
use crate::sudoku::BoxSize;

/// Solves Sudoku, Sudoku pairs and Sokoban with a SAT solver, and generates puzzles
#[derive(Parser)]
#[command(name = "satpuzzle", version, propagate_version = true, max_term_width = 100)]
#[command(after_help = "\
Examples:
  satpuzzle sudoku grid.txt
  satpuzzle pair --k 3 pair.csv
  satpuzzle sokoban level.txt --horizon 10
  satpuzzle generate pair --k 3
  satpuzzle verify sudoku grid.txt answer.txt

Exit codes: 0 solved, 1 proved impossible, 2 bad input or usage, 3 gave up")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve Sudoku grids, from 4x4 to 400x400
    #[command(after_help = "\
Examples:
  satpuzzle sudoku grid.txt
  satpuzzle sudoku puzzles.txt -o answers.txt
  satpuzzle sudoku typo.txt --explain")]
    Sudoku {
        #[command(flatten)]
        rules: SudokuRules,
        #[command(flatten)]
        solve: SolveGrids,
    },
    /// Solve pairs: two grids that differ in every cell
    #[command(after_help = "\
Examples:
  satpuzzle pair --k 3 pair.csv
  satpuzzle pair pair.csv --unique")]
    Pair {
        #[command(flatten)]
        rules: PairRules,
        #[command(flatten)]
        solve: SolveGrids,
    },
    /// Solve Sokoban levels, or prove them impossible
    #[command(after_help = "\
Examples:
  satpuzzle sokoban level.txt --horizon 10
  satpuzzle sokoban collection.xsb --timeout 10 --stats
  satpuzzle sokoban collection.xsb --level 3 --optimal pushes --show")]
    Sokoban(SolveSokoban),
    /// Make maximal puzzles with exactly one solution
    #[command(subcommand, after_help = "Example:\n  satpuzzle generate pair --k 3 --seed 1")]
    Generate(Generate),
    /// Check anyone's answers against the rules
    #[command(subcommand, after_help = "Example:\n  satpuzzle verify sudoku grid.txt answer.txt")]
    Verify(Verify),
    /// Print a tab-completion script
    #[command(after_help = "Example:\n  source <(satpuzzle completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct SudokuRules {
    /// Rows and columns in a box, as in 2x3 [default: from the grid]
    #[arg(long = "box", value_name = "RxC")]
    pub boxes: Option<BoxSize>,
    /// Both main diagonals also hold each symbol once
    #[arg(long)]
    pub diagonal: bool,
}

#[derive(Args)]
pub struct PairRules {
    /// Each grid is k²×k² [default: from the file]
    #[arg(long, short, value_parser = square_boxes)]
    pub k: Option<BoxSize>,
    /// Which cells must differ between the grids
    #[arg(long, value_enum, default_value_t)]
    pub differ: Differ,
    /// Both main diagonals of each grid also hold each symbol once
    #[arg(long)]
    pub diagonal: bool,
}

#[derive(Args)]
pub struct SolveGrids {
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
    /// How to write answers [default: like the input; CSV for pairs]
    #[arg(long, value_enum)]
    pub format: Option<GridFormat>,
    #[command(flatten)]
    pub run: Run,
    #[command(flatten)]
    pub evidence: EvidenceFlags,
}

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
pub struct SolveSokoban {
    /// Files of levels; - or none reads standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub rules: LevelRules,
    /// Find a plan that is proved shortest
    #[arg(long, value_enum, value_name = "MEASURE", conflicts_with = "solver")]
    pub optimal: Option<Measure>,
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
    pub run: Run,
    #[command(flatten)]
    pub evidence: EvidenceFlags,
}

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
        make: Make,
    },
    /// Make pairs
    #[command(after_help = "Example:\n  satpuzzle generate pair --k 3 --effort 10 -o pair.csv")]
    Pair(Make),
}

#[derive(Args)]
pub struct Make {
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
    pub run: Run,
}

#[derive(Subcommand)]
pub enum Verify {
    /// Check Sudoku answers
    #[command(after_help = "Example:\n  satpuzzle verify sudoku puzzles.txt answers.txt")]
    Sudoku {
        #[command(flatten)]
        rules: SudokuRules,
        #[command(flatten)]
        check: Check,
    },
    /// Check pair answers
    #[command(after_help = "Example:\n  satpuzzle verify pair pair.csv answer.csv")]
    Pair {
        #[command(flatten)]
        rules: PairRules,
        #[command(flatten)]
        check: Check,
    },
    /// Check Sokoban plans
    #[command(after_help = "Example:\n  echo DRURDD | satpuzzle verify sokoban level.txt -")]
    Sokoban {
        #[command(flatten)]
        rules: LevelRules,
        #[command(flatten)]
        check: Check,
    },
}

#[derive(Args)]
pub struct Check {
    /// The file of puzzles, or - for standard input
    pub puzzle: PathBuf,
    /// The file of answers, in the same order, or - for standard input
    pub answer: PathBuf,
    /// How to write verdicts [default: line]
    #[arg(long, value_enum)]
    pub format: Option<VerdictFormat>,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct Run {
    /// Write to FILE, which is replaced only once all is done
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Give up on a puzzle after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Puzzles to work on at once [default: all cores]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Report sizes and times on standard error
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args)]
#[command(next_help_heading = "For one puzzle at a time")]
pub struct EvidenceFlags {
    /// Draw the answer
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Write the complete formula, with comments
    #[arg(long, value_name = "FILE")]
    pub dimacs: Option<PathBuf>,
    /// If there is no solution, write a DRAT proof against that formula
    #[arg(long, value_name = "FILE")]
    pub proof: Option<PathBuf>,
    /// Hand that formula to another SAT solver, as in "cadical -q"
    #[arg(long, value_name = "COMMAND")]
    pub solver: Option<OutsideSolver>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GridFormat {
    Grid,
    Line,
    Csv,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PlanFormat {
    Line,
    Sok,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum VerdictFormat {
    Line,
    Json,
}

fn square_boxes(text: &str) -> Result<BoxSize, String> {
    let k = text.parse().ok().filter(|&k| k >= 2).ok_or("k is a whole number from 2 to 20")?;
    BoxSize::new(k, k)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number: Option<f64> = text.parse().ok();
    let duration = number.and_then(|number| Duration::try_from_secs_f64(number).ok());
    duration.ok_or("give a number of seconds, as in 10 or 0.5")
}
