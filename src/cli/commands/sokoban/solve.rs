//! The `sokoban` command.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::explanation;
use super::flags::{PlanFormat, Played, SokobanFlags};
use crate::cli::batch::append::{Alike, Appender};
use crate::cli::batch::printer::Printer;
use crate::cli::batch::printout::{Printout, Style};
use crate::cli::batch::queue::{OneByOne, Previewed};
use crate::cli::batch::sources::{Job, Place, Sources, or_standard_input, progress_for};
use crate::cli::batch::workers;
use crate::cli::commands::evidence::Evidence;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::animation::{Animation, board_for_each_push};
use crate::cli::output::console::Screen;
use crate::cli::output::console::tell;
use crate::cli::output::files::Destinations;
use crate::cli::output::json::{Answer, Object};
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::draw::svg;
use crate::input::printable;
use crate::input::records::Added;
use crate::sat::{Formula, Limit};
use crate::sokoban::read::{Entry, Levels};
use crate::sokoban::{
    Explanation, Level, Method, Outcome, Plan, Task, Unrolling, after, draw, explain, sok, solve,
};

pub fn run(flags: &SokobanFlags) -> Result<Status> {
    let started = Instant::now();
    ensure!(
        flags.after.is_none() || flags.format != Some(PlanFormat::Sok),
        "--after cannot be used with --format sok, whose games start where the level does"
    );
    let inputs = or_standard_input(&flags.files);
    let all_inputs = flags.evidence.with_inputs(&inputs)?;
    let mut files = Destinations::apart_from(&all_inputs);
    let evidence = Evidence::new(&flags.evidence, &flags.run, &mut files)?;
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
    let command = Command { flags, evidence, as_json, appender, screen: printer.screen(), is_lone };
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

fn table_row([level, outcome, moves, pushes, time, title]: [&str; 6]) -> String {
    let row = format!("{level:>5}  {outcome:<10} {moves:>6} {pushes:>6} {time:>8}  {title}");
    format!("{}\n", row.trim_end())
}

struct Command<'a> {
    flags: &'a SokobanFlags,
    evidence: Evidence<'a>,
    as_json: bool,
    appender: Option<Appender>,
    screen: Screen,
    /// There is one level, and more than one core to give it.
    is_lone: bool,
}

/// One level and how it came out.
struct Report<'a> {
    index: usize,
    entry: &'a Entry,
    task: Task,
    outcome: Outcome,
    /// What found the plan or the proof.
    engine: Option<Method>,
    explanation: Option<Explanation>,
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

    /// The squares of the boxes that `--explain` blames.
    fn stuck(&self) -> &[usize] {
        match &self.explanation {
            Some(Explanation::Conflict { boxes, .. }) => boxes,
            _ => &[],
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
            self.status().name(),
            &count(Plan::moves),
            &count(Plan::pushes),
            &format!("{:.3}", time.as_secs_f64()),
            &printable(self.entry.title.as_deref().unwrap_or_default()),
        ])
    }
}

