//! What a puzzle demands, in the small parts that a formula may have or lack.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::sat::{Lit, sorted};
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
    /// No digit stands twice in a group too small to be a house, such as a pair's twin cells.
    AllDiffer { group: usize },
    /// The cell has at most one digit.
    OneDigit { cell: usize },
    /// Each digit stands somewhere in the house.
    EveryDigit { house: usize },
}

/// A puzzle, as the source of its demands and of their clauses.
pub struct Demands {
    pub rules: Arc<Rules>,
    /// Each given as its cell and digit. A formula's unit clauses may give one cell two digits.
    pub givens: Vec<(usize, Digit)>,
}

impl Demands {
    /// Every demand, kind by kind. Their clauses are what textbooks call the extended encoding.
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

    /// The literal that says "`cell` holds `digit`".
    pub fn lit(&self, cell: usize, digit: Digit) -> Lit {
        Lit::from_index(cell * self.rules.shape().side() + usize::from(digit) - 1, true)
    }

    /// The clauses that state `demand`, each with its literals sorted.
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

    /// The demands on `house`, in two halves. A house has as many cells as digits, so each half
    /// follows from the other by counting:
    ///
    /// 1. Each cell has some digit, and no digit stands twice.
    /// 2. Each cell has at most one digit, and every digit stands somewhere.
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
