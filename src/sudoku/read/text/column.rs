//! Picks a packed puzzle out of a line that also holds an index, a solution, a rating or a remark.

use super::Expect;
use super::mark::Mark;
use super::row::{is_quote, is_separator};

/// A packed row of a grid is never this long, as the alphabets end before it.
pub const LONGER_THAN_ANY_ROW: usize = 37;

pub fn packed_puzzle(text: &str, expect: Expect) -> Option<Vec<Mark>> {
    let fields = text.split(|c| is_separator(c) || is_quote(c) || matches!(c, ':' | '='));
    let mut fields: Vec<&str> = fields.filter(|field| may_be_puzzle(field)).collect();
    let longest = fields.iter().map(|field| field.len()).max()?;
    // A damaged puzzle stays in the running, or its solution would be taken in its place.
    fields.retain(|field| field.len() * 2 > longest);
    let has_blanks = |field: &&&str| field.contains(['0', '.', '_', '*', '-']);
    let wanted = fields.iter().find(|field| has_blanks(field) != expect.answers);
    let field = match fields[..] {
        [first, second, ..] if expect.grids == 2 && longest.isqrt().pow(2) == longest => {
            [first, second].concat()
        }
        _ if longest < 16 => return None,
        _ => (*wanted.unwrap_or(&fields[0])).to_owned(),
    };
    Some(field.chars().map(Mark::of_char).collect())
}

fn may_be_puzzle(field: &str) -> bool {
    let count = |set: &[u8]| field.bytes().filter(|byte| set.contains(byte)).count();
    if count(b"-") == field.len() {
        return false;
    }
    match field.len() {
        length if length < 13 => false,
        length if length < 36 => count(b"01234._*-") == length,
        length if length < LONGER_THAN_ANY_ROW => count(b"0123456._*-") == length,
        length => count(b"0123456789._*-") * 2 >= length || length.isqrt().pow(2) == length,
    }
}
