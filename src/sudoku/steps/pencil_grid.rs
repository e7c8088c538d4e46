//! A grid with its pencil marks, as a player keeps it.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::{Action, Deduction, Technique};
use crate::sudoku::rules::{Block, Houses, Rules};
use crate::sudoku::{BLANK, Digit, DigitSet, Puzzle, Symbols};

#[derive(Clone)]
pub struct PencilGrid<'a> {
    pub rules: &'a Rules,
    pub houses: &'a Houses,
    pub side: usize,
    pub placed: Vec<Digit>,
    /// The candidates of each open cell. A filled cell has none.
    pub marks: Vec<DigitSet>,
    /// For each cell, the cells that must differ from it. Players say that it *sees* them.
    pub sees: Arc<[FixedBitSet]>,
    /// For each constraint, whether its cells have changed since it last had nothing to remove.
    pub has_changed: Vec<bool>,
    symbols: Option<Symbols>,
    open_cells: usize,
}

impl<'a> PencilGrid<'a> {
    pub fn new(puzzle: &'a Puzzle, symbols: Option<Symbols>) -> Self {
        let (rules, shape) = (&*puzzle.rules, puzzle.shape());
        let (houses, cells) = (rules.houses(), shape.cells());
        let seen_from = |cell: usize| {
            let mut seen = FixedBitSet::with_capacity(cells);
            let others =
                houses.around(cell).flat_map(|house| houses.cells(house)).chain(rules.peers(cell));
            others.for_each(|other| seen.set(other, other != cell));
            seen
        };
        let mut board = Self {
            rules,
            houses,
            side: shape.side(),
            placed: vec![BLANK; cells],
            marks: vec![DigitSet::up_to(shape.side()); cells],
            sees: (0..cells).map(seen_from).collect(),
            has_changed: vec![true; rules.constraints().len()],
            symbols,
            open_cells: cells,
        };
        // Pencil marks, odd and even are there to be read, and need no deduction.
        for constraint in rules.constraints() {
            if let Block::Allowed(digits) = constraint.block {
                board.marks[constraint.cells[0]] &= digits;
            }
        }
        puzzle.clues().for_each(|cell| board.place(cell, puzzle.givens[cell]));
        board
    }

    pub fn is_solved(&self) -> bool {
        self.open_cells == 0
    }

    pub fn place(&mut self, cell: usize, digit: Digit) {
        self.marks[cell].iter().for_each(|other| self.remove(cell, other));
        self.placed[cell] = digit;
        self.open_cells -= 1;
        let sees = Arc::clone(&self.sees);
        sees[cell].ones().for_each(|other| self.remove(other, digit));
    }

    pub fn remove(&mut self, cell: usize, digit: Digit) {
        if self.marks[cell].contains(digit) {
            self.marks[cell] -= DigitSet::only(digit);
            self.rules.constraints_on(cell).for_each(|number| self.has_changed[number] = true);
        }
    }

    /// The digits that `cell` may hold, whether it is open or filled.
    pub fn possible(&self, cell: usize) -> DigitSet {
        match self.placed[cell] {
            BLANK => self.marks[cell],
            digit => DigitSet::only(digit),
        }
    }

    /// The open cells of `house` that may hold `digit`.
    pub fn places(&self, house: usize, digit: Digit) -> impl Iterator<Item = usize> + Clone {
        self.houses.cells(house).filter(move |&cell| self.marks[cell].contains(digit))
    }

    /// The candidates for `digit` that see all of `cells`.
    pub fn seeing_all(&self, cells: &[usize], digit: Digit) -> Vec<(usize, Digit)> {
        let sees_all = |&other: &usize| {
            self.marks[other].contains(digit)
                && cells[1..].iter().all(|&cell| self.sees[cell].contains(other))
        };
        self.sees[cells[0]].ones().filter(sees_all).map(|cell| (cell, digit)).collect()
    }

    /// A deduction, if there are `candidates`. `reason` is called only if words were asked for.
    pub fn deduction(
        &self,
        technique: Technique,
        action: Action,
        candidates: Vec<(usize, Digit)>,
        reason: impl FnOnce() -> String,
    ) -> Option<Deduction> {
        let reason = || self.symbols.map(|_| reason()).unwrap_or_default();
        (!candidates.is_empty()).then(|| Deduction {
            technique,
            action,
            candidates,
            reason: reason(),
        })
    }

    pub fn name(&self, cell: usize) -> String {
        self.rules.shape().short_name(cell)
    }

    pub fn symbol(&self, digit: Digit) -> String {
        self.symbols.unwrap_or(Symbols::NUMBERS).name(digit)
    }

    pub fn names(&self, cells: impl IntoIterator<Item = usize>, conjunction: &str) -> String {
        listed(cells.into_iter().map(|cell| self.name(cell)), conjunction)
    }

    pub fn symbols(&self, digits: DigitSet, conjunction: &str) -> String {
        listed(digits.iter().map(|digit| self.symbol(digit)), conjunction)
    }
}

/// "a, b and c".
pub fn listed(items: impl Iterator<Item = String>, conjunction: &str) -> String {
    match &items.collect::<Vec<String>>()[..] {
        [most @ .., last] if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        few => few.concat(),
    }
}
