//! Presolving the classic 9x9 grid: band propagation, then failed-literal probing.
//!
//! A probe supposes one candidate and propagates. If that ends in a contradiction, the candidate
//! is in no solution and is struck out. Probes are never nested, and one that happens to fill the
//! grid is thrown away like any other: finding solutions by trial is the SAT solver's job.

use super::bands::{Bands, Cells};
use super::{Contradiction, Effort, Exclusion, Presolved};
use crate::sudoku::puzzle::Classic;
use crate::sudoku::solve::candidates::Candidates;
use crate::sudoku::{BLANK, Digit};

pub fn presolve(
    puzzle: Classic,
    exclusion: Option<Exclusion>,
    effort: Effort,
) -> Result<Presolved, Contradiction> {
    // Index 0 gathers the blanks, which saves a branch for each cell.
    let mut cells_of = [Cells::default(); 10];
    for (cell, &digit) in puzzle.givens().iter().enumerate() {
        cells_of[usize::from(digit)].insert(cell);
    }
    let [_, digits @ ..] = cells_of;
    let mut bands = Bands::new(digits);
    if let Some(Exclusion { cell, digit }) = exclusion {
        bands.strike(usize::from(digit - 1), cell);
    }
    let given = bands.settled().len();
    bands.propagate()?;
    while !bands.is_solved() {
        // In a cell with two candidates a failure settles the cell, so those are tried first.
        // On puzzles that are built to be hard nothing gets settled, and probing further is wasted.
        let two_way = bands.two_way_cells();
        let is_promising = effort == Effort::Thorough && bands.settled().len() > given;
        if !(probe(&mut bands, two_way)? || (is_promising && probe(&mut bands, Cells([!0; 3]))?)) {
            break;
        }
    }
    Ok(export(&bands))
}

/// Probes the candidates of `cells` and says if any failed.
fn probe(bands: &mut Bands, cells: Cells) -> Result<bool, Contradiction> {
    let mut any_failed = false;
    for digit in 0..9 {
        let open = bands.open_places(digit);
        for cell in Cells(std::array::from_fn(|band| open.0[band] & cells.0[band])).iter() {
            if !bands.open_places(digit).contains(cell) {
                continue;
            }
            let mut supposed = *bands;
            supposed.place(digit, cell);
            if supposed.propagate().is_err() {
                bands.strike(digit, cell);
                bands.propagate()?;
                any_failed = true;
            }
        }
    }
    Ok(any_failed)
}

fn export(bands: &Bands) -> Presolved {
    let mut settled = vec![BLANK; 81];
    for digit in 0..9 {
        bands.settled_as(digit).iter().for_each(|cell| settled[cell] = digit as Digit + 1);
    }
    if bands.is_solved() {
        return Presolved::Solved(settled);
    }
    let mut masks = vec![0; 81];
    for digit in 0..9 {
        bands.open_places(digit).iter().for_each(|cell| masks[cell] |= 1 << digit);
    }
    Presolved::Open(Candidates { settled, masks, words: 1 })
}
