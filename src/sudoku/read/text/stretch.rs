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

/// The cells of the smallest grid. A word of so many is never one row among others on its line.
const FEWEST_CELLS: usize = MIN_SIDE * MIN_SIDE;
/// More words than this before a run make a sentence, and no label.
const LONGEST_LABEL: usize = 3;
/// A word, or a colon or an arrow. All else stands between cells.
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

pub struct Run<'a> {
    /// Its line, or its own part of the line if there are words on it.
    pub text: &'a str,
    pub marks: Vec<CellMark>,
    /// The words before it, if it shares its line with any.
    lead: Option<&'a str>,
    /// The lines between it and the next run: blank ones, and dividers.
    pub between: Vec<&'a str>,
}

impl Run<'_> {
    pub fn ends_a_paragraph(&self) -> bool {
        self.between.iter().any(|line| line.trim().is_empty())
    }

    fn is_followed_by(&self, below: &Self) -> bool {
        let is_label = |lead: &str| lead.split_whitespace().count() <= LONGEST_LABEL;
        let is_as_wide = self.marks.len() == below.marks.len();
        match (self.lead, below.lead) {
            (None, None) => is_as_wide || !self.ends_a_paragraph(),
            // "Contains 1 to 9", said of each row, is no grid.
            (Some(_), Some(_)) if self.marks == below.marks => false,
            (_, lead) => is_as_wide && lead.is_none_or(is_label),
        }
    }
}

pub fn cells(runs: &[Run]) -> usize {
    runs.iter().map(|run| run.marks.len()).sum()
}

/// The lines of `runs` as a file would have them.
pub fn text_of(runs: &[Run]) -> String {
    let lines = runs.iter().flat_map(|run| run.between.iter().chain([&run.text]).rev());
    Vec::from_iter(lines.copied()).join("\n")
}

impl Sought {
    /// Each stretch of `text` in reading order, the last stretch first.
    pub fn stretches(self, text: &str) -> impl Iterator<Item = Vec<Run<'_>>> {
        let (mut stretch, mut between) = (Vec::<Run>::new(), Vec::new());
        let lines = text.lines().rev().chain(["The start of the text ends a stretch."]);
        let dividers = divider_lines(text);
        lines.flat_map(move |line| {
            let runs = if dividers.contains(line) { Vec::new() } else { self.runs(line) };
            let mut finished = Vec::new();
            if runs.is_empty() && !self.has_words(line) {
                between.push(line);
            } else if runs.is_empty() && !stretch.is_empty() {
                let is_heading = line.split_whitespace().count() < LONGEST_LABEL && is_no_row(line);
                finished.extend(Some(self.take(&mut stretch)).filter(|_| !is_heading));
            }
            for run in runs.into_iter().rev() {
                let run = Run { between: std::mem::take(&mut between), ..run };
                if stretch.last().is_some_and(|below| !run.is_followed_by(below)) {
                    finished.push(self.take(&mut stretch));
                }
                stretch.push(run);
            }
            finished
        })
    }

    /// Leaves out any sentence at either end that only happens to list as many digits as a row has.
    fn take<'a>(self, stretch: &mut Vec<Run<'a>>) -> Vec<Run<'a>> {
        let row = stretch.iter().find(|run| run.lead.is_none());
        let height = row.map_or(usize::MAX, |row| row.marks.len() * self.grids);
        for _ in 0..2 {
            stretch.reverse();
            while stretch.len() > height && stretch.pop_if(|run| run.lead.is_some()).is_some() {}
        }
        stretch.drain(..).rev().collect()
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
        let (tokens, has_words) = (Vec::from_iter(TOKEN.find_iter(line)), self.has_words(line));
        let ends_run =
            |token: &str| token.ends_with([':', '=', '<', '>', '→']) || self.is_word(token);
        let (mut runs, mut lead_start) = (Vec::new(), 0);
        for part in tokens.split(|token| ends_run(token.as_str())) {
            // A lone letter or sign is a cell that has gone wrong only if it is between others.
            let is_cells = |token: &Match| self.is_cells(token.as_str());
            let Some(first) = part.iter().position(is_cells) else { continue };
            let part = &part[first..=part.iter().rposition(is_cells).unwrap_or(first)];
            let (start, mut end) = (part[0].start(), part[part.len() - 1].end());
            let mut marks = self.marks(part);
            if line[..end].ends_with('.') && ends_a_sentence(&marks[..marks.len() - 1]) {
                (end, _) = (end - 1, marks.pop());
            }
            let (lead, may_be_whole) =
                (&line[lead_start..start], !self.is_wide && is_whole(marks.len()));
            if (marks.len() >= MIN_SIDE || !has_words) && (may_be_whole || !is_no_row(lead)) {
                let (text, lead) =
                    if has_words { (&line[start..end], Some(lead)) } else { (line, None) };
                runs.push(Run { text, marks, lead, between: Vec::new() });
                lead_start = end;
            }
        }
        let longest = runs.iter().map(|run| run.marks.len()).max().unwrap_or(0);
        runs.retain(|run| run.marks.len() >= longest.min(FEWEST_CELLS));
        // A line with no words is one row, perhaps after its label or its first version.
        runs.split_off(if has_words { 0 } else { runs.len().saturating_sub(1) })
    }

    /// A long word of cells may have a few mistakes in it.
    fn is_cells(self, token: &str) -> bool {
        let is_plain = |c: char| c.is_ascii_digit() || CellMark::of_char(c).is_visible_blank();
        let is_spelled = |letters: RangeInclusive<char>| {
            token.chars().all(|c| letters.contains(&c) || (is_plain(c) && !c.is_alphabetic()))
        };
        is_spelled('0'..='9')
            || self.last_letter.is_some_and(|last| is_spelled('A'..='Z') || is_spelled('a'..=last))
            || (token.len() > 5 && token.matches(is_plain).count() * 4 >= token.len() * 3)
    }

    fn is_word(self, token: &str) -> bool {
        let is_blank = ["null", "None", "nan"].contains(&token);
        token.matches(char::is_alphabetic).nth(1).is_some() && !is_blank && !self.is_cells(token)
    }

    fn marks(self, words: &[Match]) -> Vec<CellMark> {
        let longest = words.iter().map(Match::len).max().unwrap_or(0);
        let has_letters = || words.iter().any(|word| word.as_str().contains(char::is_alphabetic));
        let are_numbers = self.is_wide && longest <= 3 && !has_letters();
        let of_word = |word: &str| {
            let is_number = are_numbers || word == "-1" || (word.len() < 5 && word.ends_with(".0"));
            let mark = CellMark::of_word(word).filter(|_| is_number || word.contains(['e', 'n']));
            mark.map_or_else(|| CellMark::of_packed(word), |mark| vec![mark])
        };
        // A number may stand beside a grid that is one word.
        let kept = words.iter().filter(|word| longest < FEWEST_CELLS || word.len() * 2 > longest);
        kept.map(Match::as_str).flat_map(of_word).collect()
    }
}

