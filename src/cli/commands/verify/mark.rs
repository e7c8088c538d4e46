//! Runs a file of answers past its puzzles, and writes a mark for each.

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::flags::{VerdictFormat, VerifyFlags};
use super::side_by_side::{Alignment, SideBySide};
use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::selection::Selection;
use crate::cli::batch::sources::{Sources, progress_for};
use crate::cli::batch::workers;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{Progress, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::paths::{is_standard_stream, shown};
use crate::cli::output::status::Status;
use crate::input::{Lines, PuzzleReader};
use crate::sat::Limit;

pub const NO_ANSWER: &str = "no answer is given";

pub fn mark_all<P: PuzzleReader, A: PuzzleReader>(
    flags: &VerifyFlags,
    selection: Option<&Selection>,
    read_puzzles: impl Fn(Lines) -> P + Send,
    read_answers: impl Fn(Lines) -> A + Send,
    alignment: Alignment<P::Item, A::Item>,
    mark: impl Fn(&Path, P::Item, A::Item, Limit, &mut Printout) -> Result<(), Unanswered> + Sync,
) -> Result<Status> {
    let started = Instant::now();
    let inputs = [flags.puzzle.clone(), flags.answer.clone()];
    ensure!(
        !inputs.iter().all(|path| is_standard_stream(path)),
        "only one of the two files can be -"
    );
    for path in inputs.iter().filter(|path| !is_standard_stream(path)) {
        ensure!(
            path.exists() && !path.is_dir(),
            "cannot read {}: there is no such file",
            shown(path)
        );
    }
    let progress = progress_for(&inputs[..1], "answers");
    let as_json = flags.format == Some(VerdictFormat::Json);
    let mut printer = Printer::new(
        flags.run.output.as_deref(),
        as_json,
        &mut Destinations::apart_from(&inputs),
        &progress,
    )?;
    printer.on_closed_pipe = OnClosedPipe::CarryOn;
    let puzzles = Sources::new(&inputs[..1], &progress, read_puzzles).selecting(selection);
    let answers = Sources::new(&inputs[1..], &Progress::HIDDEN, read_answers);

    let tally = workers::run(
        SideBySide { puzzles: puzzles.peekable(), answers: answers.peekable(), alignment },
        flags.run.jobs,
        printer,
        |(puzzle, answer), printout, _| {
            let index = puzzle
                .as_ref()
                .map(|job| job.index)
                .or(answer.as_ref().map(|job| job.index))
                .unwrap_or(0);
            let outcome = match (puzzle.map(|job| job.item), answer.map(|job| job.item)) {
                (None, _) => Err(Unanswered::wrong("there are more answers than puzzles")),
                (Some(Err(message)), _) => {
                    return printout.refuse(index, Status::Invalid, &message, as_json);
                }
                (_, None) => Err(Unanswered::wrong(NO_ANSWER)),
                (_, Some(Err(message))) => Err(Unanswered::wrong(message)),
                (Some(Ok(puzzle)), Some(Ok(answer))) => {
                    mark(&flags.puzzle, puzzle, answer, Limit::after(flags.run.timeout), printout)
                }
            };
            if let Err(Unanswered { status, reason }) = outcome {
                return printout.refuse(
                    index,
                    status,
                    &format!("answer {index}: {reason}"),
                    as_json,
                );
            }
            printout.verdict(index, Status::Right, None, as_json);
        },
    )?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    Ok(tally.gravest)
}
