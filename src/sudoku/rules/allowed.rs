//! Allowed digits: a cell holds one of a few digits. Pencil marks, odd and even say this.
//!
//! After presolving, the other digits have no variable at all, so there is nothing to write. Only
//! the complete formula has a unit clause against each.

use super::encoder::Encoder;
use crate::sat::Sink;
use crate::sudoku::{Digit, DigitSet};

pub fn holds(allowed: DigitSet, digit: Digit) -> bool {
    allowed.contains(digit)
}

pub fn narrow(allowed: DigitSet, possible: &mut DigitSet) {
    *possible &= allowed;
}

pub fn encode(allowed: DigitSet, cell: usize, encoder: &mut Encoder<impl Sink>) {
    let variables = encoder.variables;
    for digit in (variables.possible(cell) - allowed).iter() {
        encoder.clause([!variables.holds(cell, digit)]);
    }
}
