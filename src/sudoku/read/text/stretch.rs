//! Finds the stretches of cells in prose, such as a prompt or a reply, from the last to the first.
//!
//! A *run* is the cells that stand together on one line. Runs on lines that follow one another make
//! a *stretch*. Whether a stretch is a grid is for the caller to say.

use super::mark::Mark;
use super::row::{is_quote, is_separator};
use crate::sudoku::MIN_SIDE;
use crate::sudoku::read::reading::is_square;

/// The cells of the smallest grid. A word of so many is never one row among others on its line.
const FEWEST_CELLS: usize = MIN_SIDE * MIN_SIDE;
/// More words than this before a run make a sentence, and no label.
const LONGEST_LABEL: usize = 3;
const NOT_ROWS: &str =
    "column col box boxe block subgrid sub square region quadrant top bottom middle";

/// What is known of the grids that are looked for.
#[derive(Clone, Copy)]
pub struct Sought {
    pub grids: usize,
    /// The last letter that is a symbol, if any is.
    pub last_letter: Option<char>,
    /// Whether a symbol may be a number above 9.
    pub is_wide: bool,
}

pub struct Run<'a> {
    /// Its line, or its own part of the line if there are words on it.
    pub text: &'a str,
    pub marks: Vec<Mark>,
    /// The words before it, if it shares its line with any.
    lead: Option<&'a str>,
    /// The lines between it and the next run: blank ones, and dividers.
    pub between: Vec<&'a str>,
}

impl Run<'_> {
    pub fn ends_a_paragraph(&self) -> bool {
        self.between.iter().any(|line| line.trim().is_empty())
    }
}

/// The lines of `runs` as a file would have them.
pub fn text_of(runs: &[Run]) -> String {
    let lines = runs.iter().flat_map(|run| [&run.text].into_iter().chain(run.between.iter().rev()));
    Vec::from_iter(lines.copied()).join("\n")
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Cells,
    Word,
    /// A colon or an arrow, which ends a run and leaves its line free of words.
    Stop,
    /// A lone letter or sign. Between cells it is one that has gone wrong.
    Odd,
}

impl Sought {
    /// Each stretch of `text` in reading order, the last stretch first.
    pub fn stretches(self, text: &str) -> impl Iterator<Item = Vec<Run<'_>>> {
        let mut lines = text.lines().rev();
        let (mut stretch, mut between, mut waiting) = (Vec::<Run>::new(), Vec::new(), Vec::new());
        std::iter::from_fn(move || {
            loop {
                if let Some(mut run) = waiting.pop() {
                    if stretch.last().is_some_and(|below| !continues(&run, below, &between)) {
                        waiting.push(run);
                        return Some(self.finished(&mut stretch));
                    }
                    run.between = std::mem::take(&mut between);
                    stretch.push(run);
                    continue;
                }
                let Some(line) = lines.next() else {
                    return (!stretch.is_empty()).then(|| self.finished(&mut stretch));
                };
                waiting = self.runs(line);
                if !waiting.is_empty() {
                    continue;
                } else if !self.has_words(line) {
                    between.push(line);
                } else if is_no_row(line) && line.split_whitespace().count() < LONGEST_LABEL {
                    stretch.clear();
                } else if !stretch.is_empty() {
                    return Some(self.finished(&mut stretch));
                }
            }
        })
    }

    /// A sentence next to a grid may list as many digits as a row has.
    fn finished<'a>(self, stretch: &mut Vec<Run<'a>>) -> Vec<Run<'a>> {
        let mut runs = std::mem::take(stretch);
        let height =
            runs.iter().find(|run| run.lead.is_none()).map(|run| run.marks.len() * self.grids);
        for _ in 0..2 {
            let in_words = runs.iter().take_while(|run| run.lead.is_some()).count();
            runs.drain(
                ..in_words.min(height.map_or(0, |height| runs.len().saturating_sub(height))),
            );
            runs.reverse();
        }
        runs.reverse();
        runs
    }

    pub fn has_words(self, text: &str) -> bool {
        tokens(text).any(|(_, token)| self.kind(token) == Token::Word)
    }

    /// The longest run on `line`, and any other that could be a whole grid.
    fn runs(self, line: &str) -> Vec<Run<'_>> {
        let is_divider = !line.contains(char::is_alphanumeric) && line.contains("--");
        let may_be_cell = |c: char| {
            c.is_ascii_digit()
                || c == '_'
                || (self.last_letter.is_some() && c.is_ascii_alphabetic())
        };
        if is_divider || (!line.contains(may_be_cell) && self.has_words(line)) {
            return Vec::new();
        }
        let all = Vec::from_iter(tokens(line).map(|(at, token)| (at, token, self.kind(token))));
        let has_words = all.iter().any(|token| token.2 == Token::Word);
        let (mut runs, mut lead_start) = (Vec::new(), 0);
        for part in all.split(|token| matches!(token.2, Token::Word | Token::Stop)) {
            let is_cells = |token: &(usize, &str, Token)| token.2 == Token::Cells;
            let Some((first, last)) =
                part.iter().position(is_cells).zip(part.iter().rposition(is_cells))
            else {
                continue;
            };
            let words = Vec::from_iter(part[first..=last].iter().map(|token| token.1));
            let (marks, start) = (self.marks(&words), part[first].0);
            let mut end = part[last].0 + part[last].1.len();
            let marks = match &marks[..] {
                // A full stop ends the sentence, unless it may be one blank among others.
                [rest @ .., Mark::Blank] if line[..end].ends_with('.') && is_stop_after(rest) => {
                    end -= 1;
                    rest.to_vec()
                }
                _ => marks,
            };
            let lead = &line[lead_start..start];
            let is_short = marks.len() < FEWEST_CELLS || self.is_wide;
            if !has_words || (marks.len() >= MIN_SIDE && !(is_short && is_no_row(lead))) {
                let (text, lead) =
                    if has_words { (&line[start..end], Some(lead)) } else { (line, None) };
                runs.push(Run { text, marks, lead, between: Vec::new() });
                lead_start = end;
            }
        }
        let longest = runs.iter().map(|run| run.marks.len()).max().unwrap_or(0);
        runs.retain(|run| run.marks.len() >= longest.min(FEWEST_CELLS));
        // A line with no words is one row, perhaps after its label or its first version.
        runs.drain(..if has_words { 0 } else { runs.len().saturating_sub(1) });
        runs
    }

    fn kind(self, token: &str) -> Token {
        let is_symbol = |c: char, is_lower: bool| {
            self.last_letter.is_some_and(|last| {
                (c.is_ascii_uppercase() && !is_lower) || (is_lower && ('a'..=last).contains(&c))
            })
        };
        let is_plain = |c: char| {
            c.is_ascii_digit() || (Mark::of_char(c).is_visible_blank() && !c.is_alphabetic())
        };
        let is_all = |is_lower: bool| token.chars().all(|c| is_plain(c) || is_symbol(c, is_lower));
        let count = |test: &dyn Fn(char) -> bool| token.chars().filter(|&c| test(c)).count();
        match token {
            ":" | "=" | ">" | "<" | "→" => Token::Stop,
            "null" | "None" | "nan" => Token::Odd,
            _ if is_all(false) || is_all(true) => Token::Cells,
            _ if token.len() >= MIN_SIDE
                && !token.contains('x')
                && count(&is_plain) * 4 >= count(&|_| true) * 3 =>
            {
                Token::Cells
            }
            _ if token.len() > MIN_SIDE
                && count(&|c| is_plain(c) || c == 'x') * 8 >= token.len() * 7 =>
            {
                Token::Cells
            }
            _ if count(&char::is_alphabetic) > 1 => Token::Word,
            _ => Token::Odd,
        }
    }

    fn marks(self, words: &[&str]) -> Vec<Mark> {
        let longest = words.iter().map(|word| word.len()).max().unwrap_or(0);
        let are_numbers =
            self.is_wide && longest <= 3 && !words.concat().contains(char::is_alphabetic);
        let of_word = |word: &&str| {
            let is_one_cell = are_numbers
                || !word.bytes().all(|b| b.is_ascii_digit() || b"._-".contains(&b))
                || word.len() < 5 && word.ends_with(".0")
                || *word == "-1";
            Mark::of_word(word)
                .filter(|_| is_one_cell)
                .map_or_else(|| Mark::of_packed(word), |mark| vec![mark])
        };
        // A number may stand beside a grid that is one word.
        let is_kept = |word: &&&str| longest < FEWEST_CELLS || word.len() * 2 > longest;
        words.iter().filter(is_kept).flat_map(of_word).collect()
    }
}

