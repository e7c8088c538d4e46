//! The last attempt at a plan in a reply: in letters or in words, with counts or without.

use regex::{Captures, regex};

use super::moves::{MOST_MOVES, is_moves, parse_moves};
use crate::input::records::reply::{Attempt, Attempts, BULLET};
use crate::input::{excerpt, is_in, place_in};
use crate::sokoban::level::Direction;

const DIRECTIONS: &str = "up down left right";
const NUMBERS: &str = "one two three four five six seven eight";
/// Words that may stand between moves.
const FILLERS: &str =
    "move moves push pushes step steps go walk time times x by finally first next again";
const LABELS: &str = "answer solution plan moves sequence path";

/// The attempts at a level.
pub struct PlanAttempts;

#[derive(Clone, PartialEq, Eq)]
enum Token {
    Word(Direction),
    Letters(Result<Vec<Direction>, String>),
    /// A step among others that is no move.
    Broken(String),
    Number(usize),
    /// A comma, `then` or `and`. A count belongs to a move between the same two of these.
    Comma,
    Filler,
    Other,
}

impl Token {
    fn moves(&self) -> Option<Result<&[Direction], &String>> {
        match self {
            Self::Word(direction) => Some(Ok(std::slice::from_ref(direction))),
            Self::Letters(moves) => Some(moves.as_deref()),
            Self::Broken(why) => Some(Err(why)),
            _ => None,
        }
    }

    fn number(&self) -> Option<usize> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }
}

/// How surely some moves are meant as the plan.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Certainty {
    WordsInProse,
    LettersInProse,
    Alone,
    Labelled,
}

/// Moves that stand together.
#[derive(Clone, Default)]
struct MoveRun {
    start: usize,
    tokens: Vec<Token>,
    in_letters: bool,
    is_labelled: bool,
    is_alone: bool,
    has_own_line: bool,
    /// Whether its sentence has a word such as "go", without which one "right" is no move.
    has_verb: bool,
}

impl Attempts for PlanAttempts {
    type Answer = Vec<Direction>;

    fn last_in(&self, text: &str) -> Option<Attempt<Vec<Direction>>> {
        let plain = without_remarks(&without_item_numbers(&with_plain_counts(text)));
        let counts =
            |run: &MoveRun| run.len() > 1 || run.has_verb || run.is_alone || run.in_letters;
        let runs = joined_in_lists(runs(&plain), &plain).into_iter().filter(counts);
        let last = runs.reduce(|best, run| if run.outweighs(&best) { run } else { best });
        let label = regex!(r"(?im-u)^ *(final )?answer:");
        let has_label_after = last.iter().any(|run| label.is_match_at(&plain, run.start + 1));
        // The plan of a level that starts solved is empty, and brackets belong to run lengths.
        let answer = match last.as_ref().map(MoveRun::moves) {
            _ if text.trim().is_empty() || is_bracketed(text) => parse_moves(text),
            _ if has_label_after => Err("the last answer has no moves".into()),
            Some(Err(_)) if is_moves(text) => parse_moves(text),
            answer => answer?,
        };
        let is_firm = last.as_ref().is_none_or(|run| run.standing() > Certainty::WordsInProse);
        let lines_before = last.map_or(0, |run| plain[..run.start].matches('\n').count());
        let start = text.split_inclusive('\n').take(lines_before).map(str::len).sum();
        Some(Attempt { start, is_firm, answer })
    }

    fn is_whole(&self, answer: &Result<Vec<Direction>, String>) -> bool {
        !answer.as_ref().is_ok_and(|moves| moves.len() <= 1)
    }
}

/// The moves of a line that has nothing else on it.
pub fn alone(line: &str) -> Option<Vec<Direction>> {
    let [run] = &runs(line)[..] else { return None };
    run.moves().ok().filter(|_| run.has_own_line && !is_bracketed(line))
}

fn is_bracketed(text: &str) -> bool {
    is_moves(text) && text.contains(['(', '['])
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
    let blank = |found: &Captures| {
        let inside = Vec::from_iter(tokens(&found[0]).map(|token| token.1));
        let is_a_gloss = matches!(inside[..], [Token::Word(_)]);
        let is_a_total = found[0].contains(" moves") || found[0].contains(" push");
        let has_moves = inside.iter().any(|token| token.moves().is_some());
        let is_a_place = !has_moves && inside.iter().filter_map(Token::number).count() > 1;
        let is_remark = is_a_gloss || is_a_total || is_a_place || inside.contains(&Token::Other);
        if is_remark { " ".repeat(found[0].len()) } else { found[0].to_owned() }
    };
    // Lines that count up from 1 are a list, in a table or not.
    let (text, mut due) = (asides.replace_all(text, blank), 1);
    let bullet = |found: &Captures| {
        let number: usize = found[1].parse().unwrap_or(0);
        let is_item = number == 1 || number == due;
        due = if is_item { number + 1 } else { 1 };
        if is_item { BULLET.to_string() } else { found[0].to_owned() }
    };
    regex!(r"(?m)^[| ]*([0-9]+)[:| ]+").replace_all(&text, bullet).into_owned()
}

