//! Says what one line is: cells, words, a gap, or a whole answer in words.

use super::mark::Mark;
use super::row::{Row, Style, is_bar};
use super::{Expect, column, json};
use crate::input::{Fault, Line, Verdict};
use crate::sudoku::BoxSize;

#[derive(Debug)]
pub enum Item {
    /// A blank line or a comment.
    Gap,
    /// A line drawn between bands.
    Rule,
    /// A title, a header, or something gone wrong.
    Text(Line),
    Row(Row),
    /// Cells that are known to be a whole puzzle, and its boxes if they are stated.
    Whole(Row, Option<BoxSize>),
    Verdict(usize, Verdict),
    Fault(Fault),
}

pub fn classify(line: Line, expect: Expect) -> Item {
    if let Some(item) = json::read(&line, expect) {
        return item;
    }
    let Line { number, mut text } = line;
    let comments = [
        text.find('#').filter(|&at| !is_spreadsheet_error(&text[at..])),
        text.find("//"),
        text.find("```"),
    ];
    text.truncate(comments.into_iter().flatten().min().unwrap_or(text.len()));
    let trimmed = text.trim();
    if trimmed.starts_with('%') || (trimmed.is_empty() && text.matches('\t').count() < 3) {
        return Item::Gap;
    }
    if let Some(verdict) = Verdict::of_words(trimmed) {
        return Item::Verdict(number, verdict);
    }
    if is_rule(trimmed) {
        return Item::Rule;
    }
    if let Some(marks) = column::packed_puzzle(trimmed, expect) {
        return Item::Row(Row { line: number, text, marks, style: Style::Packed, bad_word: None });
    }
    let row = Row::split(number, text);
    if row.marks.is_empty() && !row.has_bars() {
        Item::Rule
    } else if is_prose(&row) {
        Item::Text(Line { number, text: row.text.trim().into() })
    } else {
        Item::Row(row)
    }
}

fn is_spreadsheet_error(text: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"]
        .iter()
        .any(|error| text.starts_with(error))
}

/// A line that only draws. Dashes alone are left for the grid to judge, as they may be blanks.
fn is_rule(text: &str) -> bool {
    let is_stroke = |c: char| matches!(c, '+' | '=' | '~' | '\u{2500}'..='\u{257f}') && !is_bar(c);
    let is_drawing = |c: char| is_stroke(c) || is_bar(c) || " \t-.:'*_`".contains(c);
    let has_corners = text.contains("---") && text.contains(['.', ':', '\'', '*']);
    (has_corners || text.contains(is_stroke)) && text.chars().all(is_drawing)
}

/// Words, as opposed to a row of letter symbols or a row with a mistake in it.
fn is_prose(row: &Row) -> bool {
    let count = |test: fn(&Mark) -> bool| row.marks.iter().filter(|mark| test(mark)).count();
    let foreign = count(|mark| matches!(mark, Mark::Foreign(_)));
    let letters = count(|mark| matches!(mark, Mark::Letter(_)));
    if row.style != Style::Packed {
        let empty = count(|mark| *mark == Mark::Empty);
        return foreign > 0 && foreign * 2 + empty >= row.width();
    }
    let words = row.words();
    let has_word = |length: usize| {
        row.text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() >= length)
    };
    let is_uneven = words.iter().any(|word| word.len() != words[0].len());
    let is_mixed_case =
        row.text.contains(char::is_uppercase) && row.text.contains(char::is_lowercase);
    let is_no_alphabet = foreign > 0 || is_mixed_case || row.least_side() > row.width();
    let is_column_names = row.text.contains([',', ';', '\t'])
        && words
            .iter()
            .filter(|word| word.len() > 1 && word.starts_with(char::is_alphabetic))
            .count()
            * 2
            > words.len();
    let is_size = row
        .text
        .trim()
        .split_once(['x', '×'])
        .is_some_and(|(rows, columns)| rows == columns && rows.parse::<u8>().is_ok());
    is_column_names
        || is_size
        || (row.width() < 4 && letters > 0)
        || (has_word(3) && is_uneven && !row.has_bars())
        || ((has_word(2) || is_uneven || foreign == row.width())
            && is_no_alphabet
            && letters + foreign > 0
            && (letters + foreign) * 2 >= row.width())
}
