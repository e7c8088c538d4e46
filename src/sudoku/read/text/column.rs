//! Picks the packed puzzles out of a line that also holds an index, a solution, a rating, a remark
//! or the rest of a link.

use super::Expect;
use super::mark::Mark;
use super::row::{QUOTES, is_separator};
use crate::sudoku::read::reading::is_square;

/// A packed row of a grid is never this long, as the alphabets end before it.
pub const LONGER_THAN_ANY_ROW: usize = 37;

pub fn packed_puzzles(text: &str, expect: Expect) -> Vec<Vec<Mark>> {
    let joints = if text.contains("://") { ":=?&#" } else { ":=" };
    let is_between = |c: char| is_separator(c) || QUOTES.contains(&c) || joints.contains(c);
    let fields = text.split(is_between).filter(|field| may_be_puzzle(field));
    let mut fields: Vec<Vec<Mark>> = fields.map(Mark::of_packed).collect();
    let longest = fields.iter().map(Vec::len).max().unwrap_or(0);
    // A damaged puzzle stays in the running, or its solution would be taken in its place.
    fields.retain(|field| field.len() * 2 > longest && longest >= 16);
    if expect.grids == 2 && fields.len() > 1 && is_square(longest) {
        fields = fields.chunks(2).map(<[Vec<Mark>]>::concat).collect();
    }
    // Full grids beside puzzles are their solutions.
    let is_wanted =
        |field: &Vec<Mark>| field.iter().any(|mark| mark.is_visible_blank()) != expect.answers;
    if fields.iter().any(is_wanted) {
        fields.retain(is_wanted);
    }
    // An answer may be repeated, and a puzzle may be followed by itself with more cells filled in.
    fields.dedup_by(|later, first| later == first || !expect.answers && extends(later, first));
    fields
}

/// Whether a word after the first is a jigsaw's map: it has each label as often as the side is
/// long, as a solution has, but its labels stand in runs.
pub fn has_region_map(text: &str) -> bool {
    let is_map = |word: &[u8]| {
        let side = word.len().isqrt();
        let fills_a_region = |label: &u8| memchr::memchr_iter(*label, word).count() == side;
        let fits = is_square(word.len()) && (4..=64).contains(&side);
        fits && has_runs(word) && word.iter().all(fills_a_region)
    };
    let long_words = text.split(is_separator).filter(|word| word.len() >= 16);
    long_words.skip(1).map(str::as_bytes).any(is_map)
}

pub fn has_runs(symbols: &[u8]) -> bool {
    symbols.iter().zip(&symbols[1..]).filter(|(a, b)| a == b).count() * 4 >= symbols.len()
}

fn extends(later: &[Mark], first: &[Mark]) -> bool {
    let keeps = |(new, old): (&Mark, &Mark)| old.is_visible_blank() || new == old;
    later.len() == first.len() && later.iter().zip(first).all(keeps)
}

fn may_be_puzzle(field: &str) -> bool {
    let count = |set: &[u8]| field.bytes().filter(|byte| set.contains(byte)).count();
    if count(b"-+") == field.len() && field.contains('-') {
        return false;
    }
    // A grid has each letter a side's worth of times. Far more is some other program's code.
    let is_overused = |letter: u8| count(&[letter]) > 2 * field.len().isqrt();
    let is_code = || field.contains(char::is_lowercase) && (b'a'..b'x').any(is_overused);
    match field.len() {
        ..13 => false,
        length @ 13..36 => count(b"01234._*-xX?+") == length,
        length @ 36..LONGER_THAN_ANY_ROW => count(b"0123456._*-xX?+") == length,
        length => !is_code() && (count(b"0123456789._*-xX?+") * 2 >= length || is_square(length)),
    }
}