/// Each word and each sign that ends a run, with its place.
fn tokens(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_stop = |c: char| matches!(c, ':' | '=' | '>' | '<' | '→');
    let words = line.split(|c: char| {
        is_separator(c) || is_quote(c) || matches!(c, '&' | '`' | '$' | '\u{2500}'..='\u{257f}')
    });
    let tokens = words.flat_map(move |word| word.split_inclusive(is_stop)).flat_map(move |word| {
        let (word, stop) = word.split_at(word.trim_end_matches(is_stop).len());
        // An arrow's shaft is no blank, and nor are the stars of bold type.
        let word = if stop == ">" { word.trim_end_matches('-') } else { word };
        let inner = word.strip_prefix("**").and_then(|word| {
            word.trim_end_matches('.').strip_suffix("**").or(word.strip_suffix("**"))
        });
        [
            inner
                .filter(|inner| inner.len() >= FEWEST_CELLS && is_square(inner.len()))
                .unwrap_or(word),
            stop,
        ]
    });
    tokens
        .filter(|token| !token.is_empty())
        .map(move |token| (token.as_ptr().addr() - line.as_ptr().addr(), token))
}

fn is_stop_after(marks: &[Mark]) -> bool {
    let is_whole = marks.len() >= FEWEST_CELLS && is_square(marks.len());
    is_whole
        || (marks.len() >= MIN_SIDE && !marks.contains(&Mark::Blank) && !is_square(marks.len() + 1))
}

/// Whether `label` names a column or a box.
fn is_no_row(label: &str) -> bool {
    let label = label.rsplit(". ").next().unwrap_or_default().to_lowercase();
    let has = |list: &str| {
        let mut words = label.split(|c: char| !c.is_alphabetic());
        words.any(|word| list.split(' ').any(|known| known == word.trim_end_matches('s')))
    };
    has(NOT_ROWS) && !has("row answer solution")
}

/// Whether `below` is the next row after `run`.
fn continues(run: &Run, below: &Run, between: &[&str]) -> bool {
    let is_apart = between.iter().any(|line| line.trim().is_empty());
    let is_label = |lead: &str| lead.split_whitespace().count() <= LONGEST_LABEL;
    let is_as_wide = run.marks.len() == below.marks.len();
    match (run.lead, below.lead) {
        (None, None) => is_as_wide || !is_apart,
        (_, lead) => is_as_wide && lead.is_none_or(is_label),
    }
}
