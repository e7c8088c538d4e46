//! Pieces from which the rules on lines, such as thermometers, build their *blocks*: general
//! constraints, such as a relation between two cells.

use crate::sudoku::Shape;
use crate::sudoku::rules::block::{Block, BlockOnCells};
use crate::sudoku::rules::relation::{Relation, Table};
use crate::sudoku::rules::rule::Rule;

/// The line with its last cell moved to the second place.
pub fn ends_first(line: &[usize]) -> Vec<usize> {
    let mut cells = line.to_vec();
    if cells.len() > 1 {
        cells[1..].rotate_right(1);
    }
    cells
}

/// Each cell has `relation` to the one before it.
pub fn each_step(cells: &[usize], relation: Relation) -> Vec<BlockOnCells> {
    cells.windows(2).map(|step| (Block::relation(relation), vec![step[1], step[0]])).collect()
}

/// `block` on each cell and each of the `reach` after it.
pub fn pairs_within(reach: usize, cells: &[usize], block: &Block) -> Vec<BlockOnCells> {
    let mut blocks = Vec::new();
    for (place, &first) in cells.iter().enumerate() {
        for &second in cells[place + 1..].iter().take(reach) {
            blocks.push((block.clone(), vec![first, second]));
        }
    }
    blocks
}

/// Any `count` cells in a row are of different classes.
pub fn cycle_of_classes(
    cells: &[usize],
    side: usize,
    count: usize,
    class: impl Fn(usize) -> usize,
) -> Vec<BlockOnCells> {
    let different = Block::Table(Table::of(side, |a, b| class(a.into()) != class(b.into())));
    let same = Block::Table(Table::of(side, |a, b| class(a.into()) == class(b.into())));
    let mut blocks = pairs_within(count - 1, cells, &different);
    // There are no more classes than that, so it follows that they repeat.
    for place in count..cells.len() {
        blocks.push((same.clone(), vec![cells[place - count], cells[place]]));
    }
    blocks
}

/// The digit in `pointer` is the place of `digit` in `line`, which is a row or a column.
pub fn pointing(pointer: usize, line: &[usize], digit: usize) -> Vec<BlockOnCells> {
    let mut blocks = Vec::new();
    for (place, &cell) in (1..).zip(line) {
        // The pointer holds this place exactly if this cell holds the digit.
        let table = Table::of(line.len(), |a, b| (a == place) == (usize::from(b) == digit));
        blocks.push((Block::Table(table), vec![pointer, cell]));
    }
    blocks
}

/// Each two cells that are equally far from the ends, and then any middle cell alone.
pub fn mirrored_parts(line: &[usize]) -> Vec<Vec<usize>> {
    let middle = line.len() / 2;
    let mut parts = Vec::new();
    for place in 0..middle {
        parts.push(vec![line[place], line[line.len() - 1 - place]]);
    }
    if line.len() % 2 == 1 {
        parts.push(vec![line[middle]]);
    }
    parts
}

/// A line, cut where it leaves a box, or a region if there are no boxes. Cells in none are skipped.
pub fn stretches(line: &[usize], list: &[Rule], shape: Shape) -> Vec<Vec<usize>> {
    let regions = Rule::jigsaw_regions(list).unwrap_or_default();
    let mut stretches: Vec<Vec<usize>> = Vec::new();
    let mut last_region = None;
    for &cell in line {
        let region = match shape.boxes() {
            Some(boxes) => Some(boxes.number_at(cell)),
            None => regions.iter().position(|region| region.contains(&cell)),
        };
        if region.is_none() {
            continue;
        }
        match stretches.last_mut() {
            Some(stretch) if region == last_region => stretch.push(cell),
            _ => stretches.push(vec![cell]),
        }
        last_region = region;
    }
    stretches
}
