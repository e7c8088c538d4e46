//! What is refused before any clause is written. The size of the clauses is the sink's to watch.
use super::rule::Rule;
use crate::sudoku::{BoxSize, DigitSet, Shape};

pub const MOST_RULES: usize = 10_000;
const MOST_CELLS_IN_A_RULE: usize = 1000;
const MOST_PLACES_IN_A_CIRCLE: usize = 3;
const MOST_CELLS_IN_ALL: usize = 200_000;

pub fn check(shape: Shape, list: &[Rule]) -> Result<(), String> {
    if list.len() > MOST_RULES {
        return Err(format!("the puzzle has {} rules, and the limit is {MOST_RULES}", list.len()));
    }
    // These have a size that the grid's own limits bound.
    let is_plain = |rule: &Rule| {
        matches!(rule, Rule::Pair { .. } | Rule::Diagonal(_) | Rule::AntiKnight | Rule::AntiKing)
    };

    let mut cells = 0;
    for rule in list.iter().filter(|rule| !is_plain(rule)) {
        check_one(rule, shape).map_err(|why| format!("{} {why}", rule.name(shape)))?;
        cells += rule
            .clue_cells()
            .map_or(shape.area().min(DigitSet::LARGEST_DIGIT.pow(2)), |cells| cells.len());
    }
    if cells > MOST_CELLS_IN_ALL {
        return Err(format!(
            "the rules have {cells} cells between them, and the limit is {MOST_CELLS_IN_ALL}"
        ));
    }
    Ok(())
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
