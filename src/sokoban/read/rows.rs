//! What one line may be to a board, and the rows of squares that it holds.

use regex::regex;

use super::dialect::{Dialect, Legend, Piece, Square};
use super::moves::expand;
use crate::input::{Fault, Line};
use crate::sokoban::level::{MAX_SIDE, Tile};

const TAB_WIDTH: usize = 8;
const COUNTS: &str = "0123456789()";
/// With a space between squares, and as much again in front of them.
const WIDEST_ROW: usize = 4 * MAX_SIDE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Blank,
    /// A title, a note or moves.
    Text,
    /// Like a row, but with a character that is no symbol.
    Damaged,
    /// Only symbols: a row of a borderless board, or a short title such as `1b`.
    Open,
    /// A row as the SOK format defines it: it starts and ends with a wall or a box on a goal.
    Walled,
}

/// One row of squares, with the line it came from.
pub struct BoardRow {
    pub line: usize,
    pub symbols: Vec<char>,
}

/// How the lines of a file are to be read.
pub struct Notation {
    /// With `None`, each level's own symbols say which form it is in.
    pub dialect: Option<Dialect>,
}

impl Notation {
    /// What `symbol` stands for. If the form is open, XSB goes first.
    pub fn square(&self, symbol: char) -> Option<Square> {
        match &self.dialect {
            Some(legend @ Dialect::Legend(_)) => legend.square(symbol),
            _ => Dialect::Xsb.square(symbol).or_else(|| Dialect::Course.square(symbol)),
        }
    }

    pub fn has_piece(&self, text: &str, piece: Piece) -> bool {
        text.chars().any(|c| self.square(c).is_some_and(|square| square.1 == piece))
    }

    pub fn is_wall(&self, symbol: char) -> bool {
        self.square(symbol).is_some_and(|square| square.0 == Tile::Wall)
    }

    /// Whether the user's legend gives one of `symbols` a meaning, which it then has and no other.
    fn claims_any(&self, symbols: &str) -> bool {
        let Some(Dialect::Legend(Legend(own))) = &self.dialect else { return false };
        own.iter().any(|&(symbol, _)| symbols.contains(symbol))
    }

    /// A line of a NumPy array or a nested list as packed rows, if there is a legend to read it by.
    pub fn unwrap_array(&self, text: &str) -> Option<String> {
        let is_read = matches!(self.dialect, Some(Dialect::Legend(_))) && !self.claims_any("[]");
        let (before, rest) = text.split_once('[').filter(|_| is_read)?;
        let (inside, _) = rest.rsplit_once(']')?;
        let square = |word: &str| {
            let whole = word.strip_suffix('.').or(word.strip_suffix(".0"));
            let symbol = whole.filter(|digit| digit.len() == 1).unwrap_or(word);
            symbol.trim_matches(['\'', '"']).parse::<char>().ok()
        };
        let row = |row: &str| {
            let row = row.replace("' '", "\u{a0}").replace("\" \"", "\u{a0}");
            let words = row.split(['[', ',', ' ', '\t']).filter(|word| !word.is_empty());
            Some(words.map(square).collect::<Option<String>>()?.replace('\u{a0}', " "))
        };
        let mut rows: Vec<String> = inside.split(']').map(row).collect::<Option<_>>()?;
        rows.retain(|row| !row.is_empty());
        ["", "array(", "tensor("].contains(&before.trim()).then(|| rows.join("|"))
    }

