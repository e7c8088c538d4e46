//! `verify cnf`: marks formulas that people have written for a Sudoku or a pair.

mod clauses;
mod flags;
mod grid;
mod grid_refusals;
mod grid_words;

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
pub use flags::CnfFlags;

use super::flags::VerdictFormat;
use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::{OutputStyle, Printout};
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::sources::{locate, open};
use crate::cli::batch::workers;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::json::Object;
use crate::cli::output::paths::{is_standard_stream, shown};
use crate::cli::output::status::Status;
use crate::sat::Limit;
use crate::sat::dimacs::{Dimacs, DimacsError};

pub fn run(flags: &CnfFlags) -> Result<Status> {
    let started = Instant::now();
    let inputs = Vec::from_iter(flags.formulas.iter().chain(&flags.puzzle).cloned());
    ensure!(
        inputs.iter().filter(|path| is_standard_stream(path)).count() < 2,
        "only one file can be -"
    );
    let setting = grid::setting(flags)?;
    let as_json = flags.format == Some(VerdictFormat::Json);
    let mut files = Destinations::apart_from(&inputs);
    let progress = ProgressLine::new("formulas", None);
    let mut printer = Printer::new(flags.run.output.as_deref(), as_json, &mut files, &progress)?;
    printer.on_closed_pipe = OnClosedPipe::CarryOn;
    let jobs = OneByOne((1..).zip(&flags.formulas));
    let tally = workers::run(jobs, flags.run.jobs, printer, |(index, path), printout, _| {
        let mut object = Object { index, ..Object::default() };
        object.set("file", path.to_string_lossy());
        let outcome =
            grid::mark(path, &setting, Limit::after(flags.run.timeout), &mut object, printout);
        write_verdict(outcome, object, as_json, printout);
    })?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    tell(&tally.score());
    Ok(tally.gravest)
}

/// `object` has the details of the mark already.
fn write_verdict(
    outcome: Result<(), Unanswered>,
    mut object: Object,
    as_json: bool,
    printout: &mut Printout,
) {
    let mut error = None;
    object.status = Status::Right;
    if let Err(Unanswered { status, reason }) = outcome {
        let prefix = if status == Status::Invalid { "error: " } else { "" };
        printout.note(format!("{prefix}{reason}"));
        object.status = status;
        error = Some(reason);
    }
    if as_json {
        printout.tally.count(object.status);
        Object { error: error.as_deref(), ..object }.write(&mut printout.answers);
    } else {
        printout.verdict(object.index, object.status, None, OutputStyle::Text);
    }
}

fn read_formula(path: &Path, name: &str, limit: Limit) -> Result<Dimacs, Unanswered> {
    let lines = open(path, &ProgressLine::HIDDEN)
        .map_err(|error| Unanswered::invalid(format!("cannot read {name}: {error}")))?;
    Dimacs::read(lines, limit).map_err(|error| match error {
        DimacsError::Broken(fault) => Unanswered::invalid(locate(path, &fault)),
        DimacsError::Stopped(stop) => named(name, stop.into()),
    })
}

/// Puts the `name` of a file before the reason.
fn named(name: &str, why: Unanswered) -> Unanswered {
    Unanswered { reason: format!("{name}: {}", why.reason), ..why }
}
