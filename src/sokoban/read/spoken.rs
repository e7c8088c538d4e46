//! The last attempt at a plan in a reply: in letters or in words, with counts or without.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::games::{MOST_MOVES, is_moves, parse_moves};
use crate::input::excerpt;
use crate::input::records::reply::{Attempt, Attempts, regex};
use crate::sokoban::level::Direction;

const DIRECTIONS: [&str; 4] = ["up", "down", "left", "right"];
const NUMBERS: [&str; 10] =
    ["once", "one", "twice", "two", "three", "four", "five", "six", "seven", "eight"];
/// Words that may stand between moves.
const FILLERS: &str =
    "move moves push pushes step steps go walk time times x by finally first next again";
const LABELS: &str = "answer solution plan moves sequence path";

/// The attempts at a level.
pub struct PlanAttempts;

#[derive(Clone, PartialEq, Eq)]
enum Token {
    Moves {
        moves: Result<Vec<Direction>, String>,
        in_letters: bool,
    },
    Number(usize),
    /// A comma, `then` or `and`. A count belongs to a move between the same two of these.
    Comma,
    Filler,
    Other,
}

/// How surely some moves are meant as the plan.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    WordsInProse,
    LettersInProse,
    Alone,
    Labelled,
}

/// Moves that stand together.
struct Run {
    start: usize,
    tokens: Vec<Token>,
    in_letters: bool,
    is_labelled: bool,
    is_alone: bool,
    has_own_line: bool,
}

impl Attempts for PlanAttempts {
    type Answer = Vec<Direction>;

    fn last_in(&self, text: &str) -> Option<Attempt<Vec<Direction>>> {
        // The plan of a level that starts solved is empty, and brackets belong to run lengths.
        let is_strict = text.trim().is_empty() || (is_moves(text) && text.contains(['(', '[']));
        let last = runs(&without_remarks(text))
            .into_iter()
            .reduce(|best, run| if run.outweighs(&best) { run } else { best });
        let answer = match last.as_ref().map(Run::moves) {
            Some(Err(_)) if is_moves(text) => parse_moves(text),
            _ if is_strict => parse_moves(text),
            answer => answer?,
        };
        let is_firm = last.as_ref().is_none_or(|run| run.standing() > Standing::WordsInProse);
        Some(Attempt { start: last.map_or(0, |run| run.start), is_firm, answer })
    }

    fn is_whole(&self, answer: &Result<Vec<Direction>, String>) -> bool {
        !answer.as_ref().is_ok_and(|moves| moves.len() <= 1)
    }
}

/// The moves of a line that has nothing else on it.
pub fn alone(line: &str) -> Option<Vec<Direction>> {
    if let [run] = &runs(line)[..] { run.moves().ok().filter(|_| run.has_own_line) } else { None }
}

