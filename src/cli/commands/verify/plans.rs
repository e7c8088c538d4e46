//! Marks Sokoban plans, and the games stored in a SOK file.

use std::path::Path;

use anyhow::Result;

use super::batch::{Context, Readers, mark_all};
use super::flags::{PlanPictures, VerifyFlags};
use super::mark::{Flaw, Marking, said};
use super::side_by_side::Alignment;
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::Place;
use crate::cli::commands::sokoban::flags::LevelRules;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::advice::with_advice;
use crate::cli::output::animation::show;
use crate::cli::output::status::Status;
use crate::draw::svg;
use crate::input::records::reply::{NO_ANSWER, Said};
use crate::sat::Limit;
use crate::sokoban::mark::MarkedGame;
use crate::sokoban::read::{Answer, Entry, Levels, MOST_MOVES, PlanAttempts, Plans};
use crate::sokoban::write::xsb;
use crate::sokoban::{Direction, LegalMoves, Level, Outcome, draw, mark};

const BARE_SAT: &str =
    "it says that the level can be solved, but has no moves; give the plan itself, as in RRD";

pub fn run(rules: &LevelRules, pictures: &PlanPictures, flags: &VerifyFlags) -> Result<Status> {
    let mut alignment = Alignment { absorb: Some(absorb_moves), is_for_another: None };
    if rules.level.is_some() {
        alignment.is_for_another = Some(is_for_another_level);
    }
    let readers = Readers {
        flags,
        pictures,
        selection: rules.level.as_ref(),
        puzzles: Levels(rules.symbols.dialect()),
        answers: Plans(rules.symbols.dialect()),
        alignment,
    };
    mark_all(&readers, &|entry, answer, context| {
        let Context { paper, limit, .. } = *context;
        if let Some(caveat) = &entry.caveat {
            let place = Place { file: &paper.puzzle_file, line: entry.line };
            context.printout.remark(format!("{place}: note: {}", with_advice(caveat)));
        }
        let level = &entry.level;
        let horizon = rules.horizon.or(level.horizon);
        let marker = Marker { level, horizon, limit, flags, file: &paper.answer_file };
        let marking = marker.mark(answer, context.printout)?;
        let played = marking.played.as_ref();
        if let Some(played) = played.filter(|_| pictures.show) {
            show(level, played, context.screen, context.printout);
        }
        context.svg.write(context.printout, |file| {
            let drawing = draw::with_key(level, played, &[]);
            file.commit_text(&svg::document(drawing, entry.title.as_deref()))
        });
        Ok(marking)
    })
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
        Marking::of(said, |moves| Ok(self.mark_moves(&moves)), |within| self.mark_claim(within))
    }

    fn mark_games(&self, stored: &Entry, printout: &mut Printout) -> Result<Marking, Unanswered> {
        let counted =
            mark::game_that_counts(self.level, self.horizon, stored, self.limit, |game| {
                if let Some((_, reason)) = self.word_game(game).flaw {
                    printout.note(format!("note: another stored game, at {reason}"));
                }
            })?;
        match counted {
            Some(game) => Ok(self.word_game(game)),
            None => self.mark(Answer::without_games(stored), printout),
        }
    }

    /// The reason for a flaw starts with the game's place in the file.
    fn word_game(&self, game: MarkedGame) -> Marking {
        let mut marking = word_moves(self.level, &game.moves, game.flaw);
        if let Some((_, reason)) = &mut marking.flaw {
            let place = Place { file: self.file, line: game.line };
            *reason = format!("{place}: {reason}");
        }
        marking
    }

    fn mark_claim(&self, within: Option<usize>) -> Result<Marking, Unanswered> {
        let flaw = match mark::refute_claim(self.level, self.horizon, within, self.limit) {
            Outcome::Impossible => None,
            Outcome::Solved(plan) => {
                let reason = format!(
                    "the answer says that there is no solution, but there is one of {} moves",
                    plan.moves()
                );
                Some((Flaw::FalseClaim, reason))
            }
            Outcome::Fault(reason) => return Err(reason.into()),
            Outcome::GaveUp { reason, .. } => return Err(reason.into()),
        };
        let answer = match within {
            Some(moves) => format!("No solution within {moves} moves"),
            None => "No solution".into(),
        };
        Ok(Marking { answer: Some(answer), flaw, ..Marking::default() })
    }

    fn mark_moves(&self, moves: &[Direction]) -> Marking {
        word_moves(self.level, moves, mark::flaw(self.level, moves, self.horizon))
    }
}

fn word_moves(level: &Level, moves: &[Direction], flaw: Option<mark::Flaw>) -> Marking {
    let flaw = match flaw {
        None => None,
        Some(mark::Flaw::Unreadable(why)) => return Marking::unread(Flaw::Unreadable, why),
        Some(mark::Flaw::NoMoves) => return Marking::unread(Flaw::NoAnswer, NO_ANSWER),
        Some(mark::Flaw::IllegalMove(reason)) => Some((Flaw::IllegalMove, reason)),
        Some(mark::Flaw::TooLong { moves, horizon }) => {
            let reason = format!(
                "move {} passes the horizon: the plan has {moves} moves, and {horizon} are allowed",
                horizon + 1,
            );
            Some((Flaw::TooLong, reason))
        }
        Some(mark::Flaw::Unfinished(reason)) => Some((Flaw::Unfinished, reason)),
    };
    let letters = moves.iter().map(|step| step.letter()).collect();
    Marking {
        answer: Some(letters),
        flaw,
        score: None,
        played: Some(LegalMoves::start_of(level, moves)),
    }
}

/// Only a stored game says which level it is for. After the last level, there is no `entry`.
fn is_for_another_level(entry: Option<&Entry>, answer: &Answer) -> bool {
    let Answer::Stored(stored) = answer else { return false };
    let Some(entry) = entry else { return true };
    xsb(&entry.level.walled_in()) != xsb(&stored.level.walled_in())
}

/// Blank lines may trail a file of plans, and a lone plan may be wrapped over several lines, or
/// stand under the word SAT.
fn absorb_moves(answer: &mut Answer, next: &Answer, is_alone: bool) -> bool {
    match (&mut *answer, next) {
        (Answer::BareSat, Answer::Moves(moves)) if is_alone && !moves.is_empty() => {
            *answer = Answer::Moves(moves.clone());
        }
        (Answer::Moves(moves), Answer::Moves(more)) if is_alone => {
            // With counts, a short file could stand for more moves than fit in memory.
            if moves.len() + more.len() > MOST_MOVES {
                return false;
            }
            moves.extend(more);
        }
        (_, Answer::Moves(more)) if more.is_empty() => {}
        _ => return false,
    }
    true
}
