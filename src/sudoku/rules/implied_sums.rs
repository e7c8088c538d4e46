//! The "rule of 45": sums that follow from a killer's cages.
//!
//! Any union of whole rows, of whole columns or of boxes has a known total. Take away the cages
//! that lie mostly inside it, and the cells left inside, less those that stick out, have a known
//! sum. A SAT solver is poor at arithmetic, and would take long to find that out for itself.

use std::collections::BTreeSet;

use super::block::Block;
use super::houses::{Houses, Kind};
use super::linear_sum::Equation;
use super::rule::Rule;
use crate::sudoku::Shape;

/// A longer sum says too little to repay its clauses, unless its cells all differ.
const MOST_CELLS: usize = 4;
/// Up to this side every union is tried, and above it only houses that are numbered in a run.
const MOST_SIDE_FOR_ALL_UNIONS: usize = 9;

/// A cage with a sum, and how many of its cells are in each house of the kind at hand.
struct CageInHouses<'a> {
    cells: &'a [usize],
    total: i64,
    in_house: Vec<usize>,
}

pub fn implied_sums(rules: &[Rule], shape: Shape, houses: &Houses) -> Vec<(Block, Vec<usize>)> {
    let side = shape.side();
    let mut equations: BTreeSet<Equation> = BTreeSet::new();
    for family in families(rules, shape, houses) {
        let cages = cages(rules, &family);
        if cages.is_empty() {
            break;
        }
        let unions: Vec<Vec<usize>> = match side <= MOST_SIDE_FOR_ALL_UNIONS {
            true => (1..1 << family.len())
                .map(|set| (0..family.len()).filter(|n| set >> n & 1 == 1).collect())
                .collect(),
            false => (0..family.len())
                .flat_map(|first| (first..family.len()).map(move |last| (first..=last).collect()))
                .collect(),
        };
        for union in &unions {
            equations.extend(equation(&family, union, &cages));
        }
    }
    let block = |(terms, total): Equation| {
        Block::adding_up(terms, total, side, |cells| houses.keep_apart(cells))
    };
    let is_worth_it = |(block, cells): &(Block, Vec<usize>)| {
        !matches!(block, Block::Sum(_)) || cells.len() <= MOST_CELLS
    };
    equations.into_iter().map(block).filter(is_worth_it).collect()
}

/// An implied sum as an equation, under the name that players know it by.
pub fn name(block: &Block, cells: &[usize], shape: Shape) -> String {
    let Some((weights, total)) = block.as_sum(cells.len()) else {
        return "a sum that the cages imply".into();
    };
    let term = |(&cell, weight): (&usize, i64)| {
        format!(" {} {}", if weight > 0 { '+' } else { '-' }, shape.short_name(cell))
            .repeat(weight.unsigned_abs() as usize)
    };
    let terms: String = cells.iter().zip(weights).map(term).collect();
    format!(
        "the rule of {} ({} = {total})",
        shape.side() * (shape.side() + 1) / 2,
        terms.trim_start_matches([' ', '+'])
    )
}

/// The rows, the columns, the boxes and any jigsaw's regions: houses that do not overlap.
fn families(rules: &[Rule], shape: Shape, houses: &Houses) -> Vec<Vec<Vec<usize>>> {
    let of_kind = |kind: Kind| {
        let numbers = (0..houses.count()).filter(move |&house| houses.kind(house) == kind);
        numbers.map(|house| houses.cells(house).collect()).collect()
    };
    let regions = rules.iter().filter_map(|rule| {
        if let Rule::Jigsaw(regions) = rule { Some(regions.clone()) } else { None }
    });
    let has_sums = rules.iter().any(|rule| matches!(rule, Rule::Cage { .. } | Rule::Sum { .. }));
    let kinds =
        [Kind::Row, Kind::Column, Kind::Box].into_iter().filter(|_| has_sums && shape.grids == 1);
    kinds
        .map(of_kind)
        .chain(regions.take(1))
        .filter(|family: &Vec<Vec<usize>>| !family.is_empty())
        .collect()
}

/// The cages and sums, without any that overlaps an earlier one.
fn cages<'a>(rules: &'a [Rule], family: &[Vec<usize>]) -> Vec<CageInHouses<'a>> {
    let (mut cages, mut covered) = (Vec::new(), BTreeSet::new());
    for rule in rules {
        let (Rule::Cage { cells, total: Some(total) } | Rule::Sum { cells, total }) = rule else {
            continue;
        };
        if cells.iter().all(|cell| !covered.contains(cell)) {
            covered.extend(cells.iter().copied());
            let count =
                |house: &Vec<usize>| cells.iter().filter(|cell| house.contains(cell)).count();
            cages.push(CageInHouses {
                cells,
                total: (*total).into(),
                in_house: family.iter().map(count).collect(),
            });
        }
    }
    cages
}

/// What is left of a union of houses without the cages that lie mostly inside, if that is few cells.
fn equation(family: &[Vec<usize>], union: &[usize], cages: &[CageInHouses]) -> Option<Equation> {
    let side = family[0].len();
    let inside =
        |cage: &CageInHouses| union.iter().map(|&house| cage.in_house[house]).sum::<usize>();
    let taken: Vec<(&CageInHouses, usize)> = cages
        .iter()
        .map(|cage| (cage, inside(cage)))
        .filter(|(cage, inside)| 2 * inside > cage.cells.len())
        .collect();
    let (covered, sticking_out) = taken.iter().fold((0, 0), |(covered, out), (cage, inside)| {
        (covered + inside, out + cage.cells.len() - inside)
    });
    let left = (union.len() * side).saturating_sub(covered) + sticking_out;
    if taken.is_empty() || left >= side.max(MOST_CELLS + 1) {
        return None;
    }
    let mut weights = vec![0i64; side * side];
    union.iter().flat_map(|&house| &family[house]).for_each(|&cell| weights[cell] += 1);
    taken.iter().flat_map(|(cage, _)| cage.cells).for_each(|&cell| weights[cell] -= 1);
    let total = (union.len() * side * (side + 1) / 2) as i64
        - taken.iter().map(|(cage, _)| cage.total).sum::<i64>();
    // A union and the rest of the grid give one equation with opposite signs.
    let sign = weights.iter().find(|&&weight| weight != 0).map_or(1, |weight| weight.signum());
    let terms = weights.into_iter().enumerate().filter(|term| term.1 != 0);
    Some((terms.map(|(cell, weight)| (cell, weight * sign)).collect(), total * sign))
}
