//! Reads back the objects that `--format json` writes.

use serde::Deserialize;
use serde_json::Value;

use super::classify::Item;
use super::row::Row;
use super::{Expect, column};
use crate::input::{Fault, Line, Verdict};
use crate::sudoku::BoxSize;

#[derive(Deserialize)]
struct Object {
    status: Option<String>,
    puzzle: Option<Value>,
    solution: Option<Value>,
    #[serde(rename = "box")]
    boxes: Option<[usize; 2]>,
}

/// `None` unless the line is one whole JSON object.
pub fn read(line: &Line, expect: Expect) -> Option<Item> {
    let text = Some(line.text.trim()).filter(|text| text.starts_with('{') && text.contains(':'))?;
    let Object { status, puzzle, solution, boxes } = serde_json::from_str(text).ok()?;
    let grid = if expect.answers { solution.or(puzzle) } else { puzzle.or(solution) };
    Some(match (grid, status.as_deref()) {
        (Some(grid), _) => {
            let mut row = Row::split(line.number, grid.to_string());
            row.marks = column::packed_puzzle(&row.text, expect)
                .filter(|_| grid.is_string())
                .unwrap_or(row.marks);
            Item::Whole(row, boxes.and_then(|[rows, columns]| BoxSize::new(rows, columns).ok()))
        }
        (None, Some("unsolvable")) => Item::Verdict(line.number, Verdict::Impossible),
        (None, Some(_)) => Item::Verdict(line.number, Verdict::NoAnswer),
        (None, None) => {
            Item::Fault(Fault::new(line.number, "the object has no \"puzzle\" and no \"solution\""))
        }
    })
}
