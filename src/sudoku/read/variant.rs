//! What the readers of all variant notations share.

use std::collections::BTreeMap;

use super::reading::Grid;
use super::rule_names::Name;
use crate::sudoku::rules::Rule;
use crate::sudoku::write::Form;
use crate::sudoku::{BLANK, Digit, DigitSet, MIN_SIDE, Shape};

/// A blank grid of a side that a notation has stated. Its boxes lie flat.
pub fn blank_grid(line: usize, side: usize) -> Result<Grid, String> {
    if !(MIN_SIDE..=DigitSet::LARGEST_DIGIT).contains(&side) {
        return Err(format!("a variant's side is from {MIN_SIDE} to {}", DigitSet::LARGEST_DIGIT));
    }
    let boxes = Shape::usual(side).boxes();
    Ok(Grid {
        boxes,
        has_boxes: boxes.is_some(),
        ..Grid::new(line, side, vec![BLANK; side * side], Form::Grid)
    })
}

/// The rule, if it holds all over a grid and its name says all that there is to say.
pub fn general_rule(name: Name) -> Option<Rule> {
    Some(match name {
        Name::AntiKing => Rule::AntiKing,
        Name::AntiKnight => Rule::AntiKnight,
        Name::Disjoint => Rule::Disjoint,
        Name::NonConsecutive => Rule::NonConsecutive,
        Name::Windoku => Rule::Windoku,
        _ => return None,
    })
}

pub fn digit(number: u32, side: usize) -> Result<Digit, String> {
    let is_digit = (1..=side).contains(&(number as usize));
    is_digit
        .then_some(number as Digit)
        .ok_or_else(|| format!("{number} is not a digit from 1 to {side}"))
}

/// The cell at a row and a column, which count from 1.
pub fn cell_at(row: usize, column: usize, side: usize) -> Result<usize, String> {
    let is_inside = (1..=side).contains(&row) && (1..=side).contains(&column);
    let outside = || format!("row {row} column {column} is off the {side}x{side} grid");
    is_inside.then(|| (row - 1) * side + column - 1).ok_or_else(outside)
}

/// Lets `cell` hold only `digits`. One digit is a given.
pub fn restrict(grid: &mut Grid, cell: usize, digits: DigitSet) {
    match digits.single() {
        Some(digit) if [BLANK, digit].contains(&grid.digits[cell]) => grid.digits[cell] = digit,
        _ => grid.rules.push(Rule::PencilMarks { cell, digits }),
    }
}

/// The cells that have each label, in the order of their first cells. `None` is no label.
pub fn by_label<L: Ord>(labels: impl IntoIterator<Item = Option<L>>) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<L, Vec<usize>> = BTreeMap::new();
    for (cell, label) in labels.into_iter().enumerate() {
        label.into_iter().for_each(|label| groups.entry(label).or_default().push(cell));
    }
    let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
    groups.sort_unstable();
    groups
}

/// The cells of a row, or else of a column. `number` counts from 1.
pub fn line_of_cells(is_row: bool, number: usize, side: usize) -> Result<Vec<usize>, String> {
    (1..=side)
        .map(
            |other| {
                if is_row { cell_at(number, other, side) } else { cell_at(other, number, side) }
            },
        )
        .collect()
}

pub fn check_entropic(side: usize) -> Result<(), String> {
    if side == 9 { Ok(()) } else { Err("an entropic line needs the digits 1 to 9".into()) }
}
