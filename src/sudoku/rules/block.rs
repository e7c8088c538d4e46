//! *Blocks*: the general constraints that every named rule reduces to.
//!
//! Puzzle authors have invented dozens of rules, but most are a sum, a relation between two cells
//! or the like under another name. Each block has one check, one deduction and one encoding, so a
//! new rule that reduces to blocks needs none of its own.

use super::either::Either;
use super::encoder::Encoder;
use super::linear_sum::{LinearSum, Term};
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
    /// The two cells must be in a relation, or must not be.
    Relation(RelationDemand),
    Table(Table),
    /// The cells, which something else makes all differ, hold one of these sets.
    DigitSets(Vec<DigitSet>),
    Sum(LinearSum),
    Machine(Machine),
    Either(Either),
}

/// A block, and the cells that it is about.
pub type BlockOnCells = (Block, Vec<usize>);

impl Block {
    pub fn relation(relation: Relation) -> Self {
        Self::Relation(RelationDemand { relation, wanted: true })
    }

    /// The best block for `terms` that add up to `total`, and its cells. A cell may be listed twice.
    /// `all_differ` says whether something else makes some cells all differ.
    pub fn adding_up(
        mut terms: Vec<Term>,
        total: i64,
        side: usize,
        all_differ: impl Fn(&[usize]) -> bool,
    ) -> BlockOnCells {
        terms.sort_unstable();
        let mut cells = Vec::new();
        let mut weights = Vec::new();
        for same_cell in terms.chunk_by(|a, b| a.cell == b.cell) {
            let weight: i64 = same_cell.iter().map(|term| term.weight).sum();
            if weight != 0 {
                cells.push(same_cell[0].cell);
                weights.push(weight);
            }
        }
        if cells.is_empty() {
            // All terms cancel, so the sum holds always or never. Any one cell can say that.
            let digits = if total == 0 { DigitSet::up_to(side) } else { DigitSet::EMPTY };
            let cell = terms.first().map_or(0, |term| term.cell);
            return (Self::Allowed(digits), vec![cell]);
        }
        if weights.iter().all(|&weight| weight == 1) {
            if all_differ(&cells) {
                let sets =
                    digit_sets::adding_up_to(total, cells.len(), side, digit_sets::MOST_SETS);
                if let Some(sets) = sets {
                    return (Self::DigitSets(sets), cells);
                }
            } else if cells.len() == 2
                && let Ok(total) = Digit::try_from(total)
            {
                return (Self::relation(Relation::Total(total)), cells);
            }
        }
        (Self::Sum(LinearSum { weights, total }), cells)
    }

    /// The sum that this block stands for, if `adding_up` made it. `cells` is its number of cells.
    pub fn as_sum(&self, cells: usize) -> Option<LinearSum> {
        match self {
            Self::Sum(sum) => Some(sum.clone()),
            Self::DigitSets(sets) => {
                let total = digit_sets::total(*sets.first()?);
                if sets.iter().any(|&set| digit_sets::total(set) != total) {
                    return None;
                }
                Some(LinearSum { weights: vec![1; cells], total })
            }
            Self::Relation(RelationDemand { relation: Relation::Total(total), wanted: true }) => {
                Some(LinearSum { weights: vec![1, 1], total: (*total).into() })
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
            Self::DigitSets(sets) => {
                digit_sets::narrow(sets, possible);
            }
            Self::Table(table) => table.narrow(possible),
            Self::Either(either) => either.narrow(possible),
            Self::Sum(sum) => sum.narrow(possible),
            Self::Machine(machine) => machine.narrow(possible),
        }
    }

    /// Whether [`Self::narrow`] may take longer than a look at the clock does.
    pub fn may_be_slow(&self) -> bool {
        matches!(self, Self::Either(_) | Self::Machine(_) | Self::Table(_))
    }

    pub fn encode(&self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        match self {
            Self::Allowed(allowed) => allowed::encode(*allowed, cells[0], encoder),
            Self::AllDifferent => all_different::encode(cells, encoder),
            Self::Relation(demand) => demand.encode(cells, encoder),
            Self::DigitSets(sets) => {
                digit_sets::encode(sets, cells, encoder);
            }
            Self::Table(table) => table.encode(cells, encoder),
            Self::Either(either) => either.encode(cells, encoder),
            Self::Sum(sum) => sum.encode(cells, encoder),
            Self::Machine(machine) => machine.encode(cells, encoder),
        }
    }
}
