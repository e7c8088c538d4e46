//! Says what one line is: cells, words, a gap, or a whole answer in words.
//! Telling words from cells is left to [`super::prose`].

use super::prose::{is_checksum, is_prose};
use super::{BARS, Row, Style, one_line};
use crate::input::Remedy;
use crate::sudoku::read::{Expect, Fault, Line, Verdict};

/// What a line turns out to be.
#[derive(Debug)]
pub enum Item {
    /// A blank line or a comment.
    Gap,
    /// A line such as `+---+---+`, which is drawn between rows of boxes.
    Divider,
    /// A title, a header, or something gone wrong.
    Text(Line),
    Row(Row),
    /// A line such as "No solution", after its line number.
    Verdict(usize, Verdict),
    Fault(Fault),
}

impl Item {
    pub fn row(&self) -> Option<&Row> {
        if let Self::Row(row) = self { Some(row) } else { None }
    }
}

/// Says what the line is. There are several items only if it holds several puzzles.
pub fn classify(Line { number, mut text }: Line, expect: Expect) -> Vec<Item> {
    text.truncate(comment_start(&text).unwrap_or(text.len()));
    let trimmed = text.trim();
    // Three tabs or more are a spreadsheet's row of empty cells.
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
    if !expect.answers && one_line::has_region_map(trimmed) {
        let fault = Fault::new(number, "a map of regions follows the givens on this line");
        return vec![Item::Fault(fault.with(Remedy::ReadAsAJigsaw))];
    }
    let puzzles = one_line::packed_puzzles(trimmed, expect);
    if !puzzles.is_empty() {
        let mut items = Vec::new();
        for marks in puzzles {
            let row = Row {
                line: number,
                text: text.clone(),
                marks,
                style: Style::Packed,
                bad_word: None,
            };
            items.push(Item::Row(row));
        }
        return items;
    }
    if is_game_id(trimmed) {
        let cause = "this is a game ID from Tatham's Solo; export the grid as text instead";
        return vec![Item::Fault(Fault::new(number, cause))];
    }
    let row = Row::split(number, text);
    if row.marks.is_empty() && !row.has_bars() {
        return vec![Item::Divider];
    }
    if is_prose(&row) || row.text.contains("://") {
        return vec![Item::Text(Line { number, text: row.text.trim().into() })];
    }
    vec![Item::Row(row)]
}

/// Where a comment begins: at `#`, at `//`, or at Markdown's fence of three backticks.
pub fn comment_start(text: &str) -> Option<usize> {
    let hash = text
        .find('#')
        .filter(|&at| !is_spreadsheet_error(&text[at..]) && !is_row_with_hashes(text));
    let starts = [hash, text.find("//"), text.find("```")];
    starts.into_iter().flatten().filter(|&at| !is_in_link(text, at)).min()
}

/// Neither `//` nor `#` starts a comment in `https://example.org/#puzzle`.
fn is_in_link(text: &str, at: usize) -> bool {
    let word_before = text[..at].rsplit(' ').next().unwrap_or_default();
    let follows_scheme =
        word_before.ends_with(':') && word_before.len() > 3 && text[at..].starts_with("//");
    follows_scheme || word_before.contains("://")
}

/// A row that has `#` for its blanks, as in `1 # # 4`. It is not cut off as a comment, so that
/// the fault can name the `#`.
fn is_row_with_hashes(text: &str) -> bool {
    text.matches('#').count() > 1
        && text.contains(char::is_numeric)
        && text.split_whitespace().count() >= 4
        && text.split_whitespace().all(|word| word == "#" || word.parse::<u8>().is_ok())
}

/// Whether `text` starts with what a spreadsheet shows for a formula that failed.
fn is_spreadsheet_error(text: &str) -> bool {
    let errors = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];
    errors.iter().any(|error| text.starts_with(error))
}

/// A size, a colon, and cells in a run-length code, as in `3x3:a1b7h4`.
fn is_game_id(text: &str) -> bool {
    let (size, cells) = text.split_once(':').unwrap_or_default();
    let is_size = size.starts_with(|c: char| c.is_ascii_digit()) && size.contains(['x', 'j']);
    is_size && cells.len() > 16 && cells.contains(char::is_lowercase) && !text.contains(' ')
}

/// A line that only draws, such as `+---+---+` or `.---.---.`.
/// Dashes alone, or crosses, are left for the grid to judge, as they may be blanks.
pub fn is_divider(text: &str) -> bool {
    let has_corners = text.contains("---") && text.contains(['.', ':', '\'', '*']);
    let is_only_crosses = text.chars().all(|c| BARS.contains(&c) || "+ \t".contains(c));
    (has_corners || text.contains(is_stroke)) && !is_only_crosses && text.chars().all(is_drawing)
}

/// A character that draws a horizontal line or a crossing, such as `=` or `┼`.
fn is_stroke(c: char) -> bool {
    matches!(c, '+' | '=' | '~' | '\u{2500}'..='\u{257f}') && !BARS.contains(&c)
}

/// Any character that a divider may have.
fn is_drawing(c: char) -> bool {
    is_stroke(c) || BARS.contains(&c) || " \t-.:'*_`".contains(c)
}
