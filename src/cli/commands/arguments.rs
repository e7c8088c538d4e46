//! The commands. The comments here are the text of `--help`.

use clap::{Parser, Subcommand};

use super::generate::flags::Generate;
use super::grids::flags::{GridFlags, PairRules, SudokuRules};
use super::sokoban::flags::SokobanFlags;
use super::verify::flags::Verify;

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
        solve: GridFlags,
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
        solve: GridFlags,
    },
    /// Solve Sokoban levels, or prove them impossible
    #[command(after_help = "\
A level is text, in the course form or in XSB. Here is the same one in both:

  P B . G      ######      course form: P player, B box, G goal, # wall, . floor
  . . # .      #@$ .#      XSB:         @ player, $ box, . goal, # wall, space floor,
               #  # #                   + player on a goal, * box on a goal
               ######

Examples:
  satpuzzle sokoban level.txt --horizon 10
  satpuzzle sokoban collection.xsb --timeout 10 --stats
  satpuzzle sokoban collection.xsb --level 3 --optimal pushes --show")]
    Sokoban(SokobanFlags),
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
