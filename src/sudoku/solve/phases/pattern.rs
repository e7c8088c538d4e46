//! A guess for large, nearly blank grids.
//!
//! Filling a blank 49x49 grid from nothing keeps a SAT solver busy for seconds, though solutions
//! abound. Started from a grid that almost fits, it has only the misfits to mend.

use crate::sudoku::{BLANK, Digit, Puzzle, Shape};

/// The grid of shifted rows, which obeys the row, column, box and pair rules.
pub fn pattern(shape: Shape) -> Vec<Digit> {
    let (side, boxes) = (shape.side(), shape.layout());
    let digit = |cell: usize| {
        let (grid, row, column) = (cell / shape.area(), cell / side % side, cell % side);
        let shift =
            shape.boxes().map_or(row, |_| row % boxes.rows * boxes.columns + row / boxes.rows);
        ((column + shift + grid) % side + 1) as Digit
    };
    (0..shape.cells()).map(digit).collect()
}

/// The pattern with its digits renamed to suit the givens, if it then agrees with most of them.
pub fn fitted(puzzle: &Puzzle) -> Option<Vec<Digit>> {
    let (pattern, side) = (pattern(puzzle.shape()), puzzle.shape().side());
    let (mut names, mut is_taken) = (vec![BLANK; side + 1], vec![false; side + 1]);
    let (mut fits, mut misfits) = (0, 0);
    for cell in puzzle.clues() {
        let (name, given) = (&mut names[usize::from(pattern[cell])], puzzle.givens[cell]);
        if *name == BLANK && !std::mem::replace(&mut is_taken[usize::from(given)], true) {
            *name = given;
        }
        *(if *name == given { &mut fits } else { &mut misfits }) += 1;
    }
    let spare = (1..=side as Digit).filter(|&digit| !is_taken[usize::from(digit)]);
    names[1..].iter_mut().filter(|name| **name == BLANK).zip(spare).for_each(|(name, d)| *name = d);
    let renamed = || pattern.iter().map(|&digit| names[usize::from(digit)]).collect();
    (fits >= 3 * misfits).then(renamed)
}
