//! The puzzle in a text that stands inside a document, and may have prose around it.

use super::detect::{Detected, detect};
use super::notation;
use super::reading::{Expect, Found, Grid, Reading, grids};
use super::text::TextReader;
use super::text::stretch::{Run, Sought, text_of};
use crate::input::{Fault, Line, Lines};
use crate::sudoku::BLANK;
use crate::sudoku::write::Form;

/// Words that name a rule, each with what that rule's kind is called and the way to apply it.
const RULE_WORDS: [(&str, &str); 13] = [
    ("diagonal", "--diagonal"),
    ("knight", "--rules anti-knight"),
    ("king", "--rules anti-king"),
    ("consecutive", "--rules non-consecutive"),
    ("disjoint", "--rules disjoint"),
    ("windoku", "--rules windoku"),
    ("jigsaw", "--jigsaw"),
    ("cage", "--killer"),
    ("thermo", "docs/variants.md"),
    ("arrow", "docs/variants.md"),
    ("whisper", "docs/variants.md"),
    ("renban", "docs/variants.md"),
    ("sandwich", "docs/variants.md"),
];

fn sought(expect: Expect) -> Sought {
    Sought { grids: expect.grids, last_letter: Some('a'), is_wide: true }
}

/// What a file would give that had nothing but `text`, which stands on the line `line`.
pub fn as_in_a_file(line: usize, text: &str, expect: Expect) -> Found {
    let (mut lines, mut found) =
        (Lines::of_lines(Line::split(line, text.trim_start())), Found::new());
    while let Detected::Syntax(syntax) = detect(&mut lines, expect)
        && let Some(grid) = notation::read(syntax, &mut lines, &mut false)
    {
        found.push(grid.map(Reading::Grid));
    }
    if !found.is_empty() || (text.len() < 10 && !text.starts_with('.')) {
        return found;
    }
    found = TextReader::all_in(line, text, expect, false);
    // Under --killer and --jigsaw the text may have both grids, or leave the map to another field.
    if expect.map.is_some() && found.len() > 1 {
        let both = TextReader::all_in(line, text, expect, true);
        found = if matches!(both[..], [Ok(_)]) { both } else { found };
    }
    found.retain(|reading| !matches!(reading, Ok(Reading::Verdict(..))));
    for reading in &mut found {
        if let Ok(Reading::Grid(grid)) = reading {
            (grid.form, grid.title) = (Form::Line, None);
        }
    }
    found
}

/// With no words in `text`, all its puzzles. Otherwise the last, or what is wrong with it.
pub fn puzzles(line: usize, text: &str, expect: Expect) -> Found {
    let text = &text.replace("\\n", "\n");
    let is_notation = || matches!(detect(&mut Lines::of_lines(Line::split(line, text)), expect), Detected::Syntax(syntax) if syntax.is_notation());
    let whole = || without_solutions(as_in_a_file(line, text, expect));
    if !sought(expect).has_words(text) || is_notation() {
        return whole();
    }
    let mut found = attempts(line, text, expect);
    if !found.iter().any(Result::is_ok) {
        // Its symbols may look like words.
        let mut whole = whole();
        whole.retain(Result::is_ok);
        found = if whole.len() == 1 { whole } else { found };
    }
    found = without_solutions(found);
    let count = found.len();
    let last = found.pop().map(|last| {
        let Reading::Grid(mut grid) = last? else { unreachable!("only grids are kept") };
        if count > 1 && grid.rules.is_empty() && grid.digits.iter().all(|&digit| digit == BLANK) {
            return Err(Fault::new(
                line,
                "the last grid in this text is blank, and may only show a format",
            ));
        }
        grid.notes.extend(
            (count > 1).then(|| "the text has several grids, and the last is taken".into()),
        );
        grid.named_rules = named_rules(text);
        Ok(Reading::Grid(grid))
    });
    Vec::from_iter(last)
}

/// A solved example may stand beside a puzzle, and a puzzle may be given twice.
fn without_solutions(mut found: Found) -> Found {
    let is_full = |reading: &Result<Reading, Fault>| matches!(reading, Ok(Reading::Grid(grid)) if grid.is_full() && grid.rules.is_empty());
    if !found.iter().all(is_full) {
        found.retain(|reading| !is_full(reading));
    }
    found.dedup_by(|a, b| matches!((a, b), (Ok(Reading::Grid(a)), Ok(Reading::Grid(b))) if a.digits == b.digits && a.rules == b.rules));
    found
}

/// The stretches that are grids, and those that are at least half of one, in reading order.
fn attempts(line: usize, text: &str, expect: Expect) -> Found {
    let mut stretches =
        Vec::from_iter(sought(expect).stretches(text).map(|runs| (cells(&runs), text_of(&runs))));
    stretches.reverse();
    let read = |text: &str| as_in_a_file(line, text, expect);
    let mut read_stretches =
        Vec::from_iter(stretches.iter().map(|(cells, text)| (*cells, read(text))));
    let size = |(cells, found): &(usize, Found)| {
        grids(found)
            .map(|grid: &Grid| grid.digits.len() / expect.grids)
            .next()
            .unwrap_or(if found.is_empty() { 0 } else { *cells })
    };
    let half = read_stretches.iter().map(size).fold(16, usize::max) / 2 / expect.grids;
    let is_attempt = Vec::from_iter(
        read_stretches.iter().map(|one| size(one) >= half || grids(&one.1).next().is_some()),
    );
    let mut kept = is_attempt.iter();
    read_stretches.retain(|_| kept.next() == Some(&true));
    // A pair's grids, or a killer's, may each have a title.
    let texts =
        Vec::from_iter(stretches.iter().zip(&is_attempt).filter(|one| *one.1).map(|one| &one.0.1));
    if let [.., first, second] = texts[..]
        && (expect.grids == 2 || expect.map.is_some())
        && texts.len().is_multiple_of(2)
        && let both = read(&format!("{first}\n\n{second}"))
        && matches!(both[..], [Ok(_)])
    {
        return both;
    }
    read_stretches.into_iter().flat_map(|(_, found)| found).collect()
}

fn cells(runs: &[Run]) -> usize {
    runs.iter().map(|run| run.marks.len()).sum()
}

/// Whether `text` has enough cells together to be meant as a puzzle, even if it is none.
pub fn has_cells(text: &str) -> bool {
    let sought = Sought { grids: 1, last_letter: None, is_wide: false };
    sought.stretches(text).any(|runs| {
        let is_small = || runs.iter().all(|run| !run.text.contains(['-', '5', '6', '7', '8', '9']));
        let has_digits = runs.iter().any(|run| run.text.contains(|c: char| c.is_ascii_digit()));
        has_digits && (cells(&runs) >= 36 || (cells(&runs) >= 12 && is_small()))
    })
}

fn named_rules(text: &str) -> Vec<(&'static str, &'static str)> {
    let text = text
        .to_ascii_lowercase()
        .replace("killer", "cage")
        .replace("sudoku x", "diagonal")
        .replace("x-sudoku", "diagonal");
    let is_named = |name: &str| {
        text.match_indices(name).any(|(at, _)| {
            !text[..at]
                .trim_end_matches("anti")
                .trim_end_matches("non")
                .ends_with(char::is_alphabetic)
        })
    };
    RULE_WORDS.into_iter().filter(|(name, _)| is_named(name)).collect()
}
