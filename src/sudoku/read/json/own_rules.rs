//! The rules that `generate --format json` writes beside a puzzle.

use serde::Deserialize;

use crate::input::records::Node;
use crate::sudoku::read::reading::Grid;
use crate::sudoku::read::rule_names::Name;
use crate::sudoku::read::variant::{self, by_label, cell_at};
use crate::sudoku::rules::{Rule, Slope};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Cage {
    sum: Option<u32>,
    cells: Vec<[usize; 2]>,
}

/// Gives `grid` the rule that the member `name` states. `None` if it is in some other form.
pub fn apply(name: &str, node: Node, grid: &mut Grid) -> Option<()> {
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
        "rules" => match node.get::<String>() {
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
            for Cage { sum, cells } in node.get::<Vec<Cage>>()? {
                let cells = cells.iter().map(|&[row, column]| cell_at(row, column, side).ok());
                grid.rules.push(Rule::Cage {
                    cells: cells.collect::<Option<_>>()?,
                    total: sum.filter(|&sum| sum > 0),
                });
            }
        }
        _ => return None,
    }
    Some(())
}
