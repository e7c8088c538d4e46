//! `generate sokoban`.

use std::time::Instant;

use anyhow::Result;

use super::batch::{self, Batch};
use super::flags::{LevelFlags, LevelFormat};
use super::register::Register;
use crate::cli::batch::printout::Printout;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::json::{JsonSolution, Object};
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::sokoban::draw;
use crate::sokoban::generate::{Design, LevelRequest, NoLevel, generate};
use crate::sokoban::write::{course, xsb};

/// How often a level that repeats an earlier one is made again.
const MOST_ATTEMPTS: u64 = 40;

pub fn run(flags: &LevelFlags) -> Result<Status> {
    let request =
        LevelRequest::new(flags.size, flags.boxes.get(), flags.moves.clone(), flags.difficulty)
            .map_err(anyhow::Error::msg)?;
    let register = Register::new();
    batch::run(&flags.batch, flags.format == LevelFormat::Json, 1, |batch, index, printout| {
        let started = Instant::now();
        let attempt =
            |attempt: u64| generate(&request, [batch.seed, index as u64, attempt], batch.limit());
        let new = register.distinct(index, (0..MOST_ATTEMPTS).map(attempt), Design::outline);
        match new.unwrap_or(Err(NoLevel::Repeated)) {
            Ok(design) => {
                write(&design, index, flags.format, batch, printout);
                if flags.batch.run.stats {
                    let (moves, changes) = (design.plan.moves(), design.changes);
                    printout.note(format!(
                        "puzzle {index}: {moves} moves, {changes} changes of box, {:.3?}",
                        started.elapsed()
                    ));
                }
            }
            Err(reason) => batch.refuse(
                index,
                Unanswered { status: Status::Unknown, reason: reason.to_string() },
                printout,
            ),
        }
        batch.progress.advance(1);
    })
}

fn write(
    design: &Design,
    index: usize,
    format: LevelFormat,
    batch: &Batch,
    printout: &mut Printout,
) {
    let (Design { level, plan, .. }, grade) = (design, design.grade().name());
    batch.draw(printout, || Sheet { grade: Some(grade), ..draw::sheet(index, level, Ok(plan)) });
    printout.tally.count(Status::Solved);
    let text = match format {
        LevelFormat::Xsb => format!("{}Title: {index}\n\n", xsb(level)),
        LevelFormat::Sok => {
            format!("{}Title: {index}\n\nSolution\n{}\n\n", xsb(level), plan.lurd())
        }
        LevelFormat::Course => {
            format!("{}{}", if index > 1 { "\n" } else { "" }, course(level, plan.moves()))
        }
        LevelFormat::Json => {
            let mut object = Object {
                index,
                status: Status::Solved,
                solution: Some(JsonSolution::Moves(plan.udlr())),
                ..Default::default()
            };
            object.set("moves", plan.moves());
            object.set("pushes", plan.pushes());
            object.write(&mut printout.solutions);
            object.set("level", xsb(level));
            object.set("box_changes", design.changes);
            object.set("grade", grade);
            object.set("seed", batch.seed);
            return object.write(&mut printout.answers);
        }
    };
    printout.answers.extend(text.bytes());
    printout.solutions.extend(plan.udlr().bytes().chain([b'\n']));
}
