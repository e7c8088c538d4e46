//! Finds the puzzle in a string from a JSON, CSV or XML file. The string may be a prompt, with
//! prose around the puzzle: `Solve this: 1..4.....3....2. Good luck!`.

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
    let mut lines = Lines::of_lines(Line::split(line, text.trim()));
    let mut found = Found::new();
    while let Detected::Syntax(syntax) = detect(&mut lines, expect)
        && let Some(grid) = notation::read(syntax, &mut lines, &mut false)
    {
        found.push(grid.map(Reading::Grid));
    }
    found
}

/// Reads `text` as if it were a whole file. `line` is where it stands in the real file.
pub fn as_in_a_file(line: usize, text: &str, expect: Expect) -> Found {
    let mut found = in_a_notation(line, text, expect);
    // A value such as `easy` or `2024` is too short to be even a damaged puzzle.
    let is_too_short = text.len() < 10 && !text.starts_with('.');
    if !found.is_empty() || is_too_short {
        return found;
    }
    found = TextReader::all_in(line, text, expect);
    // Under --killer and --jigsaw the text may have both grids, or leave the map to another field.
    if expect.map.is_some() && found.len() > 1 {
        let both = TextReader::all_with_map(line, text, expect, expect.map);
        if matches!(both[..], [Ok(_)]) {
            found = both;
        }
    }
    found.retain(|reading| !matches!(reading, Ok(Reading::Verdict(..))));
    for reading in &mut found {
        if let Ok(Reading::Grid(grid)) = reading {
            grid.form = Form::Line;
            grid.title = None;
        }
    }
    found
}

/// All the puzzles of a `text` that has no words. If it has words, only the last puzzle, or the
/// fault of that one.
pub fn puzzles(line: usize, text: &str, expect: Expect) -> Found {
    let text = &without_markup(text);
    if !ANY_GRID.has_words(text) || !in_a_notation(line, text, expect).is_empty() {
        return without_solutions(as_in_a_file(line, text, expect));
    }
    let mut found = without_solutions(attempts(line, text, expect));
    if found.len() < 3 && !found.iter().any(Result::is_ok) {
        // A grid in letters may look like words, as the row `bad.` does, so try the whole text.
        let mut whole = without_solutions(as_in_a_file(line, text, expect));
        whole.retain(Result::is_ok);
        if whole.len() == 1 {
            found = whole;
        }
    }
    let Some(mut last) = found.pop() else { return found };
    let has_others = !found.is_empty();
    if let Ok(Reading::Grid(grid)) = &mut last {
        if has_others && grid.rules.is_empty() && grid.digits.iter().all(|&digit| digit == BLANK) {
            let cause = "the last grid in this text is blank, and may only show a format";
            return vec![Err(Fault::new(line, cause))];
        }
        if has_others {
            grid.note("the text has several grids, and the last is taken");
        }
        grid.named_rules.extend(named_rules(text));
    }
    vec![last]
}

/// `text` without the stars of a bold puzzle, and with real lines for `\n` and an HTML table's rows.
fn without_markup(text: &str) -> String {
    static BOLD: LazyLock<Regex> = LazyLock::new(|| regex(r"(^|\s)\*\*([0-9._]{16,})\*\*"));
    let text = BOLD.replace_all(text, "$1$2 ").replace("\\n", "\n");
    text.replace("</tr>", "\n").replace("<td>", "|").replace("</td>", "")
}

/// A stretch of cells, read as a file would be.
struct Candidate {
    text: String,
    found: Found,
    /// The size of its first grid, or else the number of cells in the stretch.
    cells: usize,
    /// Whether it has several rows.
    is_drawn: bool,
}

/// Drops full grids, unless there is nothing else, and a puzzle that repeats the one before it.
/// A prompt may show a solved example, or give its puzzle twice.
fn without_solutions(mut found: Found) -> Found {
    let is_solved = |grid: &Grid| grid.is_full() && grid.rules.is_empty();
    if grids(&found).filter(|grid| is_solved(grid)).count() < found.len() {
        found.retain(|reading| !matches!(reading, Ok(Reading::Grid(grid)) if is_solved(grid)));
    }
    found.dedup_by(|later, first| later.is_ok() && later == first);
    found
}

/// Reads the stretches of cells in `text`, in reading order. One that is no grid is kept, for its
/// fault, only if it has several rows or about half the cells of the largest.
fn attempts(line: usize, text: &str, expect: Expect) -> Found {
    let sought = Sought { grids: expect.grids, ..ANY_GRID };
    // The stretches come from the end of the text, so this list is in reverse order.
    let mut candidates: Vec<Candidate> = Vec::new();
    for runs in sought.stretches(text) {
        let text = text_of(&runs);
        let found = as_in_a_file(line, &text, expect);
        if found.is_empty() {
            continue;
        }
        let cells = match grids(&found).next() {
            Some(grid) => grid.side.pow(2),
            None => cells(&runs),
        };
        let is_drawn = runs.len() > 2 && cells >= 8;
        candidates.push(Candidate { text, found, cells, is_drawn });
    }
    let largest = candidates.iter().map(|candidate| candidate.cells).fold(16, usize::max);
    candidates.retain(|candidate| {
        let has_half_the_cells = candidate.cells * 2 * expect.grids >= largest;
        candidate.is_drawn || has_half_the_cells || candidate.found[0].is_ok()
    });
    // A pair's grids, or a killer's, may each have a title.
    let has_two_grids = expect.grids == 2 || expect.map.is_some();
    if has_two_grids
        && candidates.len().is_multiple_of(2)
        && let [second, first, ..] = &candidates[..]
    {
        let both = as_in_a_file(line, &format!("{}\n\n{}", first.text, second.text), expect);
        if matches!(both[..], [Ok(_)]) {
            return both;
        }
    }
    candidates.into_iter().rev().flat_map(|candidate| candidate.found).collect()
}

/// Whether `text` has enough cells together to be meant as a puzzle, even if it is none.
pub fn has_cells(text: &str) -> bool {
    let sought = Sought { grids: 1, last_letter: None, is_wide: false };
    for runs in sought.stretches(text) {
        let has_digits = runs.iter().any(|run| run.text.contains(|c: char| c.is_ascii_digit()));
        // `2024-01-02 10:30:00` is no 4x4 grid, so such text needs the cells of a 6x6 one.
        let is_no_4x4 = runs.iter().any(|run| run.text.contains(['-', '5', '6', '7', '8', '9']));
        let fewest = if is_no_4x4 { 36 } else { 12 };
        if has_digits && cells(&runs) >= fewest {
            return true;
        }
    }
    false
}

/// The rules that `text` names, each by a word of its [kind](crate::sudoku::rules::Rule::kind).
fn named_rules(text: &str) -> BTreeSet<String> {
    static NAME: LazyLock<Regex> = LazyLock::new(|| {
        regex(
            r"(?x-u)\b(?:anti|non)?(diagonal|knight|king|consecutive|disjoint|windoku|jigsaw
            |killer|cage|thermo|arrow|whisper|renban|sandwich|kropki|sudoku[\ -]x\b|x[\ -]sudoku)",
        )
    });
    let mut kinds = BTreeSet::new();
    for name in NAME.captures_iter(&text.to_ascii_lowercase()) {
        let kind = match &name[1] {
            "killer" => "cage",
            "kropki" => "dot",
            name if name.contains("sudoku") => "diagonal",
            name => name,
        };
        kinds.insert(kind.to_owned());
    }
    kinds
}
