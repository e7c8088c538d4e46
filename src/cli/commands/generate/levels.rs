//! `generate sokoban`.

use std::time::Instant;

use anyhow::{Result, anyhow};

use super::batch::{self, Batch};
use super::flags::{LevelFlags, LevelFormat};
use super::register::Register;
use crate::cli::batch::printout::Printout;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::json::{JsonSolution, Object};
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::sokoban::generate::{BadRequest, Design, LevelRequest, NoLevel, generate};
use crate::sokoban::write::{course, xsb};
use crate::sokoban::{MAX_SIDE, draw};

/// How often a level that repeats an earlier one is made again.
const MOST_ATTEMPTS: u64 = 40;

pub fn run(flags: &LevelFlags) -> Result<Status> {
    let request =
        LevelRequest::new(flags.size, flags.boxes.get(), flags.moves.clone(), flags.difficulty)
            .map_err(|why| anyhow!(bad_request_in_words(why, flags)))?;
    let register = Register::new();
    batch::run(&flags.batch, &[], flags.format == LevelFormat::Json, 1, |batch, index, printout| {
        let started = Instant::now();
        let attempts = (0..MOST_ATTEMPTS)
            .map(|attempt| generate(&request, [batch.seed, index as u64, attempt], batch.limit()));
        let new = register.distinct(index, attempts, Design::outline);
        match new.unwrap_or(Err(NoLevel::Repeated)) {
            Ok(design) => {
                write(&design, index, flags.format, batch, printout);
                if flags.batch.run.stats {
                    printout.note(format!(
                        "puzzle {index}: {} moves, {} changes of box, {:.3?}",
                        design.plan.moves(),
                        design.changes,
                        started.elapsed()
                    ));
                }
            }
            Err(why) => batch.refuse(index, no_level_in_words(why), printout),
        }
        batch.progress.advance(1);
    })
}

fn bad_request_in_words(why: BadRequest, flags: &LevelFlags) -> String {
    match why {
        BadRequest::Size => format!(
            "--size counts the walls, so each side is from 3 to {MAX_SIDE}, and one is at least 5"
        ),
        BadRequest::TooManyBoxes { most, floor } => format!(
            "--boxes can be at most {most} here: each needs a square and a goal, and there are \
             {floor} squares of floor at the most"
        ),
        BadRequest::FewerMovesThanBoxes => {
            format!("--moves must allow at least {}, as each box has to be pushed", flags.boxes)
        }
    }
}

fn no_level_in_words(why: NoLevel) -> Unanswered {
    let reason = match why {
        NoLevel::Failed(error) => return error.into(),
        NoLevel::NotReached => {
            "no such level turned up; try another --size, --boxes, --moves or --difficulty"
        }
        NoLevel::Repeated => {
            "every level that turned up is like an earlier one; try a larger --size"
        }
    };
    Unanswered { status: Status::Unknown, reason: reason.into() }
}

fn write(
    design: &Design,
    index: usize,
    format: LevelFormat,
    batch: &Batch,
    printout: &mut Printout,
) {
    let Design { level, plan, .. } = design;
    let grade = design.grade().name();
    batch.draw(printout, || Sheet { grade: Some(grade), ..draw::sheet(index, level, Ok(plan)) });
    printout.tally.count(Status::Solved);
    let text = match format {
        LevelFormat::Xsb => format!("{}Title: {index}\n\n", xsb(level)),
        LevelFormat::Sok => {
            format!("{}Title: {index}\n\nSolution\n{}\n\n", xsb(level), plan.lurd())
        }
        LevelFormat::Course => {
            let separator = if index > 1 { "\n" } else { "" };
            format!("{separator}{}", course(level, plan.moves()))
        }
        LevelFormat::Json => {
            write_json(design, index, batch.seed, printout);
            return;
        }
    };
    printout.answers.extend(text.bytes());
    printout.solutions.extend(plan.udlr().bytes());
    printout.solutions.push(b'\n');
}

/// The file of solutions gets the plan, and the output gets the same object with the level added.
fn write_json(design: &Design, index: usize, seed: u64, printout: &mut Printout) {
    let Design { level, plan, .. } = design;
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
    object.set("grade", design.grade().name());
    object.set("seed", seed);
    object.write(&mut printout.answers);
}
