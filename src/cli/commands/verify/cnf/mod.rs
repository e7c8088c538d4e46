//! `verify cnf`: marks formulas that people have written for a Sudoku or a pair.

mod flags;
mod refusals;
mod words;

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, anyhow, bail, ensure};
pub use flags::CnfFlags;
use serde_json::Value;
use words::Words;

use super::flags::VerdictFormat;
use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::{OutputStyle, Printout};
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::sources::{Sources, locate, open};
use crate::cli::batch::workers;
use crate::cli::commands::grids::input::Input;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::json::Object;
use crate::cli::output::paths::{is_standard_stream, shown};
use crate::cli::output::status::Status;
use crate::input::records::Selector;
use crate::sat::Limit;
use crate::sat::dimacs::{Dimacs, DimacsError};
use crate::sudoku::Shape;
use crate::sudoku::cnf::{Judged, LARGEST_SIDE, Marked, Setting};
use crate::sudoku::rules::{Rule, Rules};

const NO_PUZZLE: &str = "its positive unit clauses are the givens of no solvable puzzle, and its other \
    clauses are not the rules of Sudoku; give the puzzle that it is for with --puzzle";

pub fn run(flags: &CnfFlags) -> Result<Status> {
    let started = Instant::now();
    let inputs = Vec::from_iter(flags.formulas.iter().chain(&flags.puzzle).cloned());
    ensure!(
        inputs.iter().filter(|path| is_standard_stream(path)).count() < 2,
        "only one file can be -"
    );
    let (setting, as_json) = (setting(flags)?, flags.format == Some(VerdictFormat::Json));
    let (mut files, progress) =
        (Destinations::apart_from(&inputs), ProgressLine::new("formulas", None));
    let mut printer = Printer::new(flags.run.output.as_deref(), as_json, &mut files, &progress)?;
    printer.on_closed_pipe = OnClosedPipe::CarryOn;
    let jobs = OneByOne((1..).zip(&flags.formulas));
    let tally = workers::run(jobs, flags.run.jobs, printer, |(index, path), printout, _| {
        let mut object = Object { index, ..Object::default() };
        object.set("file", path.to_string_lossy());
        let outcome = mark(path, &setting, Limit::after(flags.run.timeout), &mut object, printout);
        let (status, reason) =
            outcome.map_or_else(|why| (why.status, Some(why.reason)), |()| (Status::Right, None));
        let error = if status == Status::Invalid { "error: " } else { "" };
        reason.iter().for_each(|reason| printout.note(format!("{error}{reason}")));
        if as_json {
            Object { status, error: reason.as_deref(), ..object }.write(&mut printout.answers);
            printout.tally.count(status);
        } else {
            printout.verdict(index, status, None, OutputStyle::Text);
        }
    })?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    tell(&tally.score());
    Ok(tally.gravest)
}

fn setting(flags: &CnfFlags) -> Result<Setting> {
    let setup = flags.setup();
    let grids = setup.expect.grids;
    let pair_rule = flags.pair.then(|| Rule::Pair { exempt: Vec::new() });
    let mut setting = Setting {
        shape: flags.k.map(|boxes| Shape::new(boxes, grids)),
        grids,
        rules: setup.rules.iter().cloned().chain(pair_rule).collect(),
        givens: None,
        numbering: flags.numbering.clone(),
    };
    if let Some(path) = &flags.puzzle {
        let mut jobs = Sources::new(
            std::slice::from_ref(path),
            &ProgressLine::HIDDEN,
            setup.expect,
            Selector::default(),
        );
        let job = jobs.next().context("--puzzle has no puzzle")?;
        let mut input =
            job.item.and_then(|item| Input::new(&setup, path, item)).map_err(|why| anyhow!(why))?;
        if jobs.next().is_some() {
            let advice = if flags.pair { "" } else { "; if it is a pair, add --pair" };
            bail!("--puzzle takes one puzzle, but {} has more{advice}", shown(path));
        }
        let mut printout = Printout::default();
        input.tell_notes(&mut printout);
        input.settle_boxes_and_tell(Limit::after(flags.run.timeout), &mut printout)?;
        tell(&printout.notes);
        (setting.shape, setting.rules) =
            (Some(input.read.puzzle.shape()), input.read.puzzle.rules.list().to_vec());
        setting.givens = Some(input.read.puzzle.givens);
    }
    let Some(shape) = setting.shape else { return Ok(setting) };
    ensure!(shape.side() <= LARGEST_SIDE, "formulas are marked up to a side of {LARGEST_SIDE}");
    let rules = Rules::checked(shape, setting.rules.clone()).map_err(|why| anyhow!(why))?;
    if let Some(other) = rules.constraints().first() {
        bail!("only rules that keep digits apart can be marked, and not {}", rules.name(other));
    }
    if let Some(Err(why)) = setting.numbering.as_ref().map(|numbering| numbering.variables(shape)) {
        bail!("--numbering does not fit a side of {}: {why}", shape.side());
    }
    Ok(setting)
}

