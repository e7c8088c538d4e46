//! The cells that each rule makes all differ.

use super::neighbours::{KING, KNIGHT, pairs};
use crate::sudoku::rules::block::Block;
use crate::sudoku::rules::rule::{Rule, Slope};
use crate::sudoku::{BoxSize, Shape};

/// The groups of cells that `rule` makes all differ. None lists a cell twice.
pub fn groups(rule: &Rule, shape: Shape) -> Vec<Vec<usize>> {
    let side = shape.side();
    let area = shape.area();
    match rule {
        Rule::Pair { exempt } => {
            let bound = (0..area).filter(|place| exempt.binary_search(place).is_err());
            bound.map(|place| vec![place, area + place]).collect()
        }
        Rule::Diagonal(Slope::Falling) => {
            in_each_grid(&[(0..side).map(|row| row * side + row).collect()], shape)
        }
        Rule::Diagonal(Slope::Rising) => {
            in_each_grid(&[(1..=side).map(|row| row * side - row).collect()], shape)
        }
        Rule::Jigsaw(regions) => regions.clone(),
        Rule::Windoku => in_each_grid(&windows(shape), shape),
        Rule::Disjoint => in_each_grid(&same_places_in_boxes(shape), shape),
        Rule::AntiKnight => pairs(shape, &KNIGHT).into_iter().map(Vec::from).collect(),
        Rule::AntiKing => pairs(shape, &KING).into_iter().map(Vec::from).collect(),
        Rule::ExtraRegion(cells)
        | Rule::Cage { cells, .. }
        | Rule::Renban(cells)
        | Rule::Lunchbox { cells, .. } => vec![distinct(cells)],
        _ => Vec::new(),
    }
}

/// The groups of the first grid, and then the same for the second grid of a pair.
fn in_each_grid(groups: &[Vec<usize>], shape: Shape) -> Vec<Vec<usize>> {
    let mut all = Vec::new();
    for first in (0..shape.cells()).step_by(shape.area()) {
        for group in groups {
            all.push(group.iter().map(|place| first + place).collect());
        }
    }
    all
}

/// The grid's boxes, or for a jigsaw those that it would have had.
fn box_size(shape: Shape) -> BoxSize {
    shape.boxes().or(BoxSize::usual(shape.side())).unwrap_or(shape.boxes_or_whole_grid())
}

/// The windows of a windoku, which lie a cell apart and stay clear of the edge.
fn windows(shape: Shape) -> Vec<Vec<usize>> {
    let side = shape.side();
    let BoxSize { rows, columns } = box_size(shape);
    let mut windows = Vec::new();
    for top in (1..side.saturating_sub(rows)).step_by(rows + 1) {
        for left in (1..side.saturating_sub(columns)).step_by(columns + 1) {
            let corner = top * side + left;
            windows.push((0..side).map(|i| corner + i / columns * side + i % columns).collect());
        }
    }
    windows
}

/// For each place in a box, the cells that are at that place in theirs.
fn same_places_in_boxes(shape: Shape) -> Vec<Vec<usize>> {
    let side = shape.side();
    let BoxSize { rows, columns } = box_size(shape);
    let mut groups = vec![Vec::new(); side];
    for cell in 0..shape.area() {
        let row_in_box = cell / side % rows;
        let column_in_box = cell % columns;
        groups[row_in_box * columns + column_in_box].push(cell);
    }
    groups
}

/// The constraint that `cells` all differ. With more cells than digits that is the pigeonhole
/// formula, which a solver takes ages to refute. So such a group gets an empty list of digit sets
/// to choose from, which is refuted at once.
pub fn all_different(cells: &[usize], side: usize) -> Block {
    if cells.len() > side { Block::DigitSets(Vec::new()) } else { Block::AllDifferent }
}

/// The items in order, each once.
pub fn distinct<T: Copy + Ord>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort_unstable();
    items.dedup();
    items
}
