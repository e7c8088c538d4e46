//! Chooses the cell to split a case by.
//!
//! A cell with few candidates makes few cases. But it matters more to guess where the puzzle is tight,
//! as a wrong guess is then refuted at once. So each dead end adds to the *weight* of the cells where
//! it has shown, and the next cell is the one with the most weight for its number of candidates.
//! Constraint solvers call this *dom/wdeg*.

use crate::sudoku::Puzzle;
use crate::sudoku::rules::Houses;
use crate::sudoku::solve::candidates::Candidates;
use crate::sudoku::solve::presolve::Failure;

/// A dead end in a cell or a house weighs this much, where one in a further rule weighs 1. In a
/// variant, those say more about where it is tight.
const WEIGHT_WITHOUT_A_RULE: f64 = 0.2;

pub struct Weights<'a> {
    houses: &'a Houses,
    of_cells: Vec<f64>,
}

impl<'a> Weights<'a> {
    /// Before any dead end, the cells with the most rules on them are the best guess.
    pub fn new(puzzle: &'a Puzzle) -> Self {
        let rules_on = |cell: usize| puzzle.rules.constraints_on(cell).count() as f64;
        let of_cells = (0..puzzle.givens.len()).map(|cell| 1.0 + rules_on(cell)).collect();
        Self { houses: puzzle.rules.houses(), of_cells }
    }

    /// Shares the weight of one dead end among the cells that it is about.
    pub fn add(&mut self, failure: Failure) {
        match failure {
            Failure::Cell(cell) => self.of_cells[cell] += WEIGHT_WITHOUT_A_RULE,
            Failure::House(house) => {
                let share = WEIGHT_WITHOUT_A_RULE / self.houses.cells(house).count() as f64;
                for cell in self.houses.cells(house) {
                    self.of_cells[cell] += share;
                }
            }
            Failure::Rule(cells) => {
                for &cell in cells {
                    self.of_cells[cell] += 1.0 / cells.len() as f64;
                }
            }
        }
    }

    /// The open cell to split by. `None` if the grid is full.
    pub fn best_cell(&self, candidates: &Candidates) -> Option<usize> {
        let mut best = None;
        let mut best_score = 0.0;
        for cell in candidates.open_cells() {
            // On hard variants, the square takes fewer guesses than the count itself.
            let score = self.of_cells[cell] / f64::from(candidates.count(cell).pow(2));
            if score > best_score {
                best = Some(cell);
                best_score = score;
            }
        }
        best
    }
}
