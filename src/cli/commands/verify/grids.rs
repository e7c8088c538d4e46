//! Marks answers to Sudoku and pairs.

use std::path::Path;

use anyhow::Result;

use super::flags::Check;
use super::mark::{NO_ANSWER, mark_all};
use super::side_by_side::Alignment;
use crate::cli::batch::printout::Sheet;
use crate::cli::commands::grids::input::Rules;
use crate::cli::commands::unanswered::Setback;
use crate::cli::output::status::Status;
use crate::input::Verdict;
use crate::sat::Limit;
use crate::sudoku::read::{Expect, Reader, Record};
use crate::sudoku::{Search, check};

pub fn run(rules: &Rules, flags: &Check) -> Result<Status> {
    mark_all(
        flags,
        None,
        |lines| Reader::new(lines, rules.expect),
        |lines| Reader::new(lines, Expect { answers: true, ..rules.expect }),
        Alignment { absorb: |_, _, _| false, is_for_another: None },
        |file, puzzle, answer, limit, sheet| mark_grid(rules, file, puzzle, answer, limit, sheet),
    )
}

fn mark_grid(
    rules: &Rules,
    file: &Path,
    puzzle: Record,
    answer: Record,
    limit: Limit,
    sheet: &mut Sheet,
) -> Result<(), Setback> {
    let mut given = rules.given(file, puzzle).map_err(Setback::invalid)?;
    let mut search = Search::new(limit);
    given.orient_boxes(&mut search, sheet)?;
    let (puzzle, side) = (&given.puzzle, given.puzzle.shape().side());
    match answer {
        Record::Grid(grid) if grid.side != side => Err(Setback::wrong(format!(
            "the answer's side is {}, but the puzzle's is {side}",
            grid.side
        ))),
        Record::Grid(grid) => check(puzzle, &grid.digits)
            .map_err(|broken| Setback::wrong(broken.describe(puzzle, given.symbols))),
        Record::Verdict(_, Verdict::NoAnswer) => Err(Setback::wrong(NO_ANSWER)),
        Record::Verdict(_, Verdict::Impossible) => match search.solve(puzzle)? {
            Some(_) => {
                Err(Setback::wrong("the answer says that there is no solution, but there is one"))
            }
            None => Ok(()),
        },
    }
}
