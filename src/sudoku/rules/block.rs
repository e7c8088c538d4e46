//! The general constraints that every named rule reduces to.
//!
//! Setters have invented dozens of rules, but most are a sum, a relation between two cells or the
//! like under another name. Each block has one check, one deduction and one encoding, so a new rule
//! that reduces to blocks needs none of its own.

use super::either::Either;
use super::encoder::Encoder;
use super::linear_sum::LinearSum;
use super::relation::{Binary, Relation, RelationDemand, Table};
use super::state_machine::Machine;
use super::{all_different, allowed, digit_sets};
use crate::sat::Sink;
use crate::sudoku::{Digit, DigitSet};

/// A demand on a list of cells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    /// The cell holds one of these digits.
    Allowed(DigitSet),
    /// No two of the cells hold the same digit.
    AllDifferent,
    /// The two cells are related so, or are not.
    Relation(RelationDemand),
    Table(Table),
    /// The cells, which something else makes all differ, hold one of these sets.
    DigitSets(Vec<DigitSet>),
    Sum(LinearSum),
    Machine(Machine),
    Either(Either),
}

impl Block {
    pub fn relation(relation: Relation) -> Self {
        Self::Relation(RelationDemand { relation, wanted: true })
    }

    /// The best block for cells with weights that add up to `total`, and its cells. A cell may be
    /// listed twice. `all_differ` says whether something else makes some cells all differ.
    pub fn adding_up(
        terms: impl IntoIterator<Item = (usize, i64)>,
        total: i64,
        side: usize,
        all_differ: impl Fn(&[usize]) -> bool,
    ) -> (Self, Vec<usize>) {
        let mut terms: Vec<(usize, i64)> = terms.into_iter().collect();
        terms.sort_unstable();
        let merged = terms
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|t| t.1).sum()));
        let (cells, weights): (Vec<usize>, Vec<i64>) =
            merged.filter(|term: &(usize, i64)| term.1 != 0).unzip();
        if cells.is_empty() {
            let digits = DigitSet::up_to(if total == 0 { side } else { 0 });
            return (Self::Allowed(digits), vec![terms.first().map_or(0, |term| term.0)]);
        }
        let is_plain = weights.iter().all(|&weight| weight == 1);
        let sets = || digit_sets::adding_up_to(total, cells.len(), side, digit_sets::MOST_SETS);
        let block = match Digit::try_from(total) {
            Ok(total) if is_plain && cells.len() == 2 && !all_differ(&cells) => {
                Self::relation(Relation::Total(total))
            }
            _ => match (is_plain && all_differ(&cells)).then(sets).flatten() {
                Some(sets) => Self::DigitSets(sets),
                None => Self::Sum(LinearSum { weights, total }),
            },
        };
        (block, cells)
    }

    /// The weights and the total, if this is a sum over so many cells that [`Self::adding_up`] made.
    pub fn as_sum(&self, cells: usize) -> Option<(Vec<i64>, i64)> {
        match self {
            Self::Sum(sum) => Some((sum.weights.clone(), sum.total)),
            Self::DigitSets(sets) => {
                let total = |set: &DigitSet| set.iter().map(i64::from).sum::<i64>();
                let first = total(sets.first()?);
                sets.iter().all(|set| total(set) == first).then(|| (vec![1; cells], first))
            }
            Self::Relation(RelationDemand { relation: Relation::Total(total), wanted: true }) => {
                Some((vec![1, 1], (*total).into()))
            }
            _ => None,
        }
    }

    /// Whether the cells obey, if they hold `digits`. This knows nothing of clauses.
    pub fn holds(&self, digits: &[Digit]) -> bool {
        match self {
            Self::Allowed(allowed) => allowed::holds(*allowed, digits[0]),
            Self::AllDifferent => all_different::repeated(digits).is_none(),
            Self::Relation(demand) => demand.holds(digits[0], digits[1]),
            Self::DigitSets(sets) => digit_sets::holds(sets, digits),
            Self::Table(table) => table.holds(digits[0], digits[1]),
            Self::Either(either) => either.holds(digits),
            Self::Sum(sum) => sum.holds(digits),
            Self::Machine(machine) => machine.holds(digits),
        }
    }

    /// Strikes from each cell's `possible` digits some that cannot obey. Where each cell has one
    /// digit and those do not obey, it always leaves a cell with none.
    pub fn narrow(&self, possible: &mut [DigitSet]) {
        match self {
            Self::Allowed(allowed) => allowed::narrow(*allowed, &mut possible[0]),
            Self::AllDifferent => all_different::narrow(possible),
            Self::Relation(demand) => demand.narrow(possible),
            Self::DigitSets(sets) => drop(digit_sets::narrow(sets, possible)),
            Self::Table(table) => table.narrow(possible),
            Self::Either(either) => either.narrow(possible),
            Self::Sum(sum) => sum.narrow(possible),
            Self::Machine(machine) => machine.narrow(possible),
        }
    }

    pub fn encode(&self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        match self {
            Self::Allowed(allowed) => allowed::encode(*allowed, cells[0], encoder),
            Self::AllDifferent => all_different::encode(cells, encoder),
            Self::Relation(demand) => demand.encode(cells, encoder),
            Self::DigitSets(sets) => drop(digit_sets::encode(sets, cells, encoder)),
            Self::Table(table) => table.encode(cells, encoder),
            Self::Either(either) => either.encode(cells, encoder),
            Self::Sum(sum) => sum.encode(cells, encoder),
            Self::Machine(machine) => machine.encode(cells, encoder),
        }
    }
}
