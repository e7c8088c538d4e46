//! A guess for half-filled large grids, by belief propagation.
//!
//! Each exactly-one rule tells each of its candidates how badly it needs it: the less likely the
//! others are, the more. Some rounds of that give odds for every candidate. They prove nothing
//! and rule nothing out, but a solver that starts from the likeliest digits has less to undo.

use super::phases::Phases;
use crate::sudoku::solve::candidates::Candidates;
use crate::sudoku::{Digit, Puzzle};

const ROUNDS: usize = 30;
/// A rule should leave a candidate's own odds out of what it tells it. Leaving a little in keeps
/// the grid's many short cycles from talking themselves into certainty.
const LEFT_OUT: f32 = 0.85;
/// There is one assumption for this many candidates.
const CANDIDATES_PER_ASSUMPTION: usize = 40;

pub fn likeliest(puzzle: &Puzzle, candidates: &Candidates) -> Phases {
    let choices: Vec<(usize, Digit)> =
        candidates.open_cells().flat_map(|c| candidates.digits(c).map(move |d| (c, d))).collect();
    let odds = odds(puzzle, &choices, LEFT_OUT);
    let (mut grid, mut best) = (candidates.settled.clone(), vec![0.0; puzzle.givens.len()]);
    for (&(cell, digit), &odds) in choices.iter().zip(&odds) {
        if odds > best[cell] {
            (grid[cell], best[cell]) = (digit, odds);
        }
    }
    let mut assumptions: Vec<usize> = candidates.open_cells().collect();
    assumptions.sort_by(|&a, &b| best[b].total_cmp(&best[a]));
    assumptions.truncate(choices.len() / CANDIDATES_PER_ASSUMPTION);
    Phases::Toward { grid, assumptions }
}

/// The odds of each of `choices`, which are all the open candidates.
pub fn odds(puzzle: &Puzzle, choices: &[(usize, Digit)], left_out: f32) -> Vec<f32> {
    let (houses, side, cells) = (puzzle.rules.houses(), puzzle.shape().side(), puzzle.givens.len());
    // A rule is a cell, or a digit in a house. Each is linked to its candidates.
    let mut links: Vec<(usize, usize)> = Vec::new();
    for (choice, &(cell, digit)) in choices.iter().enumerate() {
        let in_houses = houses.around(cell).map(|house| cells + house * side + usize::from(digit));
        links.extend([cell].into_iter().chain(in_houses).map(|rule| (rule, choice)));
    }
    links.sort_unstable();
    // A candidate's odds are the product of the messages that its rules send it.
    let (mut odds, mut messages) = (vec![1.0f32; choices.len()], vec![1.0f32; links.len()]);
    for _ in 0..ROUNDS {
        let mut rest = messages.as_mut_slice();
        for rule in links.chunk_by(|a, b| a.0 == b.0) {
            let sent;
            (sent, rest) = rest.split_at_mut(rule.len());
            let total: f32 = rule.iter().zip(&*sent).map(|(link, sent)| odds[link.1] / sent).sum();
            for (link, sent) in rule.iter().zip(sent) {
                let own = odds[link.1] / *sent;
                // Going only half way to the new message stops them swinging.
                *sent = (*sent / (total - own * left_out).clamp(1e-6, 1e6)).sqrt();
                odds[link.1] = own * *sent;
            }
        }
    }
    odds
}
