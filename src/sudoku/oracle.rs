//! For tests: brute force that shares no logic with the solver, and random puzzles to try it on.

mod meaning;
mod random_puzzles;
mod random_rules;

use std::sync::Arc;

use meaning::{allows, cells_of, must_differ, obeys_all};
pub use random_puzzles::{classic, killer, random_puzzle, small, variant, variants};
pub use random_rules::KINDS_OF_RULE;

use super::rules::{Rule, Rules};
use super::{BLANK, BoxSize, Clue, Digit, Puzzle, Shape};

/// The rules of a Sudoku or a pair with boxes of this size.
pub fn rules(rows: usize, columns: usize, diagonal: bool, grids: usize) -> Arc<Rules> {
    let mut list = Vec::new();
    if diagonal {
        list.extend(Rule::DIAGONALS);
    }
    if grids == 2 {
        list.push(Rule::Pair { exempt: Vec::new() });
    }
    Rules::new(Shape::new(BoxSize { rows, columns }, grids), list)
}

/// Whether `digits`, which may have blanks, keeps the givens and breaks no rule.
pub fn obeys(puzzle: &Puzzle, digits: &[Digit]) -> bool {
    let keeps_given = |cell: usize| [BLANK, digits[cell]].contains(&puzzle.givens[cell]);
    (0..digits.len()).all(keeps_given) && obeys_all(puzzle.shape(), puzzle.rules.list(), digits)
}

/// The puzzle that is left when every clue but those `kept` is rubbed out.
pub fn with_only(puzzle: &Puzzle, kept: &[Clue]) -> Puzzle {
    let mut givens = puzzle.givens.clone();
    for (cell, given) in givens.iter_mut().enumerate() {
        if !kept.contains(&Clue::Given(cell)) {
            *given = BLANK;
        }
    }
    let mut list = Vec::new();
    for (number, rule) in puzzle.rules.list().iter().enumerate() {
        let mut rule = rule.clone();
        if let Rule::Pair { exempt } = &mut rule {
            let area = puzzle.shape().area();
            exempt.retain(|&cell| givens[cell] != BLANK && givens[cell + area] != BLANK);
        }
        if cells_of(&rule).is_none() || kept.contains(&Clue::Rule(number)) {
            list.push(rule);
        }
    }
    Puzzle::new(Rules::new(puzzle.shape(), list), givens)
}

/// Everything that could be rubbed out: the givens, and then the rules that are drawn on some cells.
pub fn clues(puzzle: &Puzzle) -> Vec<Clue> {
    let list = puzzle.rules.list();
    let givens = (0..puzzle.givens.len()).filter(|&cell| puzzle.givens[cell] != BLANK);
    let rules = (0..list.len()).filter(|&number| cells_of(&list[number]).is_some());
    givens.map(Clue::Given).chain(rules.map(Clue::Rule)).collect()
}

/// All solutions, sorted.
pub fn solutions(puzzle: &Puzzle) -> Vec<Vec<Digit>> {
    let mut found = backtrack(puzzle, &digits_in_order(puzzle.shape()), usize::MAX);
    found.sort();
    found
}

pub fn is_solvable(puzzle: &Puzzle) -> bool {
    !backtrack(puzzle, &digits_in_order(puzzle.shape()), 1).is_empty()
}

fn digits_in_order(shape: Shape) -> Vec<Digit> {
    (1..=shape.side() as Digit).collect()
}

/// Up to `most` solutions, trying digits in `order`.
fn backtrack(puzzle: &Puzzle, order: &[Digit], most: usize) -> Vec<Vec<Digit>> {
    let shape = puzzle.shape();
    let list = puzzle.rules.list();
    let mut peers = Vec::new();
    for a in 0..shape.cells() {
        peers.push((0..shape.cells()).filter(|&b| must_differ(shape, list, a, b)).collect());
    }
    let mut search = Backtracking { shape, list, peers, order, most, found: Vec::new() };
    if obeys(puzzle, &puzzle.givens) {
        search.extend(&mut puzzle.givens.clone());
    }
    search.found
}

struct Backtracking<'a> {
    shape: Shape,
    list: &'a [Rule],
    /// For each cell, those that must differ from it.
    peers: Vec<Vec<usize>>,
    order: &'a [Digit],
    most: usize,
    found: Vec<Vec<Digit>>,
}

impl Backtracking<'_> {
    /// Fills the blanks of `digits` in every way, the cell with the fewest digits left first.
    fn extend(&mut self, digits: &mut [Digit]) {
        if !self.list.iter().all(|rule| allows(self.shape, self.list, rule, digits)) {
            return;
        }
        let open = (0..digits.len()).filter(|&cell| digits[cell] == BLANK);
        let Some(cell) = open.max_by_key(|&cell| self.taken(cell, digits).count_ones()) else {
            self.found.push(digits.to_vec());
            return;
        };
        let taken = self.taken(cell, digits);
        for &digit in self.order {
            if taken >> digit & 1 == 0 && self.found.len() < self.most {
                digits[cell] = digit;
                self.extend(digits);
            }
        }
        digits[cell] = BLANK;
    }

    /// Bit d is set if a peer of `cell` holds d. Bit 0, for a blank, always is.
    fn taken(&self, cell: usize, digits: &[Digit]) -> u32 {
        self.peers[cell].iter().fold(1, |set, &peer| set | 1 << digits[peer])
    }
}
