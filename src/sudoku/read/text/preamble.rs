//! What may stand above a puzzle: a title, and up to two lines with one number each.

use super::row::{Row, Style};
use super::scanner::{Patience, Scanner};
use crate::input::{Fault, Line, excerpt};
use crate::sudoku::MIN_SIDE;

#[derive(Default)]
pub struct Preamble {
    pub title: Option<Line>,
    pub numbers: Vec<usize>,
    /// The line of the last number.
    line: usize,
}

impl Preamble {
    /// Takes `row` if it is a size or a count, and not a short row of cells.
    pub fn take_number(&mut self, row: &Row, scanner: &mut Scanner) -> bool {
        let number = (self.numbers.len() < 2).then(|| leading_number(row, scanner)).flatten();
        if let Some(number) = number {
            self.numbers.push(number);
            self.line = row.line;
        }
        number.is_some()
    }

    /// What is wrong if the file ends here. Text may trail a file that had a puzzle.
    pub fn at_end(self, has_read_any: bool) -> Option<Fault> {
        match self.title {
            _ if !self.numbers.is_empty() => {
                Some(Fault::new(self.line, "no puzzle follows this number"))
            }
            _ if has_read_any => None,
            Some(Line { number, text }) => Some(Fault::new(
                number,
                format!("there is no puzzle here: '{}' is not a row of cells", excerpt(&text)),
            )),
            None => Some(Fault::new(1, "there is no puzzle here")),
        }
    }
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
    let is_numbered = text.trim_end_matches(':').split_once(' ').is_some_and(|(word, number)| {
        word.chars().all(char::is_alphabetic) && number.parse::<u64>().is_ok()
    });
    is_numbered || last_title.is_some_and(|last| stem(last) == stem(text))
}
