//! What the readers of all variant notations share.

use std::collections::BTreeMap;

use super::{BLANK, Digit, DigitSet, Form, Grid, MIN_SIDE, Rule, Shape, excerpt};

/// A blank grid of a side that a notation has stated. Its boxes are no taller than they are wide.
pub fn blank_grid(line: usize, side: usize) -> Result<Grid, String> {
    if !(MIN_SIDE..=DigitSet::LARGEST_DIGIT).contains(&side) {
        return Err(format!("a variant's side is from {MIN_SIDE} to {}", DigitSet::LARGEST_DIGIT));
    }
    let boxes = Shape::usual(side).boxes();
    let blank = Grid::new(line, side, vec![BLANK; side * side], Form::Grid);
    Ok(Grid { boxes, has_boxes: boxes.is_some(), ..blank })
}

/// The rule that a constraint string calls `name`, if it holds all over the grid and takes no cells
/// or numbers, as `AntiKing` does.
pub fn general_rule(name: &str) -> Option<Rule> {
    Some(match name {
        "AntiKing" => Rule::AntiKing,
        "AntiKnight" => Rule::AntiKnight,
        "DisjointSets" => Rule::Disjoint,
        "AntiConsecutive" => Rule::NonConsecutive,
        "Windoku" => Rule::Windoku,
        _ => return None,
    })
}

/// A gap or a modulus as a `Digit`. Numbers too large for that type all have the same effect.
pub fn capped(number: u32) -> Digit {
    number.try_into().unwrap_or(Digit::MAX)
}

pub fn digit(number: u32, side: usize) -> Result<Digit, String> {
    if !(1..=side).contains(&(number as usize)) {
        return Err(format!("{number} is not a digit from 1 to {side}"));
    }
    Ok(number as Digit)
}

pub fn not_a_cell(word: &str) -> String {
    format!("'{}' is not a cell such as R1C2", excerpt(word))
}

/// The cell at a row and a column, which count from 1.
pub fn cell_at(row: usize, column: usize, side: usize) -> Result<usize, String> {
    let is_inside = (1..=side).contains(&row) && (1..=side).contains(&column);
    if !is_inside {
        return Err(format!("row {row} column {column} is off the {side}x{side} grid"));
    }
    Ok((row - 1) * side + column - 1)
}

/// Lets `cell` hold only `digits`. A single digit becomes a given, unless the cell has another.
pub fn restrict(grid: &mut Grid, cell: usize, digits: DigitSet) {
    match digits.single() {
        Some(digit) if [BLANK, digit].contains(&grid.digits[cell]) => grid.digits[cell] = digit,
        _ => grid.rules.push(Rule::PencilMarks { cell, digits }),
    }
}

/// Groups the cells by their labels, in the order of each group's first cell. A cell whose label is
/// `None` is in no group. So the labels `A B A B` give `[[0, 2], [1, 3]]`.
pub fn by_label<L: Ord>(labels: impl IntoIterator<Item = Option<L>>) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<L, Vec<usize>> = BTreeMap::new();
    for (cell, label) in labels.into_iter().enumerate() {
        if let Some(label) = label {
            groups.entry(label).or_default().push(cell);
        }
    }
    let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
    groups.sort_unstable();
    groups
}

/// The cells of a row, which counts from 1.
pub fn cells_of_row(row: usize, side: usize) -> Result<Vec<usize>, String> {
    (1..=side).map(|column| cell_at(row, column, side)).collect()
}

/// The cells of a column, which counts from 1.
pub fn cells_of_column(column: usize, side: usize) -> Result<Vec<usize>, String> {
    (1..=side).map(|row| cell_at(row, column, side)).collect()
}

pub fn check_entropic(side: usize) -> Result<(), String> {
    if side == 9 { Ok(()) } else { Err("an entropic line needs the digits 1 to 9".into()) }
}
