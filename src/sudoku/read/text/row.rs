//! Splits one line into cells, without looking at any other line.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::CellMark;
use crate::input::records::CsvValues;
use crate::sudoku::read::{Fault, Form, excerpt, quoted};

/// How the cells of a row are set apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A character for each cell: `1..4`.
    Packed,
    /// A word for each cell: `1 . . 4`.
    Spaced,
    Tabs,
    /// Commas or semicolons: `1,,,4`.
    Csv,
}

/// One line, split into cells. It may be a row of a grid, or a whole puzzle.
#[derive(Clone, Debug)]
pub struct Row {
    /// Its line number in the file.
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
    if let Some(at) = text.find("dtype=") {
        text.truncate(at);
    }
    text
}

/// `text` without a row's name that could be no cell, as in `r3`, `Row 3:` or `C)`.
fn without_label(mut text: String) -> String {
    let start = text.trim_start();
    let number = after_the_word_row(start);
    let name = number.unwrap_or(start);
    let after = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    let is_short = (1..=2).contains(&(name.len() - after.len()));
    let is_closed = after.starts_with([':', ')']);
    let cells = if is_closed { &after[1..] } else { after };
    let is_cell = |c: char| c.is_numeric() || CellMark::of_char(c).is_visible_blank();
    let is_row = cells.starts_with([' ', '\t', '|']) && cells.matches(is_cell).count() >= 4;
    // In `r1 r2 r3 r4`, the first word is no label for the others.
    let is_label = is_closed || (number.is_some() && !cells.contains(['r', 'R']));
    if is_short && is_row && is_label {
        text.drain(..text.len() - cells.len());
    }
    text
}

/// `text` from its number on, if it starts like `r3` or `Row 3`.
fn after_the_word_row(text: &str) -> Option<&str> {
    let words = ["row ", "Row ", "row", "Row", "r", "R"];
    let rest = words.iter().find_map(|word| text.strip_prefix(word))?;
    if rest.starts_with(|c: char| c.is_ascii_digit()) { Some(rest) } else { None }
}

/// What separates the cells of `text`, if it is there three times or more, as in `1,,3,4`.
fn delimiter_of(text: &str) -> Option<(u8, Style)> {
    for (delimiter, style) in [(b';', Style::Csv), (b',', Style::Csv), (b'\t', Style::Tabs)] {
        if text.bytes().filter(|&byte| byte == delimiter).count() >= 3 {
            return Some((delimiter, style));
        }
    }
    None
}

/// NumPy writes 5 as `5.`, which on its own could be two cells.
fn is_number_and_dot(word: &str) -> bool {
    word.strip_suffix('.').is_some_and(|number| number.parse::<u16>().is_ok())
}

/// `003 020 600` is nine cells, not three. Only huge grids fill a row with long numbers.
fn are_groups_of_cells(words: &[&str]) -> bool {
    words.len() < 4 || (words.len() <= 6 && words.iter().all(|word| word.len() == 3))
}

/// What stands for a word that is no cell. The word itself is kept in [`Row::bad_word`].
const BAD_WORD: CellMark = CellMark::Foreign('?');

impl Row {
    pub fn split(line: usize, text: String) -> Self {
        let text = without_label(without_wrapping(text));
        let mut row = Self { line, text, marks: Vec::new(), style: Style::Spaced, bad_word: None };
        if !row.split_at_delimiter() {
            row.split_into_words();
        }
        row
    }

    /// Splits the row as CSV, which keeps the empty cells of `1,,,4`. Returns false, and changes
    /// nothing, if the row is not written that way.
    fn split_at_delimiter(&mut self) -> bool {
        let text = &self.text;
        let Some((delimiter, style)) = delimiter_of(text) else { return false };
        if text.contains(BRACKETS) || self.has_bars() {
            return false;
        }
        // A CSV parser takes long to build, and only quotes call for one.
        let quoted = if text.contains('"') { CsvValues::of_line(text, delimiter) } else { None };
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
        self.marks = fields.map(|field| CellMark::of_word(field).unwrap_or(BAD_WORD)).collect();
        self.style = style;
        true
    }

    /// Makes a cell of each word, or of each character if the words are not single cells.
    fn split_into_words(&mut self) {
        let mut words = self.words();
        if words.len() >= 4 && words.iter().all(|word| is_number_and_dot(word)) {
            for word in &mut words {
                *word = word.trim_end_matches('.');
            }
        }
        let cells: Vec<Option<CellMark>> =
            words.iter().map(|word| CellMark::of_word(word)).collect();
        // Indented JSON has a cell to a line, such as `12` or `null,`.
        let is_lone_cell = words.len() == 1
            && cells[0].is_some()
            && (words[0].len() < 3 || self.text.contains(','));
        // In `1..4 .2.. ..3. 4..1`, the words are not single cells.
        let has_too_few_cells = cells.iter().flatten().count() * 4 < cells.len() * 3;
        if (are_groups_of_cells(&words) && !is_lone_cell) || has_too_few_cells {
            self.marks = CellMark::of_packed(&words.concat());
            self.style = Style::Packed;
        } else {
            self.bad_word = cells.iter().position(Option::is_none).map(|at| excerpt(words[at]));
            self.marks = cells.into_iter().map(|cell| cell.unwrap_or(BAD_WORD)).collect();
        }
    }

    /// The pieces of the text between separators, without their quotes.
    pub fn words(&self) -> Vec<&str> {
        // Source code names its array before the first bracket: `grid = [[1, 0, 0, 4],`.
        let mut text = self.text.as_str();
        if let Some(at) = text.rfind(['=', ':'])
            && text[at..].contains(['[', '{'])
        {
            text = text[at..].trim_start_matches(|c| !BRACKETS.contains(&c));
        }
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

    /// The shortest side of a grid that has all these symbols: 7 for `1 . 7 2`, and 0 for blanks.
    pub fn least_side(&self) -> usize {
        self.marks.iter().map(|mark| mark.least_side()).max().unwrap_or(0)
    }

    pub fn repeats_a_symbol(&self) -> bool {
        let mut seen = FxHashSet::default();
        for &mark in self.marks.iter().filter(|mark| mark.least_side() > 0) {
            let is_new = seen.insert(mark);
            if !is_new {
                return true;
            }
        }
        false
    }

    /// The fault of a row with something in it that can be no cell.
    pub fn unknown_symbol(&self) -> Option<Fault> {
        let symbol = match &self.bad_word {
            Some(word) => format!("'{word}'"),
            None => quoted(self.first_foreign()?),
        };
        Some(self.fault(format!("{symbol} is neither a symbol nor a blank")))
    }

    fn first_foreign(&self) -> Option<char> {
        for &mark in &self.marks {
            if let CellMark::Foreign(c) = mark {
                return Some(c);
            }
        }
        None
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::new(self.line, cause)
    }
}
