//! `--format link`, which writes the puzzle in place of its answer.

use anyhow::{Result, bail};

use super::flags::GridFlags;
use super::input::Input;
use crate::cli::batch::printout::Printout;
use crate::sudoku::Puzzle;
use crate::sudoku::question::{Findings, Question, StepsWanted, Wanted};
use crate::sudoku::write::{About, Unstatable, link};

/// What to ask about each puzzle. A link has room for an answer, and for nothing else.
pub fn question(flags: &GridFlags) -> Result<Question> {
    if let Some(flag) = flags.flag_that_needs_a_formula() {
        bail!("--format link writes the puzzle itself, so it cannot be used with {flag}");
    }
    let mut question = flags.question.question();
    let is_listing = !matches!(question.wanted, Wanted::One | Wanted::TheOnlyOne);
    if is_listing || question.rates || question.steps != StepsWanted::None {
        bail!(
            "--format link writes the puzzle itself, so it cannot be used with --count, --all, \
             --candidates, --rate, --steps or --hint"
        );
    }
    // Counting tells whether the answer is the only one, and does not fail if it is not.
    if question.wanted == Wanted::One {
        question.wanted = Wanted::Count(1);
    }
    Ok(question)
}

/// Says why `puzzle` cannot be a link, if it cannot.
pub fn check(puzzle: &Puzzle) -> Result<(), String> {
    match link(puzzle, None, &About::default()) {
        Ok(_) => Ok(()),
        Err(unstatable) => Err(refusal(&unstatable)),
    }
}

fn refusal(Unstatable(name): &Unstatable) -> String {
    format!("there is no link for this puzzle, as f-puzzles cannot state {name}")
}

/// Writes the link, with the answer in it if there is only one.
pub fn write(input: &Input, findings: &Findings, printout: &mut Printout) {
    let place = input.place;
    let mut answer = None;
    match findings.solutions.count {
        0 => printout.remark(format!("{place}: there is no solution, so the link has no answer")),
        1 => answer = findings.solutions.first.as_deref(),
        _ => printout
            .remark(format!("{place}: there are several solutions, so the link has no answer")),
    }
    match link(&input.read.puzzle, answer, &input.read.about()) {
        Ok(link) => printout.line(&link),
        Err(unstatable) => printout.note(format!("{place}: {}", refusal(&unstatable))),
    }
}
