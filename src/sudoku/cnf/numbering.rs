//! What a [`Numbering`] says about a grid: which variable stands for which digit in which cell.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::numbering::{Meaning, Numbering};
use crate::sudoku::Shape;

/// How far the variable's number moves when the row, column, digit or grid goes up by one.
#[derive(Clone, Copy)]
pub struct Term {
    /// r, c, d or g.
    pub letter: char,
    pub stride: u32,
}

impl Numbering {
    /// The number of each variable, cell by cell and digit by digit. Fails if two would share a
    /// number, if a number is below 1 or too large, or if a table has too many rows or too few.
    pub fn variables(&self, shape: Shape) -> Result<Vec<u32>, String> {
        self.ensure_within(shape)?;
        let side = shape.side();
        let mut numbers = Vec::new();
        let mut seen = FxHashMap::default();
        for index in 0..shape.cells() * side {
            let cell = index / side;
            let row = cell / side % side + 1;
            let column = cell % side + 1;
            let digit = index % side + 1;
            let grid = cell / shape.area() + 1;
            let Some(number) = self.number(Meaning { row, column, digit, grid, time: 0 }) else {
                return Err(format!("it has no variable for '{}'", meaning(shape, index)));
            };
            if let Some(other) = seen.insert(number, index) {
                let first = meaning(shape, other);
                let second = meaning(shape, index);
                return Err(format!("it gives {number} to both '{first}' and '{second}'"));
            }
            let Ok(variable @ 1..) = u32::try_from(number) else {
                let meaning = meaning(shape, index);
                return Err(format!(
                    "it gives {number} to '{meaning}'; r, c, d and g count from 1"
                ));
            };
            numbers.push(variable);
        }
        Ok(numbers)
    }

    /// Refuses a numbering that is about more than a grid of this `shape` has.
    fn ensure_within(&self, shape: Shape) -> Result<(), String> {
        if self.has('t') {
            return Err("it has the time t, which only a level has".into());
        }
        let Some(table) = self.table() else { return Ok(()) };
        for row in &table.rows {
            if row.meaning.grid > shape.grids {
                return Err(format!("its line {} is about grid {}", row.line, row.meaning.grid));
            }
            if least_side(row.meaning) > shape.side() {
                return Err(format!("its line {} is about a larger grid", row.line));
            }
        }
        Ok(())
    }

    /// The side of the grid that a table is about, which is the largest that it has most rows for.
    /// An expression fits many sides.
    pub fn side(&self) -> Option<usize> {
        let rows = &self.table()?.rows;
        let grids = if self.has('g') { 2 } else { 1 };
        let sides = rows.iter().map(|row| least_side(row.meaning));
        let is_mostly_named = |side: &usize| 4 * rows.len() > 3 * grids * (*side).min(1000).pow(3);
        sides.clone().filter(is_mostly_named).max().or(sides.min())
    }

    /// This numbering with each of `letters` counting down from `side`: d becomes (10-d) on a 9x9.
    pub fn mirrored(&self, letters: &str, side: usize) -> Option<Self> {
        let mut text = self.text.clone();
        for letter in letters.chars() {
            text = text.replace(letter, &format!("({}-{letter})", side + 1));
        }
        text.parse().ok()
    }

    /// The numbering that starts at `first`, written as its author is likely to have written it.
    /// `None` if its numbers are too large.
    pub fn of_terms(first: u32, mut terms: Vec<Term>) -> Option<Self> {
        terms.sort_by_key(|term| Reverse(term.stride));
        // Of r, c and d, the letter with the smallest stride.
        let innermost = terms.iter().rev().find(|term| term.letter != 'g')?.letter;
        let outer_letters = "rcd".replace(innermost, "");
        let all_but_innermost = format!("g{outer_letters}");
        // The letters that count from 0, in each of the usual forms.
        let usual_forms = [
            all_but_innermost.as_str(), // 81*(r-1)+9*(c-1)+d
            "g",                        // 1000*(g-1)+100*r+10*c+d
            outer_letters.as_str(),     // 729*g+81*(r-1)+9*(c-1)+d
            "",                         // 100*r+10*c+d
        ];
        for from_zero in usual_forms {
            let WrittenSum { text, start } = write_terms(&terms, from_zero);
            if start == i64::from(first) {
                return text.parse().ok();
            }
        }
        // No usual form starts at `first`, so a constant is added.
        let WrittenSum { text, start } = write_terms(&terms, &all_but_innermost);
        format!("{text}{:+}", i64::from(first) - start).parse().ok()
    }
}

fn least_side(meaning: Meaning) -> usize {
    meaning.row.max(meaning.column).max(meaning.digit)
}

/// What the grid's variable at `index` says, as in "r1c2 is 3".
fn meaning(shape: Shape, index: usize) -> String {
    let side = shape.side();
    format!("{} is {}", shape.short_name(index / side), index % side + 1)
}

struct WrittenSum {
    text: String,
    /// Its value when every letter is 1.
    start: i64,
}

/// The sum of `terms`, in which the letters of `from_zero` count from 0, as in `9*(c-1)`.
fn write_terms(terms: &[Term], from_zero: &str) -> WrittenSum {
    let mut parts = Vec::new();
    let mut start = 0;
    for &Term { letter, stride } in terms {
        let factor = if stride == 1 { String::new() } else { format!("{stride}*") };
        if from_zero.contains(letter) {
            parts.push(format!("{factor}({letter}-1)"));
        } else {
            parts.push(format!("{factor}{letter}"));
            start += i64::from(stride);
        }
    }
    WrittenSum { text: parts.join("+"), start }
}
