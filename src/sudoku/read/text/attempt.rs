//! The last attempt at a grid in a reply.

use super::stretch::{Run, Sought, cells, text_of};
use super::{CellMark, Row, Style, TextReader, alphabet};
use crate::input::records::reply::{Attempt, Attempts, BULLET};
use crate::sudoku::read::{Alphabet, BLANK, Digit, Expect, MIN_SIDE, Reading, Symbols};

/// The attempts at a grid or a pair.
pub struct GridAttempts<'a> {
    pub side: usize,
    pub grids: usize,
    pub symbols: Symbols,
    /// The puzzle, which a reply may quote.
    pub givens: &'a [Digit],
}

impl Attempts for GridAttempts<'_> {
    type Answer = Vec<Digit>;

    fn last_in(&self, text: &str) -> Option<Attempt<Vec<Digit>>> {
        let has_letters = self.symbols.alphabet != Alphabet::Numbers || self.side > 9;
        let last_letter = has_letters.then(|| char::from(b'a' + self.side.min(26) as u8 - 1));
        let sought = Sought { grids: self.grids, last_letter, is_wide: self.side > 9 };
        let offset = |run: &Run| run.text.as_ptr().addr() - text.as_ptr().addr();
        let start = |runs: &[Run]| runs.last().map_or(0, offset);
        let attempt = |runs: &[Run], answer| Attempt { start: start(runs), is_firm: true, answer };
        // The second grid of a pair, if words stand between it and the first.
        let mut second: Vec<Run> = Vec::new();
        for mut stretch in sought.stretches(text) {
            while !stretch.is_empty() {
                let whole = text_of(&stretch);
                let mut runs = stretch.split_off(self.start_of_last(&stretch));
                if !self.is_attempt(&runs) {
                    continue;
                }
                if self.grids == 2 && second.is_empty() && cells(&runs) == self.side.pow(2) {
                    second = runs;
                    continue;
                }
                runs.append(&mut second);
                let answer = self.digits(&runs).or_else(|why| self.with_labels(&whole).ok_or(why));
                let is_the_puzzle = answer.as_deref() == Ok(self.givens);
                if is_the_puzzle && self.givens.contains(&BLANK) {
                    break;
                }
                return Some(attempt(&runs, answer));
            }
        }
        (!second.is_empty()).then(|| attempt(&second, self.digits(&second)))
    }

    fn is_whole(&self, answer: &Result<Vec<Digit>, String>) -> bool {
        answer.is_ok() || self.grids == 1
    }
}

impl GridAttempts<'_> {
    fn total(&self) -> usize {
        self.side.pow(2) * self.grids
    }

    /// A grid may follow its draft or its puzzle with nothing between them, or just a blank line.
    fn start_of_last(&self, stretch: &[Run]) -> usize {
        let (mut start, mut count) = (stretch.len(), 0);
        for paragraph in stretch.chunk_by(|above, _| !above.ends_a_paragraph()).rev() {
            let width = paragraph[0].marks.len();
            let is_several =
                cells(paragraph).is_multiple_of(self.total()) && self.total().is_multiple_of(width);
            if count == 0 && is_several {
                return start - (self.total() / width).min(paragraph.len());
            }
            count += cells(paragraph);
            if count > self.total() && start < stretch.len() {
                break;
            }
            start -= paragraph.len();
        }
        start
    }

    /// Half of a grid's cells are an attempt, unless they are the puzzle or some other numbers.
    fn is_attempt(&self, runs: &[Run]) -> bool {
        let marks = || runs.iter().flat_map(|run| &run.marks);
        let symbols = Vec::from_iter(marks().filter(|mark| mark.least_side() > 0).copied());
        let strays = symbols.iter().filter(|mark| mark.least_side() > self.side).count();
        let givens = self.givens.iter().filter(|&&given| given != BLANK);
        let names = givens.filter_map(|&given| CellMark::of_word(&self.symbols.name(given)));
        let is_quoted = || names.filter(|mark| mark.least_side() > 0).eq(symbols.iter().copied());
        (cells(runs) * 2 >= self.side.pow(2)
            || runs.len() * 2 >= self.side && runs[0].marks.len() == self.side)
            && symbols.len() >= MIN_SIDE
            && (strays * 4 <= symbols.len() || runs.len() > 1)
            && !(self.givens.contains(&BLANK) && symbols.len() < self.total() && is_quoted())
    }

    fn digits(&self, runs: &[Run]) -> Result<Vec<Digit>, String> {
        let (side, total) = (self.side, self.total());
        let mut rows = Vec::from_iter(runs.iter().map(|run| run.marks.clone()));
        let is_symbol = |mark: &CellMark| matches!(mark, CellMark::Number(_) | CellMark::Letter(_));
        // Where every cell has its symbol, dots and dashes are only punctuation.
        if rows.iter().flatten().filter(|mark| is_symbol(mark)).count() == total {
            rows.iter_mut().for_each(|row| row.retain(is_symbol));
            rows.retain(|row| !row.is_empty());
        }
        let mut marks = rows.concat();
        let is_even = rows[..rows.len() - 1].iter().all(|row| row.len() == rows[0].len())
            && rows[rows.len() - 1].len() <= rows[0].len()
            || rows.iter().all(|row| row.len().is_multiple_of(side));
        if rows.len() == 1 && marks.len().is_multiple_of(total) {
            marks.drain(..marks.len() - total);
        }
        let has = |what: &str| format!("the last grid in the answer has {what}");
        if marks.len() != total {
            return Err(has(&format!("{} cells, and needs {total}", marks.len())));
        } else if !is_even {
            return Err(has("rows of unequal length"));
        }
        let row = Row { line: 1, text: String::new(), marks, style: Style::Spaced, bad_word: None };
        alphabet::digits(&[row], side, false).map(|read| read.0).map_err(|fault| fault.cause)
    }

    /// Reads a table that has more than cells in it, or less, as a file would be read.
    fn with_labels(&self, text: &str) -> Option<Vec<Digit>> {
        let expect = Expect { grids: self.grids, boxes: None, answers: true, map: None };
        match TextReader::all_in(1, &text.replace(BULLET, ""), expect, false).pop()? {
            Ok(Reading::Grid(grid)) if grid.digits.len() == self.total() => Some(grid.digits),
            _ => None,
        }
    }
}
