//! All different: no two cells of a group hold the same digit.
//!
//! For each digit, at most one of the cells holds it. A group with as many cells as there are
//! digits also holds each at least once: it is called a *house*, and is encoded like a row.

use super::encoder::Encoder;
use crate::pair;
use crate::sat::{Lit, Sink, at_most_one};
use crate::sudoku::{BLANK, Digit, DigitSet};

/// The places of the first two equal digits. Blanks are equal to nothing.
pub fn repeated(digits: &[Digit]) -> Option<[usize; 2]> {
    for (second, &digit) in digits.iter().enumerate() {
        if digit != BLANK
            && let Some(first) = digits[..second].iter().position(|&earlier| earlier == digit)
        {
            return Some([first, second]);
        }
    }
    None
}

/// Strikes the digit of each settled cell from all the others.
pub fn narrow(possible: &mut [DigitSet]) {
    for place in 0..possible.len() {
        let taken = possible[place];
        if taken.single().is_some() {
            for other in possible.iter_mut() {
                *other -= taken;
            }
            possible[place] = taken;
        }
    }
}

pub fn encode(cells: &[usize], encoder: &mut Encoder<impl Sink>) {
    if encoder.has_a_condition() {
        encode_pairwise(cells, encoder);
    } else if let [first, second] = *cells {
        // A pair of grids has such a group for each cell, and its clause serves any two cells.
        pair::encode_difference(first, second, encoder.variables, encoder.sink);
    } else {
        encode_digit_by_digit(cells, encoder);
    }
}

/// Encodes a group that binds only under a condition, as in one branch of a choice. Presolving has
/// not seen such a group, so one cell's settled digit may still be open to the others.
fn encode_pairwise(cells: &[usize], encoder: &mut Encoder<impl Sink>) {
    let variables = encoder.variables;
    for (place, &second) in cells.iter().enumerate() {
        for &first in &cells[..place] {
            for digit in (variables.possible(first) & variables.possible(second)).iter() {
                encoder.implies(variables.holds(first, digit), [!variables.holds(second, digit)]);
            }
        }
    }
}

/// Of the variables for each digit, at most one is true.
fn encode_digit_by_digit(cells: &[usize], encoder: &mut Encoder<impl Sink>) {
    let mut choices: Vec<(Digit, Lit)> = Vec::new();
    for &cell in cells {
        choices.extend(encoder.variables.choices(cell));
    }
    choices.sort_by_key(|&(digit, _)| digit);
    for same_digit in choices.chunk_by(|(digit, _), (next, _)| digit == next) {
        let lits: Vec<Lit> = same_digit.iter().map(|&(_, lit)| lit).collect();
        at_most_one(encoder.sink, &lits);
    }
}
