//! Finds the answer in a reply, which is free text that may hold drafts and quote the puzzle.
//!
//! An *attempt* is a stretch of cells that is meant as a solution, even if it is damaged. The last
//! attempt is the one that counts.

use super::stretch::{Run, Sought, cells, text_of};
use super::{CellMark, Row, Style, TextReader, alphabet};
use crate::input::records::reply::{Attempt, Attempts, BULLET};
use crate::sudoku::read::{Alphabet, BLANK, Digit, Expect, MIN_SIDE, Reading, Symbols};

/// What is known of the puzzle that a reply answers.
pub struct GridAttempts<'a> {
    pub side: usize,
    /// 1 for Sudoku, 2 for pairs.
    pub grids: usize,
    pub symbols: Symbols,
    /// The puzzle, which a reply may quote.
    pub givens: &'a [Digit],
}

impl Attempts for GridAttempts<'_> {
    type Answer = Vec<Digit>;

    fn last_in(&self, text: &str) -> Option<Attempt<Vec<Digit>>> {
        // The second grid of a pair, if words stand between it and the first.
        let mut second: Vec<Run> = Vec::new();
        for mut stretch in self.sought().stretches(text) {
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
                let mut answer = self.digits(&runs);
                if answer.is_err()
                    && let Some(digits) = self.with_labels(&whole)
                {
                    answer = Ok(digits);
                }
                let is_the_puzzle = answer.as_deref() == Ok(self.givens);
                if is_the_puzzle && self.givens.contains(&BLANK) {
                    break;
                }
                return Some(attempt(text, &runs, answer));
            }
        }
        if second.is_empty() {
            return None;
        }
        Some(attempt(text, &second, self.digits(&second)))
    }

    fn is_whole(&self, answer: &Result<Vec<Digit>, String>) -> bool {
        answer.is_ok() || self.grids == 1
    }
}

/// The attempt that `runs` make. They are slices of `text`, so their addresses tell where they are.
fn attempt(text: &str, runs: &[Run], answer: Result<Vec<Digit>, String>) -> Attempt<Vec<Digit>> {
    let start = match runs.last() {
        Some(run) => run.text.as_ptr().addr() - text.as_ptr().addr(),
        None => 0,
    };
    Attempt { start, is_firm: true, answer }
}

/// Whether all rows are as long as the first, but for a short last one, or each is whole rows of a grid.
fn are_even(rows: &[Vec<CellMark>], side: usize) -> bool {
    let width = rows[0].len();
    let last = rows.len() - 1;
    let is_wrapped = rows[..last].iter().all(|row| row.len() == width) && rows[last].len() <= width;
    is_wrapped || rows.iter().all(|row| row.len().is_multiple_of(side))
}

impl GridAttempts<'_> {
    fn sought(&self) -> Sought {
        let is_wide = self.side > 9;
        let mut last_letter = None;
        if is_wide || self.symbols.alphabet != Alphabet::Numbers {
            last_letter = Some(char::from(b'a' + self.side.min(26) as u8 - 1));
        }
        Sought { grids: self.grids, last_letter, is_wide }
    }

    /// The number of cells in an answer.
    fn total(&self) -> usize {
        self.side.pow(2) * self.grids
    }

    /// The index of the run at which the last answer in `stretch` starts. A grid may follow its
    /// draft or its puzzle with nothing between them, or with just a blank line.
    fn start_of_last(&self, stretch: &[Run]) -> usize {
        let mut start = stretch.len();
        let mut count = 0;
        for paragraph in stretch.chunk_by(|above, _| !above.ends_a_paragraph()).rev() {
            let width = paragraph[0].marks.len();
            let holds_whole_answers =
                cells(paragraph).is_multiple_of(self.total()) && self.total().is_multiple_of(width);
            if count == 0 && holds_whole_answers {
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

    /// Whether `runs` are meant as an answer. They need half of a grid's cells or rows, and must
    /// not be the puzzle itself or a list of some other numbers.
    fn is_attempt(&self, runs: &[Run]) -> bool {
        let marks = runs.iter().flat_map(|run| &run.marks);
        let symbols: Vec<CellMark> = marks.filter(|mark| mark.least_side() > 0).copied().collect();
        let has_half_the_cells = cells(runs) * 2 >= self.side.pow(2);
        let has_half_the_rows = runs.len() * 2 >= self.side && runs[0].marks.len() == self.side;
        if !(has_half_the_cells || has_half_the_rows) || symbols.len() < MIN_SIDE {
            return false;
        }
        // One line such as `5 6 7 8 9 5 6 7` is no attempt at a 4x4 grid.
        let too_large = symbols.iter().filter(|mark| mark.least_side() > self.side).count();
        let is_other_numbers = runs.len() <= 1 && too_large * 4 > symbols.len();
        !is_other_numbers && !self.quotes_the_puzzle(&symbols)
    }

    /// Whether `symbols` are just the givens, in their order.
    fn quotes_the_puzzle(&self, symbols: &[CellMark]) -> bool {
        if !self.givens.contains(&BLANK) || symbols.len() >= self.total() {
            return false;
        }
        let givens = self.givens.iter().filter(|&&given| given != BLANK);
        let marks = givens.filter_map(|&given| CellMark::of_word(&self.symbols.name(given)));
        marks.filter(|mark| mark.least_side() > 0).eq(symbols.iter().copied())
    }

    /// The answer that `runs` hold, or what is wrong with it.
    fn digits(&self, runs: &[Run]) -> Result<Vec<Digit>, String> {
        let total = self.total();
        let mut rows: Vec<Vec<CellMark>> = runs.iter().map(|run| run.marks.clone()).collect();
        let is_symbol = |mark: &CellMark| matches!(mark, CellMark::Number(_) | CellMark::Letter(_));
        // Where every cell has its symbol, dots and dashes are only punctuation.
        if rows.iter().flatten().filter(|mark| is_symbol(mark)).count() == total {
            for row in &mut rows {
                row.retain(is_symbol);
            }
            rows.retain(|row| !row.is_empty());
        }
        let mut marks = rows.concat();
        // Of several grids on one line, the last counts.
        if rows.len() == 1 && marks.len().is_multiple_of(total) {
            marks.drain(..marks.len() - total);
        }
        if marks.len() != total {
            let found = marks.len();
            return Err(format!(
                "the last grid in the answer has {found} cells, and needs {total}"
            ));
        }
        if !are_even(&rows, self.side) {
            return Err("the last grid in the answer has rows of unequal length".into());
        }
        let row = Row { line: 1, text: String::new(), marks, style: Style::Spaced, bad_word: None };
        match alphabet::digits(&[row], self.side, Style::Spaced) {
            Ok((digits, _)) => Ok(digits),
            Err(fault) => Err(fault.cause),
        }
    }

    /// Reads `text` as a file would be read, which copes with a header, row labels and empty cells.
    fn with_labels(&self, text: &str) -> Option<Vec<Digit>> {
        let expect =
            Expect { grids: self.grids, boxes: None, boxes_flag: "", answers: true, map: None };
        match TextReader::all_in(1, &text.replace(BULLET, ""), expect).pop()? {
            Ok(Reading::Grid(grid)) if grid.digits.len() == self.total() => Some(grid.digits),
            _ => None,
        }
    }
}
