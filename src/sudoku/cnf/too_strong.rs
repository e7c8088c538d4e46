//! Looks for a solution that fits no model, which shows that a formula forbids too much.
//!
//! A clause about the grid alone is harmless if it follows from the rules, which is one question to
//! a solver that has them. Clauses with helper variables cannot be judged one by one, as it is enough
//! that *some* values of the helpers satisfy them all. So each solution is tried in turn.

use rand::prelude::*;
use rand::rngs::ChaCha8Rng;
use rustc_hash::FxHashSet;

use super::{Demands, Marked, Submission};
use crate::sat::{Blame, Limit, Lit, Model, Options, Sink, Solver, Stop, blame, negated};
use crate::sudoku::Digit;

/// After this many solutions have been tried in turn, the rest are only sampled.
const MOST_TRIED: usize = 200;
/// The same for a side of 4, where it covers even the blank pair.
const MOST_TRIED_IF_SMALL: usize = 20_000;
/// A *placement* is a digit in a cell. A sample seeks a solution for each of this many placements,
/// which on a 9x9 grid is all of them.
const MOST_SAMPLED: usize = 729;

/// A solution that the formula rules out.
pub struct Forbidden {
    pub digits: Vec<Digit>,
    pub blame: Blame,
}

/// Looks for a forbidden solution, and fills in `forbidden`, `sampled` and `has_no_solution`.
pub fn find(
    formula: &Submission,
    demands: &Demands,
    limit: Limit,
    marked: &mut Marked,
) -> Result<(), Stop> {
    let options = Options { limit, ..Options::default() };
    let mut rules = Solver::with_variables(formula.grid_variables(), options);
    let mut rule_clauses = FxHashSet::default();
    for demand in demands.all() {
        limit.check()?;
        for clause in demands.clauses(demand) {
            rules.add(&clause);
            rule_clauses.insert(clause);
        }
    }
    for clause in &formula.cnf.clauses {
        let has_helpers = clause.iter().any(|&lit| formula.placement(lit).is_none());
        if has_helpers || rule_clauses.contains(clause) || is_tautology(clause) {
            continue;
        }
        if let Some(solution) = rules.solve(&negated(clause))? {
            marked.forbidden = Some(forbidden(formula, &solution, options)?);
            return Ok(());
        }
    }
    marked.has_no_solution = !demands.givens.is_empty() && !rules.is_satisfiable(&[])?;
    if formula.helpers() > 0 {
        try_solutions(formula, &mut rules, options, marked)?;
    }
    Ok(())
}

/// Whether `clause` has a literal and its negation, which stand side by side in a sorted clause.
fn is_tautology(clause: &[Lit]) -> bool {
    clause.windows(2).any(|pair| pair[0] == !pair[1])
}

/// Asks of each model of `rules` in turn whether some values of the helpers satisfy the formula.
fn try_solutions(
    formula: &Submission,
    rules: &mut Solver,
    options: Options,
    marked: &mut Marked,
) -> Result<(), Stop> {
    let mut submitted = formula.cnf.solver(options);
    let mut sample = Sample::new(formula);
    let most = if formula.rules.shape().side() > 4 { MOST_TRIED } else { MOST_TRIED_IF_SMALL };
    let mut tried = 0;
    loop {
        let is_sampling = tried > most;
        let solution = if is_sampling { sample.next(rules)? } else { rules.solve(&[])? };
        let Some(solution) = solution else {
            if is_sampling && rules.is_satisfiable(&[])? {
                marked.sampled = Some(tried);
            }
            return Ok(());
        };
        if !submitted.is_satisfiable(&formula.grid_values(&solution))? {
            marked.forbidden = Some(forbidden(formula, &solution, options)?);
            return Ok(());
        }
        // A blocking clause, so that the next solution is another.
        rules.add(&negated(&formula.true_grid_variables(&solution)));
        tried += 1;
    }
}

/// A source of solutions that differ widely. It makes random assumptions, because a solver left
/// alone changes only a few cells each time.
struct Sample {
    random: ChaCha8Rng,
    variables: usize,
    side: usize,
    /// The placements that are still to get a solution of their own.
    placements: Vec<usize>,
}

impl Sample {
    fn new(formula: &Submission) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let variables = formula.grid_variables();
        let placements = (0..variables).sample(&mut random, MOST_SAMPLED);
        Self { random, variables, side: formula.rules.shape().side(), placements }
    }

    fn next(&mut self, rules: &mut Solver) -> Result<Option<Model>, Stop> {
        while let Some(placement) = self.placements.pop() {
            let mut assumptions = vec![Lit::from_index(placement, true)];
            for _ in 0..self.side {
                let other = self.random.random_range(0..self.variables);
                assumptions.push(Lit::from_index(other, true));
            }
            // Random placements may clash, so fewer and fewer of them are asked for.
            while !assumptions.is_empty() {
                if let Some(solution) = rules.solve(&assumptions)? {
                    return Ok(Some(solution));
                }
                assumptions.truncate(assumptions.len() / 2);
            }
        }
        Ok(None)
    }
}

/// `solution` fits no model of `formula`.
fn forbidden(formula: &Submission, solution: &Model, options: Options) -> Result<Forbidden, Stop> {
    let mut digits = Vec::new();
    for lit in formula.true_grid_variables(solution) {
        if let Some((_, digit)) = formula.placement(lit) {
            digits.push(digit);
        }
    }
    let blame = blame(&formula.cnf, &formula.grid_values(solution), options)?;
    Ok(Forbidden { digits, blame })
}
