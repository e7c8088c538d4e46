//! How a level came out, in each form that it is written in.

use std::path::Path;
use std::time::Duration;

use serde_json::json;

use super::explanation;
use super::flags::SokobanFlags;
use crate::cli::batch::printout::Printout;
use crate::cli::commands::unanswered::stop_in_words;
use crate::cli::output::animation::show;
use crate::cli::output::console::Screen;
use crate::cli::output::json::{JsonSolution, Object};
use crate::cli::output::status::Status;
use crate::input::printable;
use crate::input::records::Added;
use crate::sokoban::read::Entry;
use crate::sokoban::{CheckedPlan, Explanation, Method, Outcome, Task, sok};

/// One level and how it came out.
pub struct Report<'a> {
    pub flags: &'a SokobanFlags,
    pub index: usize,
    pub entry: &'a Entry,
    pub task: Task,
    pub outcome: Outcome,
    /// What found the plan or the proof.
    pub engine: Option<Method>,
    pub explanation: Option<Explanation>,
}

impl Report<'_> {
    pub fn status(&self) -> Status {
        match self.outcome {
            Outcome::Solved(_) => Status::Solved,
            Outcome::Impossible => Status::Unsolvable,
            Outcome::GaveUp { .. } => Status::Unknown,
            Outcome::Fault(_) => Status::Invalid,
        }
    }

    /// The answer, or the best plan found before giving up.
    pub fn plan(&self) -> Option<&CheckedPlan> {
        match &self.outcome {
            Outcome::Solved(plan) => Some(plan),
            Outcome::Impossible | Outcome::Fault(_) => None,
            Outcome::GaveUp { best, .. } => best.as_ref(),
        }
    }

    /// The plan, if it is all that was asked for.
    pub fn answer(&self) -> Option<&CheckedPlan> {
        match &self.outcome {
            Outcome::Solved(plan) => Some(plan),
            _ => None,
        }
    }

    /// If the search gave up: why, and how far it had come.
    pub fn progress_before_giving_up(&self) -> Option<String> {
        let Outcome::GaveUp { reason, best, too_long, lower_bound } = &self.outcome else {
            return None;
        };
        let mut words = stop_in_words(*reason);
        if let Some(measure) = self.task.optimal {
            words += &format!("; proved lower bound: {lower_bound} {}", measure.name());
        }
        if let Some(plan) = best.as_ref().or(too_long.as_ref()) {
            words += &format!(
                "; best plan, of {} moves and {} pushes: {}",
                plan.moves(),
                plan.pushes(),
                self.spelled(plan)
            );
        }
        Some(words)
    }

    /// The values that `--append` adds after the status.
    pub fn appended(&self) -> Vec<Added> {
        let Some(plan) = self.answer() else { return Vec::new() };
        vec![
            Added::Text(self.spelled(plan).into()),
            Added::Literal(plan.moves().to_string()),
            Added::Literal(plan.pushes().to_string()),
        ]
    }

    /// The squares of the boxes that `--explain` blames.
    pub fn stuck(&self) -> &[usize] {
        match &self.explanation {
            Some(Explanation::Conflict { boxes, .. }) => boxes,
            _ => &[],
        }
    }

    /// What stands in place of a plan.
    pub fn words(&self) -> String {
        match (&self.outcome, self.task.horizon) {
            (Outcome::Impossible, Some(horizon)) => format!("No solution within {horizon} moves"),
            _ => self.status().words().into(),
        }
    }

    pub fn stats_row(&self, time: Duration) -> String {
        let (moves, pushes) = match self.plan() {
            Some(plan) => (plan.moves().to_string(), plan.pushes().to_string()),
            None => ("-".into(), "-".into()),
        };
        table_row([
            &self.index.to_string(),
            self.status().name(),
            &moves,
            &pushes,
            &format!("{:.3}", time.as_secs_f64()),
            &printable(self.entry.title.as_deref().unwrap_or_default()),
        ])
    }

    pub fn spelled(&self, plan: &CheckedPlan) -> String {
        if self.flags.lurd { plan.lurd() } else { plan.udlr() }
    }

    pub fn write_line(&self, screen: Screen, printout: &mut Printout) {
        let Outcome::Solved(plan) = &self.outcome else { return printout.line(&self.words()) };
        if self.flags.show {
            show(&self.entry.level, plan, screen, printout);
        }
        printout.line(&self.spelled(plan));
    }

    /// With `is_on_trust`, "no solution" is only an outside solver's word.
    pub fn write_json(&self, file: Option<&Path>, is_on_trust: bool, printout: &mut Printout) {
        let why;
        let mut object = Object {
            index: self.index,
            status: self.status(),
            title: self.entry.title.as_deref(),
            solution: self.plan().map(|plan| JsonSolution::Moves(plan.udlr())),
            ..Default::default()
        };
        if let Some(plan) = self.plan() {
            object.set("moves", plan.moves());
            object.set("pushes", plan.pushes());
            object.set("optimal", self.task.optimal.is_some() && self.status() == Status::Solved);
            if self.flags.lurd {
                object.set("lurd", plan.lurd());
            }
        }
        if self.status() == Status::Unsolvable && is_on_trust {
            object.set("proved", false);
        }
        if let Some(engine) = self.engine {
            object.set("engine", engine.name());
        }
        if let Some(horizon) = self.task.horizon {
            object.set("horizon", horizon);
        }
        if let Outcome::GaveUp { reason, too_long, lower_bound, .. } = &self.outcome {
            // It is no solution, as it passes the horizon.
            if let Some(plan) = too_long {
                let best = json!({"solution": plan.udlr(), "moves": plan.moves(), "pushes": plan.pushes()});
                object.set("best", best);
            }
            why = stop_in_words(*reason);
            object.error = Some(&why);
            if self.task.optimal.is_some() {
                object.set("lower_bound", *lower_bound);
            }
        }
        if let Some(found) = &self.explanation {
            explanation::add_to_json(&self.entry.level, found, &mut object);
        }
        object.set_file(file);
        object.write(&mut printout.answers);
    }

    pub fn write_sok(&self, printout: &mut Printout) {
        let words = self.words();
        let words = if self.answer().is_some() { None } else { Some(words.as_str()) };
        printout.answers.extend(sok::write(self.entry, self.index, self.plan(), words).bytes());
    }
}

/// A row of the table that `--stats` prints.
pub fn table_row([level, outcome, moves, pushes, time, title]: [&str; 6]) -> String {
    let row = format!("{level:>5}  {outcome:<10} {moves:>6} {pushes:>6} {time:>8}  {title}");
    format!("{}\n", row.trim_end())
}
