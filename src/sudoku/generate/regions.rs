//! Random regions for a jigsaw.
//!
//! Most maps of regions have no solution, and the solver can take long to find that out. So the map
//! and a solution change together: two regions swap cells that hold the same digit, which leaves
//! the solution a solution. Between rounds the solution is randomised, which opens new swaps.

use rand::prelude::*;

use super::fill::{any_solution, randomise};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::{Digit, GridError, Puzzle, Search, Shape};

const ROUNDS: usize = 12;
/// Other maps to start from, if the first has no solution. Above this side, one can take too long.
const OTHER_MAPS: usize = 200;
const LARGEST_SIDE_FOR_OTHER_MAPS: usize = 9;

/// A blank jigsaw with connected regions and `rules` besides, and one of its solutions.
pub fn random_jigsaw(
    search: &mut Search,
    rules: &Rules,
    rng: &mut impl Rng,
) -> Result<(Puzzle, Vec<Digit>), GridError> {
    let shape = Shape::without_boxes(rules.shape().side());
    let blank = |regions: &[Vec<usize>]| {
        let list = rules.list().iter().cloned().chain([Rule::Jigsaw(regions.to_vec())]);
        Puzzle::blank(Rules::new(shape, list.collect()))
    };
    let mut regions = first_regions(rules.shape());
    let side = shape.side();
    let rows = Vec::from_iter((0..side).map(|row| Vec::from_iter(row * side..(row + 1) * side)));
    let mut maps_left = if side <= LARGEST_SIDE_FOR_OTHER_MAPS { OTHER_MAPS } else { 0 };
    let mut fallback = None;
    let mut solution = loop {
        match any_solution(search, &blank(&regions), rng) {
            Err(GridError::NoGrid) => {}
            found => break found?,
        }
        // With the rows for regions, any grid that obeys the other rules will do. Only if there is
        // none is it proved that no map has one.
        let known = fallback.take().map_or_else(|| any_solution(search, &blank(&rows), rng), Ok)?;
        if maps_left == 0 {
            regions = rows;
            break known;
        }
        (fallback, maps_left) = (Some(known), maps_left - 1);
        // If all cells hold the same digit, any two may be swapped.
        regions.iter_mut().for_each(|region| region.shuffle(rng));
        swap_cells(shape, &mut regions, &vec![1; shape.cells()], rng);
    };
    for _ in 0..ROUNDS {
        swap_cells(shape, &mut regions, &solution, rng);
        randomise(search, &blank(&regions), &mut solution, rng)?;
    }
    Ok((blank(&regions), solution))
}

/// The boxes, or on a prime side stretches of a path that winds through bands of a few rows.
fn first_regions(shape: Shape) -> Vec<Vec<usize>> {
    let side = shape.side();
    let mut cells: Vec<usize> = (0..shape.area()).collect();
    cells.sort_by_key(|&cell| match shape.boxes() {
        Some(boxes) => (boxes.number_at(cell), 0, 0),
        None => {
            // The side is odd, so a band that starts at its top ends at its bottom.
            let (band, row) = (cell / side / side.isqrt(), cell / side);
            let along = if band % 2 == 0 { cell % side } else { side - 1 - cell % side };
            (band, along, if along % 2 == 0 { row } else { side - row })
        }
    });
    cells.chunks(side).map(<[usize]>::to_vec).collect()
}

fn swap_cells(shape: Shape, regions: &mut [Vec<usize>], solution: &[Digit], rng: &mut impl Rng) {
    let side = shape.side();
    let touches =
        |region: &[usize], cell: usize| shape.neighbours(cell).any(|other| region.contains(&other));
    for _ in 0..side.pow(3) {
        let (a, b, place) =
            (rng.random_range(0..side), rng.random_range(0..side), rng.random_range(0..side));
        let Ok([first, second]) = regions.get_disjoint_mut([a, b]) else { continue };
        let Some(other) = second.iter().position(|&cell| solution[cell] == solution[first[place]])
        else {
            continue;
        };
        if touches(second, first[place]) && touches(first, second[other]) {
            std::mem::swap(&mut first[place], &mut second[other]);
            if [&first, &second]
                .iter()
                .any(|region| shape.connected_parts(region.to_vec()).len() > 1)
            {
                std::mem::swap(&mut first[place], &mut second[other]);
            }
        }
    }
    regions.iter_mut().for_each(|region| region.sort_unstable());
    regions.sort_unstable();
}
