//! Marks a formula for a Sokoban level.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use serde_json::Value;

use super::clauses::ClauseWords;
use super::level_words::{Words, refusal_in_words};
use super::{CnfFlags, Flaw, Submitted};
use crate::cli::batch::sources::{Place, Sources, name_of};
use crate::cli::commands::numbering::players;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::advice::{FLAG_NAMES, with_advice};
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::json::Object;
use crate::input::records::Selector;
use crate::numbering::Numbering;
use crate::sokoban::Level;
use crate::sokoban::cnf::{Cause, Marked, Players, Submission};
use crate::sokoban::read::Levels;

/// What the flags say about the formulas.
pub struct LevelSetting {
    numbering: Numbering,
    players: Players,
}

pub fn setting(path: &PathBuf, flags: &CnfFlags) -> Result<LevelSetting> {
    let level = read_level(path, flags)?;
    let horizon = flags.horizon.or(level.horizon).with_context(|| {
        format!("{} states no horizon; give the formula's with --horizon", name_of(path))
    })?;
    let numbering = flags.numbering.read()?.context("--level needs --numbering or --variables")?;
    let players = players(&numbering, &level, horizon).map_err(|why| anyhow!(why))?;
    Ok(LevelSetting { numbering, players })
}

/// Reads the one level of `--level`, and tells its note.
fn read_level(path: &PathBuf, flags: &CnfFlags) -> Result<Level> {
    let files = std::slice::from_ref(path);
    let levels = Levels(flags.symbols.dialect());
    let selector = Selector { flag_names: FLAG_NAMES, ..Selector::default() };
    let mut jobs = Sources::new(files, &ProgressLine::HIDDEN, levels, selector);
    let job = jobs.next().context("--level has no level")?;
    let entry = job.item.map_err(|why| anyhow!(why))?;
    if jobs.next().is_some() {
        bail!("--level takes a file of one level, but {} has more", name_of(path));
    }
    if let Some(caveat) = &entry.caveat {
        let place = Place { file: path, line: entry.line };
        tell(&format!("{place}: note: {}\n", with_advice(caveat)));
    }
    Ok(entry.level)
}

pub fn mark(setting: &LevelSetting, submitted: &mut Submitted) -> Result<Vec<Flaw>, Unanswered> {
    let Submitted { name, file, limit, .. } = *submitted;
    let LevelSetting { numbering, players } = setting;
    let refuse =
        |refusal| Unanswered::invalid(refusal_in_words(refusal, numbering, &players.level));
    let formula = Submission::new(file, players).map_err(refuse)?;
    let marked = formula.mark(limit).map_err(refuse)?;
    let words = Words { file, formula: &formula };
    submitted.printout.note(format!("{name}: {}", words.reading(numbering)));
    submitted.name_the_numbering(numbering);
    for note in words.notes(&marked) {
        submitted.note(&note);
    }
    add_details(&marked, &words, submitted.object);
    match marked.error {
        Some(error) if !marked.is_wrong() => Err(error.into()),
        _ => Ok(words.flaws(&marked)),
    }
}

fn add_details(marked: &Marked, words: &Words, object: &mut Object) {
    let formula = words.formula;
    object.set("horizon", formula.horizon);
    if marked.has_no_plan {
        object.set("solvable", false);
    }
    if !marked.is_wrong() && marked.error.is_none() {
        object.set("proved", true);
    }
    if let Some(plan) = &marked.pruned {
        object.set("pruned", plan.udlr());
    }
    if let Some(allowed) = &marked.allowed {
        let mut run = Vec::new();
        for squares in &allowed.run.squares {
            run.push(Value::from_iter(squares.iter().map(|&at| formula.level.position(at))));
        }
        object.set("run", run);
        object.set("time", allowed.failure.time);
    }
    if let Some(lost) = &marked.lost {
        object.set("lost", lost.plan.udlr());
        if let Some(Cause::Clauses(blame)) = &lost.cause {
            object.set("lines", words.line_numbers(&blame.clauses));
        }
    }
}
