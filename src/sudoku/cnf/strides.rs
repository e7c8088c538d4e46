//! Reads the linear numberings that a file may have from the numbers of its variables.
//!
//! A linear numbering is a first number and three *strides*, which are what the number grows by
//! from one row, column or digit to the next. Under 100r+10c+d the variables are
//!
//! ```text
//! 111 112 113 114   121 122 123 124   ...   211 212 ...
//! ```
//!
//! The least is the first number, and the next shows the stride 1. The least that this stride does
//! not reach, 121, shows the stride 10, and the least that those two do not reach shows 100. Which
//! stride is the row's, the column's or the digit's is left to [`fit`](super::fit).

use rustc_hash::{FxHashMap, FxHashSet};

use super::numbering::Term;
use crate::numbering::Numbering;
use crate::sat::dimacs::Dimacs;
use crate::sudoku::MIN_SIDE;

/// Which letter has the largest, the middle and the smallest stride. The commonest come first, and
/// the last three are the first three with rows and columns exchanged.
pub const ORDERS: [[char; 3]; 6] = [
    ['r', 'c', 'd'],
    ['d', 'r', 'c'],
    ['r', 'd', 'c'],
    ['c', 'r', 'd'],
    ['d', 'c', 'r'],
    ['c', 'd', 'r'],
];

#[derive(Clone, PartialEq, Eq)]
pub struct Strides {
    /// The least of the grid's variables.
    first: u32,
    /// The three strides, the largest first. Which letter each belongs to is not yet known.
    within_a_grid: Vec<u32>,
    /// The stride from a pair's first grid to its second. A single grid has none.
    between_grids: Option<u32>,
}

impl Strides {
    /// All the strides that can be read from either end of one of `guesses`, which come from
    /// [`guess_grid_variables`], for this side and this number of grids.
    pub fn all(guesses: &[Vec<u32>], side: usize, grids: usize) -> Vec<Self> {
        // A pair's grid may have the smallest stride, the largest, or one between.
        let grid_ranks = match grids {
            1 => vec![None],
            _ => vec![Some(3), Some(2), Some(1), Some(0)],
        };
        let mut all = Vec::new();
        for variables in guesses {
            for &grid_rank in &grid_ranks {
                let from_below = Self::read(variables, side, grid_rank);
                let from_above = Self::read_backward(variables, side, grid_rank);
                for strides in [from_below, from_above].into_iter().flatten() {
                    if !all.contains(&strides) {
                        all.push(strides);
                    }
                }
            }
        }
        all
    }

    /// Reads the strides from the least of `variables`, which are sorted. For a pair, `grid_rank`
    /// says how many strides are smaller than the one between its grids.
    fn read(variables: &[u32], side: usize, grid_rank: Option<usize>) -> Option<Self> {
        let first = *variables.first()?;
        let mut strides = Self { first, within_a_grid: Vec::new(), between_grids: None };
        let mut reached = FxHashSet::from_iter([first]);
        let letters = if grid_rank.is_some() { 4 } else { 3 };
        for rank in 0..letters {
            let next = variables.iter().find(|variable| !reached.contains(variable))?;
            let stride = next - first;
            let values = if grid_rank == Some(rank) {
                strides.between_grids = Some(stride);
                2
            } else {
                strides.within_a_grid.insert(0, stride);
                side as u32
            };
            for start in reached.clone() {
                for steps in 1..values {
                    reached.insert(start.checked_add(stride.checked_mul(steps)?)?);
                }
            }
        }
        Some(strides)
    }

    /// The greatest variables show the strides too, even if the file lacks one of the least.
    fn read_backward(variables: &[u32], side: usize, grid_rank: Option<usize>) -> Option<Self> {
        let last = *variables.last()?;
        let distances: Vec<u32> = variables.iter().rev().map(|variable| last - variable).collect();
        let strides = Self::read(&distances, side, grid_rank)?;
        let span = strides.within_a_grid.iter().sum::<u32>() * (side as u32 - 1);
        let first = last.checked_sub(span + strides.between_grids.unwrap_or(0))?;
        Some(Self { first, ..strides })
    }

    /// The numbering in which the strides belong to the letters of `order`.
    pub fn numbering(&self, order: [char; 3]) -> Option<Numbering> {
        let mut terms = Vec::new();
        for (letter, &stride) in order.into_iter().zip(&self.within_a_grid) {
            terms.push(Term { letter, stride });
        }
        if let Some(stride) = self.between_grids {
            terms.push(Term { letter: 'g', stride });
        }
        Numbering::of_terms(self.first, terms)
    }
}

/// How often each variable stands in the file.
pub fn count_uses(file: &Dimacs) -> FxHashMap<u32, usize> {
    let mut uses = FxHashMap::default();
    for clause in &file.clauses {
        for variable in clause.variables() {
            *uses.entry(variable).or_default() += 1;
        }
    }
    uses
}

/// Three guesses at which variables are the grid's, each sorted. Helpers and mistakes can hide the
/// strides from any one of them.
pub fn guess_grid_variables(file: &Dimacs, uses: &FxHashMap<u32, usize>) -> [Vec<u32>; 3] {
    // "Some digit stands here" and "this digit stands somewhere" seldom have helpers.
    let mut in_long_clauses = Vec::new();
    for clause in &file.clauses {
        if clause.literals.len() >= MIN_SIDE && clause.is_positive() {
            in_long_clauses.extend(clause.variables());
        }
    }
    // A helper serves one rule, and a variable of the grid several.
    let most_uses = uses.values().copied().max().unwrap_or(0);
    let mut much_used = Vec::new();
    for (&variable, &count) in uses {
        if 2 * count > most_uses {
            much_used.push(variable);
        }
    }
    let all = uses.keys().copied().collect();

    let mut guesses = [in_long_clauses, much_used, all];
    for variables in &mut guesses {
        variables.sort_unstable();
        variables.dedup();
    }
    guesses
}
