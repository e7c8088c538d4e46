//! Solves Sudoku, Sudoku pairs and Sokoban with a SAT solver.
//!
//! Data flows one way: text, puzzle, clauses, model, answer, checked against the rules, text.

mod cli;
mod draw;
mod grade;
mod input;
mod pair;
mod sat;
mod sokoban;
mod sudoku;
#[cfg(test)]
mod testing;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    // The shells of Windows leave it to the program to expand `*.cnf`.
    #[cfg(windows)]
    let words = wild::args_os();
    #[cfg(not(windows))]
    let words = std::env::args_os();
    cli::run(cli::Arguments::parse_from(words)).code().into()
}
