//! Finds the stretches of cells in prose, such as a prompt or a reply, from the last to the first.
//!
//! A *run* is the cells that stand together on one line. Runs on lines that follow one another make
//! a *stretch*. Whether a stretch is a grid is for the caller to say.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use regex::{Match, Regex};
use rustc_hash::FxHashSet;

use super::CellMark;
use super::dividers::{MARKS, only_mark};
use crate::input::records::reply::regex;
use crate::sudoku::read::{MIN_SIDE, is_square};

/// The number of cells in the smallest grid. A run as long as this may be a whole puzzle.
const FEWEST_CELLS: usize = MIN_SIDE * MIN_SIDE;
/// More words than this before a run make a sentence, and no label.
const LONGEST_LABEL: usize = 3;
/// Matches a word, or one of `:`, `=`, `<` and the arrows. All other characters only separate cells.
static TOKEN: LazyLock<Regex> =
    LazyLock::new(|| regex(r#"-*>|[:=<→]|[^\s:=<>→,;/|!¦&`$"'‘’“”()\[\]{}\x{2500}-\x{257f}]+"#));

/// What is known of the grids that are looked for.
#[derive(Clone, Copy)]
pub struct Sought {
    pub grids: usize,
    /// The last letter that is a symbol, if any is.
    pub last_letter: Option<char>,
    /// Whether a symbol may be a number above 9.
    pub is_wide: bool,
}

/// The cells that stand together on one line, such as `1 2 3 4` in `Row 1 is 1 2 3 4`.
pub struct Run<'a> {
    /// Its line, or its own part of the line if there are words on it.
    pub text: &'a str,
    pub marks: Vec<CellMark>,
    /// The text before the cells, such as `The top row is `. `None` if the line has no words.
    lead: Option<&'a str>,
    /// The lines between it and the next run, the last first: blank ones, and dividers.
    pub between: Vec<&'a str>,
}

impl Run<'_> {
    pub fn ends_a_paragraph(&self) -> bool {
        self.between.iter().any(|line| line.trim().is_empty())
    }

    /// Whether `below`, the next run, is in the same stretch.
    fn is_followed_by(&self, below: &Self) -> bool {
        let is_as_wide = self.marks.len() == below.marks.len();
        match (self.lead, below.lead) {
            (None, None) => is_as_wide || !self.ends_a_paragraph(),
            (Some(_), None) => is_as_wide,
            // "Contains 1 to 9", said of each row, is no grid.
            (Some(_), Some(_)) if self.marks == below.marks => false,
            (_, Some(lead)) => is_as_wide && lead.split_whitespace().count() <= LONGEST_LABEL,
        }
    }
}

/// The number of cells in `runs`.
pub fn cells(runs: &[Run]) -> usize {
    runs.iter().map(|run| run.marks.len()).sum()
}

/// The lines of `runs` as a file would have them.
pub fn text_of(runs: &[Run]) -> String {
    let mut lines: Vec<&str> = Vec::new();
    for run in runs {
        lines.push(run.text);
        lines.extend(run.between.iter().rev());
    }
    lines.join("\n")
}

