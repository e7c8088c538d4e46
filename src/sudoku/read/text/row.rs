//! Splits one line into cells, without looking at any other line.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::CellMark;
use crate::input::records::CsvValues;
use crate::sudoku::read::{Fault, Form, excerpt, quoted};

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
    pub marks: Vec<CellMark>,
    pub style: Style,
    /// A word in the row that is no cell.
    pub bad_word: Option<String>,
}

/// The rows of one puzzle. Between them they have a mark for every cell.
pub struct RowBlock {
    pub rows: Vec<Row>,
    pub side: usize,
    pub form: Form,
}

pub const BARS: [char; 9] = ['|', '!', '¦', '│', '┃', '║', '┆', '┊', '╎'];
const BRACKETS: [char; 6] = ['[', ']', '{', '}', '(', ')'];
pub const QUOTES: [char; 6] = ['"', '\'', '‘', '’', '“', '”'];

pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || BARS.contains(&c) || BRACKETS.contains(&c) || matches!(c, ',' | ';' | '/')
}

/// `text` without what NumPy and PyTorch print around an array, or the dot that ends a LaTeX row.
fn without_wrapping(mut text: String) -> String {
    if text.trim_start().starts_with('|') && text.trim_end().ends_with("|.") {
        text.truncate(text.trim_end().len() - 1);
    }
    if let Some(call) = ["array(", "tensor(", "matrix("].iter().find_map(|name| text.find(name))
        && let Some(bracket) = text[call..].find('[')
    {
        text.drain(..call + bracket);
    }
    text.truncate(text.find("dtype=").unwrap_or(text.len()));
    text
}

/// `text` without a row's name that could be no cell, as in `r3`, `Row 3:` or `C)`.
fn without_label(mut text: String) -> String {
    let start = text.trim_start();
    let words = ["row ", "Row ", "row", "Row", "r", "R"];
    let number = words.iter().find_map(|word| start.strip_prefix(word));
    let number = number.filter(|number| number.starts_with(|c: char| c.is_ascii_digit()));
    let name = number.unwrap_or(start);
    let after = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    let is_short = (1..=2).contains(&(name.len() - after.len()));
    let is_closed = after.starts_with([':', ')']);
    let cells = &after[usize::from(is_closed)..];
    let is_cell = |c: char| c.is_numeric() || CellMark::of_char(c).is_visible_blank();
    let is_row = cells.starts_with([' ', '\t', '|']) && cells.matches(is_cell).count() >= 4;
    if is_short && is_row && (is_closed || (number.is_some() && !cells.contains(['r', 'R']))) {
        text.drain(..text.len() - cells.len());
    }
    text
}

impl Row {
    pub fn split(line: usize, text: String) -> Self {
        let text = without_label(without_wrapping(text));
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
        if text.contains(BRACKETS) || self.has_bars() {
            return false;
        }
        // A CSV parser takes long to build, and only quotes call for one.
        let quoted = text.contains('"').then(|| CsvValues::of_line(text, delimiter)).flatten();
        let record: Vec<Cow<str>> = match &quoted {
            Some(values) => (0..values.len()).map(|column| values.get(column)).collect(),
            None => text.split(char::from(delimiter)).map(Cow::from).collect(),
        };
        let fields = record.iter().map(|field| field.trim().trim_matches(QUOTES).trim());
        let is_one_cell = |field: &str| CellMark::of_word(field).is_some();
        if fields.clone().filter(|field| is_one_cell(field)).count() * 2 < record.len() {
            return false;
        }
        self.bad_word = fields.clone().find(|field| !is_one_cell(field)).map(excerpt);
        self.marks =
            fields.map(|f| CellMark::of_word(f).unwrap_or(CellMark::Foreign('?'))).collect();
        self.style = style;
        true
    }

    fn split_into_words(&mut self) {
        let mut words = self.words();
        // NumPy writes 5 as `5.`, which on its own could be two cells.
        let is_float =
            |word: &&str| word.strip_suffix('.').is_some_and(|n| n.parse::<u16>().is_ok());
        if words.len() >= 4 && words.iter().all(is_float) {
            words.iter_mut().for_each(|word| *word = word.trim_end_matches('.'));
        }
        let cells: Vec<Option<CellMark>> =
            words.iter().map(|word| CellMark::of_word(word)).collect();
        // "003 020 600" is nine cells, not three. Only huge grids fill a row with long numbers.
        let is_grouped =
            words.len() < 4 || (words.len() <= 6 && words.iter().all(|word| word.len() == 3));
        let is_lone_cell = matches!(words[..], [word] if word.len() < 3 || self.text.contains(','))
            && cells[0].is_some();
        if (is_grouped && !is_lone_cell) || cells.iter().flatten().count() * 4 < cells.len() * 3 {
            self.marks = CellMark::of_packed(&words.concat());
            self.style = Style::Packed;
        } else {
            let bad_word = cells.iter().position(Option::is_none).map(|at| excerpt(words[at]));
            self.marks = cells.into_iter().map(|c| c.unwrap_or(CellMark::Foreign('?'))).collect();
            self.bad_word = bad_word;
        }
    }

    pub fn words(&self) -> Vec<&str> {
        // Source code names its array before the first bracket.
        let text = self.text.as_str();
        let opening = text.rfind(['=', ':']).filter(|&at| text[at..].contains(['[', '{']));
        let text =
            opening.map_or(text, |at| text[at..].trim_start_matches(|c| !BRACKETS.contains(&c)));
        let words = text.split(is_separator).filter(|word| !word.is_empty());
        words.map(|word| word.trim_matches(QUOTES)).collect()
    }

    pub fn width(&self) -> usize {
        self.marks.len()
    }

    /// Nothing but dashes, or nothing but separators: a divider, or else a row of blanks.
    pub fn is_filler(&self) -> bool {
        let is_all = |filler: CellMark| self.marks.iter().all(|&mark| mark == filler);
        is_all(CellMark::Dash) || is_all(CellMark::Empty)
    }

    /// The form of a grid that has rows like this.
    pub fn grid_form(&self) -> Form {
        if self.style == Style::Csv { Form::Csv } else { Form::Grid }
    }

    pub fn has_bars(&self) -> bool {
        self.text.contains(BARS)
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

    /// The fault of a row with something in it that can be no cell.
    pub fn unknown_symbol(&self) -> Option<Fault> {
        let foreign =
            |&mark: &_| if let CellMark::Foreign(c) = mark { Some(quoted(c)) } else { None };
        let word = self.bad_word.as_ref().map(|word| format!("'{word}'"));
        let symbol = word.or_else(|| self.marks.iter().find_map(foreign))?;
        Some(self.fault(format!("{symbol} is neither a symbol nor a blank")))
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::new(self.line, cause)
    }
}
