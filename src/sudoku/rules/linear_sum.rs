//! A linear sum: the cells' digits, each times a weight, add up to a total.
//!
//! Numbers are in the *order encoding*, with a variable for each "at least v". Adding two of them
//! is then `a ≥ x ∧ b ≥ y → a + b ≥ x + y`, and the same for "at most". The terms are added up in a
//! balanced tree, as in the totalizer of Bailleux and Boufkhad. Each partial sum is clipped to the
//! values from which the total can still be reached, and so the root is just the total.

use rustc_hash::FxHashSet;

use super::covered_sum::{CoveredSum, bounds};
use super::digit_sets;
use super::encoder::Encoder;
use crate::sat::{Fact, Sink};
use crate::sudoku::{Digit, DigitSet};

/// Cells with weights, and their total.
pub type Equation = (Vec<(usize, i64)>, i64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinearSum {
    /// One for each cell. None is 0.
    pub weights: Vec<i64>,
    pub total: i64,
}

/// Each value that a number may take, lowest first, with the fact that it is at least that.
#[derive(Clone)]
pub struct Number(Vec<(i64, Fact)>);

impl LinearSum {
    pub fn holds(&self, digits: &[Digit]) -> bool {
        let terms =
            self.weights.iter().zip(digits).map(|(weight, &digit)| weight * i64::from(digit));
        terms.sum::<i64>() == self.total
    }

    /// Strikes out the digits that the least and the most of the other terms leave no room for.
    pub fn narrow(&self, possible: &mut [DigitSet]) {
        let range = |(&weight, digits): (&i64, &DigitSet)| {
            let (low, high) =
                (weight * i64::from(digits.lowest()), weight * i64::from(digits.highest()));
            (low.min(high), low.max(high))
        };
        let ranges = self.weights.iter().zip(&*possible).map(range);
        let (least, most) = ranges.fold((0, 0), |sum, term| (sum.0 + term.0, sum.1 + term.1));
        for (weight, digits) in self.weights.iter().zip(possible) {
            let (low, high) = range((weight, digits));
            let room = self.total - (most - high)..=self.total - (least - low);
            *digits = digits
                .iter()
                .filter(|&digit| room.contains(&(weight * i64::from(digit))))
                .collect();
        }
    }

    pub fn encode(&self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        if let Some(covered) =
            encoder.may_deduce.then(|| CoveredSum::new(self, cells, encoder.houses)).flatten()
        {
            return covered.encode(encoder);
        }
        let term = |(&cell, &weight): (&usize, &i64)| Number::of_cell(cell, encoder).times(weight);
        let terms: Vec<Number> = cells.iter().zip(&self.weights).map(term).collect();
        Number::add_up_to(&terms, self.total, encoder);
    }
}

impl Number {
    fn of_cell(cell: usize, encoder: &mut Encoder<impl Sink>) -> Self {
        Self(encoder.at_least(cell).into_iter().map(|(digit, fact)| (digit.into(), fact)).collect())
    }

    /// The total of `cells`, which all differ. It is tied to the set of digits that they hold.
    pub fn of_part(cells: &[usize], encoder: &mut Encoder<impl Sink>) -> Self {
        let possible = Vec::from_iter(cells.iter().map(|&cell| encoder.variables.possible(cell)));
        let terms = Vec::from_iter(cells.iter().map(|&cell| Self::of_cell(cell, encoder)));
        let number = add_up(&terms, bounds(&possible).unwrap_or((1, 0)), encoder);
        let all = possible.iter().fold(DigitSet::EMPTY, |all, &digits| all | digits);
        let Some(sets) = digit_sets::of_size(cells.len(), all).filter(|_| cells.len() > 1) else {
            return number;
        };
        let total = |set: DigitSet| set.iter().map(i64::from).sum::<i64>();
        let selectors = digit_sets::encode(&sets, cells, encoder);
        for &(set, selector) in &selectors {
            encoder.implies(selector, [number.at_least(total(set))]);
            encoder.implies(selector, [!number.at_least(total(set) + 1)]);
        }
        for (value, at_least, at_most) in number.steps() {
            let fitting = selectors.iter().filter(|(set, _)| total(*set) == value);
            encoder
                .clause([!at_least, !at_most].into_iter().chain(fitting.map(|fitting| fitting.1)));
        }
        number
    }

    pub fn times(&self, weight: i64) -> Self {
        // With a negative weight, "at least" for the product is "at most" for the number.
        let step = |(value, at_least, at_most)| {
            (weight * value, if weight > 0 { at_least } else { at_most })
        };
        let mut steps: Vec<(i64, Fact)> = self.steps().map(step).collect();
        steps.sort_by_key(|step| step.0);
        Self(steps)
    }

    pub fn add_up_to(terms: &[Self], total: i64, encoder: &mut Encoder<impl Sink>) {
        let sum = add_up(terms, (total, total), encoder);
        encoder.clause([sum.at_least(total)]);
        encoder.clause([!sum.at_least(total + 1)]);
    }

    fn at_least(&self, value: i64) -> Fact {
        let place = self.0.partition_point(|step| step.0 < value);
        self.0.get(place).map_or(Fact::Known(false), |step| step.1)
    }

    /// Each value, with the facts that the number is at least it and at most it.
    fn steps(&self) -> impl Iterator<Item = (i64, Fact, Fact)> {
        self.0.iter().map(|&(value, at_least)| (value, at_least, !self.at_least(value + 1)))
    }
}

fn range_of(terms: &[Number]) -> (i64, i64) {
    let ends = terms.iter().filter_map(|term| term.0.first().zip(term.0.last()));
    ends.fold((0, 0), |sum, (low, high)| (sum.0 + low.0, sum.1 + high.0))
}

/// The sum of `terms`. Unless there is only one, it is made to lie from `least` to `most`.
fn add_up(terms: &[Number], (least, most): (i64, i64), encoder: &mut Encoder<impl Sink>) -> Number {
    if let [only] = terms {
        return Number(only.0.clone());
    }
    let (left, right) = terms.split_at(terms.len() / 2);
    let room_beside = |others: &[Number]| (least - range_of(others).1, most - range_of(others).0);
    let (a, b) =
        (add_up(left, room_beside(right), encoder), add_up(right, room_beside(left), encoder));
    if encoder.sink.check_room(a.0.len().saturating_mul(b.0.len()).saturating_mul(2)).is_err() {
        return Number(Vec::new());
    }
    let mut values: Vec<i64> =
        a.0.iter()
            .flat_map(|x| b.0.iter().map(|y| x.0 + y.0))
            .filter(|value| (least..=most).contains(value))
            .collect::<FxHashSet<i64>>()
            .into_iter()
            .collect();
    values.sort_unstable();
    let step = |(place, value): (usize, i64)| match place {
        0 => (value, Fact::Known(true)),
        _ => (value, encoder.helper(|| format!("a partial sum is at least {value}"))),
    };
    let sum = Number(values.into_iter().enumerate().map(step).collect());
    sum.0.windows(2).for_each(|pair| encoder.implies(pair[1].1, [pair[0].1]));
    // Once a clause rules its pair of values out, the clauses for pairs further out are implied.
    for (x, a_at_least, a_at_most) in a.steps() {
        if encoder.sink.check_room(0).is_err() {
            break;
        }
        for (y, b_at_least, _) in b.steps() {
            let conclusion = sum.at_least(x + y);
            encoder.clause([!a_at_least, !b_at_least, conclusion]);
            if conclusion == Fact::Known(false) {
                break;
            }
        }
        for (y, _, b_at_most) in b.steps().collect::<Vec<_>>().into_iter().rev() {
            let conclusion = !sum.at_least(x + y + 1);
            encoder.clause([!a_at_most, !b_at_most, conclusion]);
            if conclusion == Fact::Known(false) {
                break;
            }
        }
    }
    if sum.0.is_empty() {
        encoder.clause([]);
    }
    sum
}