impl Sought {
    /// Each stretch of `text` in reading order, the last stretch first.
    pub fn stretches(self, text: &str) -> impl Iterator<Item = Vec<Run<'_>>> {
        // The runs of the stretch so far, from the bottom up.
        let mut stretch: Vec<Run> = Vec::new();
        let mut between = Vec::new();
        // The extra line has words and no cells, so it closes the topmost stretch.
        let lines = text.lines().rev().chain(["The start of the text ends a stretch."]);
        let dividers = divider_lines(text);
        lines.flat_map(move |line| {
            let runs = if dividers.contains(line) { Vec::new() } else { self.runs(line) };
            let mut finished = Vec::new();
            if runs.is_empty() && !self.has_words(line) {
                between.push(line);
            } else if runs.is_empty() && !stretch.is_empty() {
                let below = self.finish(&mut stretch);
                // What stands under `Column 3:` is no grid.
                let is_heading =
                    line.split_whitespace().count() < LONGEST_LABEL && names_a_column_or_box(line);
                if !is_heading {
                    finished.push(below);
                }
            }
            for run in runs.into_iter().rev() {
                let run = Run { between: std::mem::take(&mut between), ..run };
                if stretch.last().is_some_and(|below| !run.is_followed_by(below)) {
                    finished.push(self.finish(&mut stretch));
                }
                stretch.push(run);
            }
            finished
        })
    }

    /// Empties `stretch`, and gives its runs in reading order.
    /// Leaves out any sentence at either end that only happens to list as many digits as a row has.
    fn finish<'a>(self, stretch: &mut Vec<Run<'a>>) -> Vec<Run<'a>> {
        let mut runs = std::mem::take(stretch);
        let height = match runs.iter().find(|run| run.lead.is_none()) {
            Some(row) => row.marks.len() * self.grids,
            None => usize::MAX,
        };
        // The sentences at the bottom are dropped first, and then those at the top.
        runs.reverse();
        drop_last_sentences(&mut runs, height);
        runs.reverse();
        drop_last_sentences(&mut runs, height);
        runs.reverse();
        runs
    }

    pub fn has_words(self, text: &str) -> bool {
        TOKEN.find_iter(text).any(|token| self.is_word(token.as_str()))
    }

    /// The longest run on `line`, and any other that could be a whole grid.
    fn runs(self, line: &str) -> Vec<Run<'_>> {
        let has_symbol = self.last_letter.is_some() || line.contains(|c: char| c.is_ascii_digit());
        let is_divider = line.contains("--") && !line.contains(char::is_alphanumeric);
        if is_divider || (!has_symbol && line.contains(|c: char| c.is_ascii_lowercase())) {
            return Vec::new();
        }
        let has_words = self.has_words(line);
        let mut runs = self.all_runs(line, has_words);
        let longest = runs.iter().map(|run| run.marks.len()).max().unwrap_or(0);
        runs.retain(|run| run.marks.len() >= longest.min(FEWEST_CELLS));
        // A line with no words is one row, perhaps after its label or its first version: `1.34 -> 1234`.
        if !has_words && runs.len() > 1 {
            runs.drain(..runs.len() - 1);
        }
        runs
    }

    /// The runs on `line`, from left to right. Words, colons and arrows stand between them.
    fn all_runs(self, line: &str, has_words: bool) -> Vec<Run<'_>> {
        let tokens: Vec<Match> = TOKEN.find_iter(line).collect();
        let mut runs = Vec::new();
        let mut lead_start = 0;
        for part in tokens.split(|token| self.ends_a_run(token.as_str())) {
            let Some(part) = self.trim_to_cells(part) else { continue };
            let start = part[0].start();
            let mut end = part[part.len() - 1].end();
            let mut marks = self.marks(part);
            if line[..end].ends_with('.') && ends_a_sentence(&marks[..marks.len() - 1]) {
                marks.pop();
                end -= 1;
            }
            // The numbers in `I tried 3 and 7` are too few to be a row.
            if has_words && marks.len() < MIN_SIDE {
                continue;
            }
            // The cells in `Column 2: 4 1 3 2` are no row.
            let lead = &line[lead_start..start];
            let may_be_whole = !self.is_wide && is_whole(marks.len());
            if !may_be_whole && names_a_column_or_box(lead) {
                continue;
            }
            if has_words {
                runs.push(Run {
                    text: &line[start..end],
                    marks,
                    lead: Some(lead),
                    between: Vec::new(),
                });
            } else {
                runs.push(Run { text: line, marks, lead: None, between: Vec::new() });
            }
            lead_start = end;
        }
        runs
    }

    fn ends_a_run(self, token: &str) -> bool {
        token.ends_with([':', '=', '<', '>', '→']) || self.is_word(token)
    }

    /// Drops the tokens at either end that are no cells. A stray letter counts as a damaged cell
    /// only if it stands between others, as in `1 2 q 4`.
    fn trim_to_cells<'a, 'b>(self, tokens: &'a [Match<'b>]) -> Option<&'a [Match<'b>]> {
        let first = tokens.iter().position(|token| self.is_cells(token.as_str()))?;
        let last = tokens.iter().rposition(|token| self.is_cells(token.as_str()))?;
        Some(&tokens[first..=last])
    }

    /// Whether `token` is one cell or several, as `12.4` is.
    fn is_cells(self, token: &str) -> bool {
        if is_spelled_with(token, '0'..='9') {
            return true;
        }
        if let Some(last) = self.last_letter
            && (is_spelled_with(token, 'A'..='Z') || is_spelled_with(token, 'a'..=last))
        {
            return true;
        }
        // A long word of cells may have a few mistakes in it: `12345q789`.
        token.len() > 5 && token.matches(is_digit_or_blank).count() * 4 >= token.len() * 3
    }

    /// Whether `token` is a word of prose: it has two letters or more, and is not cells.
    fn is_word(self, token: &str) -> bool {
        let has_two_letters = token.matches(char::is_alphabetic).nth(1).is_some();
        let is_blank = ["null", "None", "nan"].contains(&token);
        has_two_letters && !is_blank && !self.is_cells(token)
    }

    /// The cells that the `words` of one run stand for.
    fn marks(self, words: &[Match]) -> Vec<CellMark> {
        let longest = words.iter().map(Match::len).max().unwrap_or(0);
        // In `12 7 16`, each word is one cell if the grid is wide enough.
        let are_numbers = self.is_wide
            && longest <= 3
            && !words.iter().any(|word| word.as_str().contains(char::is_alphabetic));
        let mut marks = Vec::new();
        for word in words.iter().map(Match::as_str) {
            // A number may stand beside a grid that is one word.
            if longest >= FEWEST_CELLS && word.len() * 2 <= longest {
                continue;
            }
            if (are_numbers || may_be_one_cell(word))
                && let Some(mark) = CellMark::of_word(word)
            {
                marks.push(mark);
            } else {
                marks.extend(CellMark::of_packed(word));
            }
        }
        marks
    }
}

