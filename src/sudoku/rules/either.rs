//! A choice: all the blocks of at least one branch hold.
//!
//! Each branch has a *selector* variable, and one clause asks for some selector. The branch's blocks
//! write their usual clauses, and the encoder adds "or this branch is not selected" to each.

use super::block::Block;
use super::encoder::Encoder;
use crate::sat::{Fact, Sink};
use crate::sudoku::{Digit, DigitSet};

/// Blocks, each with its cells.
pub type Branch = Vec<(Block, Vec<usize>)>;

/// Here a block's cells are given by their places among the choice's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Either(Vec<Branch>);

impl Either {
    /// The choice among `branches`, and its cells.
    pub fn of(mut branches: Vec<Branch>) -> (Block, Vec<usize>) {
        let mut cells =
            Vec::from_iter(branches.iter().flatten().flat_map(|(_, cells)| cells).copied());
        cells.sort_unstable();
        cells.dedup();
        // A block is always about some cell.
        cells.extend(cells.is_empty().then_some(0));
        for cell in branches.iter_mut().flatten().flat_map(|(_, cells)| cells) {
            *cell = cells.partition_point(|other| other < cell);
        }
        (Block::Either(Self(branches)), cells)
    }

    pub fn holds(&self, digits: &[Digit]) -> bool {
        self.0
            .iter()
            .any(|branch| branch.iter().all(|(block, places)| block.holds(&at(places, digits))))
    }

    /// Only a digit that every branch rules out is struck out.
    pub fn narrow(&self, possible: &mut [DigitSet]) {
        let before = possible.to_vec();
        possible.fill(DigitSet::EMPTY);
        for kept in self.0.iter().filter_map(|branch| narrowed(branch, &before)) {
            possible.iter_mut().zip(kept).for_each(|(digits, kept)| *digits |= kept);
        }
    }

    pub fn encode(&self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        let (variables, first) = (encoder.variables, encoder.shape.short_name(cells[0]));
        let possible = Vec::from_iter(cells.iter().map(|&cell| variables.possible(cell)));
        let mut open: Vec<(Fact, Vec<DigitSet>)> = Vec::new();
        for (number, branch) in (1..).zip(&self.0) {
            if encoder.sink.check_room(0).is_err() {
                return;
            }
            let Some(kept) = narrowed(branch, &possible) else { continue };
            let selector =
                encoder.helper(|| format!("branch {number} of the choice at {first} holds"));
            encoder.under(selector, |encoder| {
                branch.iter().for_each(|(block, places)| block.encode(&at(places, cells), encoder))
            });
            open.push((selector, kept));
        }
        encoder.clause(open.iter().map(|branch| branch.0));
        // These are implied. They rule out the branches that a digit does not fit, and the reverse.
        for (place, &cell) in cells.iter().enumerate() {
            for digit in possible[place].iter() {
                let fitting = open.iter().filter(|(_, kept)| kept[place].contains(digit));
                if fitting.clone().count() < open.len() {
                    encoder.implies(variables.holds(cell, digit), fitting.map(|branch| branch.0));
                }
            }
        }
    }
}

fn at<T: Copy>(places: &[usize], all: &[T]) -> Vec<T> {
    places.iter().map(|&place| all[place]).collect()
}

/// What is left of `possible` if the branch holds. `None` if it cannot.
fn narrowed(branch: &Branch, possible: &[DigitSet]) -> Option<Vec<DigitSet>> {
    let mut possible = possible.to_vec();
    for (block, places) in branch {
        let mut kept = at(places, &possible);
        block.narrow(&mut kept);
        places.iter().zip(kept).for_each(|(&place, kept)| possible[place] &= kept);
        if places.iter().any(|&place| possible[place].is_empty()) {
            return None;
        }
    }
    Some(possible)
}
