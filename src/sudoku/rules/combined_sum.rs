//! One more sum, which follows from several long ones by adding some and taking others away.
//!
//! Eight diagonals may each have plenty of room, and yet together need nearly every high digit of
//! every box. No single sum shows that, and a solver cannot add equations. The combination that is
//! chosen is the one whose total is furthest from what a random grid would give.

use super::Constraint;
use super::block::Block;
use super::covered_sum::{CoveredSum, LONG_SUM};
use super::houses::{Houses, Kind};
use super::linear_sum::{Equation, LinearSum};
use crate::sudoku::Shape;

/// In standard deviations. A combination that is less surprising says too little.
const LEAST_SURPRISE: f64 = 3.0;
/// The search takes time that grows with the cube of this.
const MOST_SUMS: usize = 32;
/// Each combination that is tried takes a pass over the whole grid.
const LARGEST_SIDE: usize = 16;

pub fn combined_sum(
    constraints: &[Constraint],
    shape: Shape,
    houses: &Houses,
) -> Option<CoveredSum> {
    let named = || constraints.iter().filter(|constraint| constraint.rule.is_some());
    let long =
        named().filter(|each| matches!(each.block, Block::Sum(_)) && each.cells.len() >= LONG_SUM);
    if long.count() < 2 || shape.side() > LARGEST_SIDE {
        return None;
    }
    let of_kind = |kind: Kind| (0..houses.count()).filter(move |&house| houses.kind(house) == kind);
    // A diagonal that is a house is one more sum.
    let all_digits = (1..=shape.side() as i64).sum();
    let extra = of_kind(Kind::Extra)
        .map(|house| (houses.cells(house).map(|cell| (cell, 1)).collect(), all_digits));
    let equations = Vec::from_iter(named().filter_map(equation).chain(extra).take(MOST_SUMS));
    let searches = [Kind::Box, Kind::Row, Kind::Column].map(|kind| {
        let family = Vec::from_iter(of_kind(kind));
        let merit = |signs: &[i64]| surprise(&combine(&equations, signs, shape), &family, houses);
        // Some sums help only together, which a climb from nothing never finds.
        [0, 1, -1].map(|sign| climb(vec![sign; equations.len()], merit))
    });
    let (surprise, signs) = searches.into_iter().flatten().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let (weights, total) = combine(&equations, &signs, shape);
    let (cells, weights): (Vec<usize>, Vec<i64>) =
        weights.into_iter().enumerate().filter(|term| term.1 != 0).unzip();
    let is_new = signs.iter().filter(|&&sign| sign != 0).count() > 1;
    (is_new && surprise >= LEAST_SURPRISE)
        .then(|| CoveredSum::new(&LinearSum { weights, total }, &cells, houses))?
}

/// Sums with large weights are left out, as one of those would drown the rest.
fn equation(Constraint { block, cells, .. }: &Constraint) -> Option<Equation> {
    let (weights, total) = block.as_sum(cells.len())?;
    let is_light = weights.iter().all(|weight| weight.abs() <= 2);
    is_light.then(|| (cells.iter().copied().zip(weights).collect(), total))
}

/// The weight of each cell of the grid, and the total, with each equation taken `signs` times.
fn combine(equations: &[Equation], signs: &[i64], shape: Shape) -> (Vec<i64>, i64) {
    let (mut weights, mut total) = (vec![0; shape.cells()], 0);
    for ((terms, own), sign) in equations.iter().zip(signs) {
        terms.iter().for_each(|&(cell, weight)| weights[cell] += sign * weight);
        total += sign * own;
    }
    (weights, total)
}

/// How many standard deviations the total is above its mean, if each house of `family` held its
/// digits in a random order.
fn surprise((weights, total): &(Vec<i64>, i64), family: &[usize], houses: &Houses) -> f64 {
    let (mut mean, mut variance) = (0.0, 0.0);
    for &house in family {
        let own = houses.cells(house).map(|cell| weights[cell] as f64);
        let (side, sum) = (own.clone().count() as f64, own.clone().sum::<f64>());
        mean += sum * (side + 1.0) / 2.0;
        variance += (own.map(|weight| weight * weight).sum::<f64>() - sum * sum / side)
            * side
            * (side + 1.0)
            / 12.0;
    }
    if variance < 0.5 { 0.0 } else { (*total as f64 - mean) / variance.sqrt() }
}

/// Changes one sign at a time, for as long as that raises `merit`.
fn climb(mut signs: Vec<i64>, merit: impl Fn(&[i64]) -> f64) -> (f64, Vec<i64>) {
    let mut best = merit(&signs);
    loop {
        let changes = (0..signs.len()).flat_map(|place| [(place, 1), (place, -1), (place, 0)]);
        let changed = changes.map(|(place, sign)| {
            let mut other = signs.clone();
            other[place] = sign;
            (merit(&other), other)
        });
        match changed.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|better| better.0 > best) {
            Some(better) => (best, signs) = better,
            None => return (best, signs),
        }
    }
}