/// Drops runs that share their line with words from the end, while there are more than `height`.
fn drop_last_sentences(runs: &mut Vec<Run>, height: usize) {
    while runs.len() > height && runs.last().is_some_and(|run| run.lead.is_some()) {
        runs.pop();
    }
}

/// A word such as `-1`, `5.0`, `5.0e+00` or `null`, whose characters are not a cell each.
fn may_be_one_cell(word: &str) -> bool {
    word == "-1" || (word.len() < 5 && word.ends_with(".0")) || word.contains(['e', 'n'])
}

fn is_digit_or_blank(c: char) -> bool {
    c.is_ascii_digit() || CellMark::of_char(c).is_visible_blank()
}

/// Whether `token` has only `symbols`, digits, and blanks other than `x`.
fn is_spelled_with(token: &str, symbols: RangeInclusive<char>) -> bool {
    token.chars().all(|c| symbols.contains(&c) || (is_digit_or_blank(c) && !c.is_alphabetic()))
}

/// The lines such as `______` that are no row of blanks: no row of digits has that mark or that width.
fn divider_lines(text: &str) -> FxHashSet<&str> {
    let mut dividers = FxHashSet::from_iter(text.lines().filter(|line| only_mark(line).is_some()));
    if dividers.is_empty() {
        return dividers;
    }
    let rows: Vec<&str> = text.lines().filter(|line| has_digits_and_no_letters(line)).collect();
    let marks_in_rows: Vec<char> =
        MARKS.into_iter().filter(|&mark| rows.iter().any(|row| row.contains(mark))).collect();
    dividers.retain(|line| !rows.is_empty() && !line.contains(&marks_in_rows[..]));
    let widths = FxHashSet::from_iter(rows.iter().map(|row| row.trim().len()));
    dividers.retain(|line| !widths.contains(&line.trim().len()));
    dividers
}

fn has_digits_and_no_letters(line: &str) -> bool {
    line.contains(char::is_numeric) && !line.contains(char::is_alphabetic)
}

/// Whether so many cells may be a whole grid.
fn is_whole(cells: usize) -> bool {
    cells >= FEWEST_CELLS && is_square(cells)
}

/// Whether a dot after `marks` is a full stop, as in `It is 1234.`, and not one blank among others.
fn ends_a_sentence(marks: &[CellMark]) -> bool {
    let is_full = marks.len() >= MIN_SIDE && !marks.contains(&CellMark::Blank);
    is_whole(marks.len()) || (is_full && !is_square(marks.len() + 1))
}

/// Whether `label` names a column or a box, as `Column 2:`, `top left` and `b3` do.
fn names_a_column_or_box(label: &str) -> bool {
    static NAME: LazyLock<Regex> = LazyLock::new(|| {
        regex(
            r"(?x-u)\b(col|column|box|boxe|block|sub|subgrid|square|region|quadrant
            |top|middle|bottom)s?(\b|\d)|\b[bc]\d",
        )
    });
    let label = label.rsplit(". ").next().unwrap_or_default().to_lowercase();
    NAME.is_match(&label) && !["row", "answer", "solution"].iter().any(|word| label.contains(word))
}
