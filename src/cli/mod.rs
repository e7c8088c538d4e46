//! The command line. Only this module prints.

mod batch;
mod commands;
mod output;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{CommandFactory, Parser};

use commands::arguments::{Arguments, Command};
use commands::{generate, grids, sokoban, verify};
use output::status::Status;
use output::{console, streams};

/// Does what the program's arguments ask.
pub fn run_command_line() -> ExitCode {
    // The shells of Windows leave it to the program to expand `*.cnf`.
    #[cfg(windows)]
    let words = wild::args_os();
    #[cfg(not(windows))]
    let words = std::env::args_os();
    run(Arguments::parse_from(words)).code().into()
}

fn run(arguments: Arguments) -> Status {
    let outcome = match arguments.command {
        Command::Sudoku { rules, solve } => grids::run(&rules.into(), &solve),
        Command::Pair { rules, solve } => grids::run(&rules.into(), &solve),
        Command::Sokoban(arguments) => sokoban::run(&arguments),
        Command::Generate(kind) => generate::run(kind),
        Command::Verify(kind) => verify::run(kind),
        Command::Completions { shell } => completions(shell),
    };
    outcome.unwrap_or_else(|error| {
        console::tell(&format!("error: {error:#}\n"));
        Status::Invalid
    })
}

fn completions(shell: clap_complete::Shell) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "satpuzzle", &mut script);
    match streams::standard_output().and_then(|mut out| out.write_all(&script)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(error).context("cannot write to standard output")
        }
        _ => Ok(Status::Solved),
    }
}
