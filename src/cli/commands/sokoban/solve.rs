//! The `sokoban` command.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::flags::{PlanFormat, SolveSokoban};
use crate::cli::batch::printer::Printer;
use crate::cli::batch::printout::Sheet;
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::sources::{Job, Place, Sources, or_standard_input, progress_for};
use crate::cli::batch::workers;
use crate::cli::commands::evidence::Evidence;
use crate::cli::commands::unanswered::Setback;
use crate::cli::output::animation::{Film, board_for_each_push};
use crate::cli::output::console::Screen;
use crate::cli::output::console::tell;
use crate::cli::output::files::Destinations;
use crate::cli::output::json::{Answer, Object};
use crate::cli::output::status::Status;
use crate::input::printable;
use crate::sat::{Formula, Limit};
use crate::sokoban::read::{Entry, Reader};
use crate::sokoban::{Level, Outcome, Plan, Task, Unrolling, sok, solve, svg};

pub fn run(flags: &SolveSokoban) -> Result<Status> {
    let started = Instant::now();
    let inputs = or_standard_input(&flags.files);
    let mut files = Destinations::apart_from(&inputs);
    let evidence = Evidence::new(&flags.evidence, &flags.run, &mut files)?;
    let progress = progress_for(&inputs, "levels");
    let as_json = flags.format == Some(PlanFormat::Json);
    let printer = Printer::new(flags.run.output.as_deref(), as_json, &mut files, &progress)?;
    let mut jobs =
        Sources::new(&inputs, &progress, |lines| Reader::new(lines, flags.rules.dialect()))
            .selecting(flags.rules.level.as_ref());
    let only_job = evidence.only_job(&mut jobs, " (choose one with --level)")?;
    let command = Command { flags, evidence, as_json, screen: printer.screen() };
    if flags.run.stats {
        tell(&table_row(["level", "outcome", "moves", "pushes", "seconds", "title"]));
    }
    let jobs = OneByOne(only_job.into_iter().chain(jobs));
    let tally =
        workers::run(jobs, flags.run.jobs, printer, |job, sheet| command.answer(job, sheet))?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    Ok(tally.gravest)
}

fn table_row([level, outcome, moves, pushes, time, title]: [&str; 6]) -> String {
    let row = format!("{level:>5}  {outcome:<10} {moves:>6} {pushes:>6} {time:>8}  {title}");
    format!("{}\n", row.trim_end())
}

struct Command<'a> {
    flags: &'a SolveSokoban,
    evidence: Evidence<'a>,
    as_json: bool,
    screen: Screen,
}

/// One level and how it came out.
struct Report<'a> {
    index: usize,
    entry: &'a Entry,
    task: Task,
    outcome: Outcome,
}

impl Report<'_> {
    fn status(&self) -> Status {
        match self.outcome {
            Outcome::Solved(_) => Status::Solved,
            Outcome::Impossible => Status::Unsolvable,
            Outcome::GaveUp { .. } => Status::Unknown,
        }
    }

    /// The answer, or the best plan found before giving up.
    fn plan(&self) -> Option<&Plan> {
        match &self.outcome {
            Outcome::Solved(plan) => Some(plan),
            Outcome::Impossible => None,
            Outcome::GaveUp { best, .. } => best.as_ref(),
        }
    }

    /// What stands in place of a plan.
    fn words(&self) -> String {
        match (&self.outcome, self.task.horizon) {
            (Outcome::Impossible, Some(horizon)) => format!("No solution within {horizon} moves"),
            _ => self.status().words().into(),
        }
    }

    fn stats_row(&self, time: Duration) -> String {
        let count = |of: fn(&Plan) -> usize| self.plan().map_or("-".into(), |p| of(p).to_string());
        table_row([
            &self.index.to_string(),
            &self.status().name(),
            &count(Plan::moves),
            &count(Plan::pushes),
            &format!("{:.3}", time.as_secs_f64()),
            &printable(self.entry.title.as_deref().unwrap_or_default()),
        ])
    }
}

