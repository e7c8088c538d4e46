//! Cuts a solution into cages, which makes a killer Sudoku.
//!
//! Every cell starts as a cage of its own, so the puzzle plainly has one solution. Neighbouring
//! cages are then merged for as long as the solution stays unique.

use rand::prelude::*;

use super::remove_clues::is_harder_than;
use super::request::Request;
use crate::grade::Grade;
use crate::sudoku::rules::{Rule, Rules, repeated};
use crate::sudoku::{Digit, GridError, Puzzle, Search, Shape};

/// The first passes only merge where a cage has one cell, since such a cage is a given in disguise.
/// Each number is the largest cage that one of those passes may make.
const PASSES_FOR_LONE_CELLS: [usize; 3] = [2, 3, 5];
/// The largest cage that the last pass may make, and the same for a hard or expert puzzle.
const LARGEST_CAGE: usize = 5;
const LARGEST_HARD_CAGE: usize = 7;

/// Two neighbouring cells.
type Edge = [usize; 2];

/// A puzzle with cages, no givens, and only this solution.
pub fn cut_into_cages(
    search: &mut Search,
    request: &Request,
    solution: &[Digit],
    rng: &mut impl Rng,
) -> Result<Puzzle, GridError> {
    let shape = request.draft.shape();
    let mut edges = all_edges(shape);
    edges.shuffle(rng);
    let mut cages = Cages { request, solution, labels: (0..shape.cells()).collect() };

    for largest in PASSES_FOR_LONE_CELLS {
        for &edge in &edges {
            search.limit.check()?;
            if edge.iter().any(|&cell| cages.cage_of(cell).len() == 1) {
                cages.try_to_merge(search, edge, largest)?;
            }
        }
    }

    // Larger cages make a harder puzzle, so more edges are tried for the higher grades.
    let edges_to_try = match request.grade {
        None => edges.len() / 8,
        Some(Grade::Easy) => edges.len() / 3,
        Some(Grade::Medium) => edges.len() * 2 / 3,
        Some(Grade::Hard | Grade::Expert) => edges.len(),
    };
    // A hard or expert puzzle is finished as soon as it has passed the grade below.
    let grade_to_pass = match request.grade {
        Some(Grade::Hard) => Some(Grade::Medium),
        Some(Grade::Expert) => Some(Grade::Hard),
        _ => None,
    };
    let largest = if grade_to_pass.is_some() { LARGEST_HARD_CAGE } else { LARGEST_CAGE };
    for &edge in &edges[..edges_to_try] {
        search.limit.check()?;
        if let Some(puzzle) = cages.try_to_merge(search, edge, largest)?
            && is_harder_than(grade_to_pass, &puzzle, solution, search.limit)?
        {
            break;
        }
    }
    Ok(cages.puzzle())
}

fn all_edges(shape: Shape) -> Vec<Edge> {
    let mut edges = Vec::new();
    for cell in 0..shape.cells() {
        for neighbour in shape.neighbours(cell) {
            if cell < neighbour {
                edges.push([cell, neighbour]);
            }
        }
    }
    edges
}

/// A way to cut a solution into cages.
#[derive(Clone)]
struct Cages<'a> {
    request: &'a Request,
    solution: &'a [Digit],
    /// For each cell, the first cell of its cage.
    labels: Vec<usize>,
}

impl Cages<'_> {
    /// Merges the cages on both sides of `edge`, if the puzzle stays unique and is not too hard.
    /// Gives the new puzzle if it did.
    fn try_to_merge(
        &mut self,
        search: &mut Search,
        edge: Edge,
        largest: usize,
    ) -> Result<Option<Puzzle>, GridError> {
        if self.labels[edge[0]] == self.labels[edge[1]] {
            return Ok(None);
        }
        let Some(merged) = self.merged(edge, largest) else { return Ok(None) };
        let puzzle = merged.puzzle();
        if is_harder_than(self.request.grade, &puzzle, self.solution, search.limit)? {
            return Ok(None);
        }
        if search.count(&puzzle, 2)?.count != 1 {
            return Ok(None);
        }
        *self = merged;
        Ok(Some(puzzle))
    }

    /// The cages after merging across `edge` and across each of its symmetric images. `None` if a
    /// cage would be too large or repeat a digit.
    fn merged(&self, mut edge: Edge, largest: usize) -> Option<Self> {
        let shape = self.request.draft.shape();
        let mut merged = self.clone();
        // No symmetry takes more than four steps to come back.
        for _ in 0..4 {
            merged.join(edge);
            let cage = merged.cage_of(edge[0]);
            let digits: Vec<Digit> = cage.iter().map(|&cell| self.solution[cell]).collect();
            if digits.len() > largest.min(shape.side() - 1) || repeated(&digits).is_some() {
                return None;
            }
            edge = edge.map(|cell| self.request.symmetry.image(shape, cell));
        }
        Some(merged)
    }

    /// Gives the cages of both cells the lower of their labels.
    fn join(&mut self, [first, second]: Edge) {
        let kept = self.labels[first].min(self.labels[second]);
        let gone = self.labels[first].max(self.labels[second]);
        for label in &mut self.labels {
            if *label == gone {
                *label = kept;
            }
        }
    }

    fn cage_of(&self, cell: usize) -> Vec<usize> {
        (0..self.labels.len()).filter(|&other| self.labels[other] == self.labels[cell]).collect()
    }

    /// The killer that has these cages.
    fn puzzle(&self) -> Puzzle {
        let mut rules = self.request.draft.rules.list().to_vec();
        for (cell, &label) in self.labels.iter().enumerate() {
            if label == cell {
                let cells = self.cage_of(cell);
                let total = cells.iter().map(|&cell| u32::from(self.solution[cell])).sum();
                rules.push(Rule::Cage { cells, total: Some(total) });
            }
        }
        Puzzle::blank(Rules::new(self.request.draft.shape(), rules))
    }
}
