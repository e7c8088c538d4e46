//! Reads the grid from a model of someone's own formula.

use rustc_hash::FxHashSet;

use crate::sudoku::{BLANK, Broken, Digit, Puzzle, check};

/// Why a model is no solution.
#[derive(Debug, PartialEq, Eq)]
pub enum NoSolution {
    TwoDigits { cell: usize, digits: [Digit; 2] },
    Broken(Broken),
}

/// `numbers` has the variable for each digit in each cell, and `true_ones` those that the model
/// makes true.
pub fn decode(
    puzzle: &Puzzle,
    numbers: &[u32],
    true_ones: &FxHashSet<u32>,
) -> Result<Vec<Digit>, NoSolution> {
    let mut grid = vec![BLANK; puzzle.givens.len()];
    for (cell, variables) in numbers.chunks(puzzle.shape().side()).enumerate() {
        for (digit, variable) in (1..).zip(variables) {
            if !true_ones.contains(variable) {
                continue;
            }
            if grid[cell] != BLANK {
                return Err(NoSolution::TwoDigits { cell, digits: [grid[cell], digit] });
            }
            grid[cell] = digit;
        }
    }
    check(puzzle, &grid).map_err(NoSolution::Broken)?;
    Ok(grid)
}
