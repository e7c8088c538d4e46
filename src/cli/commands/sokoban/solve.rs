//! Reads the levels, and takes each through to its answer.

use std::ops::Deref;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::explanation;
use super::flags::{PlanFormat, Played, SokobanFlags, tell_of_a_bare_horizon};
use super::outcome::{Question, outcome};
use super::report::{Report, table_row};
use crate::cli::batch::printer::OnInterrupt;
use crate::cli::batch::printout::{OutputStyle, OutputStyles, Printout};
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::sources::{Job, Place, or_standard_input};
use crate::cli::batch::workers;
use crate::cli::commands::evidence::Evidence;
use crate::cli::commands::solving::{Solving, SolvingFlags};
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::advice::{ASK_WHY, with_advice};
use crate::cli::output::console::{ProgressLine, Screen, tell};
use crate::cli::output::signals;
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::draw::svg;
use crate::sat::Limit;
use crate::sokoban::read::{Entry, Levels};
use crate::sokoban::{
    CheckedPlan, Effort, KnownPlan, Level, Measure, Method, Outcome, Task, after, draw, explain,
    sok,
};

pub fn run(flags: &SokobanFlags) -> Result<Status> {
    let started = Instant::now();
    ensure!(
        flags.after.is_none() || flags.format != Some(PlanFormat::Sok),
        "--after cannot be used with --format sok, whose games start where the level does"
    );
    tell_of_a_bare_horizon(&flags.files);
    let inputs = or_standard_input(&flags.files);
    let as_json = flags.format == Some(PlanFormat::Json);
    let shared = SolvingFlags {
        inputs: &inputs,
        run: &flags.run,
        print: &flags.print,
        data_set: &flags.data_set,
        evidence: &flags.evidence,
        explains: flags.explain,
        as_json,
        appended_names: &["solution", "moves", "pushes"],
        selection: flags.rules.level.as_ref(),
        noun: "levels",
        how_to_choose_one: " (choose one with --level)",
    };
    let Solving { jobs, mut printer, mut evidence, styles, progress } =
        shared.open(Levels(flags.rules.symbols.dialect()))?;
    if flags.asks_about_length() {
        // Until now Ctrl-C has ended the program at once, as it must while the program waits for input.
        evidence.stop_on_interrupt();
    }
    if flags.effort.is_some() && jobs.is_lone {
        printer.on_interrupt = OnInterrupt::KeepIfAnswered;
    }
    let command = SokobanCommand {
        flags,
        evidence,
        styles,
        screen: printer.screen(),
        progress: if jobs.is_lone { progress } else { ProgressLine::HIDDEN },
        has_spare_core: jobs.is_lone && workers::count(flags.run.jobs) > 1,
    };
    let mut jobs = jobs.peekable();
    let first_index = jobs.peek().map_or(0, |job| job.index);
    // After Ctrl-C the levels in hand end with their best plans, and no other is begun.
    let jobs = jobs.take_while(|job| {
        let is_too_late = signals::was_interrupted() && job.index > first_index;
        if is_too_late {
            tell(&format!("interrupted: level {} and any later ones were not begun\n", job.index));
        }
        !is_too_late
    });
    if flags.run.stats {
        tell(&table_row(["level", "outcome", "moves", "pushes", "seconds", "title"]));
    }
    let tally = workers::run(OneByOne(jobs), flags.run.jobs, printer, |job, printout, _| {
        command.answer(job, printout)
    })?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
        for (method, count) in Method::ALL.iter().zip(tally.by_finisher) {
            if count > 0 {
                tell(&format!("finished by {}: {count}\n", method.name()));
            }
        }
    }
    Ok(tally.gravest)
}

struct SokobanCommand<'a> {
    flags: &'a SokobanFlags,
    evidence: Evidence<'a>,
    styles: OutputStyles,
    screen: Screen,
    /// Hidden unless there is only one level, which then shows its best plan there.
    progress: ProgressLine,
    has_spare_core: bool,
}

