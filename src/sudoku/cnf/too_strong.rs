//! Looks for a solution that fits no model.
//!
//! A clause about the grid alone is harmless if it follows from the rules, which is one question to
//! a solver that has them. Clauses with helper variables cannot be judged one by one, as it is enough
//! that *some* values of the helpers satisfy them all. So each solution is tried in turn.

use rand::prelude::*;
use rand::rngs::ChaCha8Rng;
use rustc_hash::FxHashSet;

use super::{Demands, Marked, Submission, negated, with_variables};
use crate::sat::{Limit, Lit, Model, Options, Sink, Solver, Stop};
use crate::sudoku::Digit;

/// The most solutions that are all tried. For a side of 4, it covers even the blank pair.
const MOST_TRIED: [usize; 2] = [20_000, 200];
/// In a sample, so many placements each get a solution that has them. A 9x9 grid has no more.
const MOST_SAMPLED: usize = 729;

/// A solution that the formula rules out.
pub struct Forbidden {
    pub digits: Vec<Digit>,
    /// The places in the file of the clauses to blame.
    pub clauses: Vec<usize>,
    /// Whether they rule it out only together, and not each alone.
    pub is_joint: bool,
}

/// Fills in what `marked` says about solutions.
pub fn find(
    formula: &Submission,
    demands: &Demands,
    limit: Limit,
    marked: &mut Marked,
) -> Result<(), Stop> {
    let options = Options { limit, ..Options::default() };
    let (mut rules, mut own) =
        (with_variables(formula.grid_variables(), options), FxHashSet::default());
    for demand in demands.all() {
        limit.check()?;
        for clause in demands.clauses(demand) {
            rules.add(&clause);
            own.insert(clause);
        }
    }
    let is_about_the_grid =
        |clause: &&Vec<Lit>| clause.iter().all(|&lit| formula.placement(lit).is_some());
    let is_always_true = |clause: &[Lit]| clause.windows(2).any(|pair| pair[0] == !pair[1]);
    for clause in formula.clauses.iter().filter(is_about_the_grid) {
        if !own.contains(clause)
            && !is_always_true(clause)
            && let Some(solution) = rules.solve(&negated(clause))?
        {
            marked.forbidden = Some(blame(formula, &solution, options)?);
            return Ok(());
        }
    }
    marked.has_no_solution = !demands.givens.is_empty() && !rules.is_satisfiable(&[])?;
    if formula.helpers() == 0 {
        return Ok(());
    }

    let mut theirs = formula.solver(options);
    let mut sample = Sample::new(formula);
    let most = MOST_TRIED[usize::from(demands.rules.shape().side() > 4)];
    for tried in 0.. {
        let solution = if tried <= most { rules.solve(&[])? } else { sample.next(&mut rules)? };
        let Some(solution) = solution else {
            marked.sampled = (tried > most && rules.is_satisfiable(&[])?).then_some(tried);
            break;
        };
        let values = formula.grid_values(&solution);
        if !theirs.is_satisfiable(&values)? {
            marked.forbidden = Some(blame(formula, &solution, options)?);
            break;
        }
        rules.add(&Vec::from_iter(values.iter().filter(|lit| lit.is_positive()).map(|&lit| !lit)));
    }
    Ok(())
}

/// Solutions that differ widely, as a solver left alone changes only a few cells each time.
struct Sample {
    random: ChaCha8Rng,
    variables: usize,
    side: usize,
    /// The placements that are still to get a solution of their own.
    placements: Vec<usize>,
}

impl Sample {
    fn new(formula: &Submission) -> Self {
        let (mut random, variables) = (ChaCha8Rng::seed_from_u64(0), formula.grid_variables());
        let placements = (0..variables).sample(&mut random, MOST_SAMPLED);
        Self { random, variables, side: formula.rules.shape().side(), placements }
    }

    fn next(&mut self, rules: &mut Solver) -> Result<Option<Model>, Stop> {
        while let Some(placement) = self.placements.pop() {
            let others = (0..self.side).map(|_| self.random.random_range(0..self.variables));
            let mut wishes = Vec::from_iter(
                [placement].into_iter().chain(others).map(|index| Lit::from_index(index, true)),
            );
            while !wishes.is_empty() {
                if let Some(solution) = rules.solve(&wishes)? {
                    return Ok(Some(solution));
                }
                wishes.truncate(wishes.len() / 2);
            }
        }
        Ok(None)
    }
}

/// The clauses that `solution` makes false, or else a minimal set that no helpers can then satisfy.
fn blame(formula: &Submission, solution: &Model, options: Options) -> Result<Forbidden, Stop> {
    let placed = formula.grid_values(solution).into_iter().filter(|lit| lit.is_positive());
    let digits =
        placed.filter_map(|lit| formula.placement(lit)).map(|placement| placement.1).collect();
    // What is left of each clause that the solution does not satisfy is its helpers.
    let mut left: Vec<(usize, Vec<Lit>)> = Vec::new();
    for (place, clause) in formula.clauses.iter().enumerate() {
        let (grid, helpers): (Vec<Lit>, Vec<Lit>) =
            clause.iter().partition(|&&lit| formula.placement(lit).is_some());
        left.extend((!grid.iter().any(|&lit| solution.holds(lit))).then_some((place, helpers)));
    }
    let is_joint = left.iter().all(|(_, helpers)| !helpers.is_empty());
    left.retain(|(_, helpers)| is_joint || helpers.is_empty());
    let mut length = if is_joint { left.len() } else { 1 };
    while length > 1 {
        length = length.div_ceil(2);
        for start in (0..left.len()).step_by(length).rev() {
            let (stretch, mut solver) =
                (start..left.len().min(start + length), Solver::new(options));
            left[..start]
                .iter()
                .chain(&left[stretch.end..])
                .for_each(|(_, helpers)| solver.add(helpers));
            if !solver.is_satisfiable(&[])? {
                left.drain(stretch);
            }
        }
    }
    Ok(Forbidden { digits, clauses: left.into_iter().map(|clause| clause.0).collect(), is_joint })
}
