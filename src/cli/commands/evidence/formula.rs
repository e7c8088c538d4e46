//! Acts on the flags that are about one puzzle.

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::{Result, bail};
use rustc_hash::FxHashSet;

use super::flags::EvidenceFlags;
use super::side_file::SideFile;
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::Job;
use crate::cli::commands::flags::RunFlags;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::files::Destinations;
use crate::cli::output::paths::{is_standard_stream, shown};
use crate::cli::output::signals;
use crate::numbering::Numbering;
use crate::sat::outside::{OutsideError, read_model, read_true_variables};
use crate::sat::{Formula, Limit, Model, Stop, refute};

/// What another solver has made of the formula.
pub enum OutsideAnswer {
    /// No flag names another solver or its answer.
    NotAsked,
    /// The model has been seen to satisfy every clause.
    Model(Model),
    NoModel,
}

/// The files and the outside solver with which a user can check an answer without trusting it.
pub struct Evidence<'a> {
    flags: &'a EvidenceFlags,
    run: &'a RunFlags,
    /// Ctrl-C has to end an outside solver too, so it is caught.
    base_limit: Limit,
    /// Whether `--explain` was given, which proves that there is no solution, whoever said so first.
    explains: bool,
    /// Set if `--model` is for a formula of the user's own.
    pub numbering: Option<Numbering>,
    dimacs: SideFile,
    proof: SideFile,
    svg: SideFile,
}

impl<'a> Evidence<'a> {
    pub fn new(
        flags: &'a EvidenceFlags,
        run: &'a RunFlags,
        explains: bool,
        files: &mut Destinations,
    ) -> Result<Self> {
        let mut base_limit = Limit::default();
        if flags.solver.is_some() {
            base_limit = base_limit.cancelled_by(signals::catch_even_quit());
        }
        Ok(Self {
            flags,
            run,
            explains,
            base_limit,
            numbering: flags.numbering.read()?,
            dimacs: SideFile::new(files.open("--dimacs", flags.dimacs.as_deref())?),
            proof: SideFile::new(files.open("--proof", flags.proof.as_deref())?),
            svg: SideFile::new(files.open("--svg", flags.svg.as_deref())?),
        })
    }

    /// From now on Ctrl-C only ends the searches, as a timeout would.
    pub fn stop_on_interrupt(&mut self) {
        if self.flags.solver.is_none() {
            self.base_limit = self.base_limit.cancelled_by(signals::catch());
        }
    }

    /// The limit for a puzzle that starts now.
    pub fn limit(&self) -> Limit {
        self.base_limit.at_most(self.run.timeout)
    }

    pub fn formula_flag(&self) -> Option<&'static str> {
        self.flags.formula_flag()
    }

    /// If a flag takes one puzzle at a time, gives that puzzle from `jobs`, and refuses a second.
    pub fn only_job<'j, T>(
        &self,
        jobs: &mut impl Iterator<Item = Job<'j, T>>,
        hint: &str,
    ) -> Result<Option<Job<'j, T>>> {
        let flag = match self.formula_flag() {
            Some(flag) => flag,
            None if self.flags.svg.is_some() => "--svg",
            None => return Ok(None),
        };
        match (jobs.next(), jobs.next()) {
            (Some(Job { item: Err(message), .. }), Some(_))
            | (_, Some(Job { item: Err(message), .. })) => bail!(message),
            (_, Some(_)) => {
                bail!("{flag} takes one puzzle at a time, but the input has more{hint}")
            }
            (only, None) => Ok(only),
        }
    }

    pub fn write_dimacs(&self, formula: &Formula, printout: &mut Printout) {
        self.dimacs.write(printout, |mut file| {
            formula.write_dimacs(&mut file)?;
            file.commit()
        });
    }

    /// Whether "no solution" would be only an outside solver's word.
    pub fn takes_no_on_trust(&self) -> bool {
        let asks_outside = self.flags.solver.is_some() || self.flags.model.is_some();
        asks_outside && self.flags.proof.is_none() && !self.explains && self.numbering.is_none()
    }

    pub fn ask_outside(
        &self,
        formula: &Formula,
        limit: Limit,
        printout: &mut Printout,
    ) -> Result<OutsideAnswer, Unanswered> {
        let answer = if let Some(solver) = &self.flags.solver {
            solver.solve(formula, limit)
        } else if let Some(path) = &self.flags.model {
            open_model(path).and_then(|file| read_model(file, formula))
        } else {
            return Ok(OutsideAnswer::NotAsked);
        };
        printout.tally.size += formula.size();
        if let Some(model) = answer? {
            return Ok(OutsideAnswer::Model(model));
        }
        if self.takes_no_on_trust() {
            printout.note(
                "note: \"no solution\" is the outside solver's word; add --proof to prove it",
            );
        }
        Ok(OutsideAnswer::NoModel)
    }

    /// The variables that `--model` makes true, or `None` if it says that there is no model.
    pub fn true_variables(&self) -> Result<Option<FxHashSet<u32>>, Unanswered> {
        let Some(path) = &self.flags.model else { return Ok(None) };
        Ok(read_true_variables(open_model(path)?)?)
    }

    /// Writes the proof if there is no solution. Fails if the formula turns out to have one.
    pub fn write_proof(
        &self,
        formula: &Formula,
        is_impossible: bool,
        limit: Limit,
        printout: &mut Printout,
    ) -> Result<(), Unanswered> {
        if !is_impossible {
            if self.flags.proof.is_some() {
                printout.note("note: there is a solution, so no proof was written");
            }
            return Ok(());
        }
        let mut is_refuted = true;
        self.proof.write(printout, |mut file| {
            is_refuted = refute(formula, limit, &mut file).map_err(no_proof)?;
            if is_refuted { file.commit() } else { Ok(()) }
        });
        if is_refuted { Ok(()) } else { Err(Unanswered::false_refutation()) }
    }

    /// After Ctrl-C, an old picture gives way only to one that `has_an_answer`.
    pub fn write_svg(
        &self,
        has_an_answer: bool,
        printout: &mut Printout,
        draw: impl FnOnce() -> String,
    ) {
        if self.flags.svg.is_some() && (has_an_answer || !signals::was_interrupted()) {
            self.svg.write(printout, |file| file.commit_text(&draw()));
        }
    }
}

fn open_model(path: &Path) -> Result<Box<dyn io::Read + Send>, OutsideError> {
    if is_standard_stream(path) {
        return Ok(Box::new(io::stdin()));
    }
    match File::open(path) {
        Ok(file) => Ok(Box::new(file)),
        Err(error) => Err(OutsideError::NoModelInFile(format!(
            "cannot be read from {}: {error}",
            shown(path)
        ))),
    }
}

/// Running out of time is giving up, and has to be told from a file that cannot be written.
fn no_proof(error: io::Error) -> anyhow::Error {
    let error = match error.downcast::<Stop>() {
        Ok(stop) => anyhow::Error::from(stop),
        Err(other) => anyhow::Error::from(other),
    };
    error.context("no proof was written")
}
