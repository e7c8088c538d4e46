//! Cages for a killer.
//!
//! Every cell starts as a cage of its own, which plainly has one solution. Neighbouring cages are
//! then merged for as long as that stays so.

use rand::prelude::*;

use super::remove_clues::is_harder_than;
use super::request::Request;
use crate::grade::Grade;
use crate::sudoku::rules::{Rule, Rules, repeated};
use crate::sudoku::{Digit, GridError, Puzzle, Search};

/// The largest cage that each pass may make. The first passes only take in cells that are alone,
/// since a cage of one cell is a given in disguise.
const PASSES_FOR_LONE_CELLS: [usize; 3] = [2, 3, 5];
const LARGEST_CAGE: usize = 5;
const LARGEST_HARD_CAGE: usize = 7;

/// A puzzle with cages, no givens, and only this solution.
pub fn cut_into_cages(
    search: &mut Search,
    request: &Request,
    solution: &[Digit],
    rng: &mut impl Rng,
) -> Result<Puzzle, GridError> {
    let shape = request.rules.shape();
    let mut edges: Vec<[usize; 2]> = (0..shape.cells())
        .flat_map(|a| shape.neighbours(a).filter(move |&b| a < b).map(move |b| [a, b]))
        .collect();
    edges.shuffle(rng);
    // For each cell, the first cell of its cage.
    let mut labels: Vec<usize> = (0..shape.cells()).collect();
    // Larger cages make a harder puzzle, so a few more edges are tried for the higher grades.
    let further = request
        .grade
        .map_or(edges.len() / 8, |grade| edges.len() * (grade as usize + 1).min(3) / 3);
    let lone_passes = PASSES_FOR_LONE_CELLS
        .iter()
        .flat_map(|&largest| edges.iter().map(move |&edge| (edge, largest, true)));
    let is_hard = request.grade >= Some(Grade::Hard);
    let largest = if is_hard { LARGEST_HARD_CAGE } else { LARGEST_CAGE };
    for (edge, largest, for_lone_cell) in
        lone_passes.chain(edges[..further].iter().map(|&edge| (edge, largest, false)))
    {
        search.limit.check()?;
        if labels[edge[0]] == labels[edge[1]]
            || (for_lone_cell && edge.iter().all(|&cell| cage_of(&labels, cell).len() > 1))
        {
            continue;
        }
        let Some(merged) = merged(request, &labels, edge, largest, solution) else { continue };
        let puzzle = killer(request, &merged, solution);
        if !is_harder_than(request.grade, &puzzle, solution, search.limit)?
            && search.count(&puzzle, 2)?.count == 1
        {
            labels = merged;
            let just_below = request
                .grade
                .and_then(|grade| Grade::ALL.into_iter().rfind(|&lower| lower < grade));
            if is_hard
                && !for_lone_cell
                && is_harder_than(just_below, &puzzle, solution, search.limit)?
            {
                break;
            }
        }
    }
    Ok(killer(request, &labels, solution))
}

fn cage_of(labels: &[usize], cell: usize) -> Vec<usize> {
    (0..labels.len()).filter(|&other| labels[other] == labels[cell]).collect()
}

/// The labels once `edge` and its symmetric images join their cages, if those may be cages.
fn merged(
    request: &Request,
    labels: &[usize],
    edge: [usize; 2],
    largest: usize,
    solution: &[Digit],
) -> Option<Vec<usize>> {
    let (shape, mut labels, mut edge) = (request.rules.shape(), labels.to_vec(), edge);
    // No symmetry takes more than four steps to come back.
    for _ in 0..4 {
        let (kept, gone) =
            (labels[edge[0]].min(labels[edge[1]]), labels[edge[0]].max(labels[edge[1]]));
        labels.iter_mut().filter(|label| **label == gone).for_each(|label| *label = kept);
        let digits: Vec<Digit> =
            cage_of(&labels, kept).iter().map(|&cell| solution[cell]).collect();
        if digits.len() > largest.min(shape.side() - 1) || repeated(&digits).is_some() {
            return None;
        }
        edge = edge.map(|cell| request.symmetry.image(shape, cell));
    }
    Some(labels)
}

fn killer(request: &Request, labels: &[usize], solution: &[Digit]) -> Puzzle {
    let cage = |cells: Vec<usize>| Rule::Cage {
        total: Some(cells.iter().map(|&cell| u32::from(solution[cell])).sum()),
        cells,
    };
    let cages = (0..labels.len())
        .filter(|&cell| labels[cell] == cell)
        .map(|first| cage(cage_of(labels, first)));
    Puzzle::blank(Rules::new(
        request.rules.shape(),
        request.rules.list().iter().cloned().chain(cages).collect(),
    ))
}
