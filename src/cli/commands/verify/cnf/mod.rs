//! `verify cnf`: marks formulas that people have written for a Sudoku, a pair or a level.

mod clauses;
mod flags;
mod grid;
mod grid_refusals;
mod grid_words;
mod level;
mod level_words;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};
pub use flags::CnfFlags;

use level::LevelSetting;

use super::flags::VerdictFormat;
use super::table::TableRow;
use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::sources::{locate, name_of, open};
use crate::cli::batch::workers;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::json::Object;
use crate::cli::output::paths::is_standard_stream;
use crate::cli::output::status::Status;
use crate::numbering::Numbering;
use crate::sat::Limit;
use crate::sat::dimacs::{Dimacs, DimacsError};
use crate::sudoku::cnf::Setting;

/// What the formulas are marked against.
enum Exercise {
    Grid(Setting),
    Level(LevelSetting),
}

/// One way in which a formula is wrong.
struct Flaw {
    /// As JSON and CSV name it.
    name: &'static str,
    /// With its counterexample.
    words: String,
}

/// One formula, and where its marker writes.
struct Submitted<'a> {
    /// The file, as messages name it.
    name: &'a str,
    file: &'a Dimacs,
    limit: Limit,
    /// Takes the details of the mark.
    object: &'a mut Object<'static>,
    printout: &'a mut Printout,
}

impl Submitted<'_> {
    fn note(&mut self, note: &str) {
        self.printout.note(format!("{}: note: {note}", self.name));
    }

    /// JSON has the expression as `numbering`, or the table's file as `variables`.
    fn name_the_numbering(&mut self, numbering: &Numbering) {
        let key = if numbering.table().is_some() { "variables" } else { "numbering" };
        self.object.set(key, numbering.text.as_str());
    }
}

pub fn run(flags: &CnfFlags) -> Result<Status> {
    let started = Instant::now();
    let mut inputs = flags.formulas.clone();
    inputs.extend(flags.puzzle_file().cloned());
    inputs.extend(flags.numbering.variables.clone());
    ensure!(
        inputs.iter().filter(|path| is_standard_stream(path)).count() < 2,
        "only one file can be -"
    );
    let exercise = match &flags.level {
        Some(path) => Exercise::Level(level::setting(path, flags)?),
        None => Exercise::Grid(grid::setting(flags)?),
    };
    let writes_records = flags.format != VerdictFormat::Line;
    let mut files = Destinations::apart_from(&inputs);
    let progress = ProgressLine::new("formulas", None);
    let mut printer =
        Printer::new(flags.run.output.as_deref(), writes_records, &mut files, &progress)?;
    printer.on_closed_pipe = OnClosedPipe::CarryOn;
    let jobs = OneByOne((1..).zip(&flags.formulas));
    let tally = workers::run(jobs, flags.run.jobs, printer, |(index, path), printout, _| {
        let mut object = Object { index, ..Object::default() };
        let limit = Limit::after(flags.run.timeout);
        let outcome = mark(path, &exercise, limit, &mut object, printout);
        write_verdict(outcome, path, object, flags, printout);
    })?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    tell(&tally.score());
    Ok(tally.gravest)
}

/// The flaws of the formula at `path`. A right one has none. The error is the whole message.
fn mark(
    path: &Path,
    exercise: &Exercise,
    limit: Limit,
    object: &mut Object<'static>,
    printout: &mut Printout,
) -> Result<Vec<Flaw>, Unanswered> {
    let name = name_of(path);
    let file = read_formula(path, &name, limit)?;
    let mut submitted = Submitted { name: &name, file: &file, limit, object, printout };
    for note in &file.notes {
        submitted.note(note);
    }
    let flaws = match exercise {
        Exercise::Grid(setting) => grid::mark(setting, &mut submitted),
        Exercise::Level(setting) => level::mark(setting, &mut submitted),
    };
    flaws.map_err(|why| named(&name, why))
}

/// `object` has the details of the mark already.
fn write_verdict(
    outcome: Result<Vec<Flaw>, Unanswered>,
    path: &Path,
    mut object: Object,
    flags: &CnfFlags,
    printout: &mut Printout,
) {
    let mut faults = Vec::new();
    let mut error = None;
    match outcome {
        Ok(flaws) if flaws.is_empty() => object.status = Status::Right,
        Ok(flaws) => {
            let mut reasons = Vec::new();
            for flaw in flaws {
                faults.push(flaw.name);
                reasons.push(format!("{}: {}", name_of(path), flaw.words));
            }
            object.status = Status::Wrong;
            object.set("faults", faults.clone());
            error = Some(reasons.join("\n"));
        }
        Err(Unanswered { status, reason }) => {
            object.status = status;
            error = Some(reason);
        }
    }
    if let Some(reason) = &error {
        let prefix = object.status.prefix();
        printout.note(format!("{prefix}{reason}"));
    }
    printout.tally.count(object.status);
    match flags.format {
        VerdictFormat::Line => printout.line(object.status.words()),
        VerdictFormat::Json => {
            object.set("file", path.to_string_lossy());
            Object { error: error.as_deref(), ..object }.write(&mut printout.answers);
        }
        VerdictFormat::Csv => {
            let row = TableRow {
                answer_file: path,
                puzzle_file: flags.puzzle_file().map_or(Path::new(""), PathBuf::as_path),
                index: object.index,
                status: object.status,
                fault: &faults.join(" "),
            };
            row.write(printout);
        }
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
