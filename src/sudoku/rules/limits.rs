//! Limits on a puzzle's rules, checked before any clause is written. The `Sink` that takes the
//! clauses watches their size.

use super::rule::Rule;
use crate::sudoku::{BoxSize, DigitSet, Shape};

pub const MOST_RULES: usize = 10_000;
/// How deep `Or` and `And` may stand in one another.
pub const MOST_NESTING: usize = 16;
const MOST_CELLS_IN_A_RULE: usize = 1000;
const MOST_PLACES_IN_A_CIRCLE: usize = 3;
const MOST_CELLS_IN_ALL: usize = 200_000;

pub fn check(shape: Shape, list: &[Rule]) -> Result<(), String> {
    let says_all_are_given = list.iter().any(|rule| matches!(rule, Rule::AllGiven(_)));
    if says_all_are_given && list.iter().any(has_a_sign_in_a_branch) {
        return Err("a sign inside an Or may or may not count as given, so it cannot go with a rule that all are given".into());
    }
    let list: Vec<&Rule> = list.iter().flat_map(Rule::with_nested).collect();
    if list.len() > MOST_RULES {
        return Err(format!("the puzzle has {} rules, and the limit is {MOST_RULES}", list.len()));
    }
    let mut cells = 0;
    for rule in list {
        // The rules in its branches are in the list themselves.
        if matches!(rule, Rule::Either(_)) {
            continue;
        }
        check_one(rule, shape).map_err(|why| format!("{} {why}", rule.name(shape)))?;
        let own = match rule.clue_cells() {
            Some(cells) => cells.len(),
            None => shape.area().min(DigitSet::LARGEST_DIGIT.pow(2)),
        };
        cells += own * uses_of_each_cell(rule, own, shape.side());
    }
    if cells > MOST_CELLS_IN_ALL {
        return Err(format!(
            "the rules have {cells} cells between them, and the limit is {MOST_CELLS_IN_ALL}"
        ));
    }
    Ok(())
}

fn has_a_sign_in_a_branch(rule: &Rule) -> bool {
    rule.with_nested()[1..].iter().any(|inner| matches!(inner, Rule::Sign { .. }))
}

/// Some rules put each cell in many blocks, and it counts once for each.
fn uses_of_each_cell(rule: &Rule, cells: usize, side: usize) -> usize {
    match rule {
        Rule::Nabner(_)
        | Rule::Table { all_pairs: true, .. }
        | Rule::SumLine { is_loop: true, .. } => cells,
        Rule::Modular { modulus, .. } => cells.min((*modulus).into()),
        Rule::Indexer { .. } | Rule::CountingCircles(_) | Rule::SameValues(_) => side,
        Rule::Lunchbox { .. } => (side + 1).saturating_sub(cells).pow(2) / 2 + 1,
        _ => 1,
    }
}

/// The error is what to say after the rule's name.
fn check_one(rule: &Rule, shape: Shape) -> Result<(), String> {
    // These have a size that the grid's own limits bound.
    if matches!(rule, Rule::Pair { .. } | Rule::Diagonal(_) | Rule::AntiKnight | Rule::AntiKing) {
        return Ok(());
    }
    if let Some(cells) = rule.clue_cells() {
        if cells.is_empty() {
            return Err("has no cells".into());
        }
        if cells.len() > MOST_CELLS_IN_A_RULE {
            return Err(format!("passes the limit of {MOST_CELLS_IN_A_RULE} cells"));
        }
    }
    let side = shape.side();
    let only_groups = matches!(rule, Rule::Jigsaw(_) | Rule::Windoku | Rule::Disjoint);
    if side > DigitSet::LARGEST_DIGIT && !only_groups {
        return Err(format!("is limited to a side of {}", DigitSet::LARGEST_DIGIT));
    }
    let largest_circle = if side > 9 { 1 } else { MOST_PLACES_IN_A_CIRCLE };
    match rule {
        Rule::DoubleArrow(cells) | Rule::Lockout { cells, .. } if cells.len() < 2 => {
            Err("needs two ends".into())
        }
        Rule::Lunchbox { cells, .. } | Rule::CountingCircles(cells) if has_a_repeat(cells) => {
            Err("lists a cell twice".into())
        }
        Rule::Windoku | Rule::Disjoint if BoxSize::usual(side).is_none() => {
            Err(format!("needs boxes, and a side of {side} has none"))
        }
        Rule::Jigsaw(regions) => check_regions(regions, shape),
        Rule::Arrow { circle, .. } if circle.len() > largest_circle => Err(format!(
            "has a circle of {} cells; the limit is {MOST_PLACES_IN_A_CIRCLE}, or 1 above a side of 9",
            circle.len()
        )),
        _ => Ok(()),
    }
}

fn check_regions(regions: &[Vec<usize>], shape: Shape) -> Result<(), String> {
    let side = shape.side();
    for region in regions {
        if region.len() != side {
            let first = shape.short_name(region[0]);
            return Err(format!("at {first} has {} cells, and needs {side}", region.len()));
        }
    }
    Ok(())
}

fn has_a_repeat(cells: &[usize]) -> bool {
    (1..cells.len()).any(|place| cells[..place].contains(&cells[place]))
}
