//! The last attempt at a plan in a reply: in letters or in words, with counts or without.

use std::collections::VecDeque;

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

/// A word or a sign of the text, with what it is.
struct Word<'a> {
    text: &'a str,
    token: Token,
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
    /// Where its first sentence starts in the text.
    start: usize,
    tokens: Vec<Token>,
    /// As in `RRD`, and not in "right, right, down".
    in_letters: bool,
    /// As in "Answer: RRD" and "the plan is RRD".
    is_labelled: bool,
    /// Whether its sentence has only moves, counts and fillers, as in "Go right twice."
    is_alone: bool,
    has_own_line: bool,
    /// Whether its sentence has a word such as "go", without which one "right" is no move.
    has_verb: bool,
}

impl Attempts for PlanAttempts {
    type Answer = Vec<Direction>;

    fn last_in(&self, text: &str) -> Option<Attempt<Vec<Direction>>> {
        let plain = with_plain_counts(text);
        let plain = without_item_numbers(&plain);
        let plain = without_remarks(&plain);
        let plain = with_bullets_for_line_numbers(&plain);
        let last = last_attempt(&plain);

        let label = regex!(r"(?im-u)^ *(final )?answer:");
        let has_label_after =
            last.as_ref().is_some_and(|run| label.is_match_at(&plain, run.start + 1));
        // The plan of a level that starts solved is empty, and brackets belong to run lengths.
        let answer = if text.trim().is_empty() || is_bracketed(text) {
            parse_moves(text)
        } else if has_label_after {
            Err("the last answer has no moves".into())
        } else {
            match last.as_ref()?.moves() {
                Err(_) if is_moves(text) => parse_moves(text),
                answer => answer,
            }
        };
        let is_firm = last.as_ref().is_none_or(|run| run.certainty() > Certainty::WordsInProse);
        // `plain` has the lines of `text`, but not its offsets.
        let lines_before = last.map_or(0, |run| plain[..run.start].matches('\n').count());
        let start = text.split_inclusive('\n').take(lines_before).map(str::len).sum();
        Some(Attempt { start, is_firm, answer })
    }

    fn is_whole(&self, answer: &Result<Vec<Direction>, String>) -> bool {
        !answer.as_ref().is_ok_and(|moves| moves.len() <= 1)
    }
}

/// The last run of `text` that is an attempt at the plan, and not a remark on an earlier one.
fn last_attempt(text: &str) -> Option<MoveRun> {
    let mut last: Option<MoveRun> = None;
    for run in joined_in_lists(runs(text), text) {
        if !run.is_stray_word() && last.as_ref().is_none_or(|earlier| run.outweighs(earlier)) {
            last = Some(run);
        }
    }
    last
}

/// The moves of a line that has nothing else on it.
pub fn alone(line: &str) -> Option<Vec<Direction>> {
    let [run] = &runs(line)[..] else { return None };
    if !run.has_own_line || is_bracketed(line) {
        return None;
    }
    run.moves().ok()
}

/// Whether `text` is moves with brackets, as in `2(RD)U`.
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
    let spells_out_a_letter = matches!(tokens[..], [Token::Word(_)]);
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

/// Each word of `text` with what it is. A word such as `R3` is a move and its count, with a
/// separator on each side so that the count belongs to no other move.
fn words(text: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    for piece in text.split_inclusive(ends_a_word) {
        let (word, sign) = piece.split_at(piece.trim_end_matches(ends_a_word).len());
        let (name, count) = split_off_count(word.trim_matches(['\'', '’']));
        let is_counted_move = !count.is_empty() && token(name).moves().is_some();
        let separator = if is_counted_move { ";" } else { "" };
        let sign = if [",", ";", "="].contains(&sign) { sign } else { "" };
        for text in [separator, name, count, separator, sign] {
            if !text.is_empty() {
                words.push(Word { text, token: token(text) });
            }
        }
    }
    words
}

