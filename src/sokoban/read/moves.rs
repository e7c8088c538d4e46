//! Reads moves such as `rrU`, and expands run lengths such as `3r`, which rows may have too.

use std::borrow::Cow;

use regex::{Captures, regex};

use crate::input::quoted;
use crate::sokoban::Direction;

pub const MOST_MOVES: usize = 4 << 20;

/// Whether `text` is only the letters of moves, with any counts and brackets, as `2(Rd) u` is.
pub fn is_moves(text: &str) -> bool {
    let is_letter = |c: char| Direction::of_letter(c).is_some();
    let is_part = |c: char| is_letter(c) || c.is_ascii_digit() || "()[]{}* \t".contains(c);
    text.chars().all(is_part) && (text.contains(is_letter) || text.starts_with("[]"))
}

/// The moves on a line that is nothing else, or that is a property such as `Solution: rrU`.
pub fn moves_on(text: &str) -> Option<&str> {
    let moves = match text.split_once(':') {
        None => text,
        Some((key, value)) if regex!("(?i-u)solution|moves|lurd|game").is_match(key) => {
            value.trim()
        }
        Some(_) => return None,
    };
    is_moves(moves).then_some(moves)
}

/// UDLR in either case, with run lengths, perhaps written as a list.
pub fn parse_moves(text: &str) -> Result<Vec<Direction>, String> {
    parse_at_most(&with_counts_first(text), MOST_MOVES)
}

/// A word that ends in a number has each count after its move, so `R D2U2` is `R 2D2U`.
fn with_counts_first(text: &str) -> Cow<'_, str> {
    let words = regex!(r"(?-u)\b[UDLRudlr][UDLRudlr0-9]*[0-9](?:$|[\s,'\x22\]])");
    let counted = regex!("([UDLRudlr])([0-9]+)");
    words.replace_all(text, |word: &Captures| counted.replace_all(&word[0], "$2$1").into_owned())
}

/// Reads a plan of at most `most` moves, in which each count stands before its move.
pub fn parse_at_most(text: &str, most: usize) -> Result<Vec<Direction>, String> {
    // A game in reverse mode opens with a jump, as in `[rr]Ul`, which a list's brackets only
    // resemble.
    let after_jump = text.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(']'));
    if after_jump.is_some_and(|(_, moves)| is_moves(moves)) {
        return Err("this game is in reverse mode, and is not played forward".into());
    }
    let letters = text.replace(|c: char| c.is_whitespace() || ",'\"[]*".contains(c), "");
    let letters = expand(&letters, most, || format!("the plan passes the limit of {most} moves"))?;
    let mut moves = Vec::with_capacity(letters.len());
    for letter in letters {
        let Some(direction) = Direction::of_letter(letter) else {
            let number = moves.len() + 1;
            return Err(format!("move {number} is {}, which is not U, D, L or R", quoted(letter)));
        };
        moves.push(direction);
    }
    Ok(moves)
}

/// One run length. The expanded text from `start` on has to stand there `times` times.
struct Repeat {
    start: usize,
    times: usize,
}

/// Run lengths, as rows and moves use them: `3#` is `###`, and `2(3(#-)#)` is `#-#-#-##-#-#-#`.
/// Expands `text`, and refuses before the result would pass `most` characters, with `too_long`.
pub fn expand(text: &str, most: usize, too_long: impl Fn() -> String) -> Result<Vec<char>, String> {
    let mut expanded: Vec<char> = Vec::new();
    // The groups whose `)` has yet to come.
    let mut groups: Vec<Repeat> = Vec::new();
    let mut count: Option<usize> = None;
    for c in text.chars() {
        if let Some(digit) = c.to_digit(10) {
            count = Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize));
            continue;
        }
        let Repeat { start, times } = match (c, count.take()) {
            (_, Some(0)) => return Err("a run length is 0".into()),
            ('(', times) => {
                groups.push(Repeat { start: expanded.len(), times: times.unwrap_or(1) });
                continue;
            }
            (')', Some(_)) => return Err("a run length stands before ')'".into()),
            (')', None) => groups.pop().ok_or("')' has no '('")?,
            (_, times) => {
                expanded.push(c);
                Repeat { start: expanded.len() - 1, times: times.unwrap_or(1) }
            }
        };
        let length = expanded.len() - start;
        if length.saturating_mul(times) > most - start.min(most) {
            return Err(too_long());
        }
        // An empty group passes the limit with any count, so it must not be looped over.
        if length > 0 {
            for _ in 1..times {
                expanded.extend_from_within(start..start + length);
            }
        }
    }
    if !groups.is_empty() {
        return Err("'(' is not closed".into());
    }
    if count.is_some() {
        return Err("a run length has nothing after it".into());
    }
    Ok(expanded)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_groups_nest() {
        let expanded = String::from_iter(expand("2(3(#-)#)10$", 99, String::new).unwrap());
        assert_eq!(expanded, "#-#-#-##-#-#-#$$$$$$$$$$");
    }

    #[test]
    fn huge_counts_are_refused_or_cost_nothing() {
        assert_eq!(expand("999999999(999999999#)", 99, || "long".into()), Err("long".into()));
        assert_eq!(expand("99999999999999999999999()", 99, String::new), Ok(Vec::new()));
    }
}
