//! Finds out whether a file that cannot be read holds another kind of puzzle than was asked for.
//!
//! The other kinds' own readers are tried on it, so every form that they know is recognised. They
//! are lenient, so what they give must also look like a real puzzle. This only ever gives advice.

use crate::input::records::{Contents, Reader, Selector, only_item};
use crate::input::{Fault, Kind, Lines, Remedy};
use crate::sokoban::read::Levels;
use crate::sudoku::read::{Expect, Grid, Map, Reading, Setup};
use crate::sudoku::rules::Rule;
use crate::sudoku::{BLANK, Shape};

/// `fault`, with the kind that its file holds as the remedy, if that is not the kind `asked` for.
/// The file starts with `bytes`.
pub fn advise(fault: Fault, asked: Kind, bytes: &[u8]) -> Fault {
    // The reader itself is sure of this one.
    if fault.remedy == Some(Remedy::ReadAsAJigsaw) && asked == Kind::Sudoku {
        return fault;
    }
    match kind_in(bytes, asked) {
        Some(kind) if kind != asked => fault.with(Remedy::ReadAs(kind)),
        _ => fault,
    }
}

fn kind_in(bytes: &[u8], asked: Kind) -> Option<Kind> {
    let one = Setup::one_grid().expect;
    let two = Setup::two_grids().expect;
    // A notation such as f-puzzles states its own regions and cages, and so needs no flag.
    let needs_no_flag = has_grid(bytes, one, |grid| is_jigsaw(grid) || is_killer(grid));
    if !needs_no_flag && has_grid(bytes, Expect { map: Some(Map::Regions), ..one }, is_jigsaw) {
        return Some(Kind::Jigsaw);
    }
    if !needs_no_flag && has_grid(bytes, Expect { map: Some(Map::Cages), ..one }, is_killer) {
        return Some(Kind::Killer);
    }
    if asked != Kind::Level {
        // A damaged pair or jigsaw starts with a good Sudoku, so finding one would mean nothing.
        let entry = first_item(bytes, Levels(None))?;
        return if entry.level.boxes.is_empty() { None } else { Some(Kind::Level) };
    }
    if let Ok(Reading::Grid(pair)) = only_item(Lines::of(bytes), two, Reading::line)
        && pair.digits.len() == 2 * pair.side * pair.side
        && is_sudoku(&pair)
    {
        return Some(Kind::Pair);
    }
    if has_grid(bytes, one, is_sudoku) { Some(Kind::Sudoku) } else { None }
}

fn first_item<C: Contents>(bytes: &[u8], contents: C) -> Option<C::Item> {
    let mut reader = Reader::open(Lines::of(bytes), contents, &Selector::default()).ok()?;
    reader.next()?.item.ok()
}

/// Whether the first thing in `bytes` is a grid that passes `test`.
fn has_grid(bytes: &[u8], expect: Expect, test: fn(&Grid) -> bool) -> bool {
    matches!(first_item(bytes, expect), Some(Reading::Grid(grid)) if test(&grid))
}

/// A level that is drawn in numbers reads as a grid too, but its walls repeat in most rows. A
/// Sudoku may have a typing mistake in one.
fn is_sudoku(grid: &Grid) -> bool {
    let mut rows_with_a_repeat = 0;
    for row in grid.digits.chunks(grid.side) {
        let repeats = |at: usize| row[at] != BLANK && row[..at].contains(&row[at]);
        if (0..row.len()).any(repeats) {
            rows_with_a_repeat += 1;
        }
    }
    let has_clues = !grid.rules.is_empty() || grid.digits.iter().any(|&digit| digit != BLANK);
    has_clues && rows_with_a_repeat <= 1
}

fn is_jigsaw(grid: &Grid) -> bool {
    let [Rule::Jigsaw(regions)] = &grid.rules[..] else { return false };
    Shape::usual(grid.side).are_regions(regions)
}

/// Each cage of a real killer is in one piece, and some sum is too large to be a given.
fn is_killer(grid: &Grid) -> bool {
    let mut has_a_large_sum = false;
    for rule in &grid.rules {
        let Rule::Cage { cells, total } = rule else { return false };
        if !Shape::usual(grid.side).is_one_piece(cells) {
            return false;
        }
        has_a_large_sum |= cells.len() > 1 && total.is_some_and(|sum| sum as usize > grid.side);
    }
    has_a_large_sum
}
