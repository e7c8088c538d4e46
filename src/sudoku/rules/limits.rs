//! What is refused before any clause is written.

use super::houses::Houses;
use super::reduce;
use super::rule::Rule;
use crate::sudoku::{BoxSize, DigitSet, Shape};

pub const MOST_RULES: usize = 10_000;
const MOST_CELLS_IN_A_RULE: usize = 1000;
const MOST_PLACES_IN_A_CIRCLE: usize = 3;
/// In literals, as [`Block::size`](super::Block::size) estimates them.
const LARGEST_BLOCK: usize = 10_000_000;
const LARGEST_IN_ALL: usize = 50_000_000;

pub fn check(shape: Shape, list: &[Rule]) -> Result<(), String> {
    if list.len() > MOST_RULES {
        return Err(format!("the puzzle has {} rules, and the limit is {MOST_RULES}", list.len()));
    }
    // These have a size that the grid's own limits bound, and batches of them should not be slowed.
    let is_plain = |rule: &Rule| {
        matches!(rule, Rule::Pair { .. } | Rule::Diagonal(_) | Rule::AntiKnight | Rule::AntiKing)
    };
    if list.iter().all(is_plain) {
        return Ok(());
    }
    let (side, houses, mut size) = (shape.side(), Houses::new(shape, Vec::new()), 0);
    for rule in list.iter().filter(|rule| !is_plain(rule)) {
        let refusal = |why: String| format!("{} {why}", rule.name(shape));
        check_one(rule, shape).map_err(refusal)?;
        for (block, cells) in reduce::blocks(rule, list, shape, &houses) {
            let more = block.size(cells.len(), side);
            if more > LARGEST_BLOCK {
                return Err(refusal(
                    "would pass the limit of 10 million literals for one sum or line".into(),
                ));
            }
            size += more;
        }
        size += reduce::groups(rule, shape)
            .iter()
            .map(|group| group.len().min(side).pow(2) * side.min(16))
            .sum::<usize>()
            / 16;
        if size > LARGEST_IN_ALL {
            return Err("the rules would pass the limit of 50 million literals in all".into());
        }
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
