//! What a puzzle demands, in the small parts that a formula may have or lack.

use std::sync::Arc;

use super::sorted;
use crate::sat::Lit;
use crate::sudoku::Digit;
use crate::sudoku::rules::Rules;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Demand {
    Given {
        cell: usize,
        digit: Digit,
    },
    SomeDigit {
        cell: usize,
    },
    NoRepeat {
        house: usize,
    },
    /// The same for cells that are too few to be a house, such as the twin cells of a pair.
    AllDiffer {
        group: usize,
    },
    OneDigit {
        cell: usize,
    },
    EveryDigit {
        house: usize,
    },
}

pub struct Demands {
    pub rules: Arc<Rules>,
    /// A formula's unit clauses may give a cell two digits.
    pub givens: Vec<(usize, Digit)>,
}

impl Demands {
    /// Together they are the extended encoding.
    pub fn all(&self) -> impl Iterator<Item = Demand> {
        let (cells, houses) = (0..self.rules.shape().cells(), 0..self.rules.houses().count());
        (self.givens.iter().map(|&(cell, digit)| Demand::Given { cell, digit }))
            .chain(cells.clone().map(|cell| Demand::SomeDigit { cell }))
            .chain(houses.clone().map(|house| Demand::NoRepeat { house }))
            .chain((0..self.rules.groups().len()).map(|group| Demand::AllDiffer { group }))
            .chain(cells.map(|cell| Demand::OneDigit { cell }))
            .chain(houses.map(|house| Demand::EveryDigit { house }))
    }

    /// "`cell` holds `digit`".
    pub fn lit(&self, cell: usize, digit: Digit) -> Lit {
        Lit::from_index(cell * self.rules.shape().side() + usize::from(digit) - 1, true)
    }

    /// Each clause is sorted.
    pub fn clauses(&self, demand: Demand) -> Vec<Vec<Lit>> {
        let (digits, houses) = (1..=self.rules.shape().side() as Digit, self.rules.houses());
        let in_cell =
            |cell: usize| Vec::from_iter(digits.clone().map(|digit| self.lit(cell, digit)));
        let of_each_digit = |cells: Vec<usize>| {
            let places = move |digit: Digit| {
                sorted(cells.iter().map(|&cell| self.lit(cell, digit)).collect())
            };
            digits.clone().map(places)
        };
        match demand {
            Demand::Given { cell, digit } => vec![vec![self.lit(cell, digit)]],
            Demand::SomeDigit { cell } => vec![in_cell(cell)],
            Demand::OneDigit { cell } => no_two(in_cell(cell)),
            Demand::EveryDigit { house } => of_each_digit(houses.cells(house).collect()).collect(),
            Demand::NoRepeat { house } => {
                of_each_digit(houses.cells(house).collect()).flat_map(no_two).collect()
            }
            Demand::AllDiffer { group } => {
                of_each_digit(self.rules.groups()[group].cells.clone()).flat_map(no_two).collect()
            }
        }
    }

    /// A house has as many cells as digits. So if each cell has some digit and none stands twice,
    /// each has only one and all stand somewhere, and the other way round. These are the two halves.
    pub fn halves(&self, house: usize) -> [Vec<Demand>; 2] {
        let cells = self.rules.houses().cells(house);
        [
            cells
                .clone()
                .map(|cell| Demand::SomeDigit { cell })
                .chain([Demand::NoRepeat { house }])
                .collect(),
            cells
                .map(|cell| Demand::OneDigit { cell })
                .chain([Demand::EveryDigit { house }])
                .collect(),
        ]
    }
}

fn no_two(lits: Vec<Lit>) -> Vec<Vec<Lit>> {
    let pairs = (0..lits.len())
        .flat_map(|first| (first + 1..lits.len()).map(move |second| (first, second)));
    pairs.map(|(first, second)| vec![!lits[first], !lits[second]]).collect()
}
