//! Turns greater-than signs into the maximum and minimum cells that f-puzzles has in their place.
//!
//! A maximum cell is greater than each neighbour that is not a maximum too. So an area of cells
//! can be marked if a sign points out of it all along its border. A minimum is the reverse.

use std::collections::BTreeSet;

use crate::sudoku::Shape;

/// The greater cell, and the lesser.
type Sign = [usize; 2];

#[derive(Default)]
pub struct Extremes {
    pub maxima: Vec<usize>,
    pub minima: Vec<usize>,
}

/// The cells to mark so that they state just `signs`. The error is a sign that no mark can state.
pub fn extremes(signs: &BTreeSet<Sign>, shape: Shape) -> Result<Extremes, Sign> {
    let mut areas = Vec::new();
    for is_maximum in [true, false] {
        for cells in shape.connected_parts(cells_that_can_be_marked(signs, shape, is_maximum)) {
            areas.push((cells, is_maximum));
        }
    }
    // One minimum says the same as eighty maxima around it, so small areas go first.
    areas.sort_by_key(|(cells, _)| cells.len());

    let mut unstated = signs.clone();
    let mut marked = Extremes::default();
    for (cells, is_maximum) in areas {
        let end = if is_maximum { 0 } else { 1 };
        let count_before = unstated.len();
        unstated.retain(|sign| !cells.contains(&sign[end]));
        if unstated.len() < count_before {
            let marks = if is_maximum { &mut marked.maxima } else { &mut marked.minima };
            marks.extend(cells);
        }
    }
    match unstated.first() {
        Some(&sign) => Err(sign),
        None => Ok(marked),
    }
}

/// The largest set of cells that can be maxima, or else minima, and state no sign but `signs`.
fn cells_that_can_be_marked(signs: &BTreeSet<Sign>, shape: Shape, is_maximum: bool) -> Vec<usize> {
    let mut cells: BTreeSet<usize> = (0..shape.area()).collect();
    for &[greater, lesser] in signs {
        cells.remove(if is_maximum { &lesser } else { &greater });
        // A mark says nothing about cells that are not neighbours.
        if !shape.neighbours(greater).any(|cell| cell == lesser) {
            return Vec::new();
        }
    }
    // A cell that drops out is a new border for its neighbours, so go on until none drops out.
    loop {
        let before = cells.clone();
        for &cell in &before {
            for other in shape.neighbours(cell) {
                let sign = if is_maximum { [cell, other] } else { [other, cell] };
                if !cells.contains(&other) && !signs.contains(&sign) {
                    cells.remove(&cell);
                }
            }
        }
        if cells == before {
            return cells.into_iter().collect();
        }
    }
}
