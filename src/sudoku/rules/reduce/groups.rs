//! The cells that each rule makes all differ.

use super::neighbours::{KING, KNIGHT, pairs};
use crate::sudoku::rules::block::Block;
use crate::sudoku::rules::rule::{Rule, Slope};
use crate::sudoku::{BoxSize, Shape};

/// The groups of cells that `rule` makes all differ. None lists a cell twice.
pub fn groups(rule: &Rule, shape: Shape) -> Vec<Vec<usize>> {
    let (side, area) = (shape.side(), shape.area());
    let boxes = shape.boxes().or(BoxSize::usual(side)).unwrap_or(shape.layout());
    let in_each_grid = |groups: Vec<Vec<usize>>| {
        let moved = |first: usize| {
            groups.iter().map(move |group| group.iter().map(|place| first + place).collect())
        };
        (0..shape.cells()).step_by(area).flat_map(moved).collect()
    };
    match rule {
        Rule::Pair { exempt } => {
            let bound = (0..area).filter(|place| exempt.binary_search(place).is_err());
            bound.map(|place| vec![place, area + place]).collect()
        }
        Rule::Diagonal(Slope::Falling) => {
            in_each_grid(vec![(0..side).map(|row| row * side + row).collect()])
        }
        Rule::Diagonal(Slope::Rising) => {
            in_each_grid(vec![(1..=side).map(|row| row * side - row).collect()])
        }
        Rule::Jigsaw(regions) => regions.clone(),
        Rule::Windoku => {
            let starts = |length: usize| (1..side.saturating_sub(length)).step_by(length + 1);
            let window = |corner: usize| {
                (0..side).map(|i| corner + i / boxes.columns * side + i % boxes.columns).collect()
            };
            let corners = starts(boxes.rows)
                .flat_map(|row| starts(boxes.columns).map(move |column| row * side + column));
            in_each_grid(corners.map(window).collect())
        }
        Rule::Disjoint => {
            let mut groups = vec![Vec::new(); side];
            for place in 0..area {
                groups[place / side % boxes.rows * boxes.columns + place % boxes.columns]
                    .push(place);
            }
            in_each_grid(groups)
        }
        Rule::AntiKnight => pairs(shape, &KNIGHT).map(Vec::from).collect(),
        Rule::AntiKing => pairs(shape, &KING).map(Vec::from).collect(),
        Rule::ExtraRegion(cells)
        | Rule::Cage { cells, .. }
        | Rule::Renban(cells)
        | Rule::Lunchbox { cells, .. } => {
            vec![distinct(cells)]
        }
        _ => Vec::new(),
    }
}

/// More cells than digits is the pigeonhole formula, which a solver takes ages to refute. No set of
/// digits fits such a group, and that is refuted at once.
pub fn all_different(cells: &[usize], side: usize) -> Block {
    if cells.len() > side { Block::DigitSets(Vec::new()) } else { Block::AllDifferent }
}

pub fn distinct<T: Copy + Ord>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort_unstable();
    items.dedup();
    items
}
