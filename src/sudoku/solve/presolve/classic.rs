//! Presolving the classic 9x9 grid: the deductions of `bands.rs`, then failed-literal probing.
//!
//! A *probe* supposes one candidate (a digit that a cell may hold) and deduces what follows. If
//! that ends in a contradiction, the candidate is in no solution and is struck out. Probes are
//! never nested, and one that happens to fill the grid is thrown away like any other: finding
//! solutions by trial is the SAT solver's job.

use super::bands::Bands;
use super::{Contradiction, Effort, Exclusion, Presolved};
use crate::sudoku::puzzle::Classic;
use crate::sudoku::solve::band_bits::Cells;
use crate::sudoku::solve::candidates::Candidates;
use crate::sudoku::{BLANK, Digit};

pub fn presolve(
    puzzle: Classic,
    exclusion: Option<Exclusion>,
    effort: Effort,
) -> Result<Presolved, Contradiction> {
    let mut bands = from_givens(puzzle);
    if let Some(Exclusion { cell, digit }) = exclusion {
        bands.strike(usize::from(digit - 1), cell);
    }
    let givens = bands.settled().len();
    bands.propagate()?;
    while !bands.is_solved() {
        // In a cell with two candidates a failure settles the cell, so those are tried first.
        let two_way = bands.two_way_cells();
        // On puzzles that are built to be hard nothing gets settled, and probing further is wasted.
        let is_promising = effort == Effort::Thorough && bands.settled().len() > givens;
        let mut any_failed = probe(&mut bands, two_way)?;
        if !any_failed && is_promising {
            any_failed = probe(&mut bands, Cells::EVERY)?;
        }
        if !any_failed {
            break;
        }
    }
    Ok(export(&bands))
}

fn from_givens(puzzle: Classic) -> Bands {
    // Index 0 gathers the blanks, which saves a branch for each cell.
    let mut cells_of = [Cells::default(); 10];
    for (cell, &digit) in puzzle.givens().iter().enumerate() {
        cells_of[usize::from(digit)].insert(cell);
    }
    let [_, digits @ ..] = cells_of;
    Bands::new(digits)
}

impl Bands {
    /// `None` if deduction shows that there is no solution.
    pub fn of(puzzle: Classic) -> Option<Self> {
        let mut bands = from_givens(puzzle);
        match bands.propagate() {
            Ok(()) => Some(bands),
            Err(Contradiction) => None,
        }
    }

    /// Writes the digit of each cell, or a blank if it is open.
    pub fn settled_digits(&self, digits: &mut [Digit]) {
        digits.fill(BLANK);
        for digit in 0..9 {
            // `for_each` is faster than `for` here: see `Cells::iter`.
            self.settled_as(digit).iter().for_each(|cell| digits[cell] = digit as Digit + 1);
        }
    }
}

/// Probes the candidates of `cells` and says if any failed.
fn probe(bands: &mut Bands, cells: Cells) -> Result<bool, Contradiction> {
    let mut any_failed = false;
    // What follows from a probe that has not failed will not fail either, and needs no probe.
    let mut implied = [Cells::default(); 9];
    for digit in 0..9 {
        let to_probe = bands.open_places(digit).intersection(cells);
        for cell in to_probe.iter() {
            // An earlier failure may have settled this cell, or struck the digit from it.
            if !bands.open_places(digit).contains(cell) || implied[digit].contains(cell) {
                continue;
            }
            let mut supposed = *bands;
            supposed.place(digit, cell);
            if supposed.propagate().is_err() {
                bands.strike(digit, cell);
                bands.propagate()?;
                any_failed = true;
            } else {
                for (other, cells) in implied.iter_mut().enumerate() {
                    *cells = cells.union(supposed.settled_as(other));
                }
            }
        }
    }
    Ok(any_failed)
}

/// Turns the cells of each digit back into the digits of each cell.
fn export(bands: &Bands) -> Presolved {
    let mut settled = vec![BLANK; 81];
    bands.settled_digits(&mut settled);
    if bands.is_solved() {
        return Presolved::Solved(settled);
    }
    let mut masks = vec![0; 81];
    for digit in 0..9 {
        // `for_each` is faster than `for` here: see `Cells::iter`.
        bands.open_places(digit).iter().for_each(|cell| masks[cell] |= 1 << digit);
    }
    Presolved::Open(Candidates { settled, masks, words: 1 })
}
