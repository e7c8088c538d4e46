//! A linear sum: the cells' digits, each times a weight, add up to a total.
//!
//! Each term becomes a [`Number`], and `number.rs` adds those up.

use super::covered_sum::CoveredSum;
use super::encoder::Encoder;
use super::number::{Bounds, Number};
use crate::sat::Sink;
use crate::sudoku::{Digit, DigitSet};

/// A cell whose digit counts `weight` times.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub cell: usize,
    pub weight: i64,
}

/// Terms that add up to a total.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Equation {
    pub terms: Vec<Term>,
    pub total: i64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinearSum {
    /// One weight for each cell. No weight is 0.
    pub weights: Vec<i64>,
    pub total: i64,
}

impl Term {
    /// Each of `cells` with the same weight.
    pub fn each(cells: &[usize], weight: i64) -> Vec<Self> {
        cells.iter().map(|&cell| Self { cell, weight }).collect()
    }

    /// Each of `cells` with its own weight.
    pub fn zip(cells: &[usize], weights: &[i64]) -> Vec<Self> {
        cells.iter().zip(weights).map(|(&cell, &weight)| Self { cell, weight }).collect()
    }
}

impl LinearSum {
    pub fn holds(&self, digits: &[Digit]) -> bool {
        let terms =
            self.weights.iter().zip(digits).map(|(weight, &digit)| weight * i64::from(digit));
        terms.sum::<i64>() == self.total
    }

    /// Strikes out the digits that the least and the most of the other terms leave no room for.
    pub fn narrow(&self, possible: &mut [DigitSet]) {
        let mut all = Bounds::ZERO;
        for (&weight, &digits) in self.weights.iter().zip(possible.iter()) {
            all = all.plus(Bounds::of_digits(digits).times(weight));
        }
        for (&weight, digits) in self.weights.iter().zip(possible) {
            let own = Bounds::of_digits(*digits).times(weight);
            let others = Bounds { least: all.least - own.least, most: all.most - own.most };
            let room = Bounds { least: self.total - others.most, most: self.total - others.least };
            if !room.contains(own.least) || !room.contains(own.most) {
                let has_room = |&digit: &Digit| room.contains(weight * i64::from(digit));
                *digits = digits.iter().filter(has_room).collect();
            }
        }
    }

    pub fn encode(&self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        if encoder.may_deduce
            && let Some(covered) = CoveredSum::new(self, cells, encoder.houses)
        {
            covered.encode(encoder);
            return;
        }
        let mut terms = Vec::with_capacity(cells.len());
        for (&cell, &weight) in cells.iter().zip(&self.weights) {
            terms.push(Number::of_cell(cell, encoder).times(weight));
        }
        Number::add_up_to(&terms, self.total, encoder);
    }
}
