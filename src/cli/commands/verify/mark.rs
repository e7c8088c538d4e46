//! The `verify` command: marks anyone's answers, as a grader would.

use std::iter::Peekable;
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::Sheet;
use crate::cli::batch::selection::Selection;
use crate::cli::batch::sources::{Job, Place, Sources, is_standard_stream, progress_for, shown};
use crate::cli::batch::workers::{self, Queue};
use crate::cli::commands::arguments::{Check, LevelRules, VerdictFormat, Verify};
use crate::cli::commands::evidence::formula::Setback;
use crate::cli::commands::grids::input::Rules;
use crate::cli::output::console::{Progress, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::json::Object;
use crate::cli::output::status::Status;
use crate::input::{Lines, Records, Verdict};
use crate::sat::Limit;
use crate::sokoban::read::{Answer, Answers, Entry, Game};
use crate::sokoban::write::xsb;
use crate::sokoban::{self, Direction, Outcome, Plan, Task};
use crate::sudoku::read::{Expect, Reader, Record};
use crate::sudoku::{Search, check};

const NO_ANSWER: &str = "no answer is given";

pub fn run(kind: Verify) -> Result<Status> {
    match kind {
        Verify::Sudoku { rules, check } => grids(&rules.into(), &check),
        Verify::Pair { rules, check } => grids(&rules.into(), &check),
        Verify::Sokoban { rules, check } => mark_all(
            &check,
            rules.level.as_ref(),
            |lines| sokoban::read::Reader::new(lines, rules.dialect()),
            |lines| Answers::new(lines, rules.dialect()),
            Alignment {
                absorb: absorb_moves,
                is_for_another: rules.level.as_ref().map(|_| is_for_another_level as _),
            },
            |_, entry, answer, limit, sheet| {
                mark_plan(&rules, &check.answer, &entry, answer, limit, sheet)
            },
        ),
    }
}

fn grids(rules: &Rules, flags: &Check) -> Result<Status> {
    mark_all(
        flags,
        None,
        |lines| Reader::new(lines, rules.expect),
        |lines| Reader::new(lines, Expect { answers: true, ..rules.expect }),
        Alignment { absorb: |_, _, _| false, is_for_another: None },
        |file, puzzle, answer, limit, sheet| mark_grid(rules, file, puzzle, answer, limit, sheet),
    )
}

fn wrong(reason: impl Into<String>) -> Setback {
    Setback { status: Status::Wrong, reason: reason.into() }
}

fn mark_grid(
    rules: &Rules,
    file: &Path,
    puzzle: Record,
    answer: Record,
    limit: Limit,
    sheet: &mut Sheet,
) -> Result<(), Setback> {
    let mut given =
        rules.given(file, puzzle).map_err(|reason| Setback { status: Status::Invalid, reason })?;
    let mut search = Search::new(limit);
    given.orient_boxes(&mut search, sheet)?;
    let (puzzle, side) = (&given.puzzle, given.puzzle.shape().side());
    match answer {
        Record::Grid(grid) if grid.side != side => {
            Err(wrong(format!("the answer's side is {}, but the puzzle's is {side}", grid.side)))
        }
        Record::Grid(grid) => check(puzzle, &grid.digits)
            .map_err(|broken| wrong(broken.describe(puzzle, given.symbols))),
        Record::Verdict(_, Verdict::NoAnswer) => Err(wrong(NO_ANSWER)),
        Record::Verdict(_, Verdict::Impossible) => match search.solve(puzzle)? {
            Some(_) => Err(wrong("the answer says that there is no solution, but there is one")),
            None => Ok(()),
        },
    }
}

fn mark_plan(
    rules: &LevelRules,
    file: &Path,
    entry: &Entry,
    answer: Answer,
    limit: Limit,
    sheet: &mut Sheet,
) -> Result<(), Setback> {
    let horizon = rules.horizon.or(entry.horizon);
    let horizon = match answer {
        Answer::Moves(moves) => return play(entry, &moves, horizon).map_err(wrong),
        Answer::Stored(stored) if stored.games().is_empty() => {
            return mark_plan(rules, file, entry, Answer::without_games(&stored), limit, sheet);
        }
        Answer::Stored(stored) => {
            let games = stored.games();
            let failure = |game: &Game| {
                let reason =
                    game.moves.clone().and_then(|moves| play(entry, &moves, horizon)).err()?;
                Some(format!("{}: {reason}", Place { file, line: game.line }))
            };
            let mut failures: Vec<String> = games.iter().filter_map(failure).collect();
            let verdict = (failures.len() == games.len()).then(|| failures.remove(0));
            failures
                .iter()
                .for_each(|failure| sheet.note(format!("note: another stored game, at {failure}")));
            return match verdict {
                // An unfinished game may stand beside a claim that the level is impossible.
                Some(_) if stored.result().is_some() => {
                    mark_plan(rules, file, entry, Answer::without_games(&stored), limit, sheet)
                }
                Some(reason) => Err(wrong(reason)),
                None => Ok(()),
            };
        }
        Answer::Verdict(Verdict::NoAnswer) => return Err(wrong(NO_ANSWER)),
        Answer::Verdict(Verdict::Impossible) => horizon,
        // The claim has to be true, and it has to answer the question that was set.
        Answer::NoneWithin(claimed) => horizon.map(|horizon| horizon.max(claimed)),
    };
    match sokoban::solve(&entry.level, Task { horizon, optimal: None }, limit).0 {
        Outcome::Impossible => Ok(()),
        Outcome::Solved(plan) => Err(wrong(format!(
            "the answer says that there is no solution, but there is one of {} moves",
            plan.moves()
        ))),
        Outcome::GaveUp { reason, .. } => Err(Setback { status: Status::Unknown, reason }),
    }
}

fn play(entry: &Entry, moves: &[Direction], horizon: Option<usize>) -> Result<(), String> {
    let count = Plan::checked(&entry.level, moves)?.moves();
    match horizon.filter(|&horizon| count > horizon) {
        Some(horizon) => Err(format!(
            "move {} passes the horizon: the plan has {count} moves, and {horizon} are allowed",
            horizon + 1
        )),
        None => Ok(()),
    }
}

/// How answers of type `A` line up with puzzles of type `P`, where it is not one to one.
struct Alignment<P, A> {
    /// Takes a further answer into the last one, and says if it could. The flag is set if there was
    /// only one puzzle.
    absorb: fn(&mut A, &A, bool) -> bool,
    /// Whether an answer is to a puzzle that was not selected, and so is passed over.
    is_for_another: Option<fn(Option<&P>, &A) -> bool>,
}

fn is_for_another_level(entry: Option<&Entry>, answer: &Answer) -> bool {
    let board = |entry: &Entry| xsb(&entry.level.walled_in());
    matches!(answer, Answer::Stored(stored) if entry.is_none_or(|entry| board(entry) != board(stored)))
}

/// Blank lines may trail a file of plans, and a lone plan may be wrapped over several lines.
fn absorb_moves(answer: &mut Answer, next: &Answer, is_alone: bool) -> bool {
    match (answer, next) {
        (Answer::Moves(moves), Answer::Moves(more)) if is_alone => moves.extend(more),
        (_, Answer::Moves(more)) if more.is_empty() => {}
        _ => return false,
    }
    true
}

/// Each puzzle beside its answer, to the end of the longer file.
struct SideBySide<'a, P: Records, A: Records> {
    puzzles: Peekable<Sources<'a, P>>,
    answers: Peekable<Sources<'a, A>>,
    alignment: Alignment<P::Record, A::Record>,
}

