//! A choice among *branches*, of which at least one must hold. A branch is a list of *blocks*
//! (general constraints, such as a sum) that must all hold.
//!
//! Each branch has a *selector* variable, and one clause asks for some selector. The branch's blocks
//! write their usual clauses, and the encoder adds "or this branch is not selected" to each.

use super::block::{Block, BlockOnCells};
use super::encoder::Encoder;
use crate::sat::{Fact, Sink};
use crate::sudoku::{Digit, DigitSet};

/// Blocks that all have to hold.
pub type Branch = Vec<BlockOnCells>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Either {
    /// In these branches, a block's cells are indices into the choice's list of cells.
    branches: Vec<Branch>,
}

/// A branch that may still hold, given the digits that its cells have left.
struct OpenBranch {
    selector: Fact,
    /// What each cell of the choice may hold in this branch.
    possible: Vec<DigitSet>,
}

impl Either {
    /// The choice among `branches`, and its cells.
    pub fn of(mut branches: Vec<Branch>) -> BlockOnCells {
        let mut all_cells = Vec::new();
        for (_, cells) in branches.iter().flatten() {
            all_cells.extend_from_slice(cells);
        }
        all_cells.sort_unstable();
        all_cells.dedup();
        // A block is always about some cell.
        if all_cells.is_empty() {
            all_cells.push(0);
        }
        for (_, cells) in branches.iter_mut().flatten() {
            for cell in cells {
                *cell = all_cells.partition_point(|other| other < cell);
            }
        }
        (Block::Either(Self { branches }), all_cells)
    }

    pub fn holds(&self, digits: &[Digit]) -> bool {
        self.branches.iter().any(|branch| branch_holds(branch, digits))
    }

    /// Only a digit that every branch rules out is struck out.
    pub fn narrow(&self, possible: &mut [DigitSet]) {
        let before = possible.to_vec();
        possible.fill(DigitSet::EMPTY);
        for branch in &self.branches {
            let Some(in_branch) = narrowed(branch, &before) else { continue };
            for (digits, kept) in possible.iter_mut().zip(in_branch) {
                *digits |= kept;
            }
        }
    }

    pub fn encode(&self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        let name = encoder.shape.short_name(cells[0]);
        let possible = encoder.possible(cells);
        let mut open = Vec::new();
        for (number, branch) in (1..).zip(&self.branches) {
            if encoder.sink.check_room(0).is_err() {
                return;
            }
            let Some(possible) = narrowed(branch, &possible) else { continue };
            let selector =
                encoder.helper(|| format!("branch {number} of the choice at {name} holds"));
            encoder.under(selector, |encoder| {
                for (block, places) in branch {
                    block.encode(&pick(places, cells), encoder);
                }
            });
            open.push(OpenBranch { selector, possible });
        }
        encoder.clause(open.iter().map(|branch| branch.selector));
        tie_digits_to_branches(cells, &open, encoder);
    }
}

/// Requires a digit in a cell to select some branch that allows it. These clauses follow from the
/// others, but let the solver rule out a digit as soon as all its branches are ruled out.
fn tie_digits_to_branches(cells: &[usize], open: &[OpenBranch], encoder: &mut Encoder<impl Sink>) {
    let variables = encoder.variables;
    for (place, &cell) in cells.iter().enumerate() {
        for digit in variables.possible(cell).iter() {
            let fitting = open.iter().filter(|branch| branch.possible[place].contains(digit));
            if fitting.clone().count() < open.len() {
                encoder
                    .implies(variables.holds(cell, digit), fitting.map(|branch| branch.selector));
            }
        }
    }
}

/// The items of `all` at these places.
fn pick<T: Copy>(places: &[usize], all: &[T]) -> Vec<T> {
    places.iter().map(|&place| all[place]).collect()
}

fn branch_holds(branch: &Branch, digits: &[Digit]) -> bool {
    branch.iter().all(|(block, places)| block.holds(&pick(places, digits)))
}

/// What is left of `possible` if the branch holds. `None` if it cannot.
fn narrowed(branch: &Branch, possible: &[DigitSet]) -> Option<Vec<DigitSet>> {
    let mut possible = possible.to_vec();
    for (block, places) in branch {
        let mut in_block = pick(places, &possible);
        block.narrow(&mut in_block);
        for (&place, kept) in places.iter().zip(in_block) {
            possible[place] &= kept;
        }
        if places.iter().any(|&place| possible[place].is_empty()) {
            return None;
        }
    }
    Some(possible)
}
