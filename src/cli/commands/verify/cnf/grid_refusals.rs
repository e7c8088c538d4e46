//! Why a formula gets no mark, and what would get it one.

use crate::cli::commands::unanswered::Unanswered;
use crate::sudoku::cnf::{Doubt, Refusal, Setting};
use crate::sudoku::{BoxSize, Shape};

const NO_NUMBERING: &str = "no linear numbering makes a Sudoku of this formula. If its variables \
    follow a pattern, give that, as in --numbering \"100*r+10*c+d\" --k 3, with --pair for a pair. \
    If they have none, as when a dictionary or a pool numbers them, list them with --variables";
const NO_SIDE: &str = "this formula has few of the variables that --numbering names, for a grid of \
    any side; check the numbering, or give the size with --k";
const ANOTHER_TABLE: &str = "under --variables, most of it is about no rule of Sudoku, or most variables \
    are missing, so it gets no mark. Was the table written by the same run of the encoder?";
const ONLY_GIVENS: &str = "it has only unit clauses, which can state givens but not the rules. Add \
    the rules' clauses to it to have the whole formula marked, or write the givens as a grid to \
    have 'satpuzzle sudoku' solve them";

pub fn word(refusal: Refusal, setting: &Setting) -> Unanswered {
    match refusal {
        Refusal::Stopped(stop) => stop.into(),
        Refusal::OnlyGivens => Unanswered::invalid(ONLY_GIVENS),
        Refusal::NoFit => Unanswered::invalid(no_fit(setting)),
        Refusal::TwoGrids => {
            Unanswered::invalid("its variables make two grids; to mark it as a pair, add --pair")
        }
        Refusal::AnotherTable => Unanswered::invalid(ANOTHER_TABLE),
        Refusal::InDoubt { numbering, doubt } => {
            Unanswered::invalid(in_doubt(&numbering.text, doubt))
        }
    }
}

fn in_doubt(numbering: &str, doubt: Doubt) -> String {
    let reason = match doubt {
        Doubt::PoorFit => "too little of the file fits that",
        Doubt::StrayHelpers => "some of what that takes for helpers may be the grid's variables",
        Doubt::Renumbered => "it looks like a right formula with its variables in another order",
        Doubt::Givens => {
            return format!(
                "it lacks some of the rules, such as the boxes, and whether its givens make up for \
                 that depends on its numbering, which the rest does not show. Give its puzzle with \
                 --puzzle, or its numbering, as in --numbering \"{numbering}\""
            );
        }
    };
    format!(
        "its numbering is in doubt, so it gets no mark. It would be wrong under the nearest \
         linear one, but {reason}. If that is its numbering, add --numbering \"{numbering}\" to see \
         the fault; if not, give its own, or a table with --variables"
    )
}

fn no_fit(setting: &Setting) -> String {
    let Some(numbering) = &setting.numbering else {
        return NO_NUMBERING.into();
    };
    if numbering.table().is_some() {
        return ANOTHER_TABLE.into();
    }
    let smallest = Shape::new(BoxSize { rows: 2, columns: 2 }, setting.grids);
    match numbering.variables(smallest) {
        Ok(_) => NO_SIDE.into(),
        Err(why) => format!("--numbering fits no grid: {why}"),
    }
}
