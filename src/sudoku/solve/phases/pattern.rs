//! A guess for large, nearly blank grids.
//!
//! Filling a blank 49x49 grid from nothing keeps a SAT solver busy for seconds, though solutions
//! abound. Started from a grid that almost fits, it has only the misfits to mend.

use crate::sudoku::{BLANK, Digit, Puzzle, Shape};

/// The grid of shifted rows, which obeys the row, column, box and pair rules.
pub fn pattern(shape: Shape) -> Vec<Digit> {
    let side = shape.side();
    let mut digits = Vec::with_capacity(shape.cells());
    for grid in 0..shape.grids {
        for row in 0..side {
            // A pair's second grid is shifted by one more, and so differs in every cell.
            let shift = row_shift(shape, row) + grid;
            for column in 0..side {
                digits.push(((column + shift) % side + 1) as Digit);
            }
        }
    }
    digits
}

/// How far to the left `row` is shifted. For 3x3 boxes: 0, 3, 6, then 1, 4, 7, then 2, 5, 8.
fn row_shift(shape: Shape, row: usize) -> usize {
    let Some(boxes) = shape.boxes() else { return row };
    let band = row / boxes.rows;
    let row_in_band = row % boxes.rows;
    row_in_band * boxes.columns + band
}

/// The pattern with its digits renamed to suit the givens, if it then agrees with most of them.
pub fn fitted(puzzle: &Puzzle) -> Option<Vec<Digit>> {
    let pattern = pattern(puzzle.shape());
    let side = puzzle.shape().side();
    // For each digit of the pattern, its new name: the first given on it that is not yet taken.
    let mut names = vec![BLANK; side + 1];
    let mut is_taken = vec![false; side + 1];
    let mut fits = 0;
    let mut misfits = 0;
    for cell in puzzle.clues() {
        let digit = usize::from(pattern[cell]);
        let given = puzzle.givens[cell];
        if names[digit] == BLANK && !is_taken[usize::from(given)] {
            names[digit] = given;
            is_taken[usize::from(given)] = true;
        }
        if names[digit] == given {
            fits += 1;
        } else {
            misfits += 1;
        }
    }
    if fits < 3 * misfits {
        return None;
    }
    let unnamed = names[1..].iter_mut().filter(|name| **name == BLANK);
    let spare_names = (1..=side as Digit).filter(|&name| !is_taken[usize::from(name)]);
    for (name, spare) in unnamed.zip(spare_names) {
        *name = spare;
    }
    Some(pattern.iter().map(|&digit| names[usize::from(digit)]).collect())
}
