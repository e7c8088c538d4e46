//! The `verify` command: marks anyone's answers, as a grader would.

mod batch;
mod class;
mod cnf;
pub mod flags;
mod grids;
mod mark;
mod plans;
mod row;
mod scores;
mod side_by_side;
mod table;

use anyhow::Result;
use flags::Verify;

use crate::cli::commands::sokoban::flags::tell_of_a_bare_horizon;
use crate::cli::output::status::Status;

pub fn run(kind: Verify) -> Result<Status> {
    match kind {
        Verify::Sudoku { rules, check } => grids::run(&rules.into(), &check),
        Verify::Pair { rules, check } => grids::run(&rules.into(), &check),
        Verify::Sokoban { rules, pictures, check } => {
            tell_of_a_bare_horizon(&check.answers);
            plans::run(&rules, &pictures, &check)
        }
        Verify::Cnf(flags) => cnf::run(&flags),
    }
}