/// Each word of `text` with what it is. A word such as `R3` is a move and its count, with a separator on
/// each side so that the count belongs to no other move.
fn tokens(text: &str) -> impl Iterator<Item = (&str, Token)> {
    let is_inside = |c: char| c.is_alphanumeric() || matches!(c, '\'' | '’');
    text.split_inclusive(move |c| !is_inside(c)).flat_map(move |piece| {
        let (word, after) = piece.split_at(piece.trim_end_matches(|c| !is_inside(c)).len());
        let word = word.trim_matches(['\'', '’']);
        let name = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let may_have_count = name.len() == 1 || is_in(DIRECTIONS, name);
        let (name, count) = word.split_at(if may_have_count { name.len() } else { word.len() });
        let is_counted_move = !count.is_empty() && token(name).moves().is_some();
        let separator = if is_counted_move { ";" } else { "" };
        let words = [separator, name, count, separator];
        let sign = if [",", ";", "="].contains(&after) { after } else { "" };
        let words = words.into_iter().chain([sign]).filter(|word| !word.is_empty());
        words.map(|word| (word, token(word)))
    })
}

fn token(word: &str) -> Token {
    let letters = word.bytes().filter(|byte| b"UDLRudlr".contains(byte)).count();
    let is_english = ["dull", "Dull", "lull", "URL", "url", "Dr"].contains(&word);
    let is_capitals = word.bytes().all(|byte| byte.is_ascii_uppercase());
    let is_mistyped_plan = is_capitals && word.len() > 4 && letters * 4 >= word.len() * 3;
    let digits = word.trim_end_matches('x');
    if let Some(place) = place_in(DIRECTIONS, word) {
        Token::Word(Direction::ALL[place])
    } else if digits.bytes().all(|byte| byte.is_ascii_digit()) && word != "x" {
        Token::Number(digits.parse().unwrap_or(usize::MAX))
    } else if (is_moves(word) && !is_english) || is_mistyped_plan {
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

/// A run goes on into the next sentence or line only if that has nothing but moves in it.
fn runs(text: &str) -> Vec<MoveRun> {
    let (mut runs, mut end) = (Vec::<MoveRun>::new(), 0);
    let (mut is_open, mut is_after_label, mut is_after_gap) = (false, false, false);
    for sentence in text.split_inclusive(['\n', '.', '!', '?', ':']) {
        let (mut words, start) = (Vec::from_iter(tokens(sentence)), end);
        for at in 2..words.len().saturating_sub(2) {
            let is_comma = |at: usize| words[at].0 == ",";
            let is_step = |comma, step: usize| is_comma(comma) && words[step].1.moves().is_some();
            if words[at].1 == Token::Other && is_step(at - 1, at - 2) && is_step(at + 1, at + 2) {
                words[at].1 = Token::Broken(format!("'{}' is not a move", excerpt(words[at].0)));
            }
        }
        end += sentence.len();
        let before = text[..start].trim_end_matches(' ');
        let is_line_start = before.is_empty() || before.ends_with('\n');
        if words.is_empty() {
            is_after_gap |= is_line_start;
            continue;
        }
        let is_alone = words.iter().all(|(_, token)| *token != Token::Other);
        let is_line_end = sentence.ends_with('\n') || end == text.len();
        let has_own_line = is_alone && is_line_start && is_line_end;
        let has_verb = words.iter().any(|(word, _)| is_in("go move moves push step walk", word));
        let empty = MoveRun { start, is_alone, has_own_line, has_verb, ..MoveRun::default() };
        is_open &= is_alone && !is_after_gap && !sentence.contains(BULLET);
        // Counts and commas wait, as the move after them may start a new run.
        let (mut has_label, mut waiting) = (false, vec![Token::Comma]);
        let mut words = words.into_iter().peekable();
        while let Some((word, token)) = words.next() {
            has_label |= is_in(LABELS, word);
            if token == Token::Other {
                (is_open, is_after_label) = (false, has_label && is_in("is are be", word));
                waiting.clear();
                continue;
            }
            let is_move = token.moves().is_some();
            let in_letters = matches!(token, Token::Letters(_));
            let is_alike =
                |run: &MoveRun| run.in_letters == in_letters || matches!(token, Token::Broken(_));
            let goes_on = is_open && runs.last().is_some_and(is_alike);
            if is_move && !goes_on {
                runs.push(MoveRun { in_letters, is_labelled: is_after_label, ..empty.clone() });
            }
            (is_open, is_after_label) = (is_open || is_move, is_after_label && !is_move);
            waiting.push(token);
            let is_last = words.peek().is_none_or(|(_, next)| *next == Token::Other);
            if let Some(run) = runs.last_mut().filter(|_| is_open && (is_move || is_last)) {
                run.tokens.append(&mut waiting);
            }
        }
        is_after_label = sentence.ends_with(':') && (has_label || is_after_label);
        (is_open, is_after_gap) = (is_open && !sentence.ends_with(':'), false);
    }
    runs
}

/// Makes one run of each list that has a move in most of its items, whatever else they say.
fn joined_in_lists(mut runs: Vec<MoveRun>, text: &str) -> Vec<MoveRun> {
    let lists = regex!(r"(?m)(^ *•.*\n?\s*){2,}");
    let mut joined = Vec::new();
    for list in Vec::from_iter(lists.find_iter(text)).into_iter().rev() {
        let mut start_at = |at: usize| runs.split_off(runs.partition_point(|run| run.start < at));
        joined.extend(start_at(list.end()).into_iter().rev());
        let starts = list.as_str().rmatch_indices(BULLET).map(|item| list.start() + item.0);
        let mut items =
            Vec::from_iter(starts.map(|at| start_at(text[..at].trim_end_matches(' ').len())));
        let (count, gaps) = (items.len(), items.iter().filter(|item| item.is_empty()).count());
        let has_label = items[..count - 1].iter().flatten().any(|run| run.is_labelled);
        // An item may name its move again, as in "Right: this pushes the box right".
        let repeats =
            |next: &mut MoveRun, first: &mut MoveRun| next.parts().next() == first.parts().last();
        items.iter_mut().for_each(|item| item.dedup_by(repeats));
        let mut steps = Vec::from_iter(items.into_iter().rev().flatten());
        if gaps * 2 < count && !has_label {
            let gap = (gaps > 0).then(|| Token::Broken("a step of the list has no move".into()));
            let tokens = steps.iter().flat_map(|run| run.tokens.clone()).chain(gap).collect();
            let is_alone = steps.iter().all(|run| run.is_alone);
            steps = vec![MoveRun { tokens, is_alone, ..steps.swap_remove(0) }];
        }
        joined.extend(steps.into_iter().rev());
    }
    runs.into_iter().chain(joined.into_iter().rev()).collect()
}

impl MoveRun {
    fn parts(&self) -> impl Iterator<Item = Result<&[Direction], &String>> {
        self.tokens.iter().filter_map(Token::moves)
    }

    /// The number of moves, before any counts. A word that cannot be read is taken to be long.
    fn len(&self) -> usize {
        self.parts().map(|part| part.map_or(8, <[_]>::len)).sum()
    }

    fn standing(&self) -> Certainty {
        let is_a_legend = self.parts().eq(Direction::ALL.chunks(1).map(Ok));
        // "The answer is right" names no move.
        let is_one_word = self.len() == 1 && !self.has_own_line;
        let is_firm = self.is_alone || self.in_letters || !is_one_word;
        match self {
            _ if is_a_legend => Certainty::WordsInProse,
            Self { is_labelled: true, .. } if is_firm => Certainty::Labelled,
            Self { is_alone: true, .. } if !is_one_word => Certainty::Alone,
            Self { in_letters: true, .. } if !is_one_word => Certainty::LettersInProse,
            _ => Certainty::WordsInProse,
        }
    }

    /// Whether this is another attempt after `earlier`, and not just a remark on it.
    fn outweighs(&self, earlier: &Self) -> bool {
        let (own, other, length) = (self.standing(), earlier.standing(), self.len());
        let is_half = length * 2 >= earlier.len();
        let is_long = is_half && length > 2 && self.parts().count() != Direction::ALL.len();
        match own {
            Certainty::Alone | Certainty::Labelled => true,
            Certainty::LettersInProse => other <= own || is_half,
            Certainty::WordsInProse if other == own => length > 1 && is_half || earlier.len() == 1,
            Certainty::WordsInProse => other < Certainty::Labelled && is_long,
        }
    }

    /// A number beside a move repeats it, unless it stands first and counts all the moves.
    fn moves(&self) -> Result<Vec<Direction>, String> {
        let mut tokens = self.tokens.clone();
        tokens.retain(|token| *token != Token::Filler);
        let total = Token::Number(self.len());
        let has_total = tokens.iter().find(|token| **token != Token::Comma) == Some(&total);
        if has_total && tokens.iter().filter_map(Token::number).count() == 1 {
            tokens.retain(|token| *token != total);
        }
        let is_count = |token: &Token| token.number().is_some();
        let mut plan = Vec::new();
        for clause in tokens.split(|token| *token == Token::Comma) {
            let counts_first = clause.first().is_some_and(is_count);
            let is_clear = counts_first || clause.last().is_some_and(is_count);
            let leads = |token: &Token| is_count(token) == counts_first;
            for step in clause.chunk_by(|first, second| leads(first) && !leads(second)) {
                let count = step.iter().find_map(Token::number);
                let moves = step.iter().find_map(Token::moves).unwrap_or(Ok(&[]));
                if let Some(count) = count.filter(|_| !is_clear || !matches!(moves, Ok([_]))) {
                    return Err(format!("it is not clear what the {count} in the plan counts"));
                }
                let (moves, count) = (moves?, count.unwrap_or(1));
                if count.saturating_mul(moves.len()) > MOST_MOVES - plan.len() {
                    return Err(format!("the plan passes the limit of {MOST_MOVES} moves"));
                }
                plan.extend(moves.repeat(count));
            }
        }
        Ok(plan)
    }
}
