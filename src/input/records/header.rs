//! Finds the header of a table and its delimiter, or finds that the file is no table.

use std::collections::HashSet;
use std::ops::Range;

use super::{
    Choice, Contents, CsvRow, CsvTable, Field, Header, Holding, Role, SAMPLE, opens_an_object,
    position,
};
use crate::input::Lines;

/// The header is looked for in this many lines, as a title, a comment or a spreadsheet's `sep=;`
/// may stand above it.
const LONGEST_PREFACE: usize = 6;
/// In bytes.
const LONGEST_HEADER: usize = 100_000;
/// If they split a line equally well, the later one wins, as it is the least likely to be part of a
/// text.
const DELIMITERS: [u8; 3] = *b",;\t";

/// Why a line is taken for the header. Each member counts for more than all those after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HeaderSigns {
    /// The line has the name of a field that the user has asked for.
    has_a_flagged_name: bool,
    /// A spreadsheet pads a title with delimiters, to the width of the table: `My puzzles,,,`.
    is_no_title: bool,
    /// The line has a usual name for what is read, as `id,puzzle` has.
    has_a_usual_name: bool,
    has_puzzles_under_it: bool,
    /// How many of the first rows have as many values as the line has names.
    rows_that_fit: usize,
    columns: usize,
}

/// A line that may be the header, when it is split at some delimiter.
pub struct Candidate {
    signs: HeaderSigns,
    pub table: CsvTable,
    /// How many lines ahead the header starts.
    pub index: usize,
}

/// The table that starts within the next few lines. No line is taken.
pub fn find<C: Contents>(lines: &mut Lines, choice: &Choice<C>) -> Option<Candidate> {
    let mut best: Option<Candidate> = None;
    let mut stated_delimiter = None;
    for index in 0..LONGEST_PREFACE {
        let text = match lines.look_ahead(index) {
            Some(line) if line.text.len() < LONGEST_HEADER => line.text.clone(),
            _ => break,
        };
        if opens_an_object(lines, index) {
            break;
        }
        if let Some(rest) = text.trim_matches('"').strip_prefix("sep=") {
            stated_delimiter = rest.bytes().next().filter(u8::is_ascii);
            continue;
        }
        let delimiters = match stated_delimiter {
            Some(delimiter) => vec![delimiter],
            None => possible_delimiters(&text),
        };
        // Of equals, the earlier line keeps its place.
        if let Some(found) = best_split(lines, index, &delimiters, choice)
            && best.as_ref().is_none_or(|best| found.signs > best.signs)
        {
            best = Some(found);
        }
        let is_settled = best.as_ref().is_some_and(|best| is_sure(best.signs, choice));
        if is_settled || !may_be_a_title(lines, index, &choice.contents) {
            break;
        }
    }
    lines.are_rows = best.is_some();
    best
}

/// The delimiters that are worth trying on a line.
fn possible_delimiters(text: &str) -> Vec<u8> {
    // After an open quote, as in `"long`, the delimiter may stand only on a later line.
    if text.starts_with('"') && text.matches('"').count() == 1 {
        return DELIMITERS.to_vec();
    }
    let mut used = DELIMITERS.to_vec();
    used.retain(|delimiter| text.as_bytes().contains(delimiter));
    // A lone `puzzle` may be the header of one column.
    if used.is_empty() && has_word(text) {
        used.push(b',');
    }
    used
}

/// The likeliest header that one of `delimiters` makes of the line `index` places ahead.
fn best_split<C: Contents>(
    lines: &mut Lines,
    index: usize,
    delimiters: &[u8],
    choice: &Choice<C>,
) -> Option<Candidate> {
    let mut best: Option<Candidate> = None;
    for &delimiter in delimiters {
        let Some(mut table) = CsvTable::under(lines, index, delimiter) else { continue };
        let first_row = index + table.header.height;
        let Some(signs) = weigh(&mut table, lines, first_row, choice) else { continue };
        if best.as_ref().is_none_or(|best| signs >= best.signs) {
            best = Some(Candidate { signs, table, index });
        }
    }
    best
}

/// Whether the signs are so good that no later line need be tried.
fn is_sure<C: Contents>(signs: HeaderSigns, choice: &Choice<C>) -> bool {
    if choice.selector.names_a_field() {
        signs.has_a_flagged_name
    } else {
        signs.is_no_title && signs.has_a_usual_name
    }
}

/// The index of the first line that is no title.
pub fn after_titles<C: Contents>(lines: &mut Lines, contents: &C) -> usize {
    (0..LONGEST_PREFACE).take_while(|&index| may_be_a_title(lines, index, contents)).count()
}

/// Whether a line is padding such as `,,,`, or words with no puzzle such as `Hard ones, 2024`.
fn may_be_a_title<C: Contents>(lines: &mut Lines, index: usize, contents: &C) -> bool {
    if opens_an_object(lines, index) {
        return false;
    }
    let Some(line) = lines.look_ahead(index) else { return false };
    let text = &line.text;
    if text.chars().all(|c| ",;\t ".contains(c)) {
        return true;
    }
    text.len() < LONGEST_HEADER && has_word(text) && holding(contents, text) <= Holding::Empty
}

fn has_word(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| word.len() >= 3)
}

fn holding<C: Contents>(contents: &C, text: &str) -> Holding {
    Field::Text(1, text.into()).holding(contents)
}

