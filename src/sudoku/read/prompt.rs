//! The puzzle in a text that stands inside a document, and may have prose around it.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex::Regex;

use super::detect::{Detected, detect};
use super::text::TextReader;
use super::text::stretch::{Sought, cells, text_of};
use super::{BLANK, Expect, Fault, Form, Found, Grid, Line, Lines, Reading, grids, notation};
use crate::input::records::reply::regex;

/// In a prompt, any capital or number may be a symbol.
const ANY_GRID: Sought = Sought { grids: 1, last_letter: Some('a'), is_wide: true };

/// The puzzles of a text that begins in one of the notations for variants.
fn in_a_notation(line: usize, text: &str, expect: Expect) -> Found {
    let (mut lines, mut found) = (Lines::of_lines(Line::split(line, text.trim())), Found::new());
    while let Detected::Syntax(syntax) = detect(&mut lines, expect)
        && let Some(grid) = notation::read(syntax, &mut lines, &mut false)
    {
        found.push(grid.map(Reading::Grid));
    }
    found
}

/// What a file would give that had nothing but `text`, which stands on the line `line`.
pub fn as_in_a_file(line: usize, text: &str, expect: Expect) -> Found {
    let mut found = in_a_notation(line, text, expect);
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
    static BOLD: LazyLock<Regex> = LazyLock::new(|| regex(r"(^|\s)\*\*([0-9._]{16,})\*\*"));
    let text = &BOLD.replace_all(text, "$1$2 ").replace("\\n", "\n");
    let text = &text.replace("</tr>", "\n").replace("<td>", "|").replace("</td>", "");
    let whole = || without_solutions(as_in_a_file(line, text, expect));
    if !ANY_GRID.has_words(text) || !in_a_notation(line, text, expect).is_empty() {
        return whole();
    }
    let mut found = without_solutions(attempts(line, text, expect));
    if found.len() < 3 && !found.iter().any(Result::is_ok) {
        // Its symbols may look like words.
        let whole = Found::from_iter(whole().into_iter().filter(Result::is_ok));
        found = if whole.len() == 1 { whole } else { found };
    }
    let has_others = found.drain(..found.len().saturating_sub(1)).count() > 0;
    if let [Ok(Reading::Grid(grid))] = &mut found[..] {
        if has_others && grid.rules.is_empty() && grid.digits.iter().all(|&digit| digit == BLANK) {
            let cause = "the last grid in this text is blank, and may only show a format";
            return vec![Err(Fault::new(line, cause))];
        }
        let note = "the text has several grids, and the last is taken";
        if has_others {
            grid.note(note);
        }
        grid.named_rules.extend(named_rules(text));
    }
    found
}

/// A solved example may stand beside a puzzle, and a puzzle may be given twice.
fn without_solutions(mut found: Found) -> Found {
    let is_solved = |grid: &Grid| grid.is_full() && grid.rules.is_empty();
    if grids(&found).filter(|grid| is_solved(grid)).count() < found.len() {
        found.retain(|reading| !matches!(reading, Ok(Reading::Grid(grid)) if is_solved(grid)));
    }
    found.dedup_by(|later, first| later.is_ok() && later == first);
    found
}

/// The stretches that are grids, and those that have several rows or half the cells of one, in reading order.
fn attempts(line: usize, text: &str, expect: Expect) -> Found {
    let mut stretches: Vec<(usize, String, Found, bool)> = Vec::new();
    for runs in (Sought { grids: expect.grids, ..ANY_GRID }).stretches(text) {
        let found = as_in_a_file(line, &text_of(&runs), expect);
        let size = grids(&found).next().map_or(cells(&runs), |grid| grid.side.pow(2));
        let is_drawn = runs.len() > 2 && size >= 8;
        stretches.extend((!found.is_empty()).then(|| (size, text_of(&runs), found, is_drawn)));
    }
    let largest = stretches.iter().map(|stretch| stretch.0).fold(16, usize::max);
    stretches.retain(|(size, _, found, is_drawn)| {
        *is_drawn || size * 2 * expect.grids >= largest || found[0].is_ok()
    });
    // A pair's grids, or a killer's, may each have a title.
    if let [(_, second, ..), (_, first, ..), earlier @ ..] = &stretches[..]
        && (expect.grids == 2 || expect.map.is_some())
        && earlier.len().is_multiple_of(2)
        && let both = as_in_a_file(line, &format!("{first}\n\n{second}"), expect)
        && matches!(both[..], [Ok(_)])
    {
        return both;
    }
    stretches.into_iter().rev().flat_map(|stretch| stretch.2).collect()
}

/// Whether `text` has enough cells together to be meant as a puzzle, even if it is none.
pub fn has_cells(text: &str) -> bool {
    Sought { grids: 1, last_letter: None, is_wide: false }.stretches(text).any(|runs| {
        let has = |test: fn(char) -> bool| runs.iter().any(|run| run.text.contains(test));
        let fewest = if has(|c| "-56789".contains(c)) { 36 } else { 12 };
        cells(&runs) >= fewest && has(|c| c.is_ascii_digit())
    })
}

/// The rules that `text` names, each by a word of its [kind](crate::sudoku::rules::Rule::kind).
fn named_rules(text: &str) -> BTreeSet<String> {
    static NAME: LazyLock<Regex> = LazyLock::new(|| {
        regex(
            r"(?x-u)\b(?:anti|non)?(diagonal|knight|king|consecutive|disjoint|windoku|jigsaw
            |killer|cage|thermo|arrow|whisper|renban|sandwich|kropki|sudoku[\ -]x\b|x[\ -]sudoku)",
        )
    });
    let kind = |name: regex::Captures| match &name[1] {
        "killer" => "cage".into(),
        "kropki" => "dot".into(),
        name if name.contains("sudoku") => "diagonal".into(),
        name => name.to_owned(),
    };
    NAME.captures_iter(&text.to_ascii_lowercase()).map(kind).collect()
}
