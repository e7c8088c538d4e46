//! The two one-line codes for a 9x9 killer.
//!
//! The long code starts with `3x3::k:`, or `3x3:d:k:` if the diagonals count, and has a number for
//! each cell. The short code has a character for each cell: `3<` is a cage of two cells with sum 3.

use crate::sudoku::read::variant::{blank_grid, by_label};
use crate::sudoku::read::{Fault, Grid, Line, Rule, Shape, excerpt, quoted};

const CELLS: usize = 81;
/// In the short code, each of these characters points to a neighbour in the same cage.
/// They are a 3x3 square in reading order, with the space for the cell itself.
const POINTERS: &str = "`^'< >,v.";
/// In the short code, a character from this list is a sum: `3` is 3, and `A` is 10.
const SUMS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghij";

/// The first word of `text`. Any remark after it is ignored.
fn code(text: &str) -> &str {
    text.split_whitespace().next().unwrap_or_default()
}

pub fn opens(text: &str) -> bool {
    let code = code(text);
    let pointers = code.matches(['<', '>', '^']).count();
    // HTML such as `<td>5</td><td>3</td>` has `<` and `>` too.
    let is_markup = code.contains(['/', '=', '"']);
    let is_short = code.len() == CELLS && (pointers > 0 || code.contains('`')) && !is_markup;
    // `3<F<<M4GF^` and so on, but with some characters too few or too many.
    let is_damaged =
        code.len() > CELLS / 2 && pointers * 5 > code.len() && code.contains(char::is_alphanumeric);
    code.starts_with("3x3::k:") || code.starts_with("3x3:d:k:") || is_short || is_damaged
}

pub fn read(line: &Line) -> Result<Grid, Fault> {
    let code = code(&line.text);
    let rules = match code.split_once(":k:") {
        Some((kind, numbers)) => long_code_rules(numbers, kind.ends_with('d')),
        None => short_code_rules(code),
    };
    let fault = |cause| Fault::new(line.number, cause);
    let rules = rules.map_err(fault)?;
    let blank = blank_grid(line.number, 9).map_err(fault)?;
    Ok(Grid { rules, ..blank })
}

/// Each cell is a number: its cage's sum times 256, plus a label for the cage.
fn long_code_rules(code: &str, has_diagonals: bool) -> Result<Vec<Rule>, String> {
    let mut numbers: Vec<u32> = Vec::new();
    for word in code.split_terminator(':') {
        let Ok(number) = word.parse() else {
            return Err(format!("'{}' in the killer code is not a number", excerpt(word)));
        };
        numbers.push(number);
    }
    if numbers.len() != CELLS {
        return Err(format!("this killer code has {} numbers, and needs {CELLS}", numbers.len()));
    }
    let mut rules = Vec::new();
    for cells in by_label(numbers.iter().map(Some)) {
        let total = numbers[cells[0]] / 256;
        if total > 0 {
            rules.push(Rule::Cage { total: Some(total), cells });
        }
    }
    if has_diagonals {
        rules.extend(Rule::DIAGONALS);
    }
    Ok(rules)
}

/// The cell of a cage that holds its sum, and that the other cells lead to.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    cell: usize,
    total: u32,
}

/// Each cell is a character: a sum or a pointer.
fn short_code_rules(code: &str) -> Result<Vec<Rule>, String> {
    let symbols: Vec<char> = code.chars().collect();
    let count = symbols.len();
    if count != CELLS {
        return Err(format!("this killer code has {count} characters, and needs {CELLS}"));
    }
    let heads: Vec<Head> =
        (0..CELLS).map(|cell| head_of(cell, &symbols)).collect::<Result<_, _>>()?;
    let mut rules = Vec::new();
    for cells in by_label(heads.iter().map(Some)) {
        // A cage may have no sum, but a lone 0 is in no cage.
        let total = heads[cells[0]].total;
        if total > 0 {
            rules.push(Rule::Cage { total: Some(total), cells });
        } else if cells.len() > 1 {
            rules.push(Rule::Cage { total: None, cells });
        }
    }
    Ok(rules)
}

/// Follows the pointers from the cell `first`.
fn head_of(first: usize, symbols: &[char]) -> Result<Head, String> {
    let shape = Shape::CLASSIC;
    let mut cell = first;
    for _ in 0..CELLS {
        let symbol = symbols[cell];
        if let Some(total) = SUMS.find(symbol) {
            return Ok(Head { cell, total: total as u32 });
        }
        let name = shape.name(cell);
        let Some(place) = POINTERS.find(symbol) else {
            return Err(format!("{} at {name} is not part of a killer code", quoted(symbol)));
        };
        let down = place as isize / 3 - 1;
        let right = place as isize % 3 - 1;
        cell = shape
            .shifted(cell, (down, right))
            .ok_or_else(|| format!("{name} points off the grid"))?;
    }
    Err(format!("the pointers from {} go round in a circle", shape.name(first)))
}