/// The signs that the first line of `table` is really a header, or `None` if it is not.
///
/// A title may have commas in it too, and a grid may have a header. So the rows have to agree.
fn weigh<C: Contents>(
    table: &mut CsvTable,
    lines: &mut Lines,
    first_row: usize,
    choice: &Choice<C>,
) -> Option<HeaderSigns> {
    let Choice { contents, selector, .. } = choice;
    let header = table.header.clone();
    let columns = header.names.len();
    let names: Vec<&str> =
        header.names.iter().map(String::as_str).filter(|name| !name.is_empty()).collect();

    // First the names alone, since a look at the rows may have to wait for them.
    let has_a_flagged_name =
        selector.named().any(|name| position(names.iter().copied(), name).is_some());
    if !has_a_flagged_name && !may_be_names(&names, &header, contents) {
        return None;
    }
    let is_words = are_mostly_words(&names);
    let wanted = Role::wanted(contents.are_answers());
    let has_a_usual_name = names.iter().any(|name| Role::of(name) == wanted && !name.contains(' '));
    let is_asked_for = selector.needs_records();
    lines.are_rows = true;
    // One word above puzzles is their title, unless they are quoted as only CSV does.
    if columns == 1 && !(is_asked_for || (has_a_usual_name && is_quoted(lines, first_row))) {
        return None;
    }

    let rows = sample_rows(table, lines, first_row);
    let has_puzzles_under_it = has_a_flagged_name
        || (is_words && has_a_usual_name)
        || has_a_run_of_cells(&header, &rows, contents)
        || (is_words && has_a_readable_value(&names, &rows, contents));
    let is_wanted = has_puzzles_under_it || (is_words && is_asked_for && header.runs.is_empty());

    let rows_that_fit = count_of_width(&rows, columns);
    // A row may end in a delimiter, as `7,12..,` does under `id,puzzle`.
    let nearly_fit = if columns > 1 { count_of_width(&rows, columns + 1) } else { 0 };
    let fits = is_at_least_half(rows_that_fit + nearly_fit, rows.len())
        || (has_a_flagged_name && !rows.is_empty());
    if !fits || !is_wanted {
        return None;
    }
    Some(HeaderSigns {
        has_a_flagged_name,
        is_no_title: columns == 1 || header.names[1..].iter().any(|name| !name.is_empty()),
        has_a_usual_name,
        has_puzzles_under_it,
        rows_that_fit,
        columns,
    })
}

/// Whether `names` are like `id,puzzle` or `0,1,...,80`, and not like the row `easy,53..7....`.
fn may_be_names<C: Contents>(names: &[&str], header: &Header, contents: &C) -> bool {
    let distinct: HashSet<&str> = names.iter().copied().collect();
    let are_numbered = !header.runs.is_empty() && distinct.len() == names.len();
    if !are_mostly_words(names) && !are_numbered {
        return false;
    }
    let is_a_puzzle =
        |name| Role::of(name) == Role::Unknown && holding(contents, name) > Holding::Empty;
    !names.iter().copied().any(is_a_puzzle)
}

fn are_mostly_words(names: &[&str]) -> bool {
    let words = names.iter().filter(|name| name.contains(char::is_alphabetic)).count();
    is_at_least_half(words, names.len())
}

/// Whether `count` is half of `total` or more. A count of 0 never is.
fn is_at_least_half(count: usize, total: usize) -> bool {
    count * 2 >= total.max(1)
}

fn is_quoted(lines: &mut Lines, index: usize) -> bool {
    lines.look_ahead(index).is_some_and(|line| line.text.starts_with('"'))
}

/// The first rows from the line `index` places ahead. On a pipe, only one is waited for.
fn sample_rows(table: &mut CsvTable, lines: &mut Lines, mut index: usize) -> Vec<CsvRow> {
    let mut rows = Vec::new();
    while let Some(ahead) = table.look_ahead(lines, index) {
        rows.push(ahead.row);
        index = ahead.end;
        if rows.len() == SAMPLE || !lines.has_begun(index) {
            break;
        }
    }
    rows
}

fn count_of_width(rows: &[CsvRow], width: usize) -> usize {
    rows.iter().filter(|row| row.values.len() == width).count()
}

fn is_readable<C: Contents>(row: &CsvRow, name: &str, contents: &C) -> bool {
    row.get(name).is_some_and(|text| holding(contents, &text) >= Holding::Finished)
}

fn has_a_readable_value<C: Contents>(names: &[&str], rows: &[CsvRow], contents: &C) -> bool {
    rows.iter().any(|row| names.iter().any(|name| is_readable(row, name, contents)))
}

/// Whether columns such as `c0..c80` hold a whole puzzle in most rows.
fn has_a_run_of_cells<C: Contents>(header: &Header, rows: &[CsvRow], contents: &C) -> bool {
    for run in &header.runs {
        if !rows.iter().any(|row| repeats_a_symbol(row, run.columns.clone())) {
            continue;
        }
        let readable = rows.iter().filter(|row| is_readable(row, &run.name, contents)).count();
        if is_at_least_half(readable, rows.len()) {
            return true;
        }
    }
    false
}

/// Whether some symbol stands twice in `columns`, as it does in a puzzle but not in a row of one.
fn repeats_a_symbol(row: &CsvRow, columns: Range<usize>) -> bool {
    let mut seen = HashSet::new();
    for column in columns {
        let cell = row.values.get(column).trim().to_owned();
        let is_symbol = cell.starts_with(|c: char| matches!(c, '1'..='9' | 'A'..='M'));
        if is_symbol && !seen.insert(cell) {
            return true;
        }
    }
    false
}
