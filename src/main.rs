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

/// varisat allocates several small lists for each variable, and a batch builds a solver per puzzle.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    cli::run(cli::Arguments::parse()).code().into()
}
