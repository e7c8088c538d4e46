//! The deductions that place a digit.

use super::pencil_grid::PencilGrid;
use super::{Action, Deduction, Technique};
use crate::sudoku::{Digit, DigitSet};

pub fn easiest(board: &PencilGrid) -> Option<Deduction> {
    let mut in_a_line = None;
    for house in 0..board.houses.count() {
        let (mut once, mut twice) = (DigitSet::EMPTY, DigitSet::EMPTY);
        for marks in board.houses.cells(house).map(|cell| board.marks[cell]) {
            twice |= once & marks;
            once |= marks;
        }
        let Some(digit) = (once - twice).iter().next() else { continue };
        if once.len() == 1 || !board.houses.is_line(house) {
            return hidden(board, house, digit, Technique::HiddenSingleInBox);
        }
        in_a_line = in_a_line.or(Some((house, digit)));
    }
    match in_a_line {
        Some((house, digit)) => hidden(board, house, digit, Technique::HiddenSingleInLine),
        None => naked(board),
    }
}

fn hidden(
    board: &PencilGrid,
    house: usize,
    digit: Digit,
    technique: Technique,
) -> Option<Deduction> {
    let cell = board.places(house, digit).next()?;
    board.deduction(technique, Action::Place, vec![(cell, digit)], || {
        format!(
            "hidden single: the only place for {} in {}",
            board.symbol(digit),
            board.houses.name(house)
        )
    })
}

fn naked(board: &PencilGrid) -> Option<Deduction> {
    let (cell, digit) =
        board.marks.iter().enumerate().find_map(|(cell, marks)| Some((cell, marks.single()?)))?;
    board.deduction(Technique::NakedSingle, Action::Place, vec![(cell, digit)], || {
        format!("naked single: {} is the only candidate left in the cell", board.symbol(digit))
    })
}
