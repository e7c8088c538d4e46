//! Locked candidates, which players also call pointing and claiming.

use crate::sudoku::rules::Kind;
use crate::sudoku::steps::pencil_grid::PencilGrid;
use crate::sudoku::steps::{Action, Deduction, Technique};
use crate::sudoku::{Digit, DigitSet};

/// A cell that sees every place for a digit in some house cannot hold that digit. The houses are
/// taken from the last, so that a grid's boxes are tried before its lines.
pub fn locked_candidates(board: &PencilGrid) -> Option<Deduction> {
    let mut places = Vec::new();
    for house in (0..board.houses.count()).rev() {
        for digit in missing_digits(board, house).iter() {
            places.clear();
            places.extend(board.places(house, digit));
            let removed = board.seeing_all(&places, digit);
            let found =
                board.deduction(Technique::LockedCandidates, Action::Remove, removed, || {
                    locked_candidates_in_words(board, house, digit, &places)
                });
            if found.is_some() {
                return found;
            }
        }
    }
    None
}

/// The digits that `house` has yet to place.
fn missing_digits(board: &PencilGrid, house: usize) -> DigitSet {
    let mut missing = DigitSet::EMPTY;
    for cell in board.houses.cells(house) {
        missing |= board.marks[cell];
    }
    missing
}

fn locked_candidates_in_words(
    board: &PencilGrid,
    house: usize,
    digit: Digit,
    places: &[usize],
) -> String {
    let name = match board.houses.kind(house) {
        Kind::Box => "locked candidates (pointing)",
        Kind::Row | Kind::Column => "locked candidates (claiming)",
        Kind::Extra => "locked candidates",
    };
    let house = board.houses.name(house);
    let digit = board.symbol(digit);
    let places = board.names(places.iter().copied(), "or");
    format!("{name}: in {house}, {digit} can only be in {places}")
}