    /// `text` up to a trailing comment.
    pub fn without_comment<'a>(&self, text: &'a str) -> &'a str {
        let marks = [";", "//"].into_iter().filter(|mark| !self.claims_any(mark));
        text[..marks.filter_map(|mark| text.find(mark)).min().unwrap_or(text.len())].trim_end()
    }

    pub fn look(&self, text: &str) -> Look {
        if text.trim().is_empty() {
            return Look::Blank;
        }
        let text = self.without_comment(text).trim();
        let is_layout = |c: char| c.is_whitespace() || "0123456789()|,\u{fe0f}".contains(c);
        let is_symbol = |c: char| c != ' ' && self.square(c).is_some();
        let symbols = text.chars().filter(|&c| is_symbol(c)).count();
        let strays = text.chars().filter(|&c| !is_symbol(c) && !is_layout(c)).count();
        let is_edge = |c: char| self.is_wall(c) || self.square(c) == Some((Tile::Goal, Piece::Box));
        let is_floor = |c: char| self.square(c) == Some((Tile::Floor, Piece::None));
        let is_walled = |row: &str| {
            let mut squares = row.chars().filter(|&c| is_symbol(c) && !is_floor(c));
            squares.next().is_none_or(is_edge) && squares.next_back().is_none_or(is_edge)
        };
        // "#12" numbers a level. In a row, a count always has a symbol after it.
        let last = text.strip_suffix(')').unwrap_or(text).chars().next_back();
        let is_numbering = last.is_some_and(|c| c.is_ascii_digit()) && !self.claims_any(COUNTS);
        let is_word = |word: &str| word.chars().count() >= 3 && word.contains(char::is_lowercase);
        let has_word = words(text).any(|word| is_word(word) && !word.chars().all(is_symbol));
        let is_wall = |c: char| self.is_wall(c);
        let is_between_walls =
            text.chars().count() > 2 && text.starts_with(is_wall) && text.ends_with(is_wall);
        let is_spaced = text.len() > 4 && text.split(' ').all(|word| word.chars().count() == 1);
        let is_like_a_row = is_between_walls || is_spaced || (symbols >= strays && !has_word);
        let is_remark = text.starts_with([':', '\'']) && !text.starts_with(is_symbol);
        if self.is_row_with_more_stuck_on(text) {
            Look::Damaged
        } else if is_numbering || is_remark || symbols + strays == 0 {
            Look::Text
        } else if strays > 0 {
            if is_like_a_row { Look::Damaged } else { Look::Text }
        } else if text.contains(is_edge) && text.split('|').all(is_walled) {
            Look::Walled
        } else {
            Look::Open
        }
    }

    /// Whether `text` is a row and then the start of another level, as in `# G #2`, `. G . 10` and
    /// `. G .Level 2`. That is what comes of joining course levels that lack their last line end.
    pub fn is_row_with_more_stuck_on(&self, text: &str) -> bool {
        if matches!(self.dialect, Some(Dialect::Legend(_))) {
            return false;
        }
        let text = text.trim();
        let row = text.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_row = row.len() >= 3 && row.chars().all(|c| c == ',' || self.square(c).is_some());
        let has_a_stuck_number = is_row && row.len() < text.len() && !row.ends_with(' ');
        let course_row_and_more =
            regex!(r"^([#.PBG]( [#.PBG]){2,}|[#.PBG]{3,})( ?[0-9][0-9 ]*$|[A-Z][a-z]{2})");
        has_a_stuck_number || course_row_and_more.is_match(text)
    }

    /// The rows on `lines`, with their run lengths expanded, within the size limit.
    pub fn rows<'a>(
        &self,
        lines: impl IntoIterator<Item = &'a Line>,
    ) -> Result<Vec<BoardRow>, Fault> {
        let (mut rows, mut has_tabs) = (Vec::new(), false);
        for line in lines {
            let text = self.without_comment(&line.text).replace('\u{fe0f}', "");
            let indent = text.len() - text.trim_start_matches([' ', '\t']).len();
            has_tabs |= text[..indent].contains('\t');
            let next_tab = |column: usize| (column + 1).next_multiple_of(TAB_WIDTH);
            let advance = |column, c| if c == '\t' { next_tab(column) } else { column + 1 };
            let text = " ".repeat(text[..indent].chars().fold(0, advance)) + &text[indent..];
            self.add_rows(line.number, &text, &mut rows)?;
        }
        let indent = |row: &BoardRow| row.symbols.iter().take_while(|&&c| c == ' ').count();
        let common = rows.iter().map(indent).min().filter(|_| has_tabs).unwrap_or(0);
        rows.iter_mut().for_each(|row| drop(row.symbols.drain(..common)));
        Ok(rows)
    }

    fn add_rows(&self, line: usize, text: &str, rows: &mut Vec<BoardRow>) -> Result<(), Fault> {
        if self.is_row_with_more_stuck_on(text) {
            let cause = "something is stuck to the end of this row; if it is the next level's \
                         horizon or title, put a line break before it";
            return Err(Fault::new(line, cause));
        }
        let expanded = || expand(text, WIDEST_ROW * MAX_SIDE, || too_large(line).cause);
        let row = if self.claims_any(COUNTS) { Ok(text.chars().collect()) } else { expanded() };
        let symbols = row.map_err(|cause| Fault::new(line, cause))?;
        let ends_row = |c: &char| *c == '|' && !self.claims_any("|");
        let end = symbols.len() - usize::from(symbols.last().is_some_and(ends_row));
        for row in symbols[..end].split(ends_row) {
            if rows.len() == MAX_SIDE || row.len() > WIDEST_ROW {
                return Err(too_large(line));
            }
            rows.push(BoardRow { line, symbols: row.to_vec() });
        }
        Ok(())
    }
}

/// The stretches of letters in `text`.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic())
}

pub fn too_large(line: usize) -> Fault {
    Fault::new(line, format!("the level passes the limit of {MAX_SIDE}x{MAX_SIDE} squares"))
}
