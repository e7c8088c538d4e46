//! Allowed digits: a cell holds one of a few digits. Pencil marks say this.
//!
//! After presolving, the other digits have no variable at all, so there is nothing to write. Only
//! the complete formula has a unit clause against each.

use crate::sat::Sink;
use crate::sudoku::variables::Variables;
use crate::sudoku::{Digit, DigitSet};

pub fn holds(allowed: DigitSet, digit: Digit) -> bool {
    allowed.contains(digit)
}

pub fn narrow(allowed: DigitSet, possible: &mut DigitSet) {
    *possible &= allowed;
}

pub fn encode(allowed: DigitSet, cell: usize, variables: &Variables, sink: &mut impl Sink) {
    for &(digit, lit) in variables.choices(cell) {
        if !allowed.contains(digit) {
            sink.add(&[!lit]);
        }
    }
}