/// The lines such as `______` that are no row of blanks: no row of digits has that mark or that width.
fn divider_lines(text: &str) -> FxHashSet<&str> {
    let mut dividers = FxHashSet::from_iter(text.lines().filter(|line| only_mark(line).is_some()));
    if dividers.is_empty() {
        return dividers;
    }
    let is_row =
        |line: &&str| line.contains(char::is_numeric) && !line.contains(char::is_alphabetic);
    let rows: Vec<&str> = text.lines().filter(is_row).collect();
    let marks_in_rows: Vec<char> =
        MARKS.into_iter().filter(|&mark| rows.iter().any(|row| row.contains(mark))).collect();
    dividers.retain(|line| !rows.is_empty() && !line.contains(&marks_in_rows[..]));
    let widths = FxHashSet::from_iter(rows.iter().map(|row| row.trim().len()));
    dividers.retain(|line| !widths.contains(&line.trim().len()));
    dividers
}

fn is_whole(cells: usize) -> bool {
    cells >= FEWEST_CELLS && is_square(cells)
}

/// Whether a dot after `marks` is a full stop, and not one blank among others.
fn ends_a_sentence(marks: &[CellMark]) -> bool {
    let is_full = marks.len() >= MIN_SIDE && !marks.contains(&CellMark::Blank);
    is_whole(marks.len()) || (is_full && !is_square(marks.len() + 1))
}

/// Whether `label` names a column or a box.
fn is_no_row(label: &str) -> bool {
    static NAME: LazyLock<Regex> = LazyLock::new(|| {
        regex(
            r"(?x-u)\b(col|column|box|boxe|block|sub|subgrid|square|region|quadrant
            |top|middle|bottom)s?(\b|\d)|\b[bc]\d",
        )
    });
    let label = label.rsplit(". ").next().unwrap_or_default().to_lowercase();
    NAME.is_match(&label) && !["row", "answer", "solution"].iter().any(|word| label.contains(word))
}
