//! Random regions for a jigsaw.
//!
//! A *map* is a way to cut the grid into regions. Most maps have no solution, and the solver can
//! take long to find that out. So the map and a solution change together: two regions swap cells
//! that hold the same digit, after which the solution still fits. Between rounds the solution is
//! randomised, which opens new swaps.

use rand::prelude::*;

use super::fill::{any_solution, randomise};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::{Digit, GridError, Puzzle, Search, Shape};

const ROUNDS: usize = 12;
/// How many other maps are tried as a start, if the first has no solution.
const OTHER_MAPS: usize = 200;
/// Above this side no other maps are tried, as solving even one can take too long.
const LARGEST_SIDE_FOR_OTHER_MAPS: usize = 9;

/// The cells of each region.
type Regions = Vec<Vec<usize>>;

/// A blank jigsaw with connected regions and `rules` besides, and one of its solutions.
pub fn random_jigsaw(
    search: &mut Search,
    rules: &Rules,
    rng: &mut impl Rng,
) -> Result<(Puzzle, Vec<Digit>), GridError> {
    let shape = Shape::without_boxes(rules.shape().side());
    let (mut regions, mut solution) = solvable_regions(search, rules, rng)?;
    for _ in 0..ROUNDS {
        swap_cells(shape, &mut regions, &solution, rng);
        randomise(search, &blank_jigsaw(rules, &regions), &mut solution, rng)?;
    }
    Ok((blank_jigsaw(rules, &regions), solution))
}

/// The puzzle with `rules`, and `regions` in place of boxes.
fn blank_jigsaw(rules: &Rules, regions: &[Vec<usize>]) -> Puzzle {
    let mut list = rules.list().to_vec();
    list.push(Rule::Jigsaw(regions.to_vec()));
    Puzzle::blank(Rules::new(Shape::without_boxes(rules.shape().side()), list))
}

/// A map to start from, and one of its solutions.
fn solvable_regions(
    search: &mut Search,
    rules: &Rules,
    rng: &mut impl Rng,
) -> Result<(Regions, Vec<Digit>), GridError> {
    let side = rules.shape().side();
    let shape = Shape::without_boxes(side);
    let mut regions = first_regions(rules.shape());
    if let Some(solution) = solve_jigsaw(search, rules, &regions, rng)? {
        return Ok((regions, solution));
    }

    // With the rows for regions, any grid that obeys the other rules will do. If there is no
    // such grid, then no map has a solution, and the error is passed on.
    let rows: Regions = (0..side).map(|row| (row * side..(row + 1) * side).collect()).collect();
    let solution_for_rows = any_solution(search, &blank_jigsaw(rules, &rows), rng)?;

    if side <= LARGEST_SIDE_FOR_OTHER_MAPS {
        // If all cells hold the same digit, any two may be swapped.
        let all_ones = vec![1; shape.cells()];
        for _ in 0..OTHER_MAPS {
            for region in &mut regions {
                region.shuffle(rng);
            }
            swap_cells(shape, &mut regions, &all_ones, rng);
            if let Some(solution) = solve_jigsaw(search, rules, &regions, rng)? {
                return Ok((regions, solution));
            }
        }
    }
    Ok((rows, solution_for_rows))
}

/// Some solution of the blank jigsaw, if it has one.
fn solve_jigsaw(
    search: &mut Search,
    rules: &Rules,
    regions: &[Vec<usize>],
    rng: &mut impl Rng,
) -> Result<Option<Vec<Digit>>, GridError> {
    match any_solution(search, &blank_jigsaw(rules, regions), rng) {
        Ok(solution) => Ok(Some(solution)),
        Err(GridError::NoGrid) => Ok(None),
        Err(error) => Err(error),
    }
}

/// The boxes. A grid without boxes is cut into equal stretches of a path that winds through it.
fn first_regions(shape: Shape) -> Regions {
    let side = shape.side();
    let mut cells: Vec<usize> = (0..shape.area()).collect();
    match shape.boxes() {
        Some(boxes) => cells.sort_by_key(|&cell| boxes.number_at(cell)),
        None => cells.sort_by_key(|&cell| place_on_winding_path(side, cell)),
    }
    cells.chunks(side).map(|region| region.to_vec()).collect()
}

/// A key that sorts cells along a path. A *band* is a few rows. The path goes to and fro along the
/// bands, and down and up each band's columns. The side is odd, so the path enters each band at
/// the top and leaves it at the bottom.
fn place_on_winding_path(side: usize, cell: usize) -> [usize; 3] {
    let row = cell / side;
    let column = cell % side;
    let band = row / side.isqrt();
    let along_band = if band.is_multiple_of(2) { column } else { side - 1 - column };
    let along_column = if along_band.is_multiple_of(2) { row } else { side - row };
    [band, along_band, along_column]
}

/// Has random regions swap cells that hold the same digit, wherever both stay connected.
fn swap_cells(shape: Shape, regions: &mut [Vec<usize>], solution: &[Digit], rng: &mut impl Rng) {
    let side = shape.side();
    for _ in 0..side.pow(3) {
        let first_number = rng.random_range(0..side);
        let second_number = rng.random_range(0..side);
        let place = rng.random_range(0..side);
        // This fails if the same region was drawn twice.
        let Ok([first, second]) = regions.get_disjoint_mut([first_number, second_number]) else {
            continue;
        };
        let digit = solution[first[place]];
        let Some(other) = second.iter().position(|&cell| solution[cell] == digit) else { continue };
        if !touches(shape, second, first[place]) || !touches(shape, first, second[other]) {
            continue;
        }
        std::mem::swap(&mut first[place], &mut second[other]);
        if is_in_pieces(shape, first) || is_in_pieces(shape, second) {
            // Take the swap back.
            std::mem::swap(&mut first[place], &mut second[other]);
        }
    }
    for region in regions.iter_mut() {
        region.sort_unstable();
    }
    regions.sort_unstable();
}

fn touches(shape: Shape, region: &[usize], cell: usize) -> bool {
    shape.neighbours(cell).any(|other| region.contains(&other))
}

fn is_in_pieces(shape: Shape, region: &[usize]) -> bool {
    shape.connected_parts(region.to_vec()).len() > 1
}
