//! What may stand above a puzzle: a title, and up to two numbers.

use super::{Patience, Row, Scanner, Style};
use crate::sudoku::read::{Fault, Line, MIN_SIDE};

#[derive(Default)]
pub struct Preamble {
    pub title: Option<Line>,
    pub numbers: Vec<usize>,
    /// What is wrong if no puzzle follows.
    pub dangling_number: Option<Fault>,
}

impl Preamble {
    /// Takes `row` if it is a size or a count, and not a short row of cells.
    pub fn take_numbers(&mut self, row: &Row, scanner: &mut Scanner) -> bool {
        let numbers = match self.numbers.len() {
            0 => two_sizes(row, scanner).or_else(|| Some(vec![leading_number(row, scanner)?])),
            1 => leading_number(row, scanner).map(|number| vec![number]),
            _ => None,
        };
        let Some(numbers) = numbers else { return false };
        self.numbers.extend(numbers);
        self.dangling_number = Some(row.fault("no puzzle follows this number"));
        true
    }
}

/// A header such as `9 9` for the grid or `3 3` for a box, if the next row fits it.
fn two_sizes(row: &Row, scanner: &mut Scanner) -> Option<Vec<usize>> {
    let [rows, columns] = row.words()[..] else { return None };
    let (rows, columns): (usize, usize) = (rows.parse().ok()?, columns.parse().ok()?);
    (row.style == Style::Packed && !row.has_bars()).then_some(())?;
    let next = scanner.next_row().filter(|next| next.words().len() != 2 || next.has_bars())?;
    let width = next.width();
    let fits = |side: usize| side >= MIN_SIDE && [side, side.saturating_mul(side)].contains(&width);
    let is_header = (rows == columns && fits(rows)) || fits(rows.saturating_mul(columns));
    is_header.then(|| vec![rows, columns])
}

fn leading_number(row: &Row, scanner: &mut Scanner) -> Option<usize> {
    let text = row.text.trim().trim_end_matches([',', ';', ' ']).trim_matches('"');
    if text.len() < MIN_SIDE && row.width() < MIN_SIDE {
        // Indented JSON has a number on every line.
        let next = scanner.rows_ahead(2, Patience::Wait, |_| true);
        let is_a_list = next.len() == 2 && next.iter().all(|row| row.width() == 1);
        return text.trim_end_matches(['.', ')', ':']).parse().ok().filter(|_| !is_a_list);
    }
    let number = text.parse().ok().filter(|_| text.len() <= 7)?;
    let height = row.width() * scanner.expect.grids;
    let next = scanner.next_row()?;
    let stands_apart = if row.style == Style::Packed {
        next.style != Style::Packed || next.width() >= text.len() + 2
    } else {
        // A spreadsheet pads the number's line with separators, like a row of empty cells.
        next.has_visible_blank() || scanner.count_rows(height + 1) == height
    };
    stands_apart.then_some(number)
}

/// Among one-line puzzles, text is a title only if it is like the last one, or like "Grid 7".
pub fn is_title(text: &str, last_title: Option<&str>) -> bool {
    let stem = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
    let (word, number) = text.trim_end_matches(':').split_once(' ').unwrap_or_default();
    let is_numbered = word.chars().all(char::is_alphabetic) && number.parse::<u64>().is_ok();
    is_numbered || last_title.is_some_and(|last| stem(last) == stem(text))
}
