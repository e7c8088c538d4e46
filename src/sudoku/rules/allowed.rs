//! Allowed digits: a cell holds one of a few digits. Pencil marks, odd and even say this.
//!
//! After presolving (deduction before the solver runs), the other digits have no variable, so there
//! is nothing to write. Without presolving, each gets a clause of one literal against it.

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
