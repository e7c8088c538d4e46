//! Marks answers to Sudoku and pairs.

use anyhow::Result;

use super::batch::mark_all;
use super::flags::{VerdictFormat, VerifyFlags};
use super::mark::{Flaw, Marking, said};
use super::side_by_side::Alignment;
use crate::cli::commands::grids::input::Input;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::status::Status;
use crate::input::records::reply::Said;
use crate::sat::Limit;
use crate::sudoku::read::{Expect, GridAttempts, Reading, Setup};
use crate::sudoku::{BLANK, Broken, Digit, Puzzle, Search, check};

pub fn run(setup: &Setup, flags: &VerifyFlags) -> Result<Status> {
    let shows_score = flags.explain || flags.format == Some(VerdictFormat::Json);
    mark_all(
        flags,
        None,
        setup.expect,
        Expect { answers: true, map: None, ..setup.expect },
        Alignment { absorb: |_, _, _| false, is_for_another: None },
        |file, puzzle, answer, limit, printout| {
            let mut input = Input::new(setup, file, puzzle).map_err(Unanswered::invalid)?;
            input.tell_notes(printout);
            input.settle_boxes_and_tell(limit, printout)?;
            Marking::of(
                read(&input, answer, flags),
                |digits| Ok(mark_digits(&input, &digits, shows_score.then_some(limit))),
                |_| mark_claim(&input.read.puzzle, limit),
            )
        },
    )
}

fn read(input: &Input, answer: Reading, flags: &VerifyFlags) -> Said<Vec<Digit>> {
    let (shape, givens) = (input.read.puzzle.shape(), &input.read.puzzle.givens);
    let (side, grids, symbols) = (shape.side(), shape.grids, input.read.symbols);
    match answer {
        Reading::Grid(grid) if grid.side != side => {
            Said::Damaged(format!("the answer's side is {}, but the puzzle's is {side}", grid.side))
        }
        Reading::Grid(grid) if grid.digits.len() != givens.len() => {
            Said::Damaged("the answer is one grid, and a pair needs two".into())
        }
        Reading::Grid(grid) => Said::Answer(grid.digits),
        Reading::Verdict(_, verdict) => said(verdict),
        Reading::Reply(reply) => reply
            .read(&GridAttempts { side, grids, symbols, givens }, flags.answer_pattern.as_ref()),
    }
}

/// A score takes solving, so it is worked out only under a `limit`.
fn mark_digits(input: &Input, digits: &[Digit], limit: Option<Limit>) -> Marking {
    let puzzle = &input.read.puzzle;
    let flaw = check(puzzle, digits).err().map(|broken| {
        let flaw = match broken {
            Broken::GivenChanged { .. } => Flaw::ChangesGiven,
            Broken::Clash { .. } | Broken::Rule { .. } => Flaw::BreaksRule,
            Broken::Unfilled { .. } => Flaw::Unfinished,
        };
        (flaw, broken.describe(puzzle, input.read.symbols))
    });
    let limit = limit.filter(|_| !digits.contains(&BLANK));
    let score = if flaw.is_none() {
        Some(1.0)
    } else {
        limit.and_then(|limit| score(puzzle, digits, limit))
    };
    Marking { answer: Some(input.line_of(digits)), flaw, score }
}

/// The share of the blanks that hold the digit of the only solution.
fn score(puzzle: &Puzzle, digits: &[Digit], limit: Limit) -> Option<f64> {
    let solutions = Search::new(limit).count(puzzle, 2).ok()?;
    let solution = solutions.first.filter(|_| solutions.count == 1)?;
    let blanks = Vec::from_iter((0..digits.len()).filter(|&cell| puzzle.givens[cell] == BLANK));
    let right = blanks.iter().filter(|&&cell| digits[cell] == solution[cell]).count();
    (!blanks.is_empty()).then(|| right as f64 / blanks.len() as f64)
}

fn mark_claim(puzzle: &Puzzle, limit: Limit) -> Result<Marking, Unanswered> {
    let words = if puzzle.shape().grids == 2 { "None" } else { Status::Unsolvable.words() };
    let reason = "the answer says that there is no solution, but there is one";
    let flaw = Search::new(limit).solve(puzzle)?.map(|_| (Flaw::FalseClaim, reason.into()));
    Ok(Marking { answer: Some(words.into()), flaw, score: None })
}
