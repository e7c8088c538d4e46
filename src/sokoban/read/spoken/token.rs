//! Splits a reply into words, and says of each whether it is a move, a count or something else.

use crate::input::{is_in, place_in};
use crate::sokoban::level::Direction;
use crate::sokoban::read::moves::{is_moves, parse_moves};

const DIRECTIONS: &str = "up down left right";
const NUMBERS: &str = "one two three four five six seven eight";
/// Words that may stand between moves.
const FILLERS: &str =
    "move moves push pushes step steps go walk time times x by finally first next again";

#[derive(Clone, PartialEq, Eq)]
pub enum Token {
    /// A word such as `up`.
    Direction(Direction),
    /// A word such as `RRD`: its moves, or why they cannot be read.
    Letters(Result<Vec<Direction>, String>),
    /// A step that is no move, as `jump` is in `up, jump, left`. It has the message for the user.
    Broken(String),
    Number(usize),
    /// A comma, `then` or `and`. A count belongs to a move between the same two of these.
    Comma,
    /// A word such as `go` or `times`, which may stand between moves.
    Filler,
    /// Any other word. It ends a run of moves.
    Other,
}

impl Token {
    pub fn moves(&self) -> Option<Result<&[Direction], &String>> {
        match self {
            Self::Direction(direction) => Some(Ok(std::slice::from_ref(direction))),
            Self::Letters(moves) => Some(moves.as_deref()),
            Self::Broken(why) => Some(Err(why)),
            _ => None,
        }
    }

    pub fn number(&self) -> Option<usize> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }
}

/// A word or a sign of the text, with what it is.
pub struct Word<'a> {
    pub text: &'a str,
    pub token: Token,
}

/// Each word of `text` with what it is. A word such as `R3` is a move and its count, with a
/// separator on each side so that the count belongs to no other move.
pub fn words(text: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    for piece in text.split_inclusive(ends_a_word) {
        let (word, sign) = piece.split_at(piece.trim_end_matches(ends_a_word).len());
        let (name, count) = split_off_count(word.trim_matches(['\'', '’']));
        let is_counted_move = !count.is_empty() && token(name).moves().is_some();
        if is_counted_move {
            add_word(";", &mut words);
        }
        add_word(name, &mut words);
        add_word(count, &mut words);
        if is_counted_move {
            add_word(";", &mut words);
        }
        if [",", ";", "="].contains(&sign) {
            add_word(sign, &mut words);
        }
    }
    words
}

fn add_word<'a>(text: &'a str, words: &mut Vec<Word<'a>>) {
    if !text.is_empty() {
        words.push(Word { text, token: token(text) });
    }
}

/// Whether `c` ends a word. An apostrophe does not, or the "ll" of "I'll" would be two moves.
fn ends_a_word(c: char) -> bool {
    !c.is_alphanumeric() && !matches!(c, '\'' | '’')
}

/// Splits `R3`, `x3` and `up3` before the number. Any other word has an empty count.
fn split_off_count(word: &str) -> (&str, &str) {
    let name = word.trim_end_matches(|c: char| c.is_ascii_digit());
    if name.len() == 1 || is_in(DIRECTIONS, name) { word.split_at(name.len()) } else { (word, "") }
}

fn token(word: &str) -> Token {
    // These are spelled with nothing but u, d, l and r.
    let is_english = ["dull", "Dull", "lull", "URL", "url", "Dr"].contains(&word);
    // `3x` is a count.
    let digits = word.trim_end_matches('x');
    if let Some(place) = place_in(DIRECTIONS, word) {
        Token::Direction(Direction::ALL[place])
    } else if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
        Token::Number(digits.parse().unwrap_or(usize::MAX))
    } else if (is_moves(word) && !is_english) || is_mistyped_plan(word) {
        Token::Letters(parse_moves(word))
    } else if let Some(place) = place_in(NUMBERS, word).or_else(|| place_in("once twice", word)) {
        Token::Number(place + 1)
    } else if is_in(", ; then and", word) {
        Token::Comma
    } else if is_in(FILLERS, word) {
        Token::Filler
    } else {
        Token::Other
    }
}

/// Whether `word` is capitals of which three quarters are moves, as in `RRDXU`.
fn is_mistyped_plan(word: &str) -> bool {
    let moves = word.bytes().filter(|byte| b"UDLR".contains(byte)).count();
    let is_capitals = word.bytes().all(|byte| byte.is_ascii_uppercase());
    is_capitals && word.len() > 4 && moves * 4 >= word.len() * 3
}