impl SokobanCommand<'_> {
    fn answer(&self, job: Job<Entry>, printout: &mut Printout) {
        let Job { index, file, item, original } = job;
        let style = self.styles.of(file, original.as_ref());
        let started = Instant::now();
        let mut entry = match item {
            Ok(entry) => entry,
            Err(message) => return self.refuse(index, Status::Invalid, &message, style, printout),
        };
        let place = Place { file, line: entry.line };
        if let Some(caveat) = &entry.caveat {
            printout.remark(format!("{place}: note: {}", with_advice(caveat)));
        }
        let report = match self.investigate(index, place, &mut entry, printout) {
            Ok(report) => report,
            Err(Unanswered { status, reason }) => {
                return self.refuse(index, status, &format!("{place}: {reason}"), style, printout);
            }
        };
        self.draw(&report, printout);
        match style {
            OutputStyle::Text if self.flags.format == Some(PlanFormat::Sok) => {
                report.write_sok(printout);
            }
            OutputStyle::Text => {
                report.write_line(self.screen, printout);
                let is_a_bare_no = report.status() == Status::Unsolvable && !self.flags.explain;
                if is_a_bare_no && self.screen != Screen::None {
                    printout.remark(format!("{place}: {ASK_WHY}"));
                }
            }
            OutputStyle::Json(file) => {
                report.write_json(file, self.evidence.takes_no_on_trust(), printout)
            }
            OutputStyle::Appended(appender, original) => {
                printout.append(appender, original, report.status(), report.appended());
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

    /// Has the level solved, and tells on the way what the user should know.
    fn investigate<'a>(
        &'a self,
        index: usize,
        place: Place,
        entry: &'a mut Entry,
        printout: &mut Printout,
    ) -> Result<Report<'a>, Unanswered> {
        if let Err(reason) = self.play_first(&mut entry.level) {
            return Err(Unanswered::invalid(format!("--after: {reason}")));
        }
        let level = &entry.level;
        if level.is_solved() {
            let state =
                if self.flags.after.is_some() { "is already solved" } else { "starts solved" };
            printout.remark(format!("{place}: note: level {index} {state}, so its plan is empty"));
        }
        let task = Task {
            horizon: self.flags.rules.horizon.or(level.horizon),
            optimal: self.flags.optimal,
            may_use_threads: self.has_spare_core,
            budget: None,
            effort: self.flags.effort.map_or(Effort::Counted, Effort::Timed),
            engines: self.flags.engines(),
        };
        let limit = self.evidence.limit();
        let own = self.own_plan(entry, limit)?;
        let known = match &own {
            Some(plan) if self.flags.improve.is_some() => Some(KnownPlan::ToImprove(plan)),
            Some(plan) => Some(KnownPlan::Stored(plan)),
            None => None,
        };
        let question = Question { level, task, known, progress: &self.progress, limit };
        let found = outcome(self.flags, &self.evidence, &question, printout)?;
        if let Outcome::Fault(reason) = found.outcome {
            return Err(reason.into());
        }
        let mut report = Report {
            flags: self.flags,
            index,
            entry,
            task,
            outcome: found.outcome,
            engine: found.method,
            explanation: None,
        };
        if let Some(progress) = report.progress_before_giving_up() {
            printout.note(format!("{place}: gave up on level {index}: {progress}"));
        }
        if self.flags.explain && report.status() == Status::Unsolvable {
            match explain(level, task.horizon, limit) {
                Ok(found) => {
                    printout.note(format!("{place}: {}", explanation::in_words(level, &found)));
                    report.explanation = Some(found);
                }
                Err(error) => {
                    let Unanswered { status, reason } = error.into();
                    printout.note(format!(
                        "{place}: there is no solution, but no explanation: {reason}"
                    ));
                    printout.tally.worsen(status);
                }
            }
        }
        Ok(report)
    }

    /// The plan of `--improve`, or else the best that the file stores, if length matters.
    fn own_plan(&self, entry: &Entry, limit: Limit) -> Result<Option<CheckedPlan>, Unanswered> {
        if let Some(Played(moves)) = &self.flags.improve {
            return match CheckedPlan::checked(&entry.level, moves) {
                Ok(plan) => Ok(Some(plan)),
                Err(reason) => Err(Unanswered::invalid(format!("--improve: {reason}"))),
            };
        }
        if !self.flags.asks_about_length() {
            return Ok(None);
        }
        Ok(entry.best_solution(self.flags.optimal.unwrap_or(Measure::Moves), limit))
    }

    /// For `--svg` and `--pdf`.
    fn draw(&self, report: &Report, printout: &mut Printout) {
        let Entry { level, title, .. } = report.entry;
        self.evidence.write_svg(report.answer().is_some(), printout, || {
            svg::document(
                draw::with_key(level, report.plan().map(Deref::deref), report.stuck()),
                title.as_deref(),
            )
        });
        if self.flags.print.pdf.is_some() {
            let words = report.words();
            let sheet = draw::sheet(report.index, level, report.answer().ok_or(&words));
            let note = match report.task.horizon {
                Some(moves) => format!("At most {moves} moves"),
                None => String::new(),
            };
            printout.sheets.push(Sheet { title: title.clone(), note, ..sheet });
        }
    }

    /// A file's own horizon counts from the start of the game, so the moves played come off it.
    fn play_first(&self, level: &mut Level) -> Result<(), String> {
        let Some(Played(moves)) = &self.flags.after else { return Ok(()) };
        *level = after(level, moves)?;
        if self.flags.rules.horizon.is_none()
            && let Some(horizon) = level.horizon
        {
            if moves.len() > horizon {
                let move_number = horizon + 1;
                return Err(format!(
                    "move {move_number} passes the file's horizon (see --horizon)"
                ));
            }
            level.horizon = Some(horizon - moves.len());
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
