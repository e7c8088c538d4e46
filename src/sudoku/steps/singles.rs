//! Singles, the deductions that place a digit.
//!
//! A *naked single* is a cell with one candidate left. A *hidden single* is a digit with one place
//! left in some house.

use super::pencil_grid::PencilGrid;
use super::{Action, Deduction, Technique};
use crate::sudoku::{Digit, DigitSet};

/// A hidden single in a box comes first, then one in a line, and then a naked single.
pub fn easiest(board: &PencilGrid) -> Option<Deduction> {
    let mut first_in_a_line = None;
    for house in 0..board.houses.count() {
        // The digits that have at least one place in the house, and those that have at least two.
        let mut once = DigitSet::EMPTY;
        let mut twice = DigitSet::EMPTY;
        for cell in board.houses.cells(house) {
            let marks = board.marks[cell];
            twice |= once & marks;
            once |= marks;
        }
        let with_one_place = once - twice;
        if with_one_place.is_empty() {
            continue;
        }
        let digit = with_one_place.lowest();
        // The last open cell of a line is as easy to see as a hidden single in a box.
        let is_last_digit = once.len() == 1;
        if is_last_digit || !board.houses.is_line(house) {
            return hidden_single(board, house, digit, Technique::HiddenSingleInBox);
        }
        if first_in_a_line.is_none() {
            first_in_a_line = Some((house, digit));
        }
    }
    match first_in_a_line {
        Some((house, digit)) => hidden_single(board, house, digit, Technique::HiddenSingleInLine),
        None => naked_single(board),
    }
}

/// Puts `digit` in its only place in `house`.
fn hidden_single(
    board: &PencilGrid,
    house: usize,
    digit: Digit,
    technique: Technique,
) -> Option<Deduction> {
    let cell = board.places(house, digit).next()?;
    board.deduction(technique, Action::Place, vec![(cell, digit)], || {
        let digit = board.symbol(digit);
        let house = board.houses.name(house);
        format!("hidden single: the only place for {digit} in {house}")
    })
}

/// Fills the first cell that has only one candidate.
fn naked_single(board: &PencilGrid) -> Option<Deduction> {
    let cell = board.marks.iter().position(|marks| marks.single().is_some())?;
    let digit = board.marks[cell].lowest();
    board.deduction(Technique::NakedSingle, Action::Place, vec![(cell, digit)], || {
        format!("naked single: {} is the only candidate left in the cell", board.symbol(digit))
    })
}
