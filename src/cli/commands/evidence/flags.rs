//! The flags that are about one puzzle. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::Args;

use crate::sat::outside::OutsideSolver;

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
