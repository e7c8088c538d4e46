//! Whole numbers in a formula, and the clauses that add them up.
//!
//! Numbers are in the *order encoding*, with a variable for each "at least v". Adding two of them
//! is then `a ≥ x ∧ b ≥ y → a + b ≥ x + y`, and the same for "at most". The terms are added up in a
//! balanced tree, as in the totalizer of Bailleux and Boufkhad. Each partial sum is clipped to the
//! values from which the total can still be reached, and so the root is just the total.

use rustc_hash::FxHashSet;

use super::covered_sum::bounds_if_different;
use super::digit_sets::{self, Selector};
use super::encoder::Encoder;
use crate::sat::{Fact, Sink};
use crate::sudoku::DigitSet;

/// The least and the most that something may come to.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub least: i64,
    pub most: i64,
}

/// A number in the order encoding.
#[derive(Clone)]
pub struct Number {
    /// One step for each value that the number may take, lowest first.
    steps: Vec<Step>,
}

/// A value, and the fact that a number is at least that.
#[derive(Clone, Copy)]
struct Step {
    value: i64,
    at_least: Fact,
}

impl Bounds {
    pub const ZERO: Self = Self { least: 0, most: 0 };
    /// No value is within these.
    const EMPTY: Self = Self { least: 1, most: 0 };

    pub fn contains(self, value: i64) -> bool {
        self.least <= value && value <= self.most
    }

    /// A negative weight swaps the two ends.
    pub fn times(self, weight: i64) -> Self {
        let first = self.least * weight;
        let second = self.most * weight;
        Self { least: first.min(second), most: first.max(second) }
    }

    pub fn of_digits(digits: DigitSet) -> Self {
        Self { least: digits.lowest().into(), most: digits.highest().into() }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { least: self.least + other.least, most: self.most + other.most }
    }

    /// What is left of a sum within these bounds, once a part within `other` is taken away.
    fn minus(self, other: Self) -> Self {
        Self { least: self.least - other.most, most: self.most - other.least }
    }
}

impl Number {
    pub fn of_cell(cell: usize, encoder: &mut Encoder<impl Sink>) -> Self {
        let order = encoder.at_least(cell).into_iter();
        Self {
            steps: order.map(|(digit, at_least)| Step { value: digit.into(), at_least }).collect(),
        }
    }

    /// A number with new variables, which takes one of `values`. The values must be sorted.
    fn with_values(values: Vec<i64>, encoder: &mut Encoder<impl Sink>) -> Self {
        let mut steps = Vec::with_capacity(values.len());
        for value in values {
            let at_least = if steps.is_empty() {
                Fact::Known(true)
            } else {
                encoder.helper(|| format!("a partial sum is at least {value}"))
            };
            steps.push(Step { value, at_least });
        }
        for pair in steps.windows(2) {
            encoder.implies(pair[1].at_least, [pair[0].at_least]);
        }
        Self { steps }
    }

    /// The total of `cells`, which all differ. It is tied to the set of digits that they hold.
    pub fn of_part(cells: &[usize], encoder: &mut Encoder<impl Sink>) -> Self {
        let possible = encoder.possible(cells);
        let terms: Vec<Self> = cells.iter().map(|&cell| Self::of_cell(cell, encoder)).collect();
        let bounds = bounds_if_different(&possible).unwrap_or(Bounds::EMPTY);
        let number = add_up(&terms, bounds, encoder);
        if cells.len() > 1
            && let Some(sets) = digit_sets::of_size(cells.len(), digit_sets::union(&possible))
        {
            let selectors = digit_sets::encode(&sets, cells, encoder);
            number.tie_to_sets(&selectors, encoder);
        }
        number
    }

    /// Requires the number to be the total of the selected set of digits, and each of its values to
    /// select a set with that total.
    fn tie_to_sets(&self, selectors: &[Selector], encoder: &mut Encoder<impl Sink>) {
        for selector in selectors {
            let total = digit_sets::total(selector.set);
            encoder.implies(selector.fact, [self.at_least(total)]);
            encoder.implies(selector.fact, [self.at_most(total)]);
        }
        for step in &self.steps {
            let is_another_value = [!step.at_least, !self.at_most(step.value)];
            let fitting = selectors.iter().filter(|each| digit_sets::total(each.set) == step.value);
            encoder.clause(is_another_value.into_iter().chain(fitting.map(|each| each.fact)));
        }
    }

