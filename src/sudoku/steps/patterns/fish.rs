//! Fish: the X-wing has 2 rows and 2 columns, the swordfish 3 of each, and the jellyfish 4.

use super::confined::{confined, has_bit, place_bits};
use crate::sudoku::Digit;
use crate::sudoku::digit::bits;
use crate::sudoku::steps::pencil_grid::{PencilGrid, listed};
use crate::sudoku::steps::{Action, Deduction, Technique};

/// If in `size` rows a digit can only be in `size` columns, no other row has it in those columns.
/// The same goes with rows and columns exchanged.
pub fn fish(board: &PencilGrid, size: usize) -> Option<Deduction> {
    let houses = board.houses;
    let lines: Vec<usize> = (0..houses.count()).filter(|&house| houses.is_line(house)).collect();
    // Each grid has its rows and then its columns.
    for lines_of_grid in lines.chunks(2 * board.side) {
        let (rows, columns) = lines_of_grid.split_at(board.side);
        for (bases, covers) in [(rows, columns), (columns, rows)] {
            for digit in 1..=board.side as Digit {
                if let Some(deduction) = fish_for_digit(board, digit, bases, covers, size) {
                    return Some(deduction);
                }
            }
        }
    }
    None
}

/// Looks for `size` lines among `bases` that have `digit` only where as many of `covers` cross them.
/// If `bases` are the rows then `covers` are the columns, and the other way round.
fn fish_for_digit(
    board: &PencilGrid,
    digit: Digit,
    bases: &[usize],
    covers: &[usize],
    size: usize,
) -> Option<Deduction> {
    let places_by_line: Vec<u64> =
        bases.iter().map(|&line| place_bits(board, line, digit)).collect();
    let found = confined(&places_by_line, size)?;
    let mut removed = Vec::new();
    for (index, &line) in bases.iter().enumerate() {
        if has_bit(found.chosen, index) {
            continue;
        }
        let lost_places = places_by_line[index] & found.members;
        for (place, cell) in board.houses.cells(line).enumerate() {
            if has_bit(lost_places, place) {
                removed.push((cell, digit));
            }
        }
    }
    board.deduction(Technique::Fish(size), Action::Remove, removed, || {
        let name = match size {
            2 => "X-wing",
            3 => "swordfish",
            _ => "jellyfish",
        };
        let bases = line_names(board, bases, found.chosen);
        let covers = line_names(board, covers, found.members);
        format!("{name}: in {bases}, {} can only be in {covers}", board.symbol(digit))
    })
}

/// Those of `lines` that have their bit in `chosen`, as in "row 1 and row 5".
fn line_names(board: &PencilGrid, lines: &[usize], chosen: u64) -> String {
    listed(bits(chosen).map(|index| board.houses.name(lines[index])), "and")
}
