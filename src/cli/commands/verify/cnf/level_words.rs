//! A level's mark in words, from which the author of a formula can mend their encoder.

use super::Flaw;
use super::clauses::{ClauseWords, counted};
use crate::cli::commands::numbering::{flag_of, numbered, place_in_words};
use crate::cli::commands::sokoban::lost_run;
use crate::cli::commands::unanswered::Unanswered;
use crate::numbering::Numbering;
use crate::sat::dimacs::Dimacs;
use crate::sat::{Lit, Renumbered};
use crate::sokoban::cnf::{Allowed, Cause, Lost, Marked, Miscount, Mistake, Refusal, Submission};
use crate::sokoban::{CheckedPlan, Level};

pub struct Words<'a> {
    pub file: &'a Dimacs,
    pub formula: &'a Submission<'a>,
}

impl ClauseWords for Words<'_> {
    fn file(&self) -> &Dimacs {
        self.file
    }

    fn cnf(&self) -> &Renumbered {
        &self.formula.cnf
    }

    /// As in `the player is not on r1c2 at time 3`.
    fn meaning(&self, lit: Lit) -> Option<String> {
        let place = self.formula.named.get(lit.index())?;
        let [row, column] = self.formula.level.position(place.square);
        let verb = if lit.is_positive() { "is" } else { "is not" };
        Some(format!("the player {verb} on r{row}c{column} at time {}", place.time))
    }
}

impl Words<'_> {
    /// What the file was taken to be about.
    pub fn reading(&self, numbering: &Numbering) -> String {
        let Submission { level, horizon, .. } = self.formula;
        format!(
            "a {}x{} level with a horizon of {horizon}, {}, with {} and {}",
            level.height(),
            level.width,
            numbered(numbering),
            counted(self.formula.named.len(), "player variable"),
            counted(self.formula.helpers(), "helper variable"),
        )
    }

    pub fn notes(&self, marked: &Marked) -> Vec<String> {
        let horizon = self.formula.horizon;
        let mut notes = Vec::new();
        if marked.has_no_plan {
            notes.push(format!(
                "the level has no plan within {horizon} moves, so a formula is right only if it has no model"
            ));
        }
        if let Some(plan) = &marked.pruned {
            notes.push(format!(
                "it keeps a plan, but rules out {} when that is played with no waits. That is fine if it is meant",
                plan_in_words(plan)
            ));
        }
        if !marked.is_wrong() {
            return notes;
        }
        if let Some(last) = self.formula.named.last().filter(|last| last.time < horizon) {
            notes.push(format!("it has no player after time {}; is --horizon right?", last.time));
        }
        if let Some(Allowed { failure, .. }) = &marked.allowed {
            if failure.time == 0 {
                notes.push("rows and columns count from 1 at the top left, walls included".into());
            } else if self.formula.goes_past_the_horizon() {
                notes.push(format!("it has a player after time {horizon}; is --horizon right?"));
            } else if failure.mistake == Mistake::Unfinished {
                notes
                    .push("a formula for more moves would do this too; is --horizon right?".into());
            }
        }
        if let Some(error) = &marked.error {
            let Unanswered { reason, .. } = error.clone().into();
            notes.push(format!("it may have other faults too, as {reason}"));
        }
        notes
    }

    pub fn flaws(&self, marked: &Marked) -> Vec<Flaw> {
        let mut flaws = Vec::new();
        if let Some(Allowed { run, failure }) = &marked.allowed {
            let run = lost_run::in_words(self.formula.level, run, failure);
            flaws.push(Flaw { name: "too-weak", words: format!("too weak: it allows {run}") });
        }
        if let Some(lost) = &marked.lost {
            flaws.push(Flaw { name: "too-strong", words: self.too_strong(lost) });
        }
        flaws
    }

    fn too_strong(&self, Lost { plan, cause }: &Lost) -> String {
        let claim = format!("too strong: no model wins, but {} does.", plan_in_words(plan));
        match cause {
            None => claim,
            Some(Cause::NoVariable(place)) => {
                let place = place_in_words(*place, self.formula.level);
                format!(
                    "{claim}\n  That needs the player at {place}, and no clause has a variable for that."
                )
            }
            Some(Cause::Clauses(blame)) => {
                let verdict = match (blame.is_joint, blame.clauses.len()) {
                    (true, _) => {
                        "With that plan, no values of the other variables satisfy all of these:"
                    }
                    (false, 1) => "That plan makes this clause false:",
                    (false, _) => "That plan makes each of these clauses false:",
                };
                format!("{claim}\n  {verdict}{}", self.lines(&blame.clauses))
            }
        }
    }
}

fn plan_in_words(plan: &CheckedPlan) -> String {
    if plan.moves() == 0 { "the empty plan".into() } else { format!("the plan {}", plan.udlr()) }
}

pub fn refusal_in_words(refusal: Refusal, numbering: &Numbering, level: &Level) -> String {
    let sign = match refusal {
        Refusal::MostlyLacking { found, named } => format!(
            "of the {named} variables for where the player can get to, the file has only {found}"
        ),
        Refusal::NoStart => format!(
            "no clause has a variable for the player at {} at time 0",
            level.name(level.player)
        ),
        Refusal::FarApart => {
            "most clauses would join times or squares that are more than a move apart".into()
        }
        Refusal::Miscounted(Miscount::Swapped) => "it is right with r and c swapped".into(),
        Refusal::Miscounted(Miscount::Shifted { rows, columns, time }) => {
            let mut shifts = Vec::new();
            for (letter, shift) in [('r', rows), ('c', columns), ('t', time)] {
                if shift != 0 {
                    shifts.push(format!("{letter}{shift:+} in place of {letter}"));
                }
            }
            format!("it is right with {}", shifts.join(" and "))
        }
    };
    format!(
        "{} does not seem to be for this formula, which therefore gets no mark: {sign}. Rows and \
         columns count from 1, and time from 0",
        flag_of(numbering)
    )
}
