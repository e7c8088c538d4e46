//! What `--explain` says about an impossible grid.

use serde_json::{Value, json};

use super::input::InputPuzzle;
use crate::cli::batch::printout::Printout;
use crate::cli::output::console::has_colour;
use crate::cli::output::json::Object;
use crate::sudoku::rules::Rule;
use crate::sudoku::write::{Emphasis, ruled};
use crate::sudoku::{Clue, Conflict, Puzzle};

pub fn tell(input: &InputPuzzle, conflict: &Conflict, printout: &mut Printout) {
    let InputPuzzle { puzzle, place, symbols, .. } = input;
    let (marked, rules) = (&Clue::givens(&conflict.clues), Clue::rules(&conflict.clues, puzzle));
    printout.note(match (conflict.clues.len(), rules.len()) {
        (0, _) => {
            return printout
                .note(format!("{place}: these rules have no solution, whatever the clues"));
        }
        (1, _) => format!("{place}: this clue cannot hold, even alone"),
        (count, 0) => format!(
            "{place}: the {count} givens in brackets cannot all hold, but any {} can",
            count - 1
        ),
        (count, _) => {
            format!("{place}: these {count} clues cannot all hold, but any {} can", count - 1)
        }
    });
    if !marked.is_empty() {
        let emphasis = Emphasis { colour: has_colour(&console::Term::stderr()), marked };
        printout.notes += &ruled(puzzle, &puzzle.givens, *symbols, emphasis);
    }
    rules.iter().for_each(|rule| printout.note(format!("  {}", rule.name(puzzle.shape()))));
    printout.note(match conflict.culprits[..] {
        [] => "Removing one clue is not enough to make it solvable.",
        [_] => "It is solvable without this clue:",
        _ => "It is solvable without any one of these clues:",
    });
    for cell in Clue::givens(&conflict.culprits) {
        printout.note(format!(
            "  {} at {}",
            symbols.name(puzzle.givens[cell]),
            puzzle.shape().name(cell)
        ));
    }
    for rule in Clue::rules(&conflict.culprits, puzzle) {
        printout.note(format!("  {}", rule.name(puzzle.shape())));
    }
}

/// The cells of all the clues in the conflict.
pub fn cells(puzzle: &Puzzle, conflict: &Conflict) -> Vec<usize> {
    let of_rules = Clue::rules(&conflict.clues, puzzle).into_iter().filter_map(Rule::clue_cells);
    Clue::givens(&conflict.clues).into_iter().chain(of_rules.flatten()).collect()
}

pub fn add_to_json(puzzle: &Puzzle, conflict: &Conflict, object: &mut Object) {
    let shape = puzzle.shape();
    let positions =
        |cells: Vec<usize>| Value::from_iter(cells.into_iter().map(|cell| shape.position(cell)));
    let described =
        |rule: &Rule| json!({"rule": rule.name(shape), "cells": rule.clue_cells().map(positions)});
    for (clues, givens_key, rules_key) in [
        (&conflict.clues, "conflict", "conflict_rules"),
        (&conflict.culprits, "culprits", "culprit_rules"),
    ] {
        object.set(givens_key, positions(Clue::givens(clues)));
        let rules = Clue::rules(clues, puzzle);
        if !rules.is_empty() {
            object.set(rules_key, Value::from_iter(rules.into_iter().map(described)));
        }
    }
}
