//! All different: no two cells of a group hold the same digit.
//!
//! For each digit, at most one of the cells holds it. A group with as many cells as there are
//! digits also holds each at least once: it is a house, and is encoded like a row.

use super::encoder::Encoder;
use crate::sat::{Lit, Sink, at_most_one};
use crate::sudoku::{BLANK, Digit, DigitSet};

/// The places of the first two equal digits. Blanks are equal to nothing.
pub fn repeated(digits: &[Digit]) -> Option<[usize; 2]> {
    let mut filled = (0..digits.len()).filter(|&place| digits[place] != BLANK);
    filled.find_map(|second| {
        Some([digits[..second].iter().position(|&digit| digit == digits[second])?, second])
    })
}

pub fn narrow(possible: &mut [DigitSet]) {
    for place in 0..possible.len() {
        let taken = possible[place];
        if taken.single().is_some() {
            possible.iter_mut().for_each(|other| *other -= taken);
            possible[place] = taken;
        }
    }
}

/// Presolving has not seen a group under a condition, so a settled digit may still be open to others.
fn encode_in_full(cells: &[usize], encoder: &mut Encoder<impl Sink>) {
    let variables = encoder.variables;
    for (place, &second) in cells.iter().enumerate() {
        for &first in &cells[..place] {
            for digit in (variables.possible(first) & variables.possible(second)).iter() {
                encoder.implies(variables.holds(first, digit), [!variables.holds(second, digit)]);
            }
        }
    }
}

pub fn encode(cells: &[usize], encoder: &mut Encoder<impl Sink>) {
    if encoder.has_a_condition() {
        return encode_in_full(cells, encoder);
    }
    let (variables, sink) = (encoder.variables, &mut *encoder.sink);
    // A pair has one group of two for each cell, so that case is kept free of allocations.
    if let [first, second] = *cells {
        for &(digit, lit) in variables.choices(second) {
            variables.lit(first, digit).into_iter().for_each(|other| sink.add(&[!lit, !other]));
        }
        return;
    }
    let mut choices: Vec<(Digit, Lit)> =
        cells.iter().flat_map(|&cell| variables.choices(cell)).copied().collect();
    choices.sort_by_key(|&(digit, _)| digit);
    for same_digit in choices.chunk_by(|a, b| a.0 == b.0) {
        at_most_one(sink, &same_digit.iter().map(|&(_, lit)| lit).collect::<Vec<Lit>>());
    }
}
