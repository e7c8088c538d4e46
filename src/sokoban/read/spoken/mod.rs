//! Finds the last attempt at a plan in a reply, in letters or in words, with counts or without.
//!
//! The text is tidied and split into tokens. Moves that stand together make a run, and the last run
//! that is more than a remark on an earlier one is the plan.

mod find;
mod run;
mod tidy;
mod token;

use regex::regex;

use super::moves::{is_moves, parse_moves};
use crate::input::records::reply::{Attempt, Attempts};
use crate::sokoban::level::Direction;
use find::{joined_in_lists, runs};
use run::{Certainty, MoveRun};

/// The attempts at a level.
pub struct PlanAttempts;

impl Attempts for PlanAttempts {
    type Answer = Vec<Direction>;

    fn last_in(&self, text: &str) -> Option<Attempt<Vec<Direction>>> {
        let plain = tidy::tidied(text);
        let last = last_attempt(&plain);

        let label = regex!(r"(?im-u)^ *(final )?answer:");
        let has_label_after =
            last.as_ref().is_some_and(|run| label.is_match_at(&plain, run.start + 1));
        // The plan of a level that starts solved is empty, and brackets belong to run lengths.
        let answer = if text.trim().is_empty() || is_bracketed(text) {
            parse_moves(text)
        } else if has_label_after {
            Err("the last answer has no moves".into())
        } else {
            match last.as_ref()?.moves() {
                Err(_) if is_moves(text) => parse_moves(text),
                answer => answer,
            }
        };
        let is_firm = last.as_ref().is_none_or(|run| run.certainty() > Certainty::WordsInProse);
        // `plain` has the lines of `text`, but not its offsets.
        let lines_before = last.map_or(0, |run| plain[..run.start].matches('\n').count());
        let start = text.split_inclusive('\n').take(lines_before).map(str::len).sum();
        Some(Attempt { start, is_firm, answer })
    }

    fn is_whole(&self, answer: &Result<Vec<Direction>, String>) -> bool {
        !answer.as_ref().is_ok_and(|moves| moves.len() <= 1)
    }
}

/// The last run of `text` that is an attempt at the plan, and not a remark on an earlier one.
fn last_attempt(text: &str) -> Option<MoveRun> {
    let mut last: Option<MoveRun> = None;
    for run in joined_in_lists(runs(text), text) {
        if !run.is_stray_word() && last.as_ref().is_none_or(|earlier| run.outweighs(earlier)) {
            last = Some(run);
        }
    }
    last
}

/// The moves of a line that has nothing else on it.
pub fn alone(line: &str) -> Option<Vec<Direction>> {
    let [run] = &runs(line)[..] else { return None };
    if !run.has_own_line || is_bracketed(line) {
        return None;
    }
    run.moves().ok()
}

/// Whether `text` is moves with brackets, as in `2(RD)U`.
fn is_bracketed(text: &str) -> bool {
    is_moves(text) && text.contains(['(', '['])
}
