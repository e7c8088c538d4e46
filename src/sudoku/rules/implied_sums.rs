//! The "rule of 45": sums that follow from the cages of a killer Sudoku. A *cage* is a group of
//! cells with a given total. A *house* (such as a row) holds every digit once, and 1 to 9 make 45.
//!
//! Any union of whole rows, of whole columns or of boxes has a known total. Take away the cages
//! that lie mostly inside it, and the cells left inside, less those that stick out, have a known
//! sum. A SAT solver is poor at arithmetic, and would take long to find that out for itself.

use std::collections::BTreeSet;

use super::block::{Block, BlockOnCells};
use super::houses::{Houses, Kind};
use super::linear_sum::{Equation, Term};
use super::rule::Rule;
use crate::sudoku::Shape;

/// A longer sum says too little to repay its clauses, unless its cells all differ.
const MOST_CELLS: usize = 4;
/// Up to this grid side every union of houses is tried, and above it only consecutive houses.
const MOST_SIDE_FOR_ALL_UNIONS: usize = 9;

/// A cage with a sum, and how many of its cells are in each house of the kind at hand.
struct CageInHouses<'a> {
    cells: &'a [usize],
    total: i64,
    in_house: Vec<usize>,
}

/// The cells of each of some houses that do not overlap, such as all the rows.
type Family = Vec<Vec<usize>>;

pub fn implied_sums(rules: &[Rule], shape: Shape, houses: &Houses) -> Vec<BlockOnCells> {
    let side = shape.side();
    let mut equations: BTreeSet<Equation> = BTreeSet::new();
    for family in families(rules, shape, houses) {
        let cages = cages(rules, &family);
        if cages.is_empty() {
            break;
        }
        for union in unions(family.len(), side) {
            if let Some(equation) = equation(&family, &union, &cages) {
                equations.insert(equation);
            }
        }
    }
    let mut blocks = Vec::new();
    for Equation { terms, total } in equations {
        let (block, cells) = Block::adding_up(terms, total, side, |cells| houses.keep_apart(cells));
        if !matches!(block, Block::Sum(_)) || cells.len() <= MOST_CELLS {
            blocks.push((block, cells));
        }
    }
    blocks
}

/// An implied sum as an equation, under the name that players know it by.
pub fn name(block: &Block, cells: &[usize], shape: Shape) -> String {
    let Some(sum) = block.as_sum(cells.len()) else {
        return "a sum that the cages imply".into();
    };
    let mut terms = String::new();
    for (&cell, weight) in cells.iter().zip(sum.weights) {
        let sign = if weight > 0 { '+' } else { '-' };
        for _ in 0..weight.abs() {
            terms += &format!(" {sign} {}", shape.short_name(cell));
        }
    }
    let terms = terms.trim_start_matches([' ', '+']);
    format!("the rule of {} ({terms} = {})", house_total(shape.side()), sum.total)
}

fn house_total(side: usize) -> usize {
    side * (side + 1) / 2
}

/// The rows, the columns, the boxes and any jigsaw's regions.
fn families(rules: &[Rule], shape: Shape, houses: &Houses) -> Vec<Family> {
    let mut families: Vec<Family> = Vec::new();
    let has_sums = rules.iter().any(|rule| matches!(rule, Rule::Cage { .. } | Rule::Sum { .. }));
    if has_sums && shape.grids == 1 {
        for kind in [Kind::Row, Kind::Column, Kind::Box] {
            families
                .push(houses.of_kind(kind).map(|house| houses.cells(house).collect()).collect());
        }
    }
    if let Some(regions) = Rule::jigsaw_regions(rules) {
        families.push(regions.to_vec());
    }
    families.retain(|family| !family.is_empty());
    families
}

/// The unions to try in a family of `count` houses, each as the numbers of its houses.
fn unions(count: usize, side: usize) -> Vec<Vec<usize>> {
    let mut unions = Vec::new();
    if side <= MOST_SIDE_FOR_ALL_UNIONS {
        for bits in 1..1 << count {
            unions.push((0..count).filter(|house| bits >> house & 1 == 1).collect());
        }
    } else {
        for first in 0..count {
            for last in first..count {
                unions.push((first..=last).collect());
            }
        }
    }
    unions
}

/// The cages and sums, without any that overlaps an earlier one.
fn cages<'a>(rules: &'a [Rule], family: &Family) -> Vec<CageInHouses<'a>> {
    let mut cages = Vec::new();
    let mut covered = BTreeSet::new();
    for rule in rules {
        let (Rule::Cage { cells, total: Some(total) } | Rule::Sum { cells, total }) = rule else {
            continue;
        };
        if cells.iter().any(|cell| covered.contains(cell)) {
            continue;
        }
        covered.extend(cells.iter().copied());
        let mut in_house = Vec::with_capacity(family.len());
        for house in family {
            in_house.push(cells.iter().filter(|cell| house.contains(cell)).count());
        }
        cages.push(CageInHouses { cells, total: (*total).into(), in_house });
    }
    cages
}

/// What is left of a union of houses without the cages that lie mostly inside, if that is few cells.
fn equation(family: &Family, union: &[usize], cages: &[CageInHouses]) -> Option<Equation> {
    let side = family[0].len();
    let mut taken = Vec::new();
    let mut covered = 0;
    let mut sticking_out = 0;
    for cage in cages {
        let inside: usize = union.iter().map(|&house| cage.in_house[house]).sum();
        if 2 * inside > cage.cells.len() {
            taken.push(cage);
            covered += inside;
            sticking_out = sticking_out + cage.cells.len() - inside;
        }
    }
    let left = (union.len() * side).saturating_sub(covered) + sticking_out;
    if taken.is_empty() || left >= side.max(MOST_CELLS + 1) {
        return None;
    }

    let mut weights = vec![0i64; side * side];
    let mut total = (union.len() * house_total(side)) as i64;
    for &house in union {
        for &cell in &family[house] {
            weights[cell] += 1;
        }
    }
    for cage in taken {
        total -= cage.total;
        for &cell in cage.cells {
            weights[cell] -= 1;
        }
    }

    // A union and the rest of the grid give one equation with opposite signs. Making the first weight
    // positive keeps only one of the two.
    let sign = weights.iter().find(|&&weight| weight != 0).map_or(1, |weight| weight.signum());
    let mut terms = Vec::new();
    for (cell, weight) in weights.into_iter().enumerate() {
        if weight != 0 {
            terms.push(Term { cell, weight: weight * sign });
        }
    }
    Some(Equation { terms, total: total * sign })
}
