//! What is said about a grid that has no solution, more than the one that was wanted, or clues
//! to spare.

use serde_json::{Value, json};

use super::input::Input;
use crate::cli::batch::printout::Printout;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::has_colour;
use crate::cli::output::json::Object;
use crate::sudoku::maximal::Spare;
use crate::sudoku::question::Findings;
use crate::sudoku::rules::Rule;
use crate::sudoku::write::{Emphasis, ruled};
use crate::sudoku::{Clue, Conflict, Digit, Puzzle, Shape, first_broken};

/// With repairs to offer, a conflict larger than this is not worth the reader's time.
const LARGEST_TO_SHOW: usize = 8;
const MOST_CULPRITS: usize = 4;
const MOST_DIFFERENCES: usize = 12;

pub fn tell_differences(input: &Input, first: &[Digit], second: &[Digit], printout: &mut Printout) {
    let symbols = input.read.symbols;
    let cells: Vec<usize> = (0..first.len()).filter(|&cell| first[cell] != second[cell]).collect();
    let mut text =
        format!("{}: two of the solutions differ in {} cells:", input.place, cells.len());
    for &cell in cells.iter().take(MOST_DIFFERENCES) {
        let name = input.read.puzzle.shape().name(cell);
        let one = symbols.name(first[cell]);
        let other = symbols.name(second[cell]);
        text += &format!("\n  {name}: {one} or {other}");
    }
    if cells.len() > MOST_DIFFERENCES {
        text += &format!("\n  and {} more", cells.len() - MOST_DIFFERENCES);
    }
    printout.remark(text);
}

/// Names each clue that could go. Two of them may well not be able to go together.
pub fn tell_spare(input: &Input, spare: &Spare, printout: &mut Printout) {
    let puzzle = &input.read.puzzle;
    let mut names = Vec::new();
    for &cell in &spare.givens {
        let digit = input.read.symbols.name(puzzle.givens[cell]);
        names.push(format!("{digit} at {}", puzzle.shape().name(cell)));
    }
    for rule in &spare.rules {
        names.push(rule.name(puzzle.shape()));
    }
    let which = match names.len() {
        0 => return,
        1 => "this clue".into(),
        count => format!("any one of these {count} clues"),
    };
    let names = names.join("\n  ");
    printout.remark(format!(
        "{}: there is still one solution without {which}:\n  {names}",
        input.place
    ));
}

pub fn add_spare_to_json(puzzle: &Puzzle, spare: &Spare, object: &mut Object) {
    let shape = puzzle.shape();
    object.set("maximal", spare.is_maximal());
    object.set("spare", positions(shape, spare.givens.clone()));
    object.set(
        "spare_rules",
        Value::from_iter(spare.rules.iter().map(|rule| described(shape, rule))),
    );
}

/// Says what is known about why there is no solution.
pub fn tell_why_not(input: &Input, findings: &Findings, printout: &mut Printout) {
    let puzzle = &input.read.puzzle;
    let place = input.place;
    if let Some(conflict) = findings.explanation() {
        tell_repairs(input, conflict, printout);
    }
    if let Some(clash) = first_broken(puzzle, &puzzle.givens) {
        printout.remark(format!("{place}: {}", clash.describe(puzzle, input.read.symbols)));
    }
    match &findings.conflict {
        None => {}
        Some(Ok(conflict)) => {
            tell_grid_rules(input, conflict, printout);
            tell_clues(input, conflict, printout);
        }
        Some(Err(error)) => {
            let Unanswered { status, reason } = error.clone().into();
            printout.note(format!("{place}: there is no solution, but no explanation: {reason}"));
            printout.tally.worsen(status);
        }
    }
}

fn tell_repairs(input: &Input, conflict: &Conflict, printout: &mut Printout) {
    let puzzle = &input.read.puzzle;
    let changes = match conflict.repairs.len() {
        0 => return,
        1 => "This change",
        _ => "Each of these changes",
    };
    printout.note(format!(
        "{}: a given may be mistyped. {changes} leaves exactly one solution:",
        input.place
    ));
    for &(cell, digit) in &conflict.repairs {
        let old = input.read.symbols.name(puzzle.givens[cell]);
        let new = input.read.symbols.name(digit);
        printout.note(format!("  {}: {new} in place of {old}", puzzle.shape().name(cell)));
    }
}

