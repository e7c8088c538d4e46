//! A guess for half-filled large grids, by belief propagation.
//!
//! A *candidate* is a digit that a cell may hold. Each exactly-one rule tells each of its
//! candidates how badly it is needed: the less likely the others are, the more. Some rounds of that
//! give odds for every candidate. They prove nothing and rule nothing out, but a solver that starts
//! from the likeliest digits has less to undo.

use super::phases::Phases;
use crate::sudoku::solve::candidates::Candidates;
use crate::sudoku::{Digit, Puzzle};

const ROUNDS: usize = 30;
/// A rule should leave a candidate's own odds out of what it tells it. Leaving a little in keeps
/// the grid's many short cycles from talking themselves into certainty.
const LEFT_OUT: f32 = 0.85;
/// There is one assumption for this many candidates.
const CANDIDATES_PER_ASSUMPTION: usize = 40;

/// Phases toward each cell's likeliest digit, with the surest cells as assumptions.
pub fn likeliest(puzzle: &Puzzle, candidates: &Candidates) -> Phases {
    let choices = candidates.list();
    let odds = odds(puzzle, &choices, LEFT_OUT);
    let mut grid = candidates.settled.clone();
    let mut best_odds = vec![0.0; grid.len()];
    for (&(cell, digit), &odds) in choices.iter().zip(&odds) {
        if odds > best_odds[cell] {
            grid[cell] = digit;
            best_odds[cell] = odds;
        }
    }
    let mut assumptions: Vec<usize> = candidates.open_cells().collect();
    assumptions.sort_by(|&a, &b| best_odds[b].total_cmp(&best_odds[a]));
    assumptions.truncate(choices.len() / CANDIDATES_PER_ASSUMPTION);
    Phases::Toward { grid, assumptions }
}

/// An exactly-one rule, and one of its candidates.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    /// A rule is a cell, or a digit in a house. The cells are numbered first.
    rule: usize,
    /// An index into the list of choices.
    choice: usize,
}

/// The odds of each of `choices`, which are all the open candidates.
pub fn odds(puzzle: &Puzzle, choices: &[(usize, Digit)], left_out: f32) -> Vec<f32> {
    let links = links(puzzle, choices);
    // Each link carries a message. A candidate's odds are the product of those that it gets.
    let mut messages = vec![1.0; links.len()];
    let mut odds = vec![1.0; choices.len()];
    for _ in 0..ROUNDS {
        let mut start = 0;
        for of_one_rule in links.chunk_by(|a, b| a.rule == b.rule) {
            let end = start + of_one_rule.len();
            update_messages(of_one_rule, &mut messages[start..end], &mut odds, left_out);
            start = end;
        }
    }
    odds
}

/// Links each of `choices` to its rules. The links of one rule stand together.
fn links(puzzle: &Puzzle, choices: &[(usize, Digit)]) -> Vec<Link> {
    let houses = puzzle.rules.houses();
    let side = puzzle.shape().side();
    let cells = puzzle.givens.len();
    let mut links = Vec::new();
    for (choice, &(cell, digit)) in choices.iter().enumerate() {
        links.push(Link { rule: cell, choice });
        for house in houses.around(cell) {
            let rule = cells + house * side + usize::from(digit);
            links.push(Link { rule, choice });
        }
    }
    links.sort_unstable();
    links
}

/// Sends new messages along the `links` of one rule, and brings the `odds` up to date.
#[inline]
fn update_messages(links: &[Link], messages: &mut [f32], odds: &mut [f32], left_out: f32) {
    // Dividing by the rule's message leaves the odds that a candidate has from its other rules.
    let mut total = 0.0;
    for (link, message) in links.iter().zip(messages.iter()) {
        total += odds[link.choice] / message;
    }
    for (link, message) in links.iter().zip(messages) {
        let own = odds[link.choice] / *message;
        let others = (total - own * left_out).clamp(1e-6, 1e6);
        // The new message would be `1 / others`. Going only half way to it, by the geometric
        // mean, stops the messages swinging.
        *message = (*message / others).sqrt();
        odds[link.choice] = own * *message;
    }
}
