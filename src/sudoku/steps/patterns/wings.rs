//! XY-wings and XYZ-wings.

use crate::sudoku::DigitSet;
use crate::sudoku::steps::pencil_grid::PencilGrid;
use crate::sudoku::steps::{Action, Deduction, Technique};

/// A *pivot* sees two *pincers*, whose candidates are x and z, and y and z. The pivot has x and y
/// (an XY-wing), or all three (an XYZ-wing). Whatever it holds, one of the three cells holds z.
pub fn wing(board: &PencilGrid) -> Option<Deduction> {
    let marks = &board.marks;
    for pivot in 0..marks.len() {
        if !matches!(marks[pivot].len(), 2 | 3) {
            continue;
        }
        let pincers: Vec<usize> =
            board.sees[pivot].ones().filter(|&cell| marks[cell].len() == 2).collect();
        for (index, &second) in pincers.iter().enumerate() {
            for &first in &pincers[..index] {
                if let Some(deduction) = wing_at(board, pivot, first, second) {
                    return Some(deduction);
                }
            }
        }
    }
    None
}

/// If the three cells form a wing, removes z from each cell that sees every z of the wing.
fn wing_at(board: &PencilGrid, pivot: usize, first: usize, second: usize) -> Option<Deduction> {
    let marks = &board.marks;
    let z = (marks[first] & marks[second]).single()?;
    let xyz = marks[first] | marks[second];
    // The pivot must have x and y, and may have z.
    let pivot_with_z = marks[pivot] | DigitSet::only(z);
    if pivot_with_z != xyz {
        return None;
    }
    let is_xy_wing = marks[pivot].len() == 2;
    let technique = if is_xy_wing { Technique::XyWing } else { Technique::XyzWing };
    let holders: &[usize] = if is_xy_wing { &[first, second] } else { &[first, second, pivot] };
    board.deduction(technique, Action::Remove, board.seeing_all(holders, z), || {
        let name = if is_xy_wing { "XY-wing" } else { "XYZ-wing" };
        let pivot = name_with_marks(board, pivot);
        let first = name_with_marks(board, first);
        let second = name_with_marks(board, second);
        let holders = board.names(holders.iter().copied(), "or");
        format!("{name}: {pivot} sees {first} and {second}, so {holders} is {}", board.symbol(z))
    })
}

/// As in "r1c2 (3 or 4)".
fn name_with_marks(board: &PencilGrid, cell: usize) -> String {
    format!("{} ({})", board.name(cell), board.symbols(board.marks[cell], "or"))
}
