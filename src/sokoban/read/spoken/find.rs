//! Finds the runs of moves in a text, sentence by sentence and then list by list.

use std::collections::VecDeque;

use regex::regex;

use super::run::MoveRun;
use super::token::{Token, Word, words};
use crate::input::records::reply::BULLET;
use crate::input::{excerpt, is_in};

/// Words that announce the plan, as in "Answer: RRD".
const LABELS: &str = "answer solution plan moves sequence path";

/// The runs of moves in `text`.
/// A run goes on into the next sentence or line only if that has nothing but moves in it.
pub fn runs(text: &str) -> Vec<MoveRun> {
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
pub fn joined_in_lists(runs: Vec<MoveRun>, text: &str) -> Vec<MoveRun> {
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