/// An apostrophe does not, or the "ll" of "I'll" would be two moves.
fn ends_a_word(c: char) -> bool {
    !c.is_alphanumeric() && !matches!(c, '\'' | '’')
}

/// Splits `R3`, `x3` and `up3` before the number. Any other word has an empty count.
fn split_off_count(word: &str) -> (&str, &str) {
    let name = word.trim_end_matches(|c: char| c.is_ascii_digit());
    if name.len() == 1 || is_in(DIRECTIONS, name) { word.split_at(name.len()) } else { (word, "") }
}

fn token(word: &str) -> Token {
    let is_english = ["dull", "Dull", "lull", "URL", "url", "Dr"].contains(&word);
    let digits = word.trim_end_matches('x');
    if let Some(place) = place_in(DIRECTIONS, word) {
        Token::Word(Direction::ALL[place])
    } else if digits.bytes().all(|byte| byte.is_ascii_digit()) && word != "x" {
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

/// A run goes on into the next sentence or line only if that has nothing but moves in it.
fn runs(text: &str) -> Vec<MoveRun> {
    let mut finder = RunFinder::default();
    let mut start = 0;
    for sentence in text.split_inclusive(['\n', '.', '!', '?', ':']) {
        finder.read_sentence(text, start, sentence);
        start += sentence.len();
    }
    finder.runs
}

/// The runs so far, and what one sentence leaves for the next.
#[derive(Default)]
struct RunFinder {
    runs: Vec<MoveRun>,
    /// Whether the next move may continue the last run.
    is_open: bool,
    /// Whether the next move would follow "Answer:" or "the plan is".
    is_after_label: bool,
    is_after_blank_line: bool,
}

impl RunFinder {
    /// Reads `sentence`, which stands at `start` in `text`.
    fn read_sentence(&mut self, text: &str, start: usize, sentence: &str) {
        let mut words = words(sentence);
        mark_broken_steps(&mut words);
        let before = text[..start].trim_end_matches(' ');
        let is_line_start = before.is_empty() || before.ends_with('\n');
        if words.is_empty() {
            self.is_after_blank_line |= is_line_start;
            return;
        }
        let is_alone = words.iter().all(|word| word.token != Token::Other);
        let is_line_end = sentence.ends_with('\n') || start + sentence.len() == text.len();
        let has_own_line = is_alone && is_line_start && is_line_end;
        let has_verb = words.iter().any(|word| is_in("go move moves push step walk", word.text));
        let has_label = words.iter().any(|word| is_in(LABELS, word.text));
        if !is_alone || self.is_after_blank_line || sentence.contains(BULLET) {
            self.is_open = false;
        }
        let template = MoveRun { start, is_alone, has_own_line, has_verb, ..MoveRun::default() };
        self.read_words(words, &template);
        if sentence.ends_with(':') {
            self.is_after_label |= has_label;
            self.is_open = false;
        } else {
            self.is_after_label = false;
        }
        self.is_after_blank_line = false;
    }

    /// Reads the words of one sentence. A run that starts in it starts as a copy of `template`.
    fn read_words(&mut self, words: Vec<Word>, template: &MoveRun) {
        let mut has_seen_label = false;
        // Counts and commas wait, as the move after them may start a new run.
        let mut waiting = vec![Token::Comma];
        let mut words = words.into_iter().peekable();
        while let Some(Word { text, token }) = words.next() {
            has_seen_label |= is_in(LABELS, text);
            if token == Token::Other {
                self.is_open = false;
                self.is_after_label = has_seen_label && is_in("is are be", text);
                waiting.clear();
                continue;
            }
            let is_move = token.moves().is_some();
            if is_move {
                self.open_run_for(&token, template);
            }
            waiting.push(token);
            let is_last = words.peek().is_none_or(|next| next.token == Token::Other);
            if self.is_open
                && (is_move || is_last)
                && let Some(run) = self.runs.last_mut()
            {
                run.tokens.append(&mut waiting);
            }
        }
    }

    /// Starts a run, unless the move `token` continues the last. Letters never continue words,
    /// so "right, down, RD" is two runs.
    fn open_run_for(&mut self, token: &Token, template: &MoveRun) {
        let in_letters = matches!(token, Token::Letters(_));
        let is_broken = matches!(token, Token::Broken(_));
        let fits = self.runs.last().is_some_and(|run| run.in_letters == in_letters || is_broken);
        if !(self.is_open && fits) {
            let is_labelled = self.is_after_label;
            self.runs.push(MoveRun { in_letters, is_labelled, ..template.clone() });
        }
        self.is_open = true;
        self.is_after_label = false;
    }
}

/// Marks a word that is listed between two moves, such as the "jump" of "up, jump, left".
fn mark_broken_steps(words: &mut [Word]) {
    for at in 2..words.len().saturating_sub(2) {
        let follows_a_move = words[at - 1].text == "," && words[at - 2].token.moves().is_some();
        let precedes_a_move = words[at + 1].text == "," && words[at + 2].token.moves().is_some();
        if words[at].token == Token::Other && follows_a_move && precedes_a_move {
            let cause = format!("'{}' is not a move", excerpt(words[at].text));
            words[at].token = Token::Broken(cause);
        }
    }
}

/// Makes one run of each list that has a move in most of its items, whatever else they say.
fn joined_in_lists(runs: Vec<MoveRun>, text: &str) -> Vec<MoveRun> {
    let lists = regex!(r"(?m)(^ *•.*\n?\s*){2,}");
    let mut runs = VecDeque::from(runs);
    let mut joined = Vec::new();
    for list in lists.find_iter(text) {
        // Where each item starts, and then where the last one ends.
        let mut bounds = Vec::new();
        for (offset, _) in list.as_str().match_indices(BULLET) {
            bounds.push(text[..list.start() + offset].trim_end_matches(' ').len());
        }
        bounds.push(list.end());
        joined.extend(take_before(&mut runs, bounds[0]));
        let items = bounds[1..].iter().map(|&end| take_before(&mut runs, end)).collect();
        joined.extend(join_items(items));
    }
    joined.extend(runs);
    joined
}

/// Takes the runs that start before `end`.
fn take_before(runs: &mut VecDeque<MoveRun>, end: usize) -> Vec<MoveRun> {
    let count = runs.partition_point(|run| run.start < end);
    runs.drain(..count).collect()
}

/// Given the runs in each item of a list, makes one run of them if the items are a plan's steps.
fn join_items(mut items: Vec<Vec<MoveRun>>) -> Vec<MoveRun> {
    let without_moves = items.iter().filter(|item| item.is_empty()).count();
    let is_mostly_moves = without_moves * 2 < items.len();
    // A later item such as "Answer: RRD" is a whole plan, and no step.
    let has_label = items[1..].iter().flatten().any(|run| run.is_labelled);
    for item in &mut items {
        // An item may name its move again, as in "Right: this pushes the box right".
        item.dedup_by(|next, first| next.parts().next() == first.parts().last());
    }
    let mut steps: Vec<MoveRun> = items.into_iter().flatten().collect();
    if !is_mostly_moves || has_label {
        return steps;
    }
    let mut tokens: Vec<Token> = steps.iter().flat_map(|run| run.tokens.clone()).collect();
    if without_moves > 0 {
        tokens.push(Token::Broken("a step of the list has no move".into()));
    }
    let is_alone = steps.iter().all(|run| run.is_alone);
    vec![MoveRun { tokens, is_alone, ..steps.swap_remove(0) }]
}

impl MoveRun {
    fn parts(&self) -> impl Iterator<Item = Result<&[Direction], &String>> {
        self.tokens.iter().filter_map(Token::moves)
    }

    /// The number of moves, before any counts. A word that cannot be read is taken to be long.
    fn len(&self) -> usize {
        self.parts().map(|part| part.map_or(8, <[_]>::len)).sum()
    }

    /// Whether this is one word in prose, such as the "right" of "That looks right".
    fn is_stray_word(&self) -> bool {
        self.len() <= 1 && !self.has_verb && !self.is_alone && !self.in_letters
    }

    fn certainty(&self) -> Certainty {
        // "U, D, L, R" explains the notation.
        let is_a_legend = self.parts().eq(Direction::ALL.chunks(1).map(Ok));
        // "The answer is right" names no move.
        let is_one_word = self.len() == 1 && !self.has_own_line;
        let is_firm = self.is_alone || self.in_letters || !is_one_word;
        if is_a_legend {
            Certainty::WordsInProse
        } else if self.is_labelled && is_firm {
            Certainty::Labelled
        } else if self.is_alone && !is_one_word {
            Certainty::Alone
        } else if self.in_letters && !is_one_word {
            Certainty::LettersInProse
        } else {
            Certainty::WordsInProse
        }
    }

    /// Whether this is another attempt after `earlier`, and not just a remark on it.
    fn outweighs(&self, earlier: &Self) -> bool {
        let own = self.certainty();
        let other = earlier.certainty();
        let length = self.len();
        // A remark is short, as in "Answer: RRDDLU. The last LU pushes the box home."
        let is_half = length * 2 >= earlier.len();
        // Four parts may only list the directions, as in "left, right, up and down".
        let is_long = is_half && length > 2 && self.parts().count() != Direction::ALL.len();
        match own {
            Certainty::Alone | Certainty::Labelled => true,
            Certainty::LettersInProse => other <= own || is_half,
            Certainty::WordsInProse if other == own => {
                (length > 1 && is_half) || earlier.len() == 1
            }
            Certainty::WordsInProse => other < Certainty::Labelled && is_long,
        }
    }

    /// A number beside a move repeats it, unless it stands first and counts all the moves.
    fn moves(&self) -> Result<Vec<Direction>, String> {
        let mut tokens = self.tokens.clone();
        tokens.retain(|token| *token != Token::Filler);
        // "3 moves, right, right, down"
        let total = Token::Number(self.len());
        let has_total = tokens.iter().find(|token| **token != Token::Comma) == Some(&total);
        if has_total && tokens.iter().filter_map(Token::number).count() == 1 {
            tokens.retain(|token| *token != total);
        }
        let mut plan = Vec::new();
        for clause in tokens.split(|token| *token == Token::Comma) {
            add_clause(clause, &mut plan)?;
        }
        Ok(plan)
    }
}

/// Adds the moves between two commas to `plan`. Their counts all stand first, as in
/// "2 up 3 left", or all last, as in "up 2 left 3". In "up 2 left" the 2 could be either's.
fn add_clause(clause: &[Token], plan: &mut Vec<Direction>) -> Result<(), String> {
    let is_count = |token: &Token| token.number().is_some();
    let counts_first = clause.first().is_some_and(is_count);
    let is_clear = counts_first || clause.last().is_some_and(is_count);
    let starts_a_step = |token: &Token| is_count(token) == counts_first;
    for step in clause.chunk_by(|first, second| starts_a_step(first) && !starts_a_step(second)) {
        let count = step.iter().find_map(Token::number);
        let moves = step.iter().find_map(Token::moves).unwrap_or(Ok(&[]));
        let is_one_move = matches!(moves, Ok([_]));
        if let Some(count) = count
            && !(is_clear && is_one_move)
        {
            return Err(format!("it is not clear what the {count} in the plan counts"));
        }
        let moves = moves?;
        let count = count.unwrap_or(1);
        if count.saturating_mul(moves.len()) > MOST_MOVES - plan.len() {
            return Err(format!("the plan passes the limit of {MOST_MOVES} moves"));
        }
        plan.extend(moves.repeat(count));
    }
    Ok(())
}
