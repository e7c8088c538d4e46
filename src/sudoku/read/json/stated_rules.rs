//! What the other fields of a record say about its puzzle: a title, the boxes, and rules such as
//! those that `generate --format json` writes.

use serde::Deserialize;

use crate::input::Remedy;
use crate::input::records::{Beside, Field, JsonNode};
use crate::sudoku::read::rule_names::{Likeness, has_word, is_for_any_rules, likeness, synonyms};
use crate::sudoku::read::variant::{self, by_label, cell_at};
use crate::sudoku::read::{BoxSize, Fault, Grid, excerpt};
use crate::sudoku::rules::{Rule, Slope};

/// One entry of the member `cages`. Each cell is a row and a column.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StatedCage {
    sum: Option<u32>,
    cells: Vec<[usize; 2]>,
}

/// The fault of a field that is named like a rule, but is in no form that can be read.
pub fn unreadable(line: usize, name: &str) -> Fault {
    Fault::new(line, format!("'{}' is a rule in a form that satpuzzle cannot read", excerpt(name)))
}

/// Gives `grid` whatever the fields `beside` it state. Stops at the first fault.
pub fn add_all(beside: &Beside, grid: &mut Grid) -> Result<(), Fault> {
    let mut result = Ok(());
    beside.visit_fields(|name, field| {
        if result.is_ok() {
            result = add(name, field, grid);
        }
    });
    result
}

fn add(name: &str, field: &Field, grid: &mut Grid) -> Result<(), Fault> {
    match (name, field.node()) {
        ("title", _) => grid.title = field.text().filter(|text| !text.is_empty()).map(String::from),
        ("box", Some(node)) => {
            let boxes = node.get().and_then(|(rows, columns)| BoxSize::new(rows, columns).ok());
            grid.boxes = grid.boxes.or(boxes.filter(|boxes| boxes.side() == grid.side));
        }
        ("kind", Some(node)) => grid.rules.extend(ipuz_rules(node).map_err(|e| node.fault(e))?),
        ("boxes", Some(node)) if node.get() == Some(false) => {
            return Err(node.fault("a grid with \"boxes\": false is not supported"));
        }
        _ if !states_a_rule(name, field) => {}
        (_, Some(node)) => apply(name, node, grid).ok_or_else(|| unreadable(node.line(), name))?,
        // A field that is not JSON is a column of a table.
        (_, None) => {
            let words =
                format!("the column '{}' is named like a rule, and is not applied", excerpt(name));
            grid.notes.push(Fault::new(grid.line, words).with(Remedy::ApplySomeRule));
        }
    }
    Ok(())
}

/// Whether a field seems to state a rule, in a form that can be read or not.
fn states_a_rule(name: &str, field: &Field) -> bool {
    let likeness = likeness(name);
    if likeness == Likeness::None || is_switched_off(field) {
        return false;
    }
    if likeness == Likeness::Rule {
        return true;
    }
    let Some(node) = field.node() else { return false };
    if let Some(text) = node.scalar() {
        // A long text may have a label for each cell, unlike `"ratio": 0.3333333333333333`.
        let is_long = text.len() >= 36 || (text.len() >= 16 && text.parse::<f64>().is_err());
        // `"rules": "no two neighbours sum to 5"`
        let tells_rules = is_for_any_rules(name) && text.contains(char::is_alphabetic);
        return is_long || tells_rules || Rule::by_name(&text).is_some();
    }
    // `"x": [1, 2]` is too short to say something about each cell.
    let is_flat = !node.raw()[1..].contains(['[', '{', '"']);
    if likeness == Likeness::EverydayWord && is_flat {
        return node.items().is_some_and(|items| items.len() >= 16);
    }
    true
}

/// As in `"cages": []` and `"diagonal": "no"`.
fn is_switched_off(field: &Field) -> bool {
    let is_off = |text: &str| text.is_empty() || has_word("0 false no none", &text.to_lowercase());
    field.node().is_some_and(JsonNode::is_empty)
        || field.text().is_some_and(|text| is_off(text.trim()))
}

