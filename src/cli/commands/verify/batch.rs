//! Runs a file of answers past its puzzles, and writes a mark for each.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};

use super::flags::{VerdictFormat, VerifyFlags};
use super::mark::{EXPLAINED, Flaw, Marking};
use super::side_by_side::{Alignment, SideBySide};
use crate::cli::batch::append::Appender;
use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::{OutputStyle, Printout};
use crate::cli::batch::selection::Selection;
use crate::cli::batch::sources::{Job, Original, Sources, locate, progress_for};
use crate::cli::batch::workers;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::paths::{is_standard_stream, shown};
use crate::cli::output::status::Status;
use crate::input::records::reply::NO_ANSWER;
use crate::input::records::{Contents, Selector, read_field};
use crate::sat::Limit;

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
    let (as_json, appender) = (
        flags.format == Some(VerdictFormat::Json),
        flags.data_set.appender(if flags.explain { &EXPLAINED } else { &[] }),
    );
    let mut files = Destinations::apart_from(&inputs);
    let mut printer = Printer::new(
        flags.run.output.as_deref(),
        as_json || appender.is_some(),
        &mut files,
        &progress,
    )?;
    printer.on_closed_pipe = OnClosedPipe::CarryOn;

    let own_field = flags.answer_field.as_deref().filter(|_| flags.answer.is_none());
    let selector =
        Selector { answer_field: own_field.map(String::from), ..flags.data_set.selector(None) };
    let puzzles = Sources::new(&inputs[..1], &progress, puzzles, selector).selecting(selection);
    let selector = Selector {
        field: flags.answer_field.clone(),
        has_pattern: flags.answer_pattern.is_some(),
        ..Selector::default()
    };
    let queue = line_up(
        puzzles,
        Sources::new(&inputs[1..], &ProgressLine::HIDDEN, answers.clone(), selector),
        appender.as_ref(),
        alignment,
    )?;

    let tally = workers::run(queue, flags.run.jobs, printer, |(puzzle, answer), printout, _| {
        let index = puzzle
            .as_ref()
            .map(|job| job.index)
            .or(answer.as_ref().map(|job| job.index))
            .unwrap_or(0);
        let ((puzzle, own_record), (answer, other_record)) = (parts(puzzle), parts(answer));
        let beside = own_field
            .zip(own_record.as_ref())
            .map(|(name, own)| read_field(&own.record, name, &answers));
        let answer =
            answer.or(beside.map(|answer| answer.map_err(|fault| locate(&flags.puzzle, &fault))));
        let style = OutputStyle::of(
            as_json,
            appender.as_ref(),
            other_record.as_ref().or(own_record.as_ref()),
        );
        let outcome = match (puzzle, answer) {
            (None, _) => Err(Unanswered::wrong("there are more answers than puzzles")),
            (Some(Err(message)), _) => {
                return printout.refuse(index, Status::Invalid, &message, style);
            }
            (_, None) => Ok(Marking::unread(Flaw::NoAnswer, NO_ANSWER)),
            (_, Some(Err(message))) => Ok(Marking::unread(Flaw::Unreadable, message)),
            (Some(Ok(puzzle)), Some(Ok(answer))) => {
                mark(&flags.puzzle, puzzle, answer, Limit::after(flags.run.timeout), printout)
            }
        };
        match outcome {
            Ok(mark) => mark.write(index, flags.explain, style, printout),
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
    let inputs = Vec::from_iter([flags.puzzle.clone()].into_iter().chain(flags.answer.clone()));
    ensure!(
        inputs.iter().filter(|path| is_standard_stream(path)).count() < 2,
        "only one of the two files can be -"
    );
    for path in inputs.iter().filter(|path| !is_standard_stream(path)) {
        ensure!(path.exists(), "cannot read {}: there is no such file", shown(path));
    }
    Ok(inputs)
}

/// Opens both files, as a refusal of either leaves nothing to mark.
fn line_up<'a, P: Contents, A: Contents>(
    puzzles: Sources<'a, P>,
    answers: Sources<'a, A>,
    appender: Option<&Appender>,
    mut alignment: Alignment<P::Item, A::Item>,
) -> Result<SideBySide<'a, P, A>> {
    let (mut puzzles, mut answers) = (puzzles.opened()?, answers.opened()?);
    if answers.has_records() {
        // Each record is one answer, whatever it holds.
        alignment.absorb = |_, _, _| false;
    }
    match appender {
        Some(appender) if answers.has_records() => answers = answers.appending(&appender.names)?,
        Some(appender) => puzzles = puzzles.appending(&appender.names)?,
        None => {}
    }
    Ok(SideBySide { puzzles: puzzles.peekable(), answers: answers.peekable(), alignment })
}

fn parts<T>(job: Option<Job<T>>) -> (Option<Result<T, String>>, Option<Original>) {
    job.map_or((None, None), |job| (Some(job.item), job.original))
}
