//! Rewrites a reply so that counts and lists have one form, and asides are gone.

use regex::{Captures, regex};

use super::token::{Token, words};
use crate::input::records::reply::BULLET;

pub fn tidied(text: &str) -> String {
    let plain = with_plain_counts(text);
    let plain = without_item_numbers(&plain);
    let plain = without_remarks(&plain);
    with_bullets_for_line_numbers(&plain)
}

/// `D:2`, `D×2` and `D²` are all `D2`.
fn with_plain_counts(text: &str) -> String {
    let counted = regex!(r"\b([UDLRudlr]|(?i:up|down|left|right))[:×]([0-9])");
    let mut plain = counted.replace_all(text, "$1$2").into_owned();
    for (raised, digit) in "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9') {
        plain = plain.replace(raised, &digit.to_string());
    }
    plain
}

/// A list on one line, as in `1. Right 2. Down 3. Up`, has commas in place of its numbers.
fn without_item_numbers(text: &str) -> String {
    /// With fewer, a number and a full stop may as well be a count that ends a sentence.
    const FEWEST_ITEMS: usize = 3;
    let numbers = regex!(r"\b([0-9]+)[.)] ");
    let mut plain = String::new();
    for line in text.split_inclusive('\n') {
        // A number at the start of a line has become a bullet by now.
        let first = if line.starts_with(BULLET) { 2 } else { 1 };
        let found: Vec<usize> =
            numbers.captures_iter(line).map(|found| found[1].parse().unwrap_or(0)).collect();
        let counts_up = found.iter().copied().eq(first..first + found.len());
        if counts_up && found.last() >= Some(&FEWEST_ITEMS) {
            plain += &numbers.replace_all(line, ", ");
        } else {
            plain += line;
        }
    }
    plain
}

/// Blanks out asides such as `(pushes the box)`, `(2, 3)` and `U (up)`.
fn without_remarks(text: &str) -> String {
    let asides = regex!(r"\([^()\n]*\)|(,|\bin) [0-9]+ (moves|pushes)");
    let replaced = asides.replace_all(text, |found: &Captures| {
        let aside = &found[0];
        if is_remark(aside) { " ".repeat(aside.len()) } else { aside.to_owned() }
    });
    replaced.into_owned()
}

/// Whether `aside` is no part of the plan, unlike `(3 times)` and `(R, D)`.
fn is_remark(aside: &str) -> bool {
    let tokens: Vec<Token> = words(aside).into_iter().map(|word| word.token).collect();
    // `U (up)`
    let spells_out_a_letter = matches!(tokens[..], [Token::Direction(_)]);
    // `in 12 moves`
    let is_a_total = aside.contains(" moves") || aside.contains(" push");
    // `(2, 3)`
    let has_moves = tokens.iter().any(|token| token.moves().is_some());
    let is_a_place = !has_moves && tokens.iter().filter_map(Token::number).count() > 1;
    // `(around the box)`
    let is_prose = tokens.contains(&Token::Other);
    spells_out_a_letter || is_a_total || is_a_place || is_prose
}

/// Lines that count up from 1 are a list, in a table or not: `1: Right`, or `| 1 | Right |`.
fn with_bullets_for_line_numbers(text: &str) -> String {
    let line_numbers = regex!(r"(?m)^[| ]*([0-9]+)[:| ]+");
    let mut expected = 1;
    let replaced = line_numbers.replace_all(text, |found: &Captures| {
        let number: usize = found[1].parse().unwrap_or(0);
        if number == 1 || number == expected {
            expected = number + 1;
            BULLET.to_string()
        } else {
            expected = 1;
            found[0].to_owned()
        }
    });
    replaced.into_owned()
}
