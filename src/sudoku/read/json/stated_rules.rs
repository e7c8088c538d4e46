//! What the other fields of a record say about its puzzle: a title, the boxes, and rules such as
//! those that `generate --format json` writes.

use serde::Deserialize;

use crate::input::Remedy;
use crate::input::records::{Beside, Field, JsonNode};
use crate::sudoku::read::rule_names::{Likeness, has_word, is_for_any_rules, likeness, synonyms};
use crate::sudoku::read::variant::{self, by_label, cell_at};
use crate::sudoku::read::{BoxSize, Fault, Grid, excerpt};
use crate::sudoku::rules::{Rule, Slope};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StatedCage {
    sum: Option<u32>,
    cells: Vec<[usize; 2]>,
}

pub fn unreadable(line: usize, name: &str) -> Fault {
    Fault::new(line, format!("'{}' is a rule in a form that satpuzzle cannot read", excerpt(name)))
}

pub fn add_all(beside: &Beside, grid: &mut Grid) -> Result<(), Fault> {
    let mut fault = None;
    beside.for_each(|name, field| fault = fault.take().or_else(|| add(name, field, grid).err()));
    fault.map_or(Ok(()), Err)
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
        (_, None) => {
            let words =
                format!("the column '{}' is named like a rule, and is not applied", excerpt(name));
            grid.notes.push(Fault::new(grid.line, words).with(Remedy::ApplySomeRule));
        }
    }
    Ok(())
}

fn states_a_rule(name: &str, field: &Field) -> bool {
    let likeness = likeness(name);
    let is_off = |text: &str| text.is_empty() || has_word("0 false no none", &text.to_lowercase());
    let is_empty = || field.node().is_some_and(JsonNode::is_empty);
    if likeness == Likeness::None || is_empty() || field.text().is_some_and(|s| is_off(s.trim())) {
        return false;
    }
    let Some(node) = field.node() else { return likeness == Likeness::Rule };
    match (likeness, node.scalar()) {
        (Likeness::Rule, _) => true,
        (_, Some(text)) => {
            let is_long = text.len() >= 36 || text.len() >= 16 && text.parse::<f64>().is_err();
            let tells_rules = is_for_any_rules(name) && text.contains(char::is_alphabetic);
            is_long || tells_rules || Rule::by_name(&text).is_some()
        }
        (Likeness::EverydayWord, None) if !node.raw()[1..].contains(['[', '{', '"']) => {
            node.items().is_some_and(|items| items.len() >= 16)
        }
        _ => true,
    }
}

/// Gives `grid` the rule that the member `name` states. `None` if it is in some other form.
fn apply(name: &str, node: JsonNode, grid: &mut Grid) -> Option<()> {
    let side = grid.side;
    match name {
        _ if node.get() == Some(true) => match synonyms(name.trim_start_matches("is"))? {
            _ if name == "diagonal+" => grid.rules.push(Rule::Diagonal(Slope::Rising)),
            _ if name == "diagonal-" => grid.rules.push(Rule::Diagonal(Slope::Falling)),
            ["Diagonal", ..] => grid.rules.extend(Rule::DIAGONALS),
            [general, ..] => grid.rules.push(variant::general_rule(general)?),
        },
        _ if is_for_any_rules(name) => match node.get::<String>().as_deref().map(Rule::by_name) {
            Some(Some(rule)) => grid.rules.push(rule),
            Some(None) => grid.note("rules told in words are not applied"),
            None => {
                let rules = node.get::<Vec<String>>()?.into_iter().map(|name| Rule::by_name(&name));
                grid.rules.extend(rules.collect::<Option<Vec<Rule>>>()?);
            }
        },
        "regions" => {
            let rows: Vec<Vec<u32>> = node.get()?;
            (rows.len() == side && rows.iter().all(|row| row.len() == side)).then_some(())?;
            grid.rules.push(Rule::Jigsaw(by_label(rows.into_iter().flatten().map(Some))));
            grid.has_boxes = false;
        }
        "cages" => {
            let cages: Vec<StatedCage> = node.get()?;
            let has = |number| cages.iter().any(|cage| cage.cells.as_flattened().contains(&number));
            let shift = usize::from(has(0));
            if !has(0) && !has(side) {
                grid.note("the rows and columns of 'cages' are taken to count from 1");
            }
            let from_one = |number: usize| number.saturating_add(shift);
            let cell = |at: &[usize; 2]| cell_at(from_one(at[0]), from_one(at[1]), side).ok();
            for StatedCage { sum, cells } in &cages {
                let cells = cells.iter().map(cell).collect::<Option<_>>()?;
                grid.rules.push(Rule::Cage { cells, total: sum.filter(|&sum| sum > 0) });
            }
        }
        _ => return None,
    }
    Some(())
}

/// What an ipuz file says about its rules. Its grid is read like any other.
/// The rules that a `kind` states, which are none if it is not ipuz's.
fn ipuz_rules(kind: JsonNode) -> Result<Vec<Rule>, String> {
    let kinds = kind.get().filter(|kinds: &Vec<String>| kinds.iter().any(|k| k.contains("ipuz")));
    kinds.iter().flatten().try_fold(Vec::new(), |rules, kind| {
        let path = kind.split('#').next().unwrap_or_default();
        match path.rsplit('/').next().unwrap_or_default() {
            "sudoku" | "wordoku" => Ok(rules),
            "diagonalsudoku" => Ok(Rule::DIAGONALS.to_vec()),
            other => Err(format!("the ipuz kind '{}' is not supported", excerpt(other))),
        }
    })
}
