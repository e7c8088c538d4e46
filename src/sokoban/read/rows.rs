//! Judges whether one line looks like a row of a board, and turns such lines into rows of symbols.

use regex::regex;

use super::dialect::{Dialect, Legend, Piece, Square};
use super::moves::expand;
use crate::input::{Fault, Line};
use crate::sokoban::level::{MAX_SIDE, Tile};

const TAB_WIDTH: usize = 8;
/// The characters of run lengths, as in `3#` and `2(#-)`.
const COUNTS: &str = "0123456789()";
/// In characters. It allows for a space after each square, and for an indent as wide again.
const WIDEST_ROW: usize = 4 * MAX_SIDE;

/// What a line looks like, when it is judged alone.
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
    /// What `symbol` stands for. With no legend, XSB is tried first and then the course form.
    pub fn square(&self, symbol: char) -> Option<Square> {
        match &self.dialect {
            Some(legend @ Dialect::Legend(_)) => legend.square(symbol),
            _ => Dialect::Xsb.square(symbol).or_else(|| Dialect::Course.square(symbol)),
        }
    }

    pub fn has_piece(&self, text: &str, piece: Piece) -> bool {
        text.chars().any(|c| matches!(self.square(c), Some((_, found)) if found == piece))
    }

    pub fn is_wall(&self, symbol: char) -> bool {
        matches!(self.square(symbol), Some((Tile::Wall, _)))
    }

    /// Whether `c` stands for a square. A space does not count, as any text has those.
    fn is_symbol(&self, c: char) -> bool {
        c != ' ' && self.square(c).is_some()
    }

    /// Whether `symbol` may start or end a row of the SOK format: a wall, or a box on a goal.
    fn is_edge(&self, symbol: char) -> bool {
        self.is_wall(symbol) || self.square(symbol) == Some((Tile::Goal, Piece::Box))
    }

    /// Whether the user's legend makes a square of one of `symbols`. Such a symbol loses its usual
    /// use: with `wall=|`, a `|` no longer ends a row.
    fn claims_any(&self, symbols: &str) -> bool {
        let Some(Dialect::Legend(Legend(own))) = &self.dialect else { return false };
        own.iter().any(|&(symbol, _)| symbols.contains(symbol))
    }

    /// A line of a NumPy array or a nested list as packed rows, if there is a legend to read it by.
    pub fn unwrap_array(&self, text: &str) -> Option<String> {
        let is_read = matches!(self.dialect, Some(Dialect::Legend(_))) && !self.claims_any("[]");
        if !is_read {
            return None;
        }
        let (before, rest) = text.split_once('[')?;
        if !["", "array(", "tensor("].contains(&before.trim()) {
            return None;
        }
        let (inside, _) = rest.rsplit_once(']')?;
        let mut rows: Vec<String> = inside.split(']').map(array_row).collect::<Option<_>>()?;
        rows.retain(|row| !row.is_empty());
        Some(rows.join("|"))
    }

    /// `text` up to a trailing comment.
    pub fn without_comment<'a>(&self, text: &'a str) -> &'a str {
        let marks = [";", "//"].into_iter().filter(|mark| !self.claims_any(mark));
        let end = marks.filter_map(|mark| text.find(mark)).min().unwrap_or(text.len());
        text[..end].trim_end()
    }

    pub fn look(&self, text: &str) -> Look {
        if text.trim().is_empty() {
            return Look::Blank;
        }
        let text = self.without_comment(text).trim();
        let symbols = text.chars().filter(|&c| self.is_symbol(c)).count();
        let strays = text.chars().filter(|&c| !self.is_symbol(c) && !is_layout(c)).count();
        // `:: notes` and `'Hooks'`
        let is_remark = text.starts_with([':', '\'']) && !text.starts_with(|c| self.is_symbol(c));
        if self.is_row_with_more_stuck_on(text) {
            Look::Damaged
        } else if self.is_numbering(text) || is_remark || symbols + strays == 0 {
            Look::Text
        } else if strays > 0 {
            if self.is_like_a_row(text, symbols >= strays) { Look::Damaged } else { Look::Text }
        } else if text.contains(|c| self.is_edge(c))
            && text.split('|').all(|row| self.is_walled(row))
        {
            Look::Walled
        } else {
            Look::Open
        }
    }

    /// Whether `text` numbers a level, as `#12` does. In a row, a count always has a symbol after
    /// it.
    fn is_numbering(&self, text: &str) -> bool {
        let text = text.strip_suffix(')').unwrap_or(text);
        text.ends_with(|c: char| c.is_ascii_digit()) && !self.claims_any(COUNTS)
    }

    /// Whether `text` is meant as a row, though it has a character that is no symbol.
    fn is_like_a_row(&self, text: &str, is_mostly_symbols: bool) -> bool {
        // `#xyz#`
        let is_wall = |c: char| self.is_wall(c);
        let is_between_walls =
            text.chars().count() > 2 && text.starts_with(is_wall) && text.ends_with(is_wall);
        // `x y z`
        let is_spaced = text.len() > 4 && text.split(' ').all(|word| word.chars().count() == 1);
        // `..x$.`, but not `--- end ---`
        let has_word = words(text).any(|word| self.is_prose_word(word));
        is_between_walls || is_spaced || (is_mostly_symbols && !has_word)
    }

    fn is_prose_word(&self, word: &str) -> bool {
        word.chars().count() >= 3
            && word.contains(char::is_lowercase)
            && !word.chars().all(|c| self.is_symbol(c))
    }

    /// Whether `row` starts and ends with an edge, apart from floor, as `--#@$.*` does.
    fn is_walled(&self, row: &str) -> bool {
        let is_floor = |c: char| self.square(c) == Some((Tile::Floor, Piece::None));
        let mut squares = row.chars().filter(|&c| self.is_symbol(c) && !is_floor(c));
        squares.next().is_none_or(|c| self.is_edge(c))
            && squares.next_back().is_none_or(|c| self.is_edge(c))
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
        let mut rows = Vec::new();
        let mut has_tabs = false;
        for line in lines {
            let text = self.without_comment(&line.text).replace('\u{fe0f}', "");
            let rest = text.trim_start_matches([' ', '\t']);
            let indent = &text[..text.len() - rest.len()];
            has_tabs |= indent.contains('\t');
            let text = " ".repeat(width_of(indent)) + rest;
            self.add_rows(line.number, &text, &mut rows)?;
        }
        if has_tabs {
            remove_common_indent(&mut rows);
        }
        Ok(rows)
    }

    /// Adds the rows on one line, which has several if it is like `5#|#@$.#|5#`.
    fn add_rows(&self, line: usize, text: &str, rows: &mut Vec<BoardRow>) -> Result<(), Fault> {
        if self.is_row_with_more_stuck_on(text) {
            let cause = "something is stuck to the end of this row; if it is the next level's \
                         horizon or title, put a line break before it";
            return Err(Fault::new(line, cause));
        }
        let mut symbols: Vec<char> = if self.claims_any(COUNTS) {
            text.chars().collect()
        } else {
            expand(text, WIDEST_ROW * MAX_SIDE, || too_large(line).cause)
                .map_err(|cause| Fault::new(line, cause))?
        };
        let ends_row = |c: &char| *c == '|' && !self.claims_any("|");
        if symbols.last().is_some_and(ends_row) {
            symbols.pop();
        }
        for row in symbols.split(ends_row) {
            if rows.len() == MAX_SIDE || row.len() > WIDEST_ROW {
                return Err(too_large(line));
            }
            rows.push(BoardRow { line, symbols: row.to_vec() });
        }
        Ok(())
    }
}