/// Gives `object` the details, and `printout` the notes. The error is the whole message.
fn mark(
    path: &Path,
    setting: &Setting,
    limit: Limit,
    object: &mut Object,
    printout: &mut Printout,
) -> Result<(), Unanswered> {
    let name = if is_standard_stream(path) { "standard input".into() } else { shown(path) };
    let named = |why: Unanswered| Unanswered { reason: format!("{name}: {}", why.reason), ..why };
    let lines = open(path, &ProgressLine::HIDDEN)
        .map_err(|error| Unanswered::invalid(format!("cannot read {name}: {error}")))?;
    let file = Dimacs::read(lines, limit).map_err(|error| match error {
        DimacsError::Broken(fault) => Unanswered::invalid(locate(path, &fault)),
        DimacsError::Stopped(stop) => named(stop.into()),
    })?;
    file.notes.iter().for_each(|note| printout.note(format!("{name}: note: {note}")));
    let Judged { formula, demands, marked } =
        setting.judge(&file, limit).map_err(|refusal| named(refusals::word(refusal, setting)))?;
    let words = Words { file: &file, formula: &formula, demands: &demands };
    printout.note(format!("{name}: {}", words.reading()));
    object.set("numbering", &*formula.numbering.text);
    object.set("side", formula.rules.shape().side());

    // Any formula that contradicts itself would be right for the givens that it makes up.
    let is_vacuous = marked.has_no_solution && !marked.is_wrong() && setting.givens.is_none();
    if is_vacuous && !formula.has_right_rules(limit).map_err(|stop| named(stop.into()))? {
        return Err(named(Unanswered::invalid(NO_PUZZLE)));
    }
    let mut notes = words.notes(&marked);
    if marked.is_wrong() && setting.numbering.is_none() {
        notes.push("that numbering was read from the clauses; --numbering overrides it".into());
    }
    if !marked.is_wrong() && marked.stop.is_none() && !demands.givens.is_empty() {
        notes.extend(
            formula.allowed_without_givens(limit).map(|allowed| words.thanks_to_givens(&allowed)),
        );
    }
    notes.iter().for_each(|note| printout.note(format!("{name}: note: {note}")));
    add_details(&marked, &words, object);
    let faults = marked.allowed.iter().map(|allowed| words.too_weak(allowed));
    let faults = faults.chain(marked.forbidden.iter().map(|forbidden| words.too_strong(forbidden)));
    match marked.stop {
        _ if marked.is_wrong() => Err(Unanswered::wrong(
            Vec::from_iter(faults.map(|fault| format!("{name}: {fault}"))).join("\n"),
        )),
        Some(stop) => Err(named(stop.into())),
        None => Ok(()),
    }
}

fn add_details(marked: &Marked, Words { file, formula, demands }: &Words, object: &mut Object) {
    let numbers =
        |lits: &mut dyn Iterator<Item = _>| Value::from_iter(lits.map(|lit| formula.number(lit)));
    if marked.has_no_solution {
        object.set("solvable", false);
    }
    let faults =
        [(marked.allowed.is_some(), "too-weak"), (marked.forbidden.is_some(), "too-strong")];
    if marked.is_wrong() {
        object.set(
            "faults",
            Value::from_iter(faults.iter().filter(|fault| fault.0).map(|fault| fault.1)),
        );
    } else if marked.stop.is_none() {
        object.set("proved", marked.sampled.is_none());
    }
    if let Some(allowed) = &marked.allowed {
        object.set("allowed", numbers(&mut allowed.lits.iter().copied()));
        object.set("missing", numbers(&mut allowed.clause.iter().copied()));
    }
    if let Some(forbidden) = &marked.forbidden {
        let cells = forbidden.digits.iter().enumerate();
        object.set("forbidden", numbers(&mut cells.map(|(cell, &digit)| demands.lit(cell, digit))));
        object.set(
            "lines",
            Value::from_iter(forbidden.clauses.iter().map(|&place| file.clauses[place].line)),
        );
    }
}
