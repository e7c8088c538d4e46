//! A relation between two cells, such as a dot or a step along a thermometer.
//!
//! This is Gent's *support* encoding: if one cell holds a digit, the other holds some digit that
//! goes with it. Written both ways, it lets unit propagation strike out every digit that has lost
//! its last partner, which is arc consistency.
//!
//! A relation that must *not* hold rules out only a few pairs of digits. There a clause against
//! each such pair is smaller, and quicker for the solver.

use std::sync::Arc;

use super::encoder::Encoder;
use crate::sat::Sink;
use crate::sudoku::{Digit, DigitSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    /// The first is greater than the second.
    Greater,
    Difference(Digit),
    /// They differ by at least this.
    Apart(Digit),
    /// One is this many times the other.
    Ratio(Digit),
    Total(Digit),
}

/// A relation that has to hold, or that must not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RelationDemand {
    pub relation: Relation,
    pub wanted: bool,
}

/// Any relation at all: for each digit of the first cell, those that the second may hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table(Arc<[DigitSet]>);

impl Table {
    pub fn of(side: usize, fits: impl Fn(Digit, Digit) -> bool) -> Self {
        let digits = || DigitSet::up_to(side).iter();
        Self(
            digits()
                .map(|first| digits().filter(|&second| fits(first, second)).collect())
                .collect(),
        )
    }

    /// The bare data, which the oracle reads in its own way.
    #[cfg(test)]
    pub fn rows(&self) -> &[DigitSet] {
        &self.0
    }
}

impl Binary for Table {
    fn holds(&self, first: Digit, second: Digit) -> bool {
        self.0[usize::from(first) - 1].contains(second)
    }
}

impl Binary for RelationDemand {
    fn forbids_few(&self) -> bool {
        !self.wanted
    }

    fn holds(&self, first: Digit, second: Digit) -> bool {
        let (low, high) = (u32::from(first.min(second)), u32::from(first.max(second)));
        self.wanted
            == match self.relation {
                Relation::Equal => first == second,
                Relation::Greater => first > second,
                Relation::Difference(gap) => high - low == u32::from(gap),
                Relation::Apart(gap) => high - low >= u32::from(gap),
                Relation::Ratio(times) => low * u32::from(times) == high,
                Relation::Total(total) => low + high == u32::from(total),
            }
    }
}

/// A demand on two cells. Its deduction and its clauses follow from its check.
pub trait Binary {
    fn holds(&self, first: Digit, second: Digit) -> bool;

    fn forbids_few(&self) -> bool {
        false
    }

    /// Those of `others` that go with `digit` in the cell at `place`, which is 0 or 1.
    fn partners(&self, place: usize, digit: Digit, others: DigitSet) -> DigitSet {
        let fits = |&other: &Digit| {
            if place == 0 { self.holds(digit, other) } else { self.holds(other, digit) }
        };
        others.iter().filter(fits).collect()
    }

    fn narrow(&self, possible: &mut [DigitSet]) {
        for place in [0, 1] {
            let is_supported =
                |&digit: &Digit| !self.partners(place, digit, possible[1 - place]).is_empty();
            possible[place] = possible[place].iter().filter(is_supported).collect();
        }
    }

    fn encode(&self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        let variables = encoder.variables;
        for place in [0, 1] {
            let (cell, other) = (cells[place], cells[1 - place]);
            let must_differ = cell != other && encoder.houses.share(cell, other);
            for digit in variables.possible(cell).iter() {
                let holds = variables.holds(cell, digit);
                let partners = self.partners(place, digit, variables.possible(other));
                let clashing = variables.possible(other) - partners;
                if !self.forbids_few() && !clashing.is_empty() {
                    // Cells of one house never hold the same digit, so that is no support.
                    let same = if must_differ { DigitSet::only(digit) } else { DigitSet::EMPTY };
                    encoder.implies_one_of(holds, other, partners - same);
                } else if place == 0 {
                    clashing
                        .iter()
                        .for_each(|clash| encoder.implies(holds, [!variables.holds(other, clash)]));
                }
            }
        }
    }
}
