//! Marks answers to Sudoku and pairs.

use anyhow::Result;

use super::batch::{Context, Readers, mark_all};
use super::flags::{PlanPictures, VerdictFormat, VerifyFlags};
use super::mark::{Flaw, Marking, said};
use super::side_by_side::Alignment;
use crate::cli::commands::grids::input::Input;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::status::Status;
use crate::input::records::reply::Said;
use crate::sat::Limit;
use crate::sudoku::mark::{self, Mark};
use crate::sudoku::read::{Expect, GridAttempts, Reading, Setup};
use crate::sudoku::{Digit, Puzzle};

pub fn run(setup: &Setup, flags: &VerifyFlags) -> Result<Status> {
    let shows_score = flags.explain || flags.format == VerdictFormat::Json;
    let readers = Readers {
        flags,
        pictures: &PlanPictures::default(),
        selection: None,
        puzzles: setup.expect,
        answers: Expect { answers: true, map: None, ..setup.expect },
        alignment: Alignment { absorb: None, is_for_another: None },
    };
    mark_all(&readers, &|puzzle, answer, context| {
        let Context { paper, limit, printout, .. } = context;
        let limit = *limit;
        let mut input =
            Input::new(setup, &paper.puzzle_file, puzzle).map_err(Unanswered::invalid)?;
        input.tell_notes(printout);
        input.settle_boxes_and_tell(limit, printout)?;
        let limit_for_score = if shows_score { Some(limit) } else { None };
        Marking::of(
            read(&input, answer, flags),
            |digits| Ok(mark_digits(&input, &digits, limit_for_score)),
            |_| mark_claim(&input.read.puzzle, limit),
        )
    })
}

fn read(input: &Input, answer: Reading, flags: &VerifyFlags) -> Said<Vec<Digit>> {
    let givens = &input.read.puzzle.givens;
    let side = input.read.puzzle.shape().side();
    match answer {
        Reading::Grid(grid) if grid.side != side => {
            Said::Damaged(format!("the answer's side is {}, but the puzzle's is {side}", grid.side))
        }
        Reading::Grid(grid) if grid.digits.len() != givens.len() => {
            Said::Damaged("the answer is one grid, and a pair needs two".into())
        }
        Reading::Grid(grid) => Said::Answer(grid.digits),
        Reading::Verdict(_, verdict) => said(verdict),
        Reading::Reply(reply) => {
            let grids = input.read.puzzle.shape().grids;
            let attempts = GridAttempts { side, grids, symbols: input.read.symbols, givens };
            reply.read(&attempts, flags.answer_pattern.as_ref())
        }
    }
}

fn mark_digits(input: &Input, digits: &[Digit], limit_for_score: Option<Limit>) -> Marking {
    let puzzle = &input.read.puzzle;
    let Mark { broken, score } = mark::mark(puzzle, digits, limit_for_score);
    let mut marking = Marking { answer: Some(input.line_of(digits)), score, ..Marking::default() };
    if let Some(broken) = broken {
        let flaw = match mark::Flaw::of(&broken) {
            mark::Flaw::ChangesGiven => Flaw::ChangesGiven,
            mark::Flaw::BreaksRule => Flaw::BreaksRule,
            mark::Flaw::Unfinished => Flaw::Unfinished,
        };
        marking.flaw = Some((flaw, broken.describe(puzzle, input.read.symbols)));
    }
    marking
}

fn mark_claim(puzzle: &Puzzle, limit: Limit) -> Result<Marking, Unanswered> {
    let words = if puzzle.shape().grids == 2 { "None" } else { Status::Unsolvable.words() };
    let mut marking = Marking { answer: Some(words.into()), ..Marking::default() };
    if mark::refutes_claim(puzzle, limit)? {
        let reason = "the answer says that there is no solution, but there is one";
        marking.flaw = Some((Flaw::FalseClaim, reason.into()));
    }
    Ok(marking)
}
