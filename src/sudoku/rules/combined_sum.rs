//! One more sum, which follows from several long ones by adding some and taking others away.
//!
//! Eight sums along diagonals may each be easy to reach, and yet together need nearly every high
//! digit of every box. No single sum shows that, and a solver cannot add equations. The combination
//! that is chosen has the most *surprise*: its total is furthest from what a random grid would
//! give.

use super::Constraint;
use super::block::Block;
use super::covered_sum::{CoveredSum, LONG_SUM};
use super::houses::{Houses, Kind};
use super::linear_sum::{Equation, LinearSum, Term};
use crate::sudoku::Shape;

/// The least surprise, in standard deviations, for which a combination is worth its clauses.
const LEAST_SURPRISE: f64 = 3.0;
/// The search takes time that grows with the cube of this.
const MOST_SUMS: usize = 32;
/// Each combination that is tried takes a pass over the whole grid.
const LARGEST_SIDE: usize = 16;

/// A way to combine some equations.
struct Combination {
    /// For each equation, 1 to add it, -1 to take it away, or 0 to leave it out.
    signs: Vec<i64>,
    surprise: f64,
}

/// A combination, written out.
struct GridSum {
    /// One weight for each cell of the grid.
    weights: Vec<i64>,
    total: i64,
}

pub fn combined_sum(
    constraints: &[Constraint],
    shape: Shape,
    houses: &Houses,
) -> Option<CoveredSum> {
    let long_sums = constraints.iter().filter(|constraint| is_a_long_sum(constraint)).count();
    if long_sums < 2 || shape.side() > LARGEST_SIDE {
        return None;
    }
    let equations = equations(constraints, shape, houses);
    let mut found = Vec::new();
    for kind in [Kind::Box, Kind::Row, Kind::Column] {
        let family: Vec<usize> = houses.of_kind(kind).collect();
        let surprise_of =
            |signs: &[i64]| surprise(&combine(&equations, signs, shape), &family, houses);
        // Some sums help only together, which a climb from nothing never finds.
        for sign in [0, 1, -1] {
            found.push(hill_climb(vec![sign; equations.len()], surprise_of));
        }
    }
    let best = most_surprising(found)?;
    let is_new = best.signs.iter().filter(|&&sign| sign != 0).count() > 1;
    if !is_new || best.surprise < LEAST_SURPRISE {
        return None;
    }
    let GridSum { mut weights, total } = combine(&equations, &best.signs, shape);
    let cells: Vec<usize> = (0..weights.len()).filter(|&cell| weights[cell] != 0).collect();
    weights.retain(|&weight| weight != 0);
    CoveredSum::new(&LinearSum { weights, total }, &cells, houses)
}

/// Sums that only follow from the cages do not count.
fn is_a_long_sum(Constraint { block, cells, rule }: &Constraint) -> bool {
    rule.is_some() && matches!(block, Block::Sum(_)) && cells.len() >= LONG_SUM
}

/// The sums that may be combined.
fn equations(constraints: &[Constraint], shape: Shape, houses: &Houses) -> Vec<Equation> {
    let stated = constraints.iter().filter(|constraint| constraint.rule.is_some());
    let mut equations: Vec<Equation> = stated.filter_map(equation).take(MOST_SUMS).collect();
    // A house that a rule adds, such as a diagonal, holds every digit and so is one more sum.
    let total = (1..=shape.side() as i64).sum();
    for house in houses.of_kind(Kind::Extra).take(MOST_SUMS - equations.len()) {
        let terms = houses.cells(house).map(|cell| Term { cell, weight: 1 }).collect();
        equations.push(Equation { terms, total });
    }
    equations
}

/// Sums with large weights are left out, as one of those would drown the rest.
fn equation(Constraint { block, cells, .. }: &Constraint) -> Option<Equation> {
    let sum = block.as_sum(cells.len())?;
    if sum.weights.iter().any(|weight| weight.abs() > 2) {
        return None;
    }
    Some(Equation { terms: Term::zip(cells, &sum.weights), total: sum.total })
}

/// Adds up the equations, each times its sign.
fn combine(equations: &[Equation], signs: &[i64], shape: Shape) -> GridSum {
    let mut sum = GridSum { weights: vec![0; shape.cells()], total: 0 };
    for (equation, sign) in equations.iter().zip(signs) {
        for term in &equation.terms {
            sum.weights[term.cell] += sign * term.weight;
        }
        sum.total += sign * equation.total;
    }
    sum
}

/// How many standard deviations the total is above its mean, if each house of `family` held its
/// digits in a random order.
fn surprise(sum: &GridSum, family: &[usize], houses: &Houses) -> f64 {
    let mut mean = 0.0;
    let mut variance = 0.0;
    for &house in family {
        let side = houses.cells(house).count() as f64;
        let mut weights = 0.0;
        let mut squares = 0.0;
        for cell in houses.cells(house) {
            let weight = sum.weights[cell] as f64;
            weights += weight;
            squares += weight * weight;
        }
        mean += weights * (side + 1.0) / 2.0;
        variance += (squares - weights * weights / side) * side * (side + 1.0) / 12.0;
    }
    if variance < 0.5 { 0.0 } else { (sum.total as f64 - mean) / variance.sqrt() }
}

/// Changes one sign at a time, for as long as that raises the surprise.
fn hill_climb(signs: Vec<i64>, surprise_of: impl Fn(&[i64]) -> f64) -> Combination {
    let mut best = Combination { surprise: surprise_of(&signs), signs };
    loop {
        let mut neighbours = Vec::new();
        for place in 0..best.signs.len() {
            for sign in [1, -1, 0] {
                let mut signs = best.signs.clone();
                signs[place] = sign;
                neighbours.push(Combination { surprise: surprise_of(&signs), signs });
            }
        }
        match most_surprising(neighbours) {
            Some(next) if next.surprise > best.surprise => best = next,
            _ => return best,
        }
    }
}

fn most_surprising(combinations: Vec<Combination>) -> Option<Combination> {
    combinations.into_iter().max_by(|a, b| a.surprise.total_cmp(&b.surprise))
}
