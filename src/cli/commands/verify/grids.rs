//! Marks answers to Sudoku and pairs.

use std::path::Path;

use anyhow::Result;

use super::flags::VerifyFlags;
use super::mark::{NO_ANSWER, mark_all};
use super::side_by_side::Alignment;
use crate::cli::batch::printout::Printout;
use crate::cli::commands::grids::input::RuleFlags;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::status::Status;
use crate::input::Verdict;
use crate::sat::Limit;
use crate::sudoku::read::{Expect, Reading};
use crate::sudoku::{Search, check};

pub fn run(rules: &RuleFlags, flags: &VerifyFlags) -> Result<Status> {
    mark_all(
        flags,
        None,
        rules.expect,
        Expect { answers: true, map: None, ..rules.expect },
        Alignment { absorb: |_, _, _| false, is_for_another: None },
        |file, puzzle, answer, limit, printout| {
            mark_grid(rules, file, puzzle, answer, limit, printout)
        },
    )
}

fn mark_grid(
    rules: &RuleFlags,
    file: &Path,
    puzzle: Reading,
    answer: Reading,
    limit: Limit,
    printout: &mut Printout,
) -> Result<(), Unanswered> {
    let mut input = rules.puzzle(file, puzzle).map_err(Unanswered::invalid)?;
    let mut search = Search::new(limit);
    input.orient_boxes(&mut search, printout)?;
    let (puzzle, side) = (&input.puzzle, input.puzzle.shape().side());
    match answer {
        Reading::Grid(grid) if grid.side != side => Err(Unanswered::wrong(format!(
            "the answer's side is {}, but the puzzle's is {side}",
            grid.side
        ))),
        Reading::Grid(grid) => check(puzzle, &grid.digits)
            .map_err(|broken| Unanswered::wrong(broken.describe(puzzle, input.symbols))),
        Reading::Verdict(_, Verdict::NoAnswer) => Err(Unanswered::wrong(NO_ANSWER)),
        Reading::Verdict(_, Verdict::Impossible) => match search.solve(puzzle)? {
            Some(_) => Err(Unanswered::wrong(
                "the answer says that there is no solution, but there is one",
            )),
            None => Ok(()),
        },
    }
}
