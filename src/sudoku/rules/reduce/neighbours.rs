//! Rules that hold all over the grid, between each cell and those near it.

use rustc_hash::FxHashSet;

use crate::sudoku::rules::block::{Block, BlockOnCells};
use crate::sudoku::rules::relation::{Relation, RelationDemand};
use crate::sudoku::rules::rule::{Rule, Signs};
use crate::sudoku::{Digit, Shape};

/// Half of each piece's moves, as the others give the same pairs of cells again. A king's straight
/// moves are left to the rows and columns.
pub const KNIGHT: [(isize, isize); 4] = [(1, -2), (1, 2), (2, -1), (2, 1)];
pub const KING: [(isize, isize); 2] = [(1, -1), (1, 1)];
const NEIGHBOUR: [(isize, isize); 2] = [(0, 1), (1, 0)];

/// "All dots are given": neighbours with no sign between them do not have its relation.
pub fn all_given(signs: Signs, list: &[Rule], shape: Shape) -> Vec<BlockOnCells> {
    let mut drawn = Vec::new();
    let mut exempt = FxHashSet::default();
    for rule in list {
        if let Rule::Sign { cells: [a, b], relation } = *rule {
            drawn.push(relation);
            if exempts(signs, relation) {
                exempt.insert([a.min(b), a.max(b)]);
            }
        }
    }
    let has_ratios = drawn.iter().any(|relation| matches!(relation, Relation::Ratio(_)));
    let relations = match signs {
        Signs::WhiteDots => vec![Relation::Difference(1)],
        Signs::XAndV => vec![Relation::Total(10), Relation::Total(5)],
        Signs::BlackDots if has_ratios => {
            let ratios = (2..=shape.side() as Digit).map(Relation::Ratio);
            ratios.filter(|ratio| drawn.contains(ratio)).collect()
        }
        Signs::BlackDots => vec![Relation::Ratio(2)],
    };
    unrelated_neighbours(shape, &relations, &exempt)
}

/// Whether a sign with this relation exempts its cells from the rule that all `signs` are given.
fn exempts(signs: Signs, relation: Relation) -> bool {
    match signs {
        Signs::XAndV => matches!(relation, Relation::Total(_)),
        Signs::WhiteDots | Signs::BlackDots => {
            matches!(relation, Relation::Difference(_) | Relation::Ratio(_))
        }
    }
}

/// No neighbours, but for the `exempt` ones, have any of `relations`.
pub fn unrelated_neighbours(
    shape: Shape,
    relations: &[Relation],
    exempt: &FxHashSet<[usize; 2]>,
) -> Vec<BlockOnCells> {
    let mut bound = pairs(shape, &NEIGHBOUR);
    bound.retain(|pair| !exempt.contains(pair));
    let mut blocks = Vec::new();
    for &relation in relations {
        let demand = RelationDemand { relation, wanted: false };
        for pair in &bound {
            blocks.push((Block::Relation(demand), pair.to_vec()));
        }
    }
    blocks
}

/// Each cell with each of those that one of `moves` takes it to.
pub fn pairs(shape: Shape, moves: &[(isize, isize)]) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for cell in 0..shape.cells() {
        for &by in moves {
            if let Some(other) = shape.shifted(cell, by) {
                pairs.push([cell, other]);
            }
        }
    }
    pairs
}
