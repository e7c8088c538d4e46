//! Marks Sokoban plans, and the games stored in a SOK file.

use std::path::Path;

use anyhow::Result;

use super::flags::VerifyFlags;
use super::mark::{NO_ANSWER, mark_all};
use super::side_by_side::Alignment;
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::Place;
use crate::cli::commands::sokoban::flags::LevelRules;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::status::Status;
use crate::input::Verdict;
use crate::sat::Limit;
use crate::sokoban::read::{Answer, Entry, Game, Levels, Plans};
use crate::sokoban::write::xsb;
use crate::sokoban::{self, Direction, Outcome, Plan, Task};

pub fn run(rules: &LevelRules, flags: &VerifyFlags) -> Result<Status> {
    let is_for_another = rules.level.as_ref().map(|_| is_for_another_level as _);
    mark_all(
        flags,
        rules.level.as_ref(),
        Levels(rules.dialect()),
        Plans(rules.dialect()),
        Alignment { absorb: absorb_moves, is_for_another },
        |file, entry, answer, limit, printout| {
            let place = Place { file, line: entry.line };
            entry
                .caveat
                .iter()
                .for_each(|caveat| printout.remark(format!("{place}: note: {caveat}")));
            mark_plan(
                rules,
                flags.answer.as_deref().unwrap_or(file),
                &entry,
                answer,
                limit,
                printout,
            )
        },
    )
}

fn mark_plan(
    rules: &LevelRules,
    file: &Path,
    entry: &Entry,
    answer: Answer,
    limit: Limit,
    printout: &mut Printout,
) -> Result<(), Unanswered> {
    let horizon = rules.horizon.or(entry.horizon);
    let horizon = match answer {
        Answer::Moves(moves) => return play(entry, &moves, horizon).map_err(Unanswered::wrong),
        Answer::Stored(stored) if stored.games().is_empty() => {
            return mark_plan(rules, file, entry, Answer::without_games(&stored), limit, printout);
        }
        Answer::Stored(stored) => {
            let games = stored.games();
            let failure = |game: &Game| {
                let reason = game.moves().and_then(|moves| play(entry, &moves, horizon)).err()?;
                Some(format!("{}: {reason}", Place { file, line: game.line }))
            };
            let mut failures: Vec<String> = Vec::new();
            for game in &games {
                limit.check()?;
                failures.extend(failure(game));
            }
            let verdict = (failures.len() == games.len()).then(|| failures.remove(0));
            failures.iter().for_each(|failure| {
                printout.note(format!("note: another stored game, at {failure}"))
            });
            return match verdict {
                // An unfinished game may stand beside a claim that the level is impossible.
                Some(_) if stored.result().is_some() => {
                    mark_plan(rules, file, entry, Answer::without_games(&stored), limit, printout)
                }
                Some(reason) => Err(Unanswered::wrong(reason)),
                None => Ok(()),
            };
        }
        Answer::Verdict(Verdict::NoAnswer) => return Err(Unanswered::wrong(NO_ANSWER)),
        Answer::Verdict(Verdict::Impossible) => horizon,
        // The claim has to be true, and it has to answer the question that was set.
        Answer::NoneWithin(claimed) => horizon.map(|horizon| horizon.max(claimed)),
    };
    match sokoban::solve(&entry.level, Task { horizon, ..Task::default() }, limit).outcome {
        Outcome::Impossible => Ok(()),
        Outcome::Solved(plan) => Err(Unanswered::wrong(format!(
            "the answer says that there is no solution, but there is one of {} moves",
            plan.moves()
        ))),
        Outcome::GaveUp { reason, .. } => Err(Unanswered { status: Status::Unknown, reason }),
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
