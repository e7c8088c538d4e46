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
    cli::run(cli::Arguments::parse()).code().into()
}