/// Whether `c` may stand in a row without being a square.
fn is_layout(c: char) -> bool {
    c.is_whitespace() || "0123456789()|,\u{fe0f}".contains(c)
}

/// The symbols in one row of an array, such as `[0, 1, 2`, `[0. 1. 2.` or `['#', ' ', '#'`.
fn array_row(text: &str) -> Option<String> {
    // A quoted space is a square, so a no-break space stands in for it while words are split.
    let text = text.replace("' '", "\u{a0}").replace("\" \"", "\u{a0}");
    let mut row = String::new();
    for word in text.split(['[', ',', ' ', '\t']).filter(|word| !word.is_empty()) {
        let symbol = match word.strip_suffix('.').or(word.strip_suffix(".0")) {
            Some(digit) if digit.len() == 1 => digit,
            _ => word,
        };
        row.push(symbol.trim_matches(['\'', '"']).parse::<char>().ok()?);
    }
    Some(row.replace('\u{a0}', " "))
}

/// The number of columns that some spaces and tabs take up.
fn width_of(indent: &str) -> usize {
    let mut width: usize = 0;
    for c in indent.chars() {
        width += 1;
        if c == '\t' {
            width = width.next_multiple_of(TAB_WIDTH);
        }
    }
    width
}

fn remove_common_indent(rows: &mut [BoardRow]) {
    let indent = |row: &BoardRow| row.symbols.iter().take_while(|&&c| c == ' ').count();
    let common = rows.iter().map(indent).min().unwrap_or(0);
    for row in rows {
        row.symbols.drain(..common);
    }
}

/// The stretches of letters in `text`.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic())
}

pub fn too_large(line: usize) -> Fault {
    Fault::new(line, format!("the level passes the limit of {MAX_SIDE}x{MAX_SIDE} squares"))
}