fn tell_grid_rules(input: &Input, conflict: &Conflict, printout: &mut Printout) {
    for rule in &conflict.grid_culprits {
        printout.note(format!(
            "{}: {} may be the cause, as the puzzle is solvable without that rule",
            input.place,
            rule.name(input.read.puzzle.shape())
        ));
    }
}

fn tell_clues(input: &Input, conflict: &Conflict, printout: &mut Printout) {
    let puzzle = &input.read.puzzle;
    let place = input.place;
    let count = conflict.clues.len();
    if count == 0 && !puzzle.has_exemptions() {
        printout.note(format!("{place}: these rules have no solution, whatever the clues"));
        return;
    }
    if count > LARGEST_TO_SHOW && !conflict.repairs.is_empty() {
        printout.note(format!(
            "The contradiction itself takes {count} clues, which --format json lists."
        ));
        return;
    }
    let givens = Clue::givens(&conflict.clues);
    let rules = Clue::rules(&conflict.clues, puzzle);
    let claim = match count {
        0 => "with no clues at all, these rules have no solution either".into(),
        1 => "this clue cannot hold, even alone".into(),
        _ if rules.is_empty() => {
            format!("the {count} givens in brackets cannot all hold, but any {} can", count - 1)
        }
        _ => format!("these {count} clues cannot all hold, but any {} can", count - 1),
    };
    let needed: Vec<String> =
        conflict.grid_rules.iter().map(|rule| rule.name(puzzle.shape())).collect();
    if needed.is_empty() {
        printout.note(format!("{place}: {claim}"));
    } else {
        printout.note(format!("{place}: with {}, {claim}", needed.join(" and ")));
    }
    if !givens.is_empty() {
        let emphasis = Emphasis { colour: has_colour(&console::Term::stderr()), marked: &givens };
        printout.notes += &ruled(puzzle, &puzzle.givens, input.read.symbols, emphasis);
    }
    for rule in rules {
        printout.note(format!("  {}", rule.name(puzzle.shape())));
    }
    if conflict.repairs.is_empty() {
        tell_culprits(input, &conflict.culprits, printout);
    }
}

fn tell_culprits(input: &Input, culprits: &[Clue], printout: &mut Printout) {
    let puzzle = &input.read.puzzle;
    printout.note(match culprits {
        [] => "Removing one clue is not enough to make it solvable.",
        [_] => "It is solvable without this clue:",
        _ => "It is solvable without any one of these clues:",
    });
    let mut names = Vec::new();
    for cell in Clue::givens(culprits) {
        let digit = input.read.symbols.name(puzzle.givens[cell]);
        names.push(format!("{digit} at {}", puzzle.shape().name(cell)));
    }
    for rule in Clue::rules(culprits, puzzle) {
        names.push(rule.name(puzzle.shape()));
    }
    for name in names.iter().take(MOST_CULPRITS) {
        printout.note(format!("  {name}"));
    }
    if names.len() > MOST_CULPRITS {
        let more = names.len() - MOST_CULPRITS;
        printout.note(format!("  and {more} more, which --format json lists"));
    }
}

/// The cells of all the clues in the conflict.
pub fn cells(puzzle: &Puzzle, conflict: &Conflict) -> Vec<usize> {
    let mut cells = Clue::givens(&conflict.clues);
    for rule in Clue::rules(&conflict.clues, puzzle) {
        cells.extend(rule.clue_cells().unwrap_or_default());
    }
    cells
}

pub fn add_to_json(puzzle: &Puzzle, conflict: &Conflict, object: &mut Object) {
    let shape = puzzle.shape();
    let mut repairs = Vec::new();
    for &(cell, digit) in &conflict.repairs {
        repairs.push(json!({"cell": shape.position(cell), "digit": digit}));
    }
    object.set("repairs", repairs);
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
        object.set(givens_key, positions(shape, Clue::givens(clues)));
        let rules = Clue::rules(clues, puzzle);
        if !rules.is_empty() {
            object
                .set(rules_key, Value::from_iter(rules.iter().map(|rule| described(shape, rule))));
        }
    }
}

fn positions(shape: Shape, cells: Vec<usize>) -> Value {
    cells.into_iter().map(|cell| shape.position(cell)).collect()
}

fn described(shape: Shape, rule: &Rule) -> Value {
    let cells = rule.clue_cells().map(|cells| positions(shape, cells));
    json!({"rule": rule.name(shape), "cells": cells})
}