/// Gives `grid` the rule that the member `name` states. `None` if it is in some other form.
fn apply(name: &str, node: JsonNode, grid: &mut Grid) -> Option<()> {
    if node.get() == Some(true) {
        apply_flag(name, grid)
    } else if is_for_any_rules(name) {
        apply_named_rules(node, grid)
    } else if name == "regions" {
        apply_regions(node, grid)
    } else if name == "cages" {
        apply_cages(node, grid)
    } else {
        None
    }
}

/// As in `"anti_knight": true` and `"is_diagonal": true`.
fn apply_flag(name: &str, grid: &mut Grid) -> Option<()> {
    let [general, ..] = synonyms(name.trim_start_matches("is"))?;
    match name {
        "diagonal+" => grid.rules.push(Rule::Diagonal(Slope::Rising)),
        "diagonal-" => grid.rules.push(Rule::Diagonal(Slope::Falling)),
        _ if general == "Diagonal" => grid.rules.extend(Rule::DIAGONALS),
        _ => grid.rules.push(variant::general_rule(general)?),
    }
    Some(())
}

/// The name of one rule, or a list of names.
fn apply_named_rules(node: JsonNode, grid: &mut Grid) -> Option<()> {
    if let Some(text) = node.get::<String>() {
        match Rule::by_name(&text) {
            Some(rule) => grid.rules.push(rule),
            None => grid.note("rules told in words are not applied"),
        }
    } else {
        let names: Vec<String> = node.get()?;
        let rules: Vec<Rule> =
            names.iter().map(|name| Rule::by_name(name)).collect::<Option<_>>()?;
        grid.rules.extend(rules);
    }
    Some(())
}

/// Rows that have the number of each cell's region.
fn apply_regions(node: JsonNode, grid: &mut Grid) -> Option<()> {
    let rows: Vec<Vec<u32>> = node.get()?;
    if rows.len() != grid.side || rows.iter().any(|row| row.len() != grid.side) {
        return None;
    }
    grid.rules.push(Rule::Jigsaw(by_label(rows.into_iter().flatten().map(Some))));
    grid.has_boxes = false;
    Some(())
}

/// As in `[{"sum": 3, "cells": [[1, 1], [1, 2]]}]`. Rows and columns count from 0 if any is 0.
fn apply_cages(node: JsonNode, grid: &mut Grid) -> Option<()> {
    let cages: Vec<StatedCage> = node.get()?;
    let has = |number| cages.iter().any(|cage| cage.cells.as_flattened().contains(&number));
    let counts_from_zero = has(0);
    if !counts_from_zero && !has(grid.side) {
        grid.note("the rows and columns of 'cages' are taken to count from 1");
    }
    let shift = if counts_from_zero { 1 } else { 0 };
    for cage in &cages {
        let mut cells = Vec::new();
        for [row, column] in &cage.cells {
            let cell = cell_at(row.saturating_add(shift), column.saturating_add(shift), grid.side);
            cells.push(cell.ok()?);
        }
        grid.rules.push(Rule::Cage { cells, total: cage.sum.filter(|&sum| sum > 0) });
    }
    Some(())
}

/// The rules that a `kind` such as `["http://ipuz.org/sudoku#1"]` states, which are none if it is
/// not ipuz's. The grid of an ipuz file is read like any other.
fn ipuz_rules(kind: JsonNode) -> Result<Vec<Rule>, String> {
    let kinds: Vec<String> = kind.get().unwrap_or_default();
    let mut rules = Vec::new();
    if !kinds.iter().any(|kind| kind.contains("ipuz")) {
        return Ok(rules);
    }
    for kind in &kinds {
        let path = kind.split('#').next().unwrap_or_default();
        match path.rsplit('/').next().unwrap_or_default() {
            "sudoku" | "wordoku" => {}
            "diagonalsudoku" => rules = Rule::DIAGONALS.to_vec(),
            other => return Err(format!("the ipuz kind '{}' is not supported", excerpt(other))),
        }
    }
    Ok(rules)
}