impl<'a, P: Records, A: Records> Iterator for SideBySide<'a, P, A> {
    type Item = (Option<Job<'a, P::Record>>, Option<Job<'a, A::Record>>);

    fn next(&mut self) -> Option<Self::Item> {
        let puzzle = self.puzzles.next();
        let wanted = puzzle.as_ref().map(|job| job.record.as_ref()).transpose();
        if let (Some(is_for_another), Ok(wanted)) = (self.alignment.is_for_another, wanted) {
            let is_passed_over = |job: &Job<A::Record>| {
                job.record.as_ref().is_ok_and(|answer| is_for_another(wanted, answer))
            };
            while self.answers.next_if(is_passed_over).is_some() {}
        }
        let mut answer = self.answers.next();
        if let Some(Job { record: Ok(last), index, .. }) = &mut answer
            && self.puzzles.peek().is_none()
        {
            let mut absorbs = |next: &Job<A::Record>| {
                next.record
                    .as_ref()
                    .is_ok_and(|next| (self.alignment.absorb)(last, next, *index == 1))
            };
            while self.answers.next_if(&mut absorbs).is_some() {}
        }
        (puzzle.is_some() || answer.is_some()).then_some((puzzle, answer))
    }
}

/// Nobody waits on a verdict to write the next answer, so runs can always be filled.
impl<P: Records, A: Records> Queue for SideBySide<'_, P, A> {
    fn is_ready(&mut self) -> bool {
        true
    }
}

fn mark_all<P: Records, A: Records>(
    flags: &Check,
    selection: Option<&Selection>,
    read_puzzles: impl Fn(Lines) -> P + Send,
    read_answers: impl Fn(Lines) -> A + Send,
    alignment: Alignment<P::Record, A::Record>,
    mark: impl Fn(&Path, P::Record, A::Record, Limit, &mut Sheet) -> Result<(), Setback> + Sync,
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
    let mut printer =
        Printer::new(&flags.run, as_json, &mut Destinations::apart_from(&inputs), &progress)?;
    printer.on_closed_pipe = OnClosedPipe::CarryOn;
    let puzzles = Sources::new(&inputs[..1], &progress, read_puzzles).selecting(selection);
    let answers = Sources::new(&inputs[1..], &Progress::HIDDEN, read_answers);

    let tally = workers::run(
        SideBySide { puzzles: puzzles.peekable(), answers: answers.peekable(), alignment },
        flags.run.jobs,
        printer,
        |(puzzle, answer), sheet| {
            let index = puzzle
                .as_ref()
                .map(|job| job.index)
                .or(answer.as_ref().map(|job| job.index))
                .unwrap_or(0);
            let outcome = match (puzzle.map(|job| job.record), answer.map(|job| job.record)) {
                (None, _) => Err(wrong("there are more answers than puzzles")),
                (Some(Err(message)), _) => {
                    return sheet.refuse(index, Status::Invalid, &message, as_json);
                }
                (_, None) => Err(wrong(NO_ANSWER)),
                (_, Some(Err(message))) => Err(wrong(message)),
                (Some(Ok(puzzle)), Some(Ok(answer))) => {
                    mark(&flags.puzzle, puzzle, answer, Limit::after(flags.run.timeout), sheet)
                }
            };
            if let Err(Setback { status, reason }) = outcome {
                return sheet.refuse(index, status, &format!("answer {index}: {reason}"), as_json);
            }
            if as_json {
                Object { index, status: Status::Right, ..Default::default() }
                    .write(&mut sheet.answers);
            } else {
                sheet.line(Status::Right.words());
            }
            sheet.tally.count(Status::Right);
        },
    )?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    Ok(tally.gravest)
}
