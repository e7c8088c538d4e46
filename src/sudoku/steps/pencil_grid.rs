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
    /// The digit of each filled cell, and `BLANK` for an open one.
    pub placed: Vec<Digit>,
    /// The candidates of each open cell. A filled cell has none.
    pub marks: Vec<DigitSet>,
    /// For each cell, the cells that must differ from it. Players say that it *sees* them.
    pub sees: Arc<[FixedBitSet]>,
    /// For each constraint, whether its cells have changed since it last had nothing to remove.
    pub has_changed: Vec<bool>,
    /// How reasons write digits. With `None`, deductions get no reason.
    symbols: Option<Symbols>,
    open_cells: usize,
}

impl<'a> PencilGrid<'a> {
    pub fn new(puzzle: &'a Puzzle, symbols: Option<Symbols>) -> Self {
        let rules = &*puzzle.rules;
        let shape = puzzle.shape();
        let cells = shape.cells();
        let mut board = Self {
            rules,
            houses: rules.houses(),
            side: shape.side(),
            placed: vec![BLANK; cells],
            marks: vec![DigitSet::up_to(shape.side()); cells],
            sees: (0..cells).map(|cell| seen_from(rules, cell)).collect(),
            has_changed: vec![true; rules.constraints().len()],
            symbols,
            open_cells: cells,
        };
        // A player reads given pencil marks and odd or even cells off the grid, with no step.
        for constraint in rules.constraints() {
            if let Block::Allowed(digits) = constraint.block {
                board.marks[constraint.cells[0]] &= digits;
            }
        }
        for cell in puzzle.clues() {
            board.place(cell, puzzle.givens[cell]);
        }
        board
    }

    pub fn is_solved(&self) -> bool {
        self.open_cells == 0
    }

    /// Fills `cell`, and removes `digit` from every cell that sees it.
    pub fn place(&mut self, cell: usize, digit: Digit) {
        for candidate in self.marks[cell].iter() {
            self.remove(cell, candidate);
        }
        self.placed[cell] = digit;
        self.open_cells -= 1;
        // A second handle on the table lets the loop change `self`.
        let sees = Arc::clone(&self.sees);
        for other in sees[cell].ones() {
            self.remove(other, digit);
        }
    }

    pub fn remove(&mut self, cell: usize, digit: Digit) {
        if self.marks[cell].contains(digit) {
            self.marks[cell] -= DigitSet::only(digit);
            for number in self.rules.constraints_on(cell) {
                self.has_changed[number] = true;
            }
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

    /// The cells that may hold `digit` and see all of `cells`, each paired with `digit`.
    pub fn seeing_all(&self, cells: &[usize], digit: Digit) -> Vec<(usize, Digit)> {
        let mut candidates = Vec::new();
        for other in self.sees[cells[0]].ones() {
            if self.marks[other].contains(digit)
                && cells[1..].iter().all(|&cell| self.sees[cell].contains(other))
            {
                candidates.push((other, digit));
            }
        }
        candidates
    }

    /// A deduction, unless `candidates` is empty. `reason` is called only if there are symbols.
    pub fn deduction(
        &self,
        technique: Technique,
        action: Action,
        candidates: Vec<(usize, Digit)>,
        reason: impl FnOnce() -> String,
    ) -> Option<Deduction> {
        if candidates.is_empty() {
            return None;
        }
        let reason = if self.symbols.is_some() { reason() } else { String::new() };
        Some(Deduction { technique, action, candidates, reason })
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

/// The cells that must differ from `cell`.
fn seen_from(rules: &Rules, cell: usize) -> FixedBitSet {
    let houses = rules.houses();
    let mut seen = FixedBitSet::with_capacity(rules.shape().cells());
    for house in houses.around(cell) {
        for other in houses.cells(house) {
            seen.insert(other);
        }
    }
    for peer in rules.peers(cell) {
        seen.insert(peer);
    }
    seen.remove(cell);
    seen
}

/// Joins `items` as in "a, b and c", where "and" is the `conjunction`.
pub fn listed(items: impl Iterator<Item = String>, conjunction: &str) -> String {
    let items: Vec<String> = items.collect();
    match items.as_slice() {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} {conjunction} {last}", most.join(", ")),
    }
}
