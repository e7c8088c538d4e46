//! Marks a formula for a Sudoku or a pair.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::Value;

use super::clauses::ClauseWords;
use super::grid_words::Words;
use super::{CnfFlags, Flaw, Submitted, grid_refusals};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::Sources;
use crate::cli::commands::grids::input::Input;
use crate::cli::commands::numbering::flag_of;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::advice::FLAG_NAMES;
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::json::Object;
use crate::cli::output::paths::shown;
use crate::input::records::Selector;
use crate::numbering::Numbering;
use crate::sat::{Limit, Lit};
use crate::sudoku::cnf::{Judged, LARGEST_SIDE, Marked, Setting, Submission};
use crate::sudoku::read::Setup;
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::{BoxSize, MIN_SIDE, Puzzle, Shape};

const NO_PUZZLE: &str = "its positive unit clauses are the givens of no solvable puzzle, and its other \
    clauses are not the rules of Sudoku; give the puzzle that it is for with --puzzle";

/// What the flags say about the formulas.
pub fn setting(flags: &CnfFlags) -> Result<Setting> {
    let setup = flags.setup();
    let grids = setup.expect.grids;
    let mut setting = Setting {
        shape: flags.k.map(|boxes| Shape::new(boxes, grids)),
        grids,
        rules: setup.rules.clone(),
        givens: None,
        numbering: flags.numbering.read()?,
    };
    if let Some(path) = &flags.puzzle {
        let puzzle = read_puzzle(path, &setup, flags)?;
        setting.shape = Some(puzzle.shape());
        setting.rules = puzzle.rules.list().to_vec();
        setting.givens = Some(puzzle.givens);
    } else if flags.pair {
        setting.rules.push(Rule::Pair { exempt: Vec::new() });
    }
    ensure!(
        !setting.numbering.as_ref().is_some_and(|numbering| numbering.has('t')),
        "the time t is for Sokoban, so name the level with --level"
    );
    if let Some(shape) = setting.shape {
        ensure_markable(&setting, shape)?;
    } else if let Some(side) = setting.numbering.as_ref().and_then(Numbering::side) {
        let boxes = BoxSize::usual(side).filter(|_| (MIN_SIDE..=LARGEST_SIDE).contains(&side));
        let boxes = boxes.with_context(|| {
            format!("--variables has the rows for a side of {side}, which cannot be marked")
        })?;
        ensure_markable(&setting, Shape::new(boxes, grids))?;
    }
    Ok(setting)
}

/// Reads the one puzzle of `--puzzle`, and tells its notes.
fn read_puzzle(path: &PathBuf, setup: &Setup, flags: &CnfFlags) -> Result<Puzzle> {
    let files = std::slice::from_ref(path);
    let selector = Selector { flag_names: FLAG_NAMES, ..Selector::default() };
    let mut jobs = Sources::new(files, &ProgressLine::HIDDEN, setup.expect, selector);
    let job = jobs.next().context("--puzzle has no puzzle")?;
    let reading = job.item.map_err(|why| anyhow!(why))?;
    let mut input = Input::new(setup, path, reading).map_err(|why| anyhow!(why))?;
    if jobs.next().is_some() {
        let advice = if flags.pair { "" } else { "; if it is a pair, add --pair" };
        bail!("--puzzle takes one puzzle, but {} has more{advice}", shown(path));
    }
    let mut printout = Printout::default();
    input.tell_notes(&mut printout);
    let limit = Limit::after(flags.run.timeout);
    if let Err(error) = input.settle_boxes_and_tell(limit, &mut printout) {
        bail!(Unanswered::from(error).reason);
    }
    tell(&printout.notes);
    Ok(input.read.puzzle)
}

/// Refuses flags under which no formula could get a mark.
fn ensure_markable(setting: &Setting, shape: Shape) -> Result<()> {
    ensure!(shape.side() <= LARGEST_SIDE, "formulas are marked up to a side of {LARGEST_SIDE}");
    let rules = Rules::checked(shape, setting.rules.clone()).map_err(|why| anyhow!(why))?;
    if let Some(other) = rules.constraints().first() {
        bail!("only rules that keep digits apart can be marked, and not {}", rules.name(other));
    }
    if let Some(numbering) = &setting.numbering
        && let Err(why) = numbering.variables(shape)
    {
        let is_for_a_pair = shape.grids == 1 && numbering.table().is_some() && numbering.has('g');
        let advice = if is_for_a_pair { "; for a pair, add --pair" } else { "" };
        bail!("{} does not fit a side of {}: {why}{advice}", flag_of(numbering), shape.side());
    }
    Ok(())
}

pub fn mark(setting: &Setting, submitted: &mut Submitted) -> Result<Vec<Flaw>, Unanswered> {
    let Submitted { name, file, limit, .. } = *submitted;
    let judged =
        setting.judge(file, limit).map_err(|refusal| grid_refusals::word(refusal, setting))?;
    let Judged { formula, demands, marked } = &judged;
    let words = Words { file, formula, demands };
    submitted.printout.note(format!("{name}: {}", words.reading()));
    submitted.name_the_numbering(&formula.numbering);
    submitted.object.set("side", formula.rules.shape().side());

    if setting.is_vacuously_right(&judged, limit)? {
        return Err(Unanswered::invalid(NO_PUZZLE));
    }
    for note in words.notes(marked) {
        submitted.note(&note);
    }
    if marked.is_wrong() && setting.numbering.is_none() {
        submitted.note("that numbering was read from the clauses; --numbering overrides it");
    }
    if let Some(allowed) = judged.fault_hidden_by_givens(limit) {
        submitted.note(&words.thanks_to_givens(&allowed));
    }
    add_details(marked, &words, submitted.object);
    match marked.stop {
        Some(stop) if !marked.is_wrong() => Err(stop.into()),
        _ => Ok(words.flaws(marked)),
    }
}

fn add_details(marked: &Marked, words: &Words, object: &mut Object) {
    let Words { formula, demands, .. } = words;
    if marked.has_no_solution {
        object.set("solvable", false);
    }
    if !marked.is_wrong() && marked.stop.is_none() {
        object.set("proved", marked.sampled.is_none());
    }
    if let Some(allowed) = &marked.allowed {
        object.set("allowed", numbers(formula, &allowed.lits));
        object.set("missing", numbers(formula, &allowed.clause));
    }
    if let Some(forbidden) = &marked.forbidden {
        let cells = forbidden.digits.iter().enumerate();
        let lits: Vec<Lit> = cells.map(|(cell, &digit)| demands.lit(cell, digit)).collect();
        object.set("forbidden", numbers(formula, &lits));
        object.set("lines", words.line_numbers(&forbidden.blame.clauses));
    }
}

/// `lits` as the file writes them.
fn numbers(formula: &Submission, lits: &[Lit]) -> Value {
    lits.iter().map(|&lit| formula.cnf.number(lit)).collect()
}
