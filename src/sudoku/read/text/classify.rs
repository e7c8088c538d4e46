//! Says what one line is: cells, words, a gap, or a whole answer in words.

use super::prose::{is_checksum, is_prose};
use super::row::{BARS, Row, Style};
use super::{Expect, column};
use crate::input::{Fault, Line, Verdict};

#[derive(Debug)]
pub enum Item {
    /// A blank line or a comment.
    Gap,
    /// A line drawn between bands.
    Divider,
    /// A title, a header, or something gone wrong.
    Text(Line),
    Row(Row),
    Verdict(usize, Verdict),
    Fault(Fault),
}

impl Item {
    pub fn row(&self) -> Option<&Row> {
        if let Self::Row(row) = self { Some(row) } else { None }
    }
}

/// There are several items only if the line holds several puzzles.
pub fn classify(Line { number, mut text }: Line, expect: Expect) -> Vec<Item> {
    text.truncate(comment_start(&text).unwrap_or(text.len()));
    let trimmed = text.trim();
    let is_empty = trimmed.is_empty() && text.matches('\t').count() < 3;
    if trimmed.starts_with('%') || is_empty || is_checksum(trimmed) {
        return vec![Item::Gap];
    }
    if let Some(verdict) = Verdict::of_words(trimmed) {
        return vec![Item::Verdict(number, verdict)];
    }
    if is_divider(trimmed) {
        return vec![Item::Divider];
    }
    if !expect.answers && column::has_region_map(trimmed) {
        let cause = "a map of regions follows the givens on this line; read it with --jigsaw";
        return vec![Item::Fault(Fault::new(number, cause))];
    }
    let puzzles = column::packed_puzzles(trimmed, expect);
    if !puzzles.is_empty() {
        let (line, style) = (number, Style::Packed);
        let row = |marks| Row { line, text: text.clone(), marks, style, bad_word: None };
        return puzzles.into_iter().map(row).map(Item::Row).collect();
    }
    if is_game_id(trimmed) {
        let cause = "this is a game ID from Tatham's Solo; export the grid as text instead";
        return vec![Item::Fault(Fault::new(number, cause))];
    }
    let row = Row::split(number, text);
    vec![if row.marks.is_empty() && !row.has_bars() {
        Item::Divider
    } else if is_prose(&row) || row.text.contains("://") {
        Item::Text(Line { number, text: row.text.trim().into() })
    } else {
        Item::Row(row)
    }]
}

pub fn comment_start(text: &str) -> Option<usize> {
    // In a link, neither `//` nor `#` starts a comment.
    let is_in_link = |at: usize| {
        let word = text[..at].rsplit(' ').next().unwrap_or_default();
        let is_scheme = word.ends_with(':') && word.len() > 3 && text[at..].starts_with("//");
        is_scheme || word.contains("://")
    };
    // A row that has `#` for its blanks is left whole, to be refused by name.
    let is_cell = |word: &str| word == "#" || word.parse::<u8>().is_ok();
    let is_row = || {
        let mut words = text.split_whitespace();
        let is_mixed = text.matches('#').count() > 1 && text.contains(char::is_numeric);
        is_mixed && words.clone().count() >= 4 && words.all(is_cell)
    };
    let errors = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];
    let is_spreadsheet_error = |text: &str| errors.iter().any(|error| text.starts_with(error));
    let hash = text.find('#').filter(|&at| !is_spreadsheet_error(&text[at..]) && !is_row());
    let starts = [hash, text.find("//"), text.find("```")];
    starts.into_iter().flatten().filter(|&at| !is_in_link(at)).min()
}

/// A size, a colon, and cells in a run-length code, as in `3x3:a1b7h4`.
fn is_game_id(text: &str) -> bool {
    let (size, cells) = text.split_once(':').unwrap_or_default();
    let is_size = size.starts_with(|c: char| c.is_ascii_digit()) && size.contains(['x', 'j']);
    is_size && cells.len() > 16 && cells.contains(char::is_lowercase) && !text.contains(' ')
}

/// A line that only draws. Dashes alone, or crosses, are left for the grid to judge, as they may be blanks.
pub fn is_divider(text: &str) -> bool {
    let is_stroke =
        |c: char| matches!(c, '+' | '=' | '~' | '\u{2500}'..='\u{257f}') && !BARS.contains(&c);
    let is_drawing = |c: char| is_stroke(c) || BARS.contains(&c) || " \t-.:'*_`".contains(c);
    let has_corners = text.contains("---") && text.contains(['.', ':', '\'', '*']);
    let is_only_crosses = text.chars().all(|c| BARS.contains(&c) || "+ \t".contains(c));
    (has_corners || text.contains(is_stroke)) && !is_only_crosses && text.chars().all(is_drawing)
}
