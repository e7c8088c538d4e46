//! What the rules on lines are made of.

use crate::sudoku::rules::block::Block;
use crate::sudoku::rules::either::Branch;
use crate::sudoku::rules::relation::Table;
use crate::sudoku::rules::rule::Rule;
use crate::sudoku::{Digit, Shape};

pub fn ends_first(line: &[usize]) -> Vec<usize> {
    let mut cells = line.to_vec();
    cells[1..].rotate_right(usize::from(line.len() > 1));
    cells
}

/// `block` on each cell and each of the `reach` after it.
pub fn within(reach: usize, cells: &[usize], block: &Block) -> Branch {
    let pairs = (0..cells.len()).flat_map(|first| {
        cells[first + 1..].iter().take(reach).map(move |&second| vec![cells[first], second])
    });
    pairs.map(|pair| (block.clone(), pair)).collect()
}

/// Any `count` cells in a row are of different classes.
pub fn cycling(
    cells: &[usize],
    side: usize,
    count: usize,
    class: impl Fn(usize) -> usize,
) -> Branch {
    let table = |same: bool| {
        Block::Table(Table::of(side, |a, b| (class(a.into()) == class(b.into())) == same))
    };
    // There are no more classes than that, so it follows that they repeat.
    let repeats = cells.iter().zip(cells.iter().skip(count)).map(|(&a, &b)| vec![a, b]);
    within(count - 1, cells, &table(false))
        .into_iter()
        .chain(std::iter::repeat(table(true)).zip(repeats))
        .collect()
}

/// The digit in `pointer` is the place of `digit` in `line`, which is a row or a column.
pub fn pointing(pointer: usize, line: &[usize], digit: usize) -> Branch {
    let table =
        |place: Digit| Table::of(line.len(), |a, b| (a == place) == (usize::from(b) == digit));
    (1..)
        .zip(line)
        .map(|(place, &cell)| (Block::Table(table(place)), vec![pointer, cell]))
        .collect()
}

/// A line, cut where it leaves a box, or a region if there are no boxes. Cells in none are skipped.
pub fn stretches(line: &[usize], list: &[Rule], shape: Shape) -> Vec<Vec<usize>> {
    let regions = list
        .iter()
        .find_map(|rule| if let Rule::Jigsaw(regions) = rule { Some(regions) } else { None });
    let region = |cell: usize| match shape.boxes() {
        Some(boxes) => Some(boxes.number_at(cell)),
        None => regions?.iter().position(|region| region.contains(&cell)),
    };
    let placed: Vec<(usize, usize)> =
        line.iter().filter_map(|&cell| Some((cell, region(cell)?))).collect();
    placed
        .chunk_by(|a, b| a.1 == b.1)
        .map(|same| same.iter().map(|each| each.0).collect())
        .collect()
}
