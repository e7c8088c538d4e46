//! Splits one line into cells, without looking at any other line.

use rustc_hash::FxHashSet;

use super::fields::fields;
use super::mark::Mark;
use crate::input::{Fault, excerpt};
use crate::sudoku::write::Form;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A character for each cell.
    Packed,
    Spaced,
    Tabs,
    Csv,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub line: usize,
    pub text: String,
    pub marks: Vec<Mark>,
    pub style: Style,
    /// A word in the row that is no cell.
    pub bad_word: Option<String>,
}

/// The rows of one puzzle. Between them they have a mark for every cell.
pub struct Block {
    pub rows: Vec<Row>,
    pub side: usize,
    pub form: Form,
}

pub fn is_bar(c: char) -> bool {
    matches!(c, '|' | '!' | '¦' | '│' | '┃' | '║' | '┆' | '┊' | '╎')
}

fn is_bracket(c: char) -> bool {
    matches!(c, '[' | ']' | '{' | '}' | '(' | ')')
}

pub fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '‘' | '’' | '“' | '”')
}

pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || is_bar(c) || is_bracket(c) || matches!(c, ',' | ';' | '/')
}

impl Row {
    pub fn split(line: usize, text: String) -> Self {
        let mut row = Self { line, text, marks: Vec::new(), style: Style::Spaced, bad_word: None };
        if !row.split_at_delimiter() {
            row.split_into_words();
        }
        row
    }

    /// Only a delimited row can have empty cells, so it is split as CSV.
    fn split_at_delimiter(&mut self) -> bool {
        let text = &self.text;
        let delimiters = [(b';', Style::Csv), (b',', Style::Csv), (b'\t', Style::Tabs)];
        let is_used = |delimiter: u8| text.bytes().filter(|&b| b == delimiter).count() >= 3;
        let found = delimiters.into_iter().find(|&(delimiter, _)| is_used(delimiter));
        let Some((delimiter, style)) = found else { return false };
        if text.contains(|c| is_bracket(c) || is_bar(c)) {
            return false;
        }
        let Some(record) = fields(text, delimiter) else { return false };
        let fields = record.iter().map(|field| field.trim().trim_matches(is_quote).trim());
        let is_one_cell = |field: &str| Mark::of_word(field).is_some();
        if fields.clone().filter(|field| is_one_cell(field)).count() * 2 < record.len() {
            return false;
        }
        self.bad_word = fields.clone().find(|field| !is_one_cell(field)).map(excerpt);
        self.marks = fields.map(|f| Mark::of_word(f).unwrap_or(Mark::Foreign('?'))).collect();
        self.style = style;
        true
    }

    fn split_into_words(&mut self) {
        let words = self.words();
        let cells: Vec<Option<Mark>> = words.iter().map(|word| Mark::of_word(word)).collect();
        // "003 020 600" is nine cells, not three. Only huge grids fill a row with long numbers.
        let is_grouped =
            words.len() < 4 || (words.len() <= 6 && words.iter().all(|word| word.len() == 3));
        let is_lone_cell = matches!(words[..], [word] if word.len() < 3 || self.text.contains(','))
            && cells[0].is_some();
        if (is_grouped && !is_lone_cell) || cells.iter().flatten().count() * 4 < cells.len() * 3 {
            self.marks = words.concat().chars().map(Mark::of_char).collect();
            self.style = Style::Packed;
        } else {
            let bad_word = cells.iter().position(Option::is_none).map(|at| excerpt(words[at]));
            self.marks = cells.into_iter().map(|c| c.unwrap_or(Mark::Foreign('?'))).collect();
            self.bad_word = bad_word;
        }
    }

    pub fn words(&self) -> Vec<&str> {
        // Source code names its array before the first bracket.
        let text = self.text.as_str();
        let opening = text.rfind(['=', ':']).filter(|&at| text[at..].contains(['[', '{']));
        let text = opening.map_or(text, |at| text[at..].trim_start_matches(|c| !is_bracket(c)));
        let words = text.split(is_separator).filter(|word| !word.is_empty());
        words.map(|word| word.trim_matches(is_quote)).collect()
    }

    pub fn width(&self) -> usize {
        self.marks.len()
    }

    /// Nothing but dashes, or nothing but separators: a rule, or else a row of blanks.
    pub fn is_filler(&self) -> bool {
        let is_all = |filler: Mark| self.marks.iter().all(|&mark| mark == filler);
        is_all(Mark::Dash) || is_all(Mark::Empty)
    }

    pub fn has_bars(&self) -> bool {
        self.text.contains(is_bar)
    }

    pub fn has_visible_blank(&self) -> bool {
        self.marks.iter().any(|mark| mark.is_visible_blank())
    }

    pub fn least_side(&self) -> usize {
        self.marks.iter().map(|mark| mark.least_side()).max().unwrap_or(0)
    }

    pub fn repeats_a_symbol(&self) -> bool {
        let mut seen = FxHashSet::default();
        self.marks.iter().filter(|mark| mark.least_side() > 0).any(|&mark| !seen.insert(mark))
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::new(self.line, cause)
    }
}
