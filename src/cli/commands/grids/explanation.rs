//! What `--explain` says about an impossible grid.

use serde_json::{Value, json};

use super::input::InputPuzzle;
use crate::cli::batch::printout::Printout;
use crate::cli::output::console::has_colour;
use crate::cli::output::json::Object;
use crate::sudoku::rules::Rule;
use crate::sudoku::write::{Emphasis, ruled};
use crate::sudoku::{Clue, Conflict, Digit, Puzzle};

/// With repairs to offer, a conflict larger than this is not worth the reader's time.
const LARGEST_TO_SHOW: usize = 8;
const MOST_LISTED: usize = 4;

pub fn tell_repairs(input: &InputPuzzle, conflict: &Conflict, printout: &mut Printout) {
    let InputPuzzle { puzzle, place, symbols, .. } = input;
    match conflict.repairs.len() {
        0 => return,
        1 => printout.note(format!(
            "{place}: a given may be mistyped. This change leaves exactly one solution:"
        )),
        _ => printout.note(format!(
            "{place}: a given may be mistyped. Each of these changes leaves exactly one solution:"
        )),
    }
    for &(cell, digit) in &conflict.repairs {
        let (old, new) = (symbols.name(puzzle.givens[cell]), symbols.name(digit));
        printout.note(format!("  {}: {new} in place of {old}", puzzle.shape().name(cell)));
    }
}

pub fn tell_conflict(input: &InputPuzzle, conflict: &Conflict, printout: &mut Printout) {
    let shape = input.puzzle.shape();
    for rule in &conflict.grid_rules {
        let name = rule.name(shape);
        printout.note(if conflict.grid_culprits.contains(rule) {
            format!(
                "{}: {name} may be the cause, as the puzzle is solvable without that rule",
                input.place
            )
        } else {
            format!("{}: {name} is part of the contradiction", input.place)
        });
    }
    tell_clues(input, conflict, printout);
}

fn tell_clues(input: &InputPuzzle, conflict: &Conflict, printout: &mut Printout) {
    let InputPuzzle { puzzle, place, symbols, .. } = input;
    let (marked, rules) = (&Clue::givens(&conflict.clues), Clue::rules(&conflict.clues, puzzle));
    printout.note(match (conflict.clues.len(), rules.len()) {
        (0, _) if puzzle.has_exemptions() => {
            format!("{place}: with no clues at all, these rules have no solution either")
        }
        (0, _) => {
            return printout
                .note(format!("{place}: these rules have no solution, whatever the clues"));
        }
        (count, _) if count > LARGEST_TO_SHOW && !conflict.repairs.is_empty() => {
            return printout.note(format!(
                "The contradiction itself takes {count} clues, which --format json lists."
            ));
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
    if !conflict.repairs.is_empty() {
        return;
    }
    printout.note(match conflict.culprits[..] {
        [] => "Removing one clue is not enough to make it solvable.",
        [_] => "It is solvable without this clue:",
        _ => "It is solvable without any one of these clues:",
    });
    let givens = Clue::givens(&conflict.culprits).into_iter();
    let givens = givens.map(|cell| {
        format!("{} at {}", symbols.name(puzzle.givens[cell]), puzzle.shape().name(cell))
    });
    let rules =
        Clue::rules(&conflict.culprits, puzzle).into_iter().map(|rule| rule.name(puzzle.shape()));
    givens.chain(rules).take(MOST_LISTED).for_each(|name| printout.note(format!("  {name}")));
    if conflict.culprits.len() > MOST_LISTED {
        printout.note(format!(
            "  and {} more, which --format json lists",
            conflict.culprits.len() - MOST_LISTED
        ));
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
    let repair =
        |&(cell, digit): &(usize, Digit)| json!({"cell": shape.position(cell), "digit": digit});
    object.set("repairs", Value::from_iter(conflict.repairs.iter().map(repair)));
    for (rules, key) in [
        (&conflict.grid_rules, "conflict_grid_rules"),
        (&conflict.grid_culprits, "culprit_grid_rules"),
    ] {
        if !rules.is_empty() {
            object.set(key, Value::from_iter(rules.iter().map(|rule| rule.name(shape))));
        }
    }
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