impl Command<'_> {
    fn answer(&self, Job { index, file, record }: Job<Entry>, sheet: &mut Sheet) {
        let started = Instant::now();
        let entry = match record {
            Ok(entry) => entry,
            Err(message) => return self.refuse(index, Status::Invalid, &message, sheet),
        };
        let place = Place { file, line: entry.line };
        if entry.level.is_solved() {
            sheet.note(format!("{place}: note: level {index} starts solved, so its plan is empty"));
        }
        let task = Task {
            horizon: self.flags.rules.horizon.or(entry.horizon),
            optimal: self.flags.optimal,
        };
        let report = match self.outcome(&entry.level, task, sheet) {
            Ok(outcome) => Report { index, entry: &entry, task, outcome },
            Err(Setback { status, reason }) => {
                return self.refuse(index, status, &format!("{place}: {reason}"), sheet);
            }
        };
        if let Outcome::GaveUp { reason, best, lower_bound } = &report.outcome {
            let mut note = format!("{place}: gave up on level {index}: {reason}");
            if let Some(measure) = task.optimal {
                note += &format!("; proved lower bound: {lower_bound} {}", measure.name());
            }
            if let Some(plan) = best {
                let (moves, pushes, text) = (plan.moves(), plan.pushes(), self.spelled(plan));
                note += &format!("; best plan, of {moves} moves and {pushes} pushes: {text}");
            }
            sheet.note(note);
        }
        self.evidence
            .write_svg(sheet, || svg::draw(&entry.level, report.plan(), entry.title.as_deref()));
        match self.flags.format.unwrap_or(PlanFormat::Line) {
            PlanFormat::Line => self.write_line(&report, sheet),
            PlanFormat::Sok => write_sok(&report, sheet),
            PlanFormat::Json => self.write_json(&report, sheet),
        }
        if self.flags.run.stats {
            sheet.notes += &report.stats_row(started.elapsed());
        }
        sheet.tally.count(report.status());
    }

    fn refuse(&self, index: usize, status: Status, reason: &str, sheet: &mut Sheet) {
        let start = sheet.answers.len();
        sheet.refuse(index, status, reason, self.as_json);
        if self.flags.format == Some(PlanFormat::Sok) {
            sheet.answers.splice(start.., sok::placeholder(index, status.words()).into_bytes());
        }
        if self.flags.run.stats {
            sheet.notes += &table_row([&index.to_string(), &status.name(), "-", "-", "-", ""]);
        }
    }

    fn outcome(&self, level: &Level, task: Task, sheet: &mut Sheet) -> Result<Outcome, Setback> {
        let limit = self.evidence.limit();
        let Some(flag) = self.evidence.formula_flag() else {
            return Ok(solve_and_measure(level, task, limit, sheet));
        };
        let horizon = task.horizon.ok_or_else(|| {
            Setback::invalid(format!(
                "{flag} needs --horizon, as one formula covers a fixed number of moves"
            ))
        })?;
        let mut formula = Formula::default();
        let unrolling = Unrolling::complete(level, horizon, &mut formula)?;
        self.evidence.write_dimacs(&formula, sheet);
        let outcome = match self.evidence.ask_outside(&formula, limit, sheet).transpose()? {
            None => solve_and_measure(level, task, limit, sheet),
            Some(None) => Outcome::Impossible,
            Some(Some(model)) => Outcome::of_moves(level, &unrolling.decode(&model), limit),
        };
        if !matches!(outcome, Outcome::GaveUp { .. }) {
            self.evidence.write_proof(
                &formula,
                matches!(outcome, Outcome::Impossible),
                limit,
                sheet,
            )?;
        }
        Ok(outcome)
    }

    fn spelled(&self, plan: &Plan) -> String {
        if self.flags.lurd { plan.lurd() } else { plan.udlr() }
    }

    fn write_line(&self, report: &Report, sheet: &mut Sheet) {
        let Outcome::Solved(plan) = &report.outcome else { return sheet.line(&report.words()) };
        let level = &report.entry.level;
        if self.flags.show && self.screen == Screen::None {
            sheet.answers.extend(board_for_each_push(level, plan).bytes());
        } else if self.flags.show {
            let colour = self.screen == Screen::Colour;
            sheet.film = Some(Film { level: level.clone(), plan: plan.clone(), colour });
        }
        sheet.line(&self.spelled(plan));
    }

    fn write_json(&self, report: &Report, sheet: &mut Sheet) {
        let mut object = Object {
            index: report.index,
            status: report.status(),
            title: report.entry.title.as_deref(),
            solution: report.plan().map(|plan| Answer::Moves(plan.udlr())),
            ..Default::default()
        };
        if let Some(plan) = report.plan() {
            object.set("moves", plan.moves());
            object.set("pushes", plan.pushes());
            object
                .set("optimal", report.task.optimal.is_some() && report.status() == Status::Solved);
            if self.flags.lurd {
                object.set("lurd", plan.lurd());
            }
        }
        if report.status() == Status::Unsolvable && self.evidence.takes_no_on_trust() {
            object.set("proved", false);
        }
        if let Some(horizon) = report.task.horizon {
            object.set("horizon", horizon);
        }
        if let Outcome::GaveUp { reason, lower_bound, .. } = &report.outcome {
            object.error = Some(reason);
            if report.task.optimal.is_some() {
                object.set("lower_bound", *lower_bound);
            }
        }
        object.write(&mut sheet.answers);
    }
}

fn solve_and_measure(level: &Level, task: Task, limit: Limit, sheet: &mut Sheet) -> Outcome {
    let (outcome, size) = solve(level, task, limit);
    sheet.tally.size += size;
    outcome
}

fn write_sok(report: &Report, sheet: &mut Sheet) {
    let words = report.words();
    let result = if let Outcome::Solved(plan) = &report.outcome { Ok(plan) } else { Err(&*words) };
    sheet.answers.extend(sok::write(report.entry, report.index, result).bytes());
}
