//! Marks Sokoban plans, and the games stored in a SOK file.

use std::path::Path;

use anyhow::Result;

use super::batch::mark_all;
use super::flags::VerifyFlags;
use super::mark::{Flaw, Marking, said};
use super::side_by_side::Alignment;
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::Place;
use crate::cli::commands::sokoban::flags::LevelRules;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::status::Status;
use crate::input::records::reply::{NO_ANSWER, Said};
use crate::sat::Limit;
use crate::sokoban::read::{Answer, Entry, Levels, PlanAttempts, Plans};
use crate::sokoban::write::xsb;
use crate::sokoban::{self, CheckedPlan, Direction, Level, Outcome, Task, after};

const BARE_SAT: &str =
    "it says that the level can be solved, but has no moves; give the plan itself, as in RRD";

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
            let (level, horizon) = (&entry.level, rules.horizon.or(entry.level.horizon));
            let file = flags.answer.as_deref().unwrap_or(file);
            Marker { level, horizon, limit, flags, file }.mark(answer, printout)
        },
    )
}

/// Marks the answer to one level.
struct Marker<'a> {
    level: &'a Level,
    horizon: Option<usize>,
    limit: Limit,
    flags: &'a VerifyFlags,
    /// The file that has the answer.
    file: &'a Path,
}

impl Marker<'_> {
    fn mark(&self, answer: Answer, printout: &mut Printout) -> Result<Marking, Unanswered> {
        let said = match answer {
            Answer::Stored(stored) => return self.mark_games(&stored, printout),
            Answer::Moves(moves) => Said::Answer(moves),
            Answer::NoneWithin(moves) => Said::Impossible(Some(moves)),
            Answer::Verdict(verdict) => said(verdict),
            Answer::BareSat => Said::Nothing(BARE_SAT.into()),
            Answer::Reply(reply) => reply.read(&PlanAttempts, self.flags.answer_pattern.as_ref()),
        };
        Marking::of(said, |moves| Ok(self.play(&moves)), |within| self.mark_claim(within))
    }

    /// A level is right if any of its games is.
    fn mark_games(&self, stored: &Entry, printout: &mut Printout) -> Result<Marking, Unanswered> {
        let mut best: Option<Marking> = None;
        for game in stored.games() {
            self.limit.check()?;
            let mut mark = game.moves().map_or_else(
                |why| Marking::unread(Flaw::Unreadable, why),
                |moves| self.play(&moves),
            );
            let place = Place { file: self.file, line: game.line };
            mark.flaw = mark.flaw.map(|(flaw, reason)| (flaw, format!("{place}: {reason}")));
            let is_better =
                best.as_ref().is_none_or(|best| best.flaw.is_some() && mark.flaw.is_none());
            let other = if is_better { best.replace(mark) } else { Some(mark) };
            if let Some((_, reason)) = other.and_then(|other| other.flaw) {
                printout.note(format!("note: another stored game, at {reason}"));
            }
        }
        // An unfinished game may stand beside a claim that the level is impossible.
        let best = best.filter(|best| best.flaw.is_none() || stored.result().is_none());
        best.map_or_else(|| self.mark(Answer::without_games(stored), printout), Ok)
    }

    /// The claim has to be true, and it has to answer the question that was set.
    fn mark_claim(&self, within: Option<usize>) -> Result<Marking, Unanswered> {
        let horizon = self.horizon.map(|horizon| horizon.max(within.unwrap_or(0)));
        let flaw = match sokoban::solve(self.level, Task { horizon, ..Task::default() }, self.limit)
            .outcome
        {
            Outcome::Impossible => None,
            Outcome::Solved(plan) => Some(format!(
                "the answer says that there is no solution, but there is one of {} moves",
                plan.moves()
            )),
            Outcome::Fault(reason) => return Err(Unanswered::invalid(reason)),
            Outcome::GaveUp { reason, .. } => return Err(reason.into()),
        };
        let within = within.map(|moves| format!(" within {moves} moves")).unwrap_or_default();
        let flaw = flaw.map(|reason| (Flaw::FalseClaim, reason));
        Ok(Marking { answer: Some(format!("No solution{within}")), flaw, score: None })
    }

    fn play(&self, moves: &[Direction]) -> Marking {
        let (count, failure) = (moves.len(), CheckedPlan::checked(self.level, moves).err());
        let flaw = match (failure, self.horizon.filter(|&horizon| count > horizon)) {
            (Some(_), _) if moves.is_empty() => return Marking::unread(Flaw::NoAnswer, NO_ANSWER),
            (Some(reason), _) if after(self.level, moves).is_err() => {
                Some((Flaw::IllegalMove, reason))
            }
            (_, Some(horizon)) => Some((
                Flaw::TooLong,
                format!(
                    "move {} passes the horizon: the plan has {count} moves, and {horizon} are allowed",
                    horizon + 1
                ),
            )),
            (failure, None) => failure.map(|reason| (Flaw::Unfinished, reason)),
        };
        Marking {
            answer: Some(moves.iter().map(|step| step.letter()).collect()),
            flaw,
            score: None,
        }
    }
}

fn is_for_another_level(entry: Option<&Entry>, answer: &Answer) -> bool {
    let board = |entry: &Entry| xsb(&entry.level.walled_in());
    matches!(answer, Answer::Stored(stored) if entry.is_none_or(|entry| board(entry) != board(stored)))
}

/// Blank lines may trail a file of plans, and a lone plan may be wrapped over several lines, or
/// stand under the word SAT.
fn absorb_moves(answer: &mut Answer, next: &Answer, is_alone: bool) -> bool {
    match (&mut *answer, next) {
        (Answer::BareSat, Answer::Moves(moves)) if is_alone && !moves.is_empty() => {
            *answer = Answer::Moves(moves.clone());
        }
        (Answer::Moves(moves), Answer::Moves(more)) if is_alone => moves.extend(more),
        (_, Answer::Moves(more)) if more.is_empty() => {}
        _ => return false,
    }
    true
}
