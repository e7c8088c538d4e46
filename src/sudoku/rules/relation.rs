//! A relation between two cells, such as a dot or a step along a thermometer.
//!
//! This is Gent's *support* encoding: if one cell holds a digit, the other holds some digit that
//! goes with it. Written both ways, it lets unit propagation strike out every digit that has lost
//! its last partner, which is arc consistency.
//!
//! A relation that must *not* hold rules out only a few pairs of digits. For such a relation, a
//! clause against each of those pairs is smaller, and quicker for the solver.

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
    /// The two digits differ by at least this much.
    Apart(Digit),
    /// One digit is this many times the other.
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
        let digits = DigitSet::up_to(side);
        let row = |first: Digit| digits.iter().filter(|&second| fits(first, second)).collect();
        Self(digits.iter().map(row).collect())
    }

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
        let low = u32::from(first.min(second));
        let high = u32::from(first.max(second));
        let is_related = match self.relation {
            Relation::Equal => first == second,
            Relation::Greater => first > second,
            Relation::Difference(gap) => high - low == u32::from(gap),
            Relation::Apart(gap) => high - low >= u32::from(gap),
            Relation::Ratio(times) => low * u32::from(times) == high,
            Relation::Total(total) => low + high == u32::from(total),
        };
        is_related == self.wanted
    }
}

/// A demand on two cells. Only `holds` has to be written: deduction and clauses follow from it.
pub trait Binary {
    fn holds(&self, first: Digit, second: Digit) -> bool;

    /// Whether so few pairs of digits are forbidden that a clause against each is best.
    fn forbids_few(&self) -> bool {
        false
    }

    /// Those of `others` that go with `digit` in the cell at `place`, which is 0 or 1.
    fn partners(&self, place: usize, digit: Digit, others: DigitSet) -> DigitSet {
        if place == 0 {
            others.iter().filter(|&other| self.holds(digit, other)).collect()
        } else {
            others.iter().filter(|&other| self.holds(other, digit)).collect()
        }
    }

    /// Keeps the digits that have a partner in the other cell.
    fn narrow(&self, possible: &mut [DigitSet]) {
        for place in [0, 1] {
            let others = possible[1 - place];
            let is_supported = |&digit: &Digit| !self.partners(place, digit, others).is_empty();
            possible[place] = possible[place].iter().filter(is_supported).collect();
        }
    }

    fn encode(&self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        if self.forbids_few() {
            self.encode_conflicts(cells, encoder);
        } else {
            self.encode_supports(0, cells, encoder);
            self.encode_supports(1, cells, encoder);
        }
    }

    /// If the cell at `place` holds a digit, the other cell holds one of its partners.
    fn encode_supports(&self, place: usize, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        let variables = encoder.variables;
        let cell = cells[place];
        let other = cells[1 - place];
        let others = variables.possible(other);
        let must_differ = cell != other && encoder.houses.share(cell, other);
        for digit in variables.possible(cell).iter() {
            let mut partners = self.partners(place, digit, others);
            if partners == others {
                continue;
            }
            // Cells of one house (such as a row) differ, so a digit cannot be its own partner.
            if must_differ {
                partners -= DigitSet::only(digit);
            }
            encoder.implies_one_of(variables.holds(cell, digit), other, partners);
        }
    }

    /// A clause against each pair of digits that do not go together.
    fn encode_conflicts(&self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        let variables = encoder.variables;
        let others = variables.possible(cells[1]);
        for digit in variables.possible(cells[0]).iter() {
            let holds = variables.holds(cells[0], digit);
            let clashing = others - self.partners(0, digit, others);
            for clash in clashing.iter() {
                encoder.implies(holds, [!variables.holds(cells[1], clash)]);
            }
        }
    }
}
