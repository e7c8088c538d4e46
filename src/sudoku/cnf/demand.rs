//! What a puzzle demands, in the small parts that a formula may have or lack.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::sorted;
use crate::sat::Lit;
use crate::sudoku::Digit;
use crate::sudoku::rules::Rules;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Demand {
    /// The cell holds its given.
    Given { cell: usize, digit: Digit },
    /// The cell has at least one digit.
    SomeDigit { cell: usize },
    /// No digit stands twice in the house.
    NoRepeat { house: usize },
    /// The same for cells that are too few to be a house, such as the twin cells of a pair.
    AllDiffer { group: usize },
    /// The cell has at most one digit.
    OneDigit { cell: usize },
    /// Each digit stands somewhere in the house.
    EveryDigit { house: usize },
}

pub struct Demands {
    pub rules: Arc<Rules>,
    /// A formula's unit clauses may give a cell two digits.
    pub givens: Vec<(usize, Digit)>,
}

impl Demands {
    /// Together they are the extended encoding.
    pub fn all(&self) -> Vec<Demand> {
        let cells = self.rules.shape().cells();
        let houses = self.rules.houses().count();
        let groups = self.rules.groups().len();
        let mut all = Vec::new();
        all.extend(self.givens.iter().map(|&(cell, digit)| Demand::Given { cell, digit }));
        all.extend((0..cells).map(|cell| Demand::SomeDigit { cell }));
        all.extend((0..houses).map(|house| Demand::NoRepeat { house }));
        all.extend((0..groups).map(|group| Demand::AllDiffer { group }));
        all.extend((0..cells).map(|cell| Demand::OneDigit { cell }));
        all.extend((0..houses).map(|house| Demand::EveryDigit { house }));
        all
    }

    /// "`cell` holds `digit`".
    pub fn lit(&self, cell: usize, digit: Digit) -> Lit {
        Lit::from_index(cell * self.rules.shape().side() + usize::from(digit) - 1, true)
    }

    /// Each clause is sorted.
    pub fn clauses(&self, demand: Demand) -> Vec<Vec<Lit>> {
        match demand {
            Demand::Given { cell, digit } => vec![vec![self.lit(cell, digit)]],
            Demand::SomeDigit { cell } => vec![self.digits_in(cell)],
            Demand::OneDigit { cell } => at_most_one(&self.digits_in(cell)),
            Demand::EveryDigit { house } => {
                let cells = self.cells_of(house);
                self.digits().map(|digit| self.places_of(digit, &cells)).collect()
            }
            Demand::NoRepeat { house } => self.no_digit_twice(&self.cells_of(house)),
            Demand::AllDiffer { group } => self.no_digit_twice(&self.rules.groups()[group].cells),
        }
    }

    fn digits(&self) -> RangeInclusive<Digit> {
        1..=self.rules.shape().side() as Digit
    }

    fn cells_of(&self, house: usize) -> Vec<usize> {
        self.rules.houses().cells(house).collect()
    }

    /// A literal for each digit that `cell` may hold.
    fn digits_in(&self, cell: usize) -> Vec<Lit> {
        self.digits().map(|digit| self.lit(cell, digit)).collect()
    }

    /// A literal for each of `cells` that `digit` may stand in.
    fn places_of(&self, digit: Digit, cells: &[usize]) -> Vec<Lit> {
        sorted(cells.iter().map(|&cell| self.lit(cell, digit)).collect())
    }

    fn no_digit_twice(&self, cells: &[usize]) -> Vec<Vec<Lit>> {
        let mut clauses = Vec::new();
        for digit in self.digits() {
            clauses.extend(at_most_one(&self.places_of(digit, cells)));
        }
        clauses
    }

    /// A house has as many cells as digits. So if each cell has some digit and none stands twice,
    /// each has only one and all stand somewhere, and the other way round. These are the two halves.
    pub fn halves(&self, house: usize) -> [Vec<Demand>; 2] {
        let mut first = Vec::new();
        let mut second = Vec::new();
        for cell in self.rules.houses().cells(house) {
            first.push(Demand::SomeDigit { cell });
            second.push(Demand::OneDigit { cell });
        }
        first.push(Demand::NoRepeat { house });
        second.push(Demand::EveryDigit { house });
        [first, second]
    }
}

/// The pairwise encoding: of any two, one is false.
fn at_most_one(lits: &[Lit]) -> Vec<Vec<Lit>> {
    let mut clauses = Vec::new();
    for (place, &first) in lits.iter().enumerate() {
        for &second in &lits[place + 1..] {
            clauses.push(vec![!first, !second]);
        }
    }
    clauses
}
