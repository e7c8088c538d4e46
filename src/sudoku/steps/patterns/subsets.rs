//! Naked and hidden pairs, triples and quads.

use super::confined::{confined, has_bit, place_bits};
use crate::sudoku::digit::bits;
use crate::sudoku::steps::pencil_grid::PencilGrid;
use crate::sudoku::steps::{Action, Deduction, Technique};
use crate::sudoku::{Digit, DigitSet};

/// Some cells of a house, and equally many digits that must go into just those cells.
struct Subset {
    /// Bit 0 stands for the house's first cell.
    places: u64,
    digits: DigitSet,
    /// A naked subset's cells have no other digits. A hidden one's digits have no other cells.
    is_naked: bool,
}

/// Finds a pair, a triple or a quad, for a `size` of 2, 3 or 4.
pub fn subset(board: &PencilGrid, size: usize) -> Option<Deduction> {
    (0..board.houses.count()).find_map(|house| subset_in_house(board, house, size))
}

fn subset_in_house(board: &PencilGrid, house: usize, size: usize) -> Option<Deduction> {
    let subset = naked_subset(board, house, size).or_else(|| hidden_subset(board, house, size))?;
    let mut removed = Vec::new();
    for (place, cell) in board.houses.cells(house).enumerate() {
        // Cells inside the subset lose all other digits, and cells outside lose its digits.
        let lost = if has_bit(subset.places, place) {
            board.marks[cell] - subset.digits
        } else {
            board.marks[cell] & subset.digits
        };
        for digit in lost.iter() {
            removed.push((cell, digit));
        }
    }
    let technique =
        if subset.is_naked { Technique::NakedSubset(size) } else { Technique::HiddenSubset(size) };
    board.deduction(technique, Action::Remove, removed, || {
        subset_in_words(board, house, size, &subset)
    })
}

fn naked_subset(board: &PencilGrid, house: usize, size: usize) -> Option<Subset> {
    let digits_by_cell: Vec<u64> =
        board.houses.cells(house).map(|cell| board.marks[cell].0).collect();
    let found = confined(&digits_by_cell, size)?;
    Some(Subset { places: found.chosen, digits: DigitSet(found.members), is_naked: true })
}

fn hidden_subset(board: &PencilGrid, house: usize, size: usize) -> Option<Subset> {
    let places_by_digit: Vec<u64> =
        (1..=board.side as Digit).map(|digit| place_bits(board, house, digit)).collect();
    let found = confined(&places_by_digit, size)?;
    Some(Subset { places: found.members, digits: DigitSet(found.chosen), is_naked: false })
}

fn subset_in_words(board: &PencilGrid, house: usize, size: usize, subset: &Subset) -> String {
    let name = match size {
        2 => "pair",
        3 => "triple",
        _ => "quad",
    };
    let house_cells: Vec<usize> = board.houses.cells(house).collect();
    let cells = board.names(bits(subset.places).map(|place| house_cells[place]), "and");
    let digits = board.symbols(subset.digits, "and");
    let house = board.houses.name(house);
    if subset.is_naked {
        format!("naked {name}: in {house}, {cells} hold {digits} between them")
    } else {
        format!("hidden {name}: in {house}, the digits {digits} can only be in {cells}")
    }
}
