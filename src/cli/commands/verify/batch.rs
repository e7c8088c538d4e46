//! Runs a file of answers past its puzzles, and writes a mark for each.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};

use super::flags::{VerdictFormat, VerifyFlags};
use super::mark::{EXPLAINED, Flaw, Marking};
use super::side_by_side::{Alignment, Exercise, SideBySide};
use crate::cli::batch::append::Appender;
use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::{OutputStyle, Printout};
use crate::cli::batch::selection::Selection;
use crate::cli::batch::sources::{Job, Original, Sources, locate, progress_for};
use crate::cli::batch::workers;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::advice::FLAG_NAMES;
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::paths::{is_standard_stream, shown};
use crate::cli::output::status::Status;
use crate::input::records::reply::NO_ANSWER;
use crate::input::records::{Contents, Selector, read_field};
use crate::sat::Limit;

/// `puzzles` and `answers` say how each file is read. `mark` is given the file of puzzles, one
/// puzzle and its answer.
pub fn mark_all<P: Contents, A: Contents>(
    flags: &VerifyFlags,
    selection: Option<&Selection>,
    puzzles: P,
    answers: A,
    alignment: Alignment<P::Item, A::Item>,
    mark: impl Fn(&Path, P::Item, A::Item, Limit, &mut Printout) -> Result<Marking, Unanswered> + Sync,
) -> Result<Status> {
    let started = Instant::now();
    let inputs = inputs(flags)?;
    let progress = progress_for(&inputs[..1], "answers");
    let as_json = flags.format == VerdictFormat::Json;
    let appender = flags.data_set.appender(if flags.explain { &EXPLAINED } else { &[] });
    let writes_records = as_json || appender.is_some();
    let mut files = Destinations::apart_from(&inputs);
    let mut printer =
        Printer::new(flags.run.output.as_deref(), writes_records, &mut files, &progress)?;
    printer.on_closed_pipe = OnClosedPipe::CarryOn;

    let puzzle_jobs =
        Sources::new(&inputs[..1], &progress, puzzles, puzzle_selector(flags)).selecting(selection);
    let answer_jobs =
        Sources::new(&inputs[1..], &ProgressLine::HIDDEN, answers.clone(), answer_selector(flags));
    let queue = line_up(puzzle_jobs, answer_jobs, appender.as_ref(), alignment)?;

    let tally = workers::run(queue, flags.run.jobs, printer, |exercise, printout, _| {
        let Exercise { index, puzzle, answer } = exercise;
        let (puzzle, puzzle_record) = item_and_record(puzzle);
        let (answer, answer_record) = item_and_record(answer);
        let answer = answer.or_else(|| answer_beside(puzzle_record.as_ref()?, flags, &answers));
        let record = answer_record.as_ref().or(puzzle_record.as_ref());
        let style = OutputStyle::of(as_json, appender.as_ref(), record);
        let outcome = match (puzzle, answer) {
            (None, _) => Err(Unanswered::wrong("there are more answers than puzzles")),
            (Some(Err(message)), _) => {
                printout.refuse(index, Status::Invalid, &message, style);
                return;
            }
            (_, None) => Ok(Marking::unread(Flaw::NoAnswer, NO_ANSWER)),
            (_, Some(Err(message))) => Ok(Marking::unread(Flaw::Unreadable, message)),
            (Some(Ok(puzzle)), Some(Ok(answer))) => {
                mark(&flags.puzzle, puzzle, answer, Limit::after(flags.run.timeout), printout)
            }
        };
        match outcome {
            Ok(marking) => marking.write(index, flags.explain, style, printout),
            Err(Unanswered { status, reason }) => {
                printout.refuse(index, status, &format!("answer {index}: {reason}"), style)
            }
        }
    })?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    tell(&tally.score());
    Ok(tally.gravest)
}

/// The file of puzzles, and that of answers if there is one.
fn inputs(flags: &VerifyFlags) -> Result<Vec<PathBuf>> {
    let mut inputs = vec![flags.puzzle.clone()];
    if let Some(answer) = &flags.answer {
        inputs.push(answer.clone());
    }
    ensure!(
        inputs.iter().filter(|path| is_standard_stream(path)).count() < 2,
        "only one of the two files can be -"
    );
    for path in inputs.iter().filter(|path| !is_standard_stream(path)) {
        ensure!(path.exists(), "cannot read {}: there is no such file", shown(path));
    }
    Ok(inputs)
}

/// The field of each puzzle's own record that has its answer, if there is no file of answers.
fn field_beside(flags: &VerifyFlags) -> Option<&str> {
    if flags.answer.is_some() { None } else { flags.answer_field.as_deref() }
}

fn puzzle_selector(flags: &VerifyFlags) -> Selector {
    let answer_field = field_beside(flags).map(String::from);
    Selector { answer_field, ..flags.data_set.selector(None) }
}

fn answer_selector(flags: &VerifyFlags) -> Selector {
    Selector {
        field: flags.answer_field.clone(),
        has_pattern: flags.answer_pattern.is_some(),
        flag_names: FLAG_NAMES,
        ..Selector::default()
    }
}

/// The answer that stands in the `puzzle`'s own record. The error is the whole message.
fn answer_beside<A: Contents>(
    puzzle: &Original,
    flags: &VerifyFlags,
    answers: &A,
) -> Option<Result<A::Item, String>> {
    let answer = read_field(&puzzle.record, field_beside(flags)?, answers);
    Some(answer.map_err(|fault| locate(&flags.puzzle, &fault)))
}

/// Opens both files, as a refusal of either leaves nothing to mark.
fn line_up<'a, P: Contents, A: Contents>(
    puzzles: Sources<'a, P>,
    answers: Sources<'a, A>,
    appender: Option<&Appender>,
    mut alignment: Alignment<P::Item, A::Item>,
) -> Result<SideBySide<'a, P, A>> {
    let mut puzzles = puzzles.opened()?;
    let mut answers = answers.opened()?;
    if answers.has_records() {
        // Each record is one answer, whatever it holds.
        alignment.absorb = None;
    }
    if let Some(appender) = appender {
        if answers.has_records() {
            answers = answers.appending(&appender.names)?;
        } else {
            puzzles = puzzles.appending(&appender.names)?;
        }
    }
    Ok(SideBySide { puzzles: puzzles.peekable(), answers: answers.peekable(), alignment })
}

fn item_and_record<T>(job: Option<Job<T>>) -> (Option<Result<T, String>>, Option<Original>) {
    match job {
        Some(job) => (Some(job.item), job.original),
        None => (None, None),
    }
}
