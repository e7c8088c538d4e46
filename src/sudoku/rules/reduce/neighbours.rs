//! Rules that hold all over the grid, between each cell and those near it.

use rustc_hash::FxHashSet;

use crate::sudoku::rules::block::Block;
use crate::sudoku::rules::relation::{Relation, RelationDemand};
use crate::sudoku::rules::rule::{Rule, Signs};
use crate::sudoku::{Digit, Shape};

/// Half of each piece's moves, as the others give the same pairs of cells again. A king's straight
/// moves are left to the rows and columns.
pub const KNIGHT: [(isize, isize); 4] = [(1, -2), (1, 2), (2, -1), (2, 1)];
pub const KING: [(isize, isize); 2] = [(1, -1), (1, 1)];
const NEIGHBOUR: [(isize, isize); 2] = [(0, 1), (1, 0)];

/// "All dots are given": neighbours with no sign between them do not have its relation.
pub fn all_given(signs: Signs, list: &[Rule], shape: Shape) -> Vec<(Block, Vec<usize>)> {
    let drawn = list.iter().filter_map(|rule| match *rule {
        Rule::Sign { cells: [a, b], relation } => Some(([a.min(b), a.max(b)], relation)),
        _ => None,
    });
    let exempts = |relation: &Relation| match signs {
        Signs::XAndV => matches!(relation, Relation::Total(_)),
        _ => matches!(relation, Relation::Difference(_) | Relation::Ratio(_)),
    };
    let exempt = drawn.clone().filter(|sign| exempts(&sign.1)).map(|sign| sign.0).collect();
    let is_drawn = |ratio: &Relation| drawn.clone().any(|sign| sign.1 == *ratio);
    let relations = match signs {
        Signs::WhiteDots => vec![Relation::Difference(1)],
        Signs::XAndV => vec![Relation::Total(10), Relation::Total(5)],
        Signs::BlackDots if !drawn.clone().any(|sign| matches!(sign.1, Relation::Ratio(_))) => {
            vec![Relation::Ratio(2)]
        }
        Signs::BlackDots => {
            (2..=shape.side() as Digit).map(Relation::Ratio).filter(is_drawn).collect()
        }
    };
    unrelated_neighbours(shape, &relations, &exempt)
}

pub fn unrelated_neighbours(
    shape: Shape,
    relations: &[Relation],
    exempt: &FxHashSet<[usize; 2]>,
) -> Vec<(Block, Vec<usize>)> {
    let each_pair = |&relation: &Relation| {
        let bound = pairs(shape, &NEIGHBOUR).filter(|pair| !exempt.contains(pair));
        bound.map(move |pair| {
            (Block::Relation(RelationDemand { relation, wanted: false }), pair.into())
        })
    };
    relations.iter().flat_map(each_pair).collect()
}

/// Each cell with each of those that one of `moves` takes it to.
pub fn pairs(shape: Shape, moves: &[(isize, isize)]) -> impl Iterator<Item = [usize; 2]> {
    let from = move |cell: usize| {
        moves.iter().filter_map(move |&by| Some([cell, shape.shifted(cell, by)?]))
    };
    (0..shape.cells()).flat_map(from)
}