impl Command<'_> {
    fn answer(&self, Job { index, file, item, original }: Job<Entry>, printout: &mut Printout) {
        let style = Style::of(self.as_json, self.appender.as_ref(), original.as_ref());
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
            horizon: self.flags.rules.horizon.or(entry.horizon),
            optimal: self.flags.optimal,
            may_use_threads: self.is_lone,
            budget: None,
            engines: self.flags.engine.unwrap_or_default(),
        };
        let limit = self.evidence.limit();
        let mut report = match self.outcome(&entry.level, task, limit, printout) {
            Ok((outcome, engine)) => {
                Report { index, entry: &entry, task, outcome, engine, explanation: None }
            }
            Err(Unanswered { status, reason }) => {
                return self.refuse(index, status, &format!("{place}: {reason}"), style, printout);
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
            Style::Text if self.flags.format == Some(PlanFormat::Sok) => {
                write_sok(&report, printout)
            }
            Style::Text => self.write_line(&report, printout),
            Style::Json => self.write_json(&report, printout),
            Style::Appended(appender, original) => {
                let values = |plan: &Plan| {
                    [
                        Added::Text(self.spelled(plan).into()),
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
        if let (Some(horizon), None) = (entry.horizon, self.flags.rules.horizon) {
            let too_many =
                || format!("move {} passes the file's horizon (see --horizon)", horizon + 1);
            entry.horizon = Some(horizon.checked_sub(moves.len()).ok_or_else(too_many)?);
        }
        Ok(())
    }

    fn refuse(
        &self,
        index: usize,
        status: Status,
        reason: &str,
        style: Style,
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

    fn outcome(
        &self,
        level: &Level,
        task: Task,
        limit: Limit,
        printout: &mut Printout,
    ) -> Result<Attributed, Unanswered> {
        let Some(flag) = self.evidence.formula_flag().or(self.flags.plain.then_some("--plain"))
        else {
            return Ok(solve_and_measure(level, task, limit, printout));
        };
        let horizon = task.horizon.ok_or_else(|| {
            Unanswered::invalid(format!(
                "{flag} needs --horizon, as one formula covers a fixed number of moves"
            ))
        })?;
        let mut formula = Formula::new(limit);
        let unrolling = Unrolling::complete(level, horizon, &mut formula)?;
        self.evidence.write_dimacs(&formula, printout);
        let (outcome, engine) =
            match self.evidence.ask_outside(&formula, limit, printout).transpose()? {
                None if self.flags.plain => {
                    printout.tally.size += formula.size();
                    let mut solver = formula.solver(self.flags.run.stats)?;
                    let model = solver.solve(&[]);
                    printout.tally.add_conflicts(solver.conflicts());
                    match model? {
                        Some(model) => (
                            Outcome::of_moves(level, &unrolling.decode(&model), limit),
                            Some(Method::Plain),
                        ),
                        None => (Outcome::Impossible, Some(Method::Plain)),
                    }
                }
                None => solve_and_measure(level, task, limit, printout),
                // An explanation presumes that there is no plan, so that has to be certain.
                Some(None) if self.flags.explain => {
                    match solve_and_measure(level, task, limit, printout) {
                        (Outcome::Solved(_), _) => return Err(Unanswered::false_refutation()),
                        outcome => outcome,
                    }
                }
                Some(None) => (Outcome::Impossible, Some(Method::Outside)),
                Some(Some(model)) => (
                    Outcome::of_moves(level, &unrolling.decode(&model), limit),
                    Some(Method::Outside),
                ),
            };
        if !matches!(outcome, Outcome::GaveUp { .. }) {
            self.evidence.write_proof(
                &formula,
                matches!(outcome, Outcome::Impossible),
                limit,
                printout,
            )?;
        }
        Ok((outcome, engine))
    }

    fn spelled(&self, plan: &Plan) -> String {
        if self.flags.lurd { plan.lurd() } else { plan.udlr() }
    }

    fn write_line(&self, report: &Report, printout: &mut Printout) {
        let Outcome::Solved(plan) = &report.outcome else { return printout.line(&report.words()) };
        let level = &report.entry.level;
        if self.flags.show && self.screen == Screen::None {
            printout.answers.extend(board_for_each_push(level, plan).bytes());
        } else if self.flags.show {
            let colour = self.screen == Screen::Colour;
            printout.animation =
                Some(Animation { level: level.clone(), plan: plan.clone(), colour });
        }
        printout.line(&self.spelled(plan));
    }

    fn write_json(&self, report: &Report, printout: &mut Printout) {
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
        if report.status() == Status::Unsolvable
            && self.evidence.takes_no_on_trust()
            && !self.flags.explain
        {
            object.set("proved", false);
        }
        if let Some(engine) = report.engine {
            object.set("engine", engine.name());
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
        report
            .explanation
            .iter()
            .for_each(|found| explanation::add_to_json(&report.entry.level, found, &mut object));
        object.write(&mut printout.answers);
    }
}

/// An outcome, and the engine that it came from.
type Attributed = (Outcome, Option<Method>);

fn solve_and_measure(
    level: &Level,
    task: Task,
    limit: Limit,
    printout: &mut Printout,
) -> Attributed {
    let solving = solve(level, task, limit);
    printout.tally.size += solving.size;
    (solving.outcome, solving.method)
}

fn write_sok(report: &Report, printout: &mut Printout) {
    let words = report.words();
    let result = if let Outcome::Solved(plan) = &report.outcome { Ok(plan) } else { Err(&*words) };
    printout.answers.extend(sok::write(report.entry, report.index, result).bytes());
}