    pub fn times(&self, weight: i64) -> Self {
        let mut steps = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            // With a negative weight, "at least" for the product is "at most" for the number.
            let at_least = if weight > 0 { step.at_least } else { self.at_most(step.value) };
            steps.push(Step { value: weight * step.value, at_least });
        }
        steps.sort_by_key(|step| step.value);
        Self { steps }
    }

    /// Requires `terms` to add up to `total`.
    pub fn add_up_to(terms: &[Self], total: i64, encoder: &mut Encoder<impl Sink>) {
        let sum = add_up(terms, Bounds { least: total, most: total }, encoder);
        encoder.clause([sum.at_least(total)]);
        encoder.clause([sum.at_most(total)]);
    }

    fn at_least(&self, value: i64) -> Fact {
        let place = self.steps.partition_point(|step| step.value < value);
        match self.steps.get(place) {
            Some(step) => step.at_least,
            None => Fact::Known(false),
        }
    }

    fn at_most(&self, value: i64) -> Fact {
        !self.at_least(value + 1)
    }
}

/// The least and the most that `terms` may add up to.
fn bounds_of(terms: &[Number]) -> Bounds {
    let mut sum = Bounds::ZERO;
    for term in terms {
        if let (Some(first), Some(last)) = (term.steps.first(), term.steps.last()) {
            sum = sum.plus(Bounds { least: first.value, most: last.value });
        }
    }
    sum
}

/// The sum of `terms`. Unless there is only one term, the sum is made to lie within `bounds`.
fn add_up(terms: &[Number], bounds: Bounds, encoder: &mut Encoder<impl Sink>) -> Number {
    if let [only] = terms {
        return only.clone();
    }
    let (left, right) = terms.split_at(terms.len() / 2);
    let a = add_up(left, bounds.minus(bounds_of(right)), encoder);
    let b = add_up(right, bounds.minus(bounds_of(left)), encoder);
    let clauses = a.steps.len().saturating_mul(b.steps.len()).saturating_mul(2);
    if encoder.sink.check_room(clauses).is_err() {
        return Number { steps: Vec::new() };
    }
    let sum = Number::with_values(sums_within(bounds, &a, &b), encoder);
    encode_addition(&a, &b, &sum, encoder);
    if sum.steps.is_empty() {
        encoder.clause([]);
    }
    sum
}

/// The values of `a + b` that lie within `bounds`, lowest first.
fn sums_within(bounds: Bounds, a: &Number, b: &Number) -> Vec<i64> {
    let mut sums = FxHashSet::default();
    for x in &a.steps {
        for y in &b.steps {
            if bounds.contains(x.value + y.value) {
                sums.insert(x.value + y.value);
            }
        }
    }
    let mut sums: Vec<i64> = sums.into_iter().collect();
    sums.sort_unstable();
    sums
}

/// Requires `a + b = sum`. Once a clause rules its pair of values out, the clauses for pairs further
/// out are implied, so the inner loops stop there.
fn encode_addition(a: &Number, b: &Number, sum: &Number, encoder: &mut Encoder<impl Sink>) {
    for x in &a.steps {
        if encoder.sink.check_room(0).is_err() {
            return;
        }
        // a ≥ x ∧ b ≥ y → sum ≥ x + y
        for y in &b.steps {
            let conclusion = sum.at_least(x.value + y.value);
            encoder.clause([!x.at_least, !y.at_least, conclusion]);
            if conclusion == Fact::Known(false) {
                break;
            }
        }
        // a ≤ x ∧ b ≤ y → sum ≤ x + y
        let a_at_most = a.at_most(x.value);
        for y in b.steps.iter().rev() {
            let conclusion = sum.at_most(x.value + y.value);
            encoder.clause([!a_at_most, !b.at_most(y.value), conclusion]);
            if conclusion == Fact::Known(false) {
                break;
            }
        }
    }
}
