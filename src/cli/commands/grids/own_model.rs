//! `--model` for a formula of the user's own.

use super::input::Input;
use crate::cli::commands::evidence::Evidence;
use crate::cli::commands::numbering::flag_of;
use crate::cli::commands::unanswered::Unanswered;
use crate::numbering::Numbering;
use crate::sudoku::cnf::{self, NoSolution};
use crate::sudoku::{Search, Solutions};

/// Numbering every digit of every cell of a larger grid would take gigabytes.
const LARGEST_SIDE: usize = 144;

/// The model's grid, or no solution if the solver says so and that is true.
pub fn decode(
    input: &Input,
    numbering: &Numbering,
    evidence: &Evidence,
    search: &mut Search,
) -> Result<Solutions, Unanswered> {
    let puzzle = &input.read.puzzle;
    let symbols = input.read.symbols;
    let shape = puzzle.shape();
    let flag = flag_of(numbering);
    if shape.side() > LARGEST_SIDE {
        return Err(Unanswered::invalid(format!("{flag} goes up to a side of {LARGEST_SIDE}")));
    }
    let numbers = numbering.variables(shape).map_err(|why| {
        Unanswered::invalid(format!("{flag} does not fit a side of {}: {why}", shape.side()))
    })?;
    let mut solutions = Solutions::default();
    let Some(true_ones) = evidence.true_variables()? else {
        // The formula may be wrong, so its having no model proves nothing about the puzzle.
        if search.solve(puzzle)?.is_some() {
            return Err(Unanswered::own_formula_too_strong());
        }
        return Ok(solutions);
    };
    let fault = match cnf::decode(puzzle, &numbers, &true_ones) {
        Ok(solution) => {
            solutions.add(solution);
            return Ok(solutions);
        }
        Err(NoSolution::Broken(broken)) => broken.describe(puzzle, symbols),
        Err(NoSolution::TwoDigits { cell, digits }) => {
            let [first, second] = digits.map(|digit| symbols.name(digit));
            format!("{} has both {first} and {second}", shape.name(cell))
        }
    };
    Err(Unanswered::wrong_model(&format!("is no solution under {flag}: {fault}")))
}