/// Blanks out asides such as `(pushes the box)`, `(2, 3)` and `U (up)`. Every byte keeps its place.
fn without_remarks(text: &str) -> String {
    static BRACKETS: LazyLock<Regex> = LazyLock::new(|| regex(r"\([^()\n]*\)"));
    let blank = |found: &Captures| {
        let inside = Vec::from_iter(tokens(&found[0]).map(|token| token.1));
        let count = |test: fn(&Token) -> bool| inside.iter().filter(|token| test(token)).count();
        let is_a_gloss = matches!(inside[..], [Token::Moves { in_letters: false, .. }]);
        let is_remark = is_a_gloss
            || found[0].contains(" moves")
            || found[0].contains(" push")
            || inside.contains(&Token::Other)
            || count(|token| matches!(token, Token::Number(_))) > 1
                && count(|token| matches!(token, Token::Moves { .. })) == 0;
        if is_remark { " ".repeat(found[0].len()) } else { found[0].to_owned() }
    };
    BRACKETS.replace_all(text, blank).into_owned()
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

/// Each word of `text` with what it is. A word such as `R3` is two tokens.
fn tokens(text: &str) -> impl Iterator<Item = (&str, Token)> {
    let is_inside = |c: char| c.is_alphanumeric() || matches!(c, '\'' | '’');
    text.split_inclusive(move |c| !is_inside(c)).flat_map(move |piece| {
        let (word, after) = piece.split_at(piece.trim_end_matches(|c| !is_inside(c)).len());
        let word = word.trim_matches(['\'', '’']);
        let (name, count) =
            word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let has_count = !count.is_empty()
            && (name.len() == 1 || DIRECTIONS.iter().any(|known| known.eq_ignore_ascii_case(name)));
        let words = if has_count { [name, count] } else { [word, ""] };
        let sign = match after {
            "," | ";" => Some(Token::Comma),
            "=" => Some(Token::Other),
            _ => None,
        };
        words
            .into_iter()
            .filter(|word| !word.is_empty())
            .map(|word| (word, token(word)))
            .chain(sign.map(|sign| (after, sign)))
    })
}

fn token(word: &str) -> Token {
    let place = |list: &[&str]| list.iter().position(|known| known.eq_ignore_ascii_case(word));
    let letters = word.bytes().filter(|byte| b"UDLRudlr".contains(byte)).count();
    let is_capitals = || word.bytes().all(|byte| byte.is_ascii_uppercase());
    if let Some(place) = place(&DIRECTIONS) {
        Token::Moves { moves: Ok(vec![Direction::ALL[place]]), in_letters: false }
    } else if word.trim_end_matches('x').bytes().all(|byte| byte.is_ascii_digit()) && word != "x" {
        Token::Number(word.trim_end_matches('x').parse().unwrap_or(usize::MAX))
    } else if letters > 0
        && is_moves(word)
        && !["dull", "Dull", "lull", "URL", "url", "Dr"].contains(&word)
        || word.len() > 4 && letters * 4 >= word.len() * 3 && is_capitals()
    {
        Token::Moves { moves: parse_moves(word), in_letters: true }
    } else if let Some(place) = place(&NUMBERS) {
        Token::Number([1, 1, 2, 2, 3, 4, 5, 6, 7, 8][place])
    } else if is_in("then and", word) {
        Token::Comma
    } else if is_in(FILLERS, word) {
        Token::Filler
    } else {
        Token::Other
    }
}

/// A run goes on into the next sentence or line only if that has nothing but moves in it.
fn runs(text: &str) -> Vec<Run> {
    let (mut runs, mut start) = (Vec::<Run>::new(), 0);
    let (mut is_open, mut is_after_label, mut is_after_gap) = (false, false, false);
    for sentence in text.split_inclusive(['\n', '.', '!', '?', ':']) {
        let (words, at) = (Vec::from_iter(tokens(sentence)), start);
        start += sentence.len();
        let is_line_start = text[..at].trim_end_matches(' ').is_empty()
            || text[..at].trim_end_matches(' ').ends_with('\n');
        if words.is_empty() {
            is_after_gap |= is_line_start;
            continue;
        }
        let is_moves = |token: &Token| matches!(token, Token::Moves { .. });
        let is_pure = words.iter().all(|word| word.1 != Token::Other);
        let is_one_letter = || {
            words.iter().filter(|word| is_moves(&word.1)).map(|word| word.0.len()).sum::<usize>()
                <= "right".len()
        };
        is_open &= is_pure
            && (!is_after_gap
                || (is_one_letter() && runs.last().is_some_and(|run| !run.in_letters)));
        let (mut has_label, mut waiting) = (false, vec![Token::Comma]);
        for (word, token) in words {
            match token {
                Token::Moves { in_letters, .. } => {
                    if !(is_open && runs.last().is_some_and(|run| run.in_letters == in_letters)) {
                        let has_own_line = is_pure
                            && is_line_start
                            && (sentence.ends_with('\n') || start == text.len());
                        runs.push(Run {
                            start: at,
                            tokens: Vec::new(),
                            in_letters,
                            is_labelled: is_after_label,
                            is_alone: is_pure,
                            has_own_line,
                        });
                    }
                    waiting.push(token);
                    runs.last_mut().into_iter().for_each(|run| run.tokens.append(&mut waiting));
                    (is_open, is_after_label) = (true, false);
                }
                Token::Other => {
                    runs.last_mut()
                        .filter(|_| is_open)
                        .into_iter()
                        .for_each(|run| run.tokens.append(&mut waiting));
                    (is_open, is_after_label) = (false, has_label && is_in("is are be", word));
                    waiting.clear();
                }
                _ => waiting.push(token),
            }
            has_label |= is_in(LABELS, word);
        }
        runs.last_mut()
            .filter(|_| is_open)
            .into_iter()
            .for_each(|run| run.tokens.append(&mut waiting));
        is_after_label = sentence.ends_with(':') && (has_label || is_after_label);
        (is_open, is_after_gap) = (is_open && !sentence.ends_with(':'), false);
    }
    runs
}

impl Run {
    fn parts(&self) -> impl Iterator<Item = &Result<Vec<Direction>, String>> {
        self.tokens.iter().filter_map(|token| {
            if let Token::Moves { moves, .. } = token { Some(moves) } else { None }
        })
    }

    /// The number of moves, before any counts. A word that cannot be read is taken to be long.
    fn len(&self) -> usize {
        self.parts().map(|part| part.as_ref().map_or(8, Vec::len)).sum()
    }

    fn standing(&self) -> Standing {
        let is_a_legend =
            self.parts().map(|part| part.as_deref().ok()).eq(Direction::ALL.chunks(1).map(Some));
        // "The answer is right" names no move.
        let is_one_word = self.len() == 1 && !self.has_own_line;
        match (self.is_labelled, self.is_alone) {
            _ if is_a_legend => Standing::WordsInProse,
            (true, _) if self.is_alone || self.in_letters || !is_one_word => Standing::Labelled,
            _ if is_one_word => Standing::WordsInProse,
            (_, true) => Standing::Alone,
            _ if self.in_letters => Standing::LettersInProse,
            _ => Standing::WordsInProse,
        }
    }

    /// Whether this is another attempt after `earlier`, and not just a remark on it.
    fn outweighs(&self, earlier: &Self) -> bool {
        let (own, other, length) = (self.standing(), earlier.standing(), self.len());
        let is_half = length * 2 >= earlier.len();
        match own {
            Standing::Alone | Standing::Labelled => true,
            Standing::LettersInProse => other <= own || is_half,
            Standing::WordsInProse if other == own => length > 1 && is_half || earlier.len() == 1,
            Standing::WordsInProse => {
                other < Standing::Labelled
                    && is_half
                    && length > 2
                    && self.parts().count() != Direction::ALL.len()
            }
        }
    }

    /// A number beside a move repeats it, unless it stands at an end and counts all the moves.
    fn moves(&self) -> Result<Vec<Direction>, String> {
        let mut tokens =
            Vec::from_iter(self.tokens.iter().filter(|token| **token != Token::Filler));
        let total = Token::Number(self.len());
        let not_comma = |token: &&Token| **token != Token::Comma;
        let numbers = tokens.iter().filter(|token| matches!(token, Token::Number(_))).count();
        let ends = [tokens.iter().position(not_comma), tokens.iter().rposition(not_comma)];
        if let Some(end) =
            ends.into_iter().flatten().find(|&end| *tokens[end] == total && numbers == 1)
        {
            tokens.remove(end);
        }
        let mut plan = Vec::new();
        for clause in tokens.split(|token| **token == Token::Comma) {
            let is_number = |token: &&Token| matches!(token, Token::Number(_));
            let counts_first = clause.first().is_some_and(is_number);
            let is_one_step = |a: &&Token, b: &&Token| {
                is_number(a) == counts_first && is_number(b) != counts_first
            };
            for step in clause.chunk_by(is_one_step) {
                let (moves, count) = match step {
                    [Token::Moves { moves, .. }] => (moves.clone()?, 1),
                    [Token::Number(count), Token::Moves { moves, .. }]
                    | [Token::Moves { moves, .. }, Token::Number(count)]
                        if moves.as_ref().is_ok_and(|moves| moves.len() == 1)
                            && (counts_first || clause.last().is_some_and(is_number)) =>
                    {
                        (moves.clone()?, *count)
                    }
                    _ => {
                        let number = step.iter().find_map(|token| {
                            if let Token::Number(number) = token {
                                Some(number.to_string())
                            } else {
                                None
                            }
                        });
                        return Err(format!(
                            "it is not clear what the {} in the plan counts",
                            excerpt(&number.unwrap_or_default())
                        ));
                    }
                };
                if count.saturating_mul(moves.len()) > MOST_MOVES - plan.len() {
                    return Err(format!("the plan passes the limit of {MOST_MOVES} moves"));
                }
                plan.extend(moves.repeat(count));
            }
        }
        Ok(plan)
    }
}
