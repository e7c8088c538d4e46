//! The two one-line codes for a 9x9 killer.

use crate::sudoku::read::variant::{blank_grid, by_label};
use crate::sudoku::read::{Fault, Grid, Line, Rule, Shape, excerpt, quoted};

const CELLS: usize = 81;
/// In the short code, each of these points to another cell of the same cage.
/// They are in reading order around the cell, whose own place the space holds.
const POINTERS: &str = "`^'< >,v.";
/// A cage's head holds its sum, which is the character's place here.
const SUMS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghij";

fn code(text: &str) -> &str {
    text.split_whitespace().next().unwrap_or_default()
}

pub fn opens(text: &str) -> bool {
    let code = code(text);
    let pointers = code.matches(['<', '>', '^']).count();
    let is_markup = code.contains(['/', '=', '"']);
    let is_short = code.len() == CELLS && (pointers > 0 || code.contains('`')) && !is_markup;
    let is_damaged =
        code.len() > CELLS / 2 && pointers * 5 > code.len() && code.contains(char::is_alphanumeric);
    code.starts_with("3x3::k:") || code.starts_with("3x3:d:k:") || is_short || is_damaged
}

pub fn read(line: &Line) -> Result<Grid, Fault> {
    let code = code(&line.text);
    let rules = match code.split_once(":k:") {
        Some((kind, numbers)) => long(numbers, kind.ends_with('d')),
        None => short(code),
    };
    let grid = rules.and_then(|rules| Ok(Grid { rules, ..blank_grid(line.number, 9)? }));
    grid.map_err(|cause| Fault::new(line.number, cause))
}

/// Each cell is a number: its cage's sum times 256, plus a label for the cage.
fn long(numbers: &str, has_diagonals: bool) -> Result<Vec<Rule>, String> {
    let unread = |word| format!("'{}' in the killer code is not a number", excerpt(word));
    let number = |word| str::parse(word).map_err(|_| unread(word));
    let numbers: Vec<u32> = numbers.split_terminator(':').map(number).collect::<Result<_, _>>()?;
    if numbers.len() != CELLS {
        return Err(format!("this killer code has {} numbers, and needs {CELLS}", numbers.len()));
    }
    let cages = by_label(numbers.iter().map(|&number| (number >= 256).then_some(number)));
    let cage = |cells: Vec<usize>| Rule::Cage { total: Some(numbers[cells[0]] / 256), cells };
    let diagonals = Rule::DIAGONALS.into_iter().filter(|_| has_diagonals);
    Ok(cages.into_iter().map(cage).chain(diagonals).collect())
}

fn short(code: &str) -> Result<Vec<Rule>, String> {
    let symbols: Vec<char> = code.chars().collect();
    let (count, shape) = (symbols.len(), Shape::CLASSIC);
    if count != CELLS {
        return Err(format!("this killer code has {count} characters, and needs {CELLS}"));
    }
    let head = |first: usize| {
        let mut cell = first;
        for _ in 0..CELLS {
            let (symbol, name) = (symbols[cell], shape.name(cell));
            if let Some(total) = SUMS.find(symbol) {
                return Ok((cell, total as u32));
            }
            let stray = || format!("{} at {name} is not part of a killer code", quoted(symbol));
            let place = POINTERS.find(symbol).ok_or_else(stray)? as isize;
            let next = shape.shifted(cell, (place / 3 - 1, place % 3 - 1));
            cell = next.ok_or_else(|| format!("{name} points off the grid"))?;
        }
        Err(format!("the pointers from {} go round in a circle", shape.name(first)))
    };
    let heads: Vec<(usize, u32)> = (0..CELLS).map(head).collect::<Result<_, String>>()?;
    let cage = |cells: Vec<usize>| {
        let total = Some(heads[cells[0]].1).filter(|&total| total > 0);
        (total.is_some() || cells.len() > 1).then_some(Rule::Cage { total, cells })
    };
    Ok(by_label(heads.iter().map(Some)).into_iter().filter_map(cage).collect())
}
