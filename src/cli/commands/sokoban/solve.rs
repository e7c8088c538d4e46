//! Reads the levels, and takes each through to its answer.

use std::time::Instant;

use anyhow::{Result, ensure};

use super::explanation;
use super::flags::{PlanFormat, Played, SokobanFlags};
use super::outcome::outcome;
use super::report::{Report, table_row};
use crate::cli::batch::append::{Alike, Appender};
use crate::cli::batch::printer::Printer;
use crate::cli::batch::printout::{OutputStyle, Printout};
use crate::cli::batch::queue::{OneByOne, Previewed};
use crate::cli::batch::sources::{Job, Place, Sources, or_standard_input, progress_for};
use crate::cli::batch::workers;
use crate::cli::commands::evidence::Evidence;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{Screen, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::draw::svg;
use crate::input::records::Added;
use crate::sokoban::read::{Entry, Levels};
use crate::sokoban::{CheckedPlan, Method, Outcome, Task, after, draw, explain, sok};

pub fn run(flags: &SokobanFlags) -> Result<Status> {
    let started = Instant::now();
    ensure!(
        flags.after.is_none() || flags.format != Some(PlanFormat::Sok),
        "--after cannot be used with --format sok, whose games start where the level does"
    );
    let inputs = or_standard_input(&flags.files);
    let all_inputs = flags.evidence.with_inputs(&inputs)?;
    let mut files = Destinations::apart_from(&all_inputs);
    let evidence = Evidence::new(&flags.evidence, &flags.run, flags.explain, &mut files)?;
    let progress = progress_for(&inputs, "levels");
    let as_json = flags.format == Some(PlanFormat::Json);
    let appender = flags.data_set.appender(&["solution", "moves", "pushes"]);
    let mut printer = Printer::new(
        flags.run.output.as_deref(),
        as_json || appender.is_some(),
        &mut files,
        &progress,
    )?;
    printer.open_booklet(flags.print.booklet(), &mut files)?;
    let levels = Sources::new(
        &inputs,
        &progress,
        Levels(flags.rules.dialect()),
        flags.data_set.selector(appender.as_ref()),
    );
    let mut jobs = Alike::new(levels.selecting(flags.rules.level.as_ref()));
    let only_job = evidence.only_job(&mut jobs, " (choose one with --level)")?;
    let jobs = Previewed::new(only_job, jobs, inputs.iter().all(|path| path.is_file()));
    let is_lone = jobs.is_lone && workers::count(flags.run.jobs) > 1;
    let command =
        SokobanCommand { flags, evidence, as_json, appender, screen: printer.screen(), is_lone };
    if flags.run.stats {
        tell(&table_row(["level", "outcome", "moves", "pushes", "seconds", "title"]));
    }
    let tally = workers::run(OneByOne(jobs), flags.run.jobs, printer, |job, printout, _| {
        command.answer(job, printout)
    })?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
        for (method, count) in Method::ALL.iter().zip(tally.by_finisher).filter(|each| each.1 > 0) {
            tell(&format!("finished by {}: {count}\n", method.name()));
        }
    }
    Ok(tally.gravest)
}

struct SokobanCommand<'a> {
    flags: &'a SokobanFlags,
    evidence: Evidence<'a>,
    as_json: bool,
    appender: Option<Appender>,
    screen: Screen,
    /// There is one level, and more than one core to give it.
    is_lone: bool,
}

