//! The flags that are about one puzzle. The comments here are the text of `--help`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use crate::cli::commands::flags::COURSE;
use crate::cli::commands::numbering::NumberingFlags;
use crate::cli::output::paths::is_standard_stream;
use crate::sat::outside::OutsideSolver;

#[derive(Args)]
#[command(next_help_heading = "For one puzzle at a time")]
#[command(mut_group("own_numbering", |group| group.requires("model").conflicts_with_all(["dimacs", "proof", "solver"])))]
pub struct EvidenceFlags {
    /// Draw the answer
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Write the complete formula, with comments
    #[arg(long, value_name = "FILE", help_heading = COURSE)]
    pub dimacs: Option<PathBuf>,
    /// If there is no solution, write a DRAT proof against that formula
    #[arg(long, value_name = "FILE", help_heading = COURSE)]
    pub proof: Option<PathBuf>,
    /// Hand that formula to another SAT solver, as in minisat or "cadical -q"
    #[arg(long, value_name = "COMMAND", group = "outside", help_heading = COURSE)]
    pub solver: Option<OutsideSolver>,
    /// Decode the answer that another solver gave to that formula, or with a numbering to your own
    #[arg(long, value_name = "FILE", group = "outside", help_heading = COURSE)]
    pub model: Option<PathBuf>,
    #[command(flatten)]
    pub numbering: NumberingFlags,
}

impl EvidenceFlags {
    /// A flag that was given and needs the complete formula.
    pub fn formula_flag(&self) -> Option<&'static str> {
        let Self { dimacs, proof, solver, model, .. } = self;
        let given = [
            ("--dimacs", dimacs.is_some()),
            ("--proof", proof.is_some()),
            ("--solver", solver.is_some()),
            ("--model", model.is_some()),
        ];
        given.into_iter().find(|&(_, is_given)| is_given).map(|(flag, _)| flag)
    }

    /// `files`, the model and its table, none of which an output may replace.
    pub fn with_inputs(&self, files: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let is_piped = |path: &PathBuf| is_standard_stream(path);
        let are_both_piped = self.model.iter().any(is_piped) && files.iter().any(is_piped);
        ensure!(!are_both_piped, "only one of the puzzle and --model can be standard input");
        let mut inputs = files.to_vec();
        inputs.extend(self.model.clone());
        if let Some(table) = &self.numbering.variables {
            ensure!(!is_piped(table) || !inputs.iter().any(is_piped), "only one file can be -");
            inputs.push(table.clone());
        }
        Ok(inputs)
    }
}
