//! Says what one line is: cells, words, a gap, or a whole answer in words.
//! It also tells words from cells, and says which words are known to be no puzzle.

use super::{BARS, CellMark, Row, Style, one_line};
use crate::input::Remedy;
use crate::sudoku::read::{Expect, Fault, Line, Verdict};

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
    if !expect.answers && one_line::has_region_map(trimmed) {
        let fault = Fault::new(number, "a map of regions follows the givens on this line");
        return vec![Item::Fault(fault.with(Remedy::ReadAsAJigsaw))];
    }
    let puzzles = one_line::packed_puzzles(trimmed, expect);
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

/// Words, as opposed to a row of letter symbols or a row with a mistake in it.
pub fn is_prose(row: &Row) -> bool {
    let count = |test: fn(&CellMark) -> bool| row.marks.iter().filter(|mark| test(mark)).count();
    let foreign = count(|mark| matches!(mark, CellMark::Foreign(_)));
    let letters = count(|mark| matches!(mark, CellMark::Letter(_)));
    if row.style != Style::Packed {
        let empty = count(|mark| *mark == CellMark::Empty);
        let is_one_odd_symbol = row.bad_word.is_none() && empty == 0 && row.width() >= 4;
        let is_mostly_foreign = foreign > 0 && foreign * 2 + empty >= row.width();
        return is_mostly_foreign && !(is_one_odd_symbol && foreign < row.width());
    }
    let words = row.words();
    let runs = row.text.split(|c: char| !c.is_alphabetic());
    let longest_word = runs.map(|word| word.trim_matches(['x', 'X']).chars().count()).max();
    let is_uneven = words.iter().any(|word| word.len() != words[0].len());
    let is_mixed_case =
        row.text.contains(char::is_uppercase) && row.text.contains(char::is_lowercase);
    let is_no_alphabet = foreign > 0 || is_mixed_case || row.least_side() > row.width();
    let is_mostly_letters = letters + foreign > 0 && (letters + foreign) * 2 >= row.width();
    let is_short_name = row.width() < 4 && row.text.contains(char::is_alphabetic);
    let is_sentence = longest_word >= Some(3) && is_uneven && !row.has_bars();
    let may_be_words = longest_word >= Some(2) || is_uneven || foreign == row.width();
    let is_word = may_be_words && is_no_alphabet && is_mostly_letters;
    let is_heading = is_column_names(&row.text, &words) || is_size(&row.text);
    is_heading || is_short_name || is_sentence || is_word
}

fn is_column_names(text: &str, words: &[&str]) -> bool {
    let longer = words.iter().filter(|word| word.len() > 1);
    let stems = longer.map(|word| word.trim_start_matches(['x', 'X']));
    let names = stems.filter(|stem| stem.starts_with(char::is_alphabetic)).count();
    let is_numbered = |(word, n): (&&str, usize)| word.eq_ignore_ascii_case(&format!("c{n}"));
    let counts_columns = words.len() >= 4 && words.iter().zip(1..).all(is_numbered);
    counts_columns || text.contains([',', ';', '\t']) && names * 2 > words.len()
}

/// A title such as `16x16`.
fn is_size(text: &str) -> bool {
    let (rows, columns) = text.trim().split_once(['x', '×']).unwrap_or_default();
    rows == columns && rows.parse::<u8>().is_ok()
}

/// An MD5 or SHA sum. No row of a grid repeats its symbols as one of these does.
pub fn is_checksum(text: &str) -> bool {
    let repeats = |c: char| c != '0' && text.matches(c).count() > 1;
    let is_high = |c: char| ('5'..='9').contains(&c);
    let is_hex = [32, 40, 64].contains(&text.len()) && text.bytes().all(|b| b.is_ascii_hexdigit());
    is_hex && text.contains(char::is_alphabetic) && text.contains(is_high) && text.contains(repeats)
}

/// Whether words hold a run of characters that may be a puzzle in some code that is not known.
/// Such a line must not pass for a title.
pub fn may_hide_a_puzzle(text: &str) -> bool {
    let is_code = |word: &str| word.len() >= 30 && word.matches(char::is_numeric).count() >= 17;
    text.split([' ', '\t', ',', ';', '/']).any(|word| is_code(word) && !is_checksum(word))
}