impl SokobanCommand<'_> {
    fn answer(&self, Job { index, file, item, original }: Job<Entry>, printout: &mut Printout) {
        let style = OutputStyle::of(self.as_json, self.appender.as_ref(), original.as_ref());
        let started = Instant::now();
        let mut entry = match item {
            Ok(entry) => entry,
            Err(message) => return self.refuse(index, Status::Invalid, &message, style, printout),
        };
        let place = Place { file, line: entry.line };
        entry.caveat.iter().for_each(|caveat| printout.remark(format!("{place}: note: {caveat}")));
        if let Err(reason) = self.play_first(&mut entry) {
            return self.refuse(
                index,
                Status::Invalid,
                &format!("{place}: --after: {reason}"),
                style,
                printout,
            );
        }
        if entry.level.is_solved() {
            let state =
                if self.flags.after.is_some() { "is already solved" } else { "starts solved" };
            printout.remark(format!("{place}: note: level {index} {state}, so its plan is empty"));
        }
        let task = Task {
            horizon: self.flags.rules.horizon.or(entry.level.horizon),
            optimal: self.flags.optimal,
            may_use_threads: self.is_lone,
            budget: None,
            engines: self.flags.engine.unwrap_or_default(),
        };
        let limit = self.evidence.limit();
        let mut report =
            match outcome(self.flags, &self.evidence, &entry.level, task, limit, printout) {
                Ok((Outcome::Fault(reason), _)) => {
                    let message = format!("{place}: {reason}");
                    return self.refuse(index, Status::Invalid, &message, style, printout);
                }
                Ok((outcome, engine)) => Report {
                    flags: self.flags,
                    index,
                    entry: &entry,
                    task,
                    outcome,
                    engine,
                    explanation: None,
                },
                Err(Unanswered { status, reason }) => {
                    return self.refuse(
                        index,
                        status,
                        &format!("{place}: {reason}"),
                        style,
                        printout,
                    );
                }
            };
        if let Outcome::GaveUp { reason, best, lower_bound } = &report.outcome {
            let mut note = format!("{place}: gave up on level {index}: {reason}");
            if let Some(measure) = task.optimal {
                note += &format!("; proved lower bound: {lower_bound} {}", measure.name());
            }
            if let Some(plan) = best {
                let (moves, pushes, text) = (plan.moves(), plan.pushes(), report.spelled(plan));
                note += &format!("; best plan, of {moves} moves and {pushes} pushes: {text}");
            }
            printout.note(note);
        }
        if self.flags.explain && report.status() == Status::Unsolvable {
            match explain(&entry.level, task.horizon, limit) {
                Ok(found) => printout.note(format!(
                    "{place}: {}",
                    explanation::in_words(&entry.level, report.explanation.insert(found))
                )),
                Err(reason) => {
                    printout.note(format!(
                        "{place}: there is no solution, but no explanation: {reason}"
                    ));
                    printout.tally.worsen(Status::Unknown);
                }
            }
        }
        self.evidence.write_svg(printout, || {
            svg::document(
                draw::with_key(&entry.level, report.plan(), report.stuck()),
                entry.title.as_deref(),
            )
        });
        if self.flags.print.pdf.is_some() {
            let (words, plan) =
                (report.words(), report.plan().filter(|_| report.status() == Status::Solved));
            let sheet = draw::sheet(index, &entry.level, plan.ok_or(&words));
            let note = task.horizon.map_or(String::new(), |moves| format!("At most {moves} moves"));
            printout.sheets.push(Sheet { title: entry.title.clone(), note, ..sheet });
        }
        match style {
            OutputStyle::Text if self.flags.format == Some(PlanFormat::Sok) => {
                report.write_sok(printout)
            }
            OutputStyle::Text => report.write_line(self.screen, printout),
            OutputStyle::Json => report.write_json(self.evidence.takes_no_on_trust(), printout),
            OutputStyle::Appended(appender, original) => {
                let values = |plan: &CheckedPlan| {
                    [
                        Added::Text(report.spelled(plan).into()),
                        Added::Literal(plan.moves().to_string()),
                        Added::Literal(plan.pushes().to_string()),
                    ]
                };
                let plan = report.plan().filter(|_| report.status() == Status::Solved);
                printout.append(
                    appender,
                    original,
                    report.status(),
                    plan.into_iter().flat_map(values),
                );
            }
        }
        if self.flags.run.stats {
            printout.notes += &report.stats_row(started.elapsed());
        }
        printout.tally.count(report.status());
        if let Some(engine) = report.engine {
            printout.tally.by_finisher[engine as usize] += 1;
        }
    }

    /// A file's own horizon counts from the start of the game, so the moves played come off it.
    fn play_first(&self, entry: &mut Entry) -> Result<(), String> {
        let Some(Played(moves)) = &self.flags.after else { return Ok(()) };
        entry.level = after(&entry.level, moves)?;
        if let (Some(horizon), None) = (entry.level.horizon, self.flags.rules.horizon) {
            let too_many =
                || format!("move {} passes the file's horizon (see --horizon)", horizon + 1);
            entry.level.horizon = Some(horizon.checked_sub(moves.len()).ok_or_else(too_many)?);
        }
        Ok(())
    }

    fn refuse(
        &self,
        index: usize,
        status: Status,
        reason: &str,
        style: OutputStyle,
        printout: &mut Printout,
    ) {
        let start = printout.answers.len();
        printout.refuse(index, status, reason, style);
        if self.flags.format == Some(PlanFormat::Sok) {
            printout.answers.splice(start.., sok::placeholder(index, status.words()).into_bytes());
        }
        if self.flags.run.stats {
            printout.notes += &table_row([&index.to_string(), status.name(), "-", "-", "-", ""]);
        }
    }
}
