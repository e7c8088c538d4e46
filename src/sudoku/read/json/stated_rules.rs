//! What the other fields of a record say about its puzzle: a title, the boxes, and rules such as
//! those that `generate --format json` writes.

use serde::Deserialize;

use super::ipuz;
use crate::input::records::{Beside, Field, JsonNode};
use crate::input::{Fault, excerpt};
use crate::sudoku::BoxSize;
use crate::sudoku::read::reading::Grid;
use crate::sudoku::read::rule_names::{Likeness, Name, likeness};
use crate::sudoku::read::variant::{self, by_label, cell_at};
use crate::sudoku::rules::{Rule, Slope};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Cage {
    sum: Option<u32>,
    cells: Vec<[usize; 2]>,
}

pub fn unreadable(line: usize, name: &str) -> Fault {
    Fault::new(line, format!("'{}' is a rule in a form that satpuzzle cannot read", excerpt(name)))
}

pub fn add_all(beside: &Beside, grid: &mut Grid) -> Result<(), Fault> {
    let mut outcome = Ok(());
    beside.for_each(|name, field| {
        if outcome.is_ok() {
            outcome = add(name, field, grid);
        }
    });
    outcome
}

fn add(name: &str, field: &Field, grid: &mut Grid) -> Result<(), Fault> {
    match (name, field.node()) {
        ("title", _) => {
            grid.title = field.text().filter(|title| !title.is_empty()).map(String::from)
        }
        ("box", Some(node)) => {
            let boxes =
                node.get().and_then(|[rows, columns]: [usize; 2]| BoxSize::new(rows, columns).ok());
            grid.boxes = grid.boxes.or(boxes.filter(|boxes| boxes.side() == grid.side));
        }
        ("kind", Some(node)) => grid.rules.extend(
            ipuz::rules(node).transpose().map_err(|cause| node.fault(cause))?.unwrap_or_default(),
        ),
        ("boxes", Some(node)) if node.get() == Some(false) => {
            return Err(node.fault("a grid with \"boxes\": false is not supported"));
        }
        _ if !states_a_rule(name, field) => {}
        (_, Some(node)) => apply(name, node, grid).ok_or_else(|| unreadable(node.line(), name))?,
        (_, None) => grid.notes.push(format!(
            "the column '{}' is named like a rule, and is not applied (see --rules)",
            excerpt(name)
        )),
    }
    Ok(())
}

fn states_a_rule(name: &str, field: &Field) -> bool {
    let likeness = likeness(name);
    let is_off = |text: &str| {
        ["", "0", "false", "no", "none"].contains(&text.trim().to_lowercase().as_str())
    };
    if likeness == Likeness::None
        || field.node().is_some_and(JsonNode::is_empty)
        || field.text().is_some_and(|text| is_off(&text))
    {
        return false;
    }
    let Some(node) = field.node() else { return likeness == Likeness::Rule };
    match (likeness, node.scalar()) {
        (Likeness::Rule, _) => true,
        (_, Some(text)) => {
            text.len() >= 16 && text.parse::<f64>().is_err()
                || text.len() >= 36
                || Rule::by_name(&text).is_some()
                || Name::in_any_spelling(name) == Some(Name::Unspecified)
                    && text.contains(char::is_alphabetic)
        }
        (Likeness::EverydayWord, None) => {
            node.raw()[1..].contains(['[', '{', '"'])
                || node.items().is_some_and(|items| items.len() >= 16)
        }
        _ => true,
    }
}

/// Gives `grid` the rule that the member `name` states. `None` if it is in some other form.
fn apply(name: &str, node: JsonNode, grid: &mut Grid) -> Option<()> {
    let side = grid.side;
    if node.get() == Some(true) {
        grid.rules.extend(match Name::in_any_spelling(name.trim_start_matches("is"))? {
            Name::Diagonal if name == "diagonal+" => vec![Rule::Diagonal(Slope::Rising)],
            Name::Diagonal if name == "diagonal-" => vec![Rule::Diagonal(Slope::Falling)],
            Name::Diagonal => Rule::DIAGONALS.to_vec(),
            general => vec![variant::general_rule(general)?],
        });
        return Some(());
    }
    match name {
        _ if Name::in_any_spelling(name) == Some(Name::Unspecified) => match node.get::<String>() {
            Some(text) if Rule::by_name(&text).is_none() => {
                grid.notes.push("rules told in words are not applied".into())
            }
            text => {
                for name in text.map(|name| vec![name]).or_else(|| node.get())? {
                    grid.rules.push(Rule::by_name(&name)?);
                }
            }
        },
        "regions" => {
            let rows: Vec<Vec<u32>> = node.get()?;
            (rows.len() == side && rows.iter().all(|row| row.len() == side)).then_some(())?;
            grid.rules.push(Rule::Jigsaw(by_label(rows.into_iter().flatten().map(Some))));
            grid.has_boxes = false;
        }
        "cages" => {
            let cages: Vec<Cage> = node.get()?;
            let has = |number: usize| {
                cages.iter().any(|cage| cage.cells.as_flattened().contains(&number))
            };
            let shift = usize::from(has(0));
            if !has(0) && !has(side) {
                grid.notes.push("the rows and columns of 'cages' are taken to count from 1".into());
            }
            let cell = |place: &[usize; 2]| {
                let [row, column] = place.map(|number| number.saturating_add(shift));
                cell_at(row, column, side).ok()
            };
            for Cage { sum, cells } in &cages {
                grid.rules.push(Rule::Cage {
                    cells: cells.iter().map(cell).collect::<Option<_>>()?,
                    total: sum.filter(|&sum| sum > 0),
                });
            }
        }
        _ => return None,
    }
    Some(())
}
