//! A puzzle's solutions one by one: solve, decode, check, and forbid that solution.

use super::variables::Variables;
use crate::sat::{Lit, Sink, Solver};
use crate::sudoku::{Digit, GridError, Puzzle, Symbols, check};

pub struct Enumeration<'a> {
    puzzle: &'a Puzzle,
    /// `None` if deduction left nothing to search.
    formula: Option<Box<Encoded>>,
    /// The only solution, if deduction found it and it has not been given out.
    deduced: Option<Vec<Digit>>,
}

struct Encoded {
    solver: Solver,
    variables: Variables,
    /// Assumed at first, and dropped in stages if they are refuted.
    guesses: Vec<Lit>,
    /// The clause against the last solution. It is added only if another is asked for.
    blocking: Option<Vec<Lit>>,
}

/// `solution`, once it has passed the rules.
pub fn checked(puzzle: &Puzzle, solution: Vec<Digit>) -> Result<Vec<Digit>, GridError> {
    match check(puzzle, &solution) {
        Ok(()) => Ok(solution),
        Err(broken) => Err(GridError::WrongAnswer(broken.describe(puzzle, Symbols::NUMBERS))),
    }
}

impl<'a> Enumeration<'a> {
    pub(super) fn deduced(puzzle: &'a Puzzle, solution: Option<Vec<Digit>>) -> Self {
        Self { puzzle, formula: None, deduced: solution }
    }

    pub(super) fn of_formula(
        puzzle: &'a Puzzle,
        solver: Solver,
        variables: Variables,
        guesses: Vec<Lit>,
    ) -> Self {
        Self {
            puzzle,
            formula: Some(Box::new(Encoded { solver, variables, guesses, blocking: None })),
            deduced: None,
        }
    }

    /// A solution that has not been given before, or `None` if it is proved that there is no other.
    pub fn next_solution(&mut self) -> Result<Option<Vec<Digit>>, GridError> {
        let Some(formula) = &mut self.formula else {
            return self.deduced.take().map(|solution| checked(self.puzzle, solution)).transpose();
        };
        let Encoded { solver, variables, guesses, blocking } = &mut **formula;
        blocking.take().into_iter().for_each(|clause| solver.add(&clause));
        loop {
            match solver.solve(guesses)? {
                Some(model) => {
                    let solution = checked(self.puzzle, variables.decode(&model))?;
                    *blocking = Some(variables.blocking_clause(&solution));
                    return Ok(Some(solution));
                }
                None if guesses.is_empty() => return Ok(None),
                // Good guesses make the rest easy, and bad ones are soon refuted. Only a "no" with
                // nothing assumed is a proof.
                None => guesses.truncate(guesses.len() * 7 / 10),
            }
        }
    }

    /// A solution that has `digit` in `cell`, unless presolving has settled or struck that.
    pub(super) fn solution_with(
        &mut self,
        cell: usize,
        digit: Digit,
    ) -> Result<Option<Vec<Digit>>, GridError> {
        let Some(Encoded { solver, variables, .. }) = self.formula.as_deref_mut() else {
            return Ok(None);
        };
        let Some(lit) = variables.lit(cell, digit) else { return Ok(None) };
        solver
            .solve(&[lit])?
            .map(|model| checked(self.puzzle, variables.decode(&model)))
            .transpose()
    }
}
