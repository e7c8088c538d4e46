//! What is refused before any clause is written. The size of the clauses is the sink's to watch.
use super::rule::Rule;
use crate::sudoku::{BoxSize, DigitSet, Shape};

pub const MOST_RULES: usize = 10_000;
/// How deep `Or` and `And` may stand in one another.
pub const MOST_NESTING: usize = 16;
const MOST_CELLS_IN_A_RULE: usize = 1000;
const MOST_PLACES_IN_A_CIRCLE: usize = 3;
const MOST_CELLS_IN_ALL: usize = 200_000;

pub fn check(shape: Shape, list: &[Rule]) -> Result<(), String> {
    let is_a_dotted_choice = |rule: &Rule| {
        rule.with_nested()[1..].iter().any(|inner| matches!(inner, Rule::Sign { .. }))
    };
    if list.iter().any(|rule| matches!(rule, Rule::AllGiven(_)))
        && list.iter().any(is_a_dotted_choice)
    {
        return Err("a sign inside an Or may or may not count as given, so it cannot go with a rule that all are given".into());
    }
    let list = Vec::from_iter(list.iter().flat_map(Rule::with_nested));
    if list.len() > MOST_RULES {
        return Err(format!("the puzzle has {} rules, and the limit is {MOST_RULES}", list.len()));
    }
    // These have a size that the grid's own limits bound.
    let is_plain = |rule: &Rule| {
        matches!(rule, Rule::Pair { .. } | Rule::Diagonal(_) | Rule::AntiKnight | Rule::AntiKing)
    };

    let mut cells = 0;
    for rule in list.iter().filter(|rule| !matches!(rule, Rule::Either(_))) {
        if !is_plain(rule) {
            check_one(rule, shape).map_err(|why| format!("{} {why}", rule.name(shape)))?;
        }
        let own = rule
            .clue_cells()
            .map_or(shape.area().min(DigitSet::LARGEST_DIGIT.pow(2)), |cells| cells.len());
        cells += own * uses_of_each_cell(rule, own, shape.side());
    }
    if cells > MOST_CELLS_IN_ALL {
        return Err(format!(
            "the rules have {cells} cells between them, and the limit is {MOST_CELLS_IN_ALL}"
        ));
    }
    Ok(())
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

fn check_one(rule: &Rule, shape: Shape) -> Result<(), String> {
    let side = shape.side();
    let cells = rule.clue_cells().map(|cells| cells.len());
    let only_groups = matches!(rule, Rule::Jigsaw(_) | Rule::Windoku | Rule::Disjoint);
    Err(match rule {
        _ if cells == Some(0) => "has no cells".into(),
        _ if cells > Some(MOST_CELLS_IN_A_RULE) => {
            format!("passes the limit of {MOST_CELLS_IN_A_RULE} cells")
        }
        _ if side > DigitSet::LARGEST_DIGIT && !only_groups => {
            format!("is limited to a side of {}", DigitSet::LARGEST_DIGIT)
        }
        Rule::DoubleArrow(cells) | Rule::Lockout { cells, .. } if cells.len() < 2 => {
            "needs two ends".into()
        }
        Rule::Lunchbox { cells, .. } | Rule::CountingCircles(cells)
            if (1..cells.len()).any(|n| cells[..n].contains(&cells[n])) =>
        {
            "lists a cell twice".into()
        }
        Rule::Windoku | Rule::Disjoint if BoxSize::usual(side).is_none() => {
            format!("needs boxes, and a side of {side} has none")
        }
        Rule::Jigsaw(regions) => {
            let Some(region) = regions.iter().find(|region| region.len() != side) else {
                return Ok(());
            };
            let first = shape.short_name(region[0]);
            format!("at {first} has {} cells, and needs {side}", region.len())
        }
        Rule::Arrow { circle, .. }
            if circle.len() > if side > 9 { 1 } else { MOST_PLACES_IN_A_CIRCLE } =>
        {
            format!(
                "has a circle of {} cells; the limit is {MOST_PLACES_IN_A_CIRCLE}, or 1 above a side of 9",
                circle.len()
            )
        }
        _ => return Ok(()),
    })
}
