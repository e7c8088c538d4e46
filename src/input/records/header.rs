//! Finds the header of a table and its delimiter, or finds that the file is no table.

use std::collections::HashSet;
use std::ops::Range;

use super::Holding::{self, Empty};
use super::{Choice, Contents, CsvRow, CsvTable, Field, Role, SAMPLE, opens_an_object, position};
use crate::input::Lines;

/// The lines that may stand above a header: a title, a comment, or a spreadsheet's `sep=;`.
const LONGEST_PREFACE: usize = 6;
const LONGEST_HEADER: usize = 100_000;
/// Where all else is equal the last wins, as it is the least likely to be part of a text.
const DELIMITERS: [u8; 3] = *b",;\t";

/// Why a line is taken for the header. Each member counts for more than all those after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HeaderSigns {
    has_a_flagged_name: bool,
    /// A spreadsheet pads a title with delimiters, to the width of the table.
    is_no_title: bool,
    has_a_usual_name: bool,
    has_puzzles_under_it: bool,
    rows_that_fit: usize,
    columns: usize,
}

/// The table that starts within the next few lines, and the index of its header. No line is taken.
pub fn find<C: Contents>(lines: &mut Lines, choice: &Choice<C>) -> Option<(CsvTable, usize)> {
    let Choice { contents, selector, .. } = choice;
    let (mut best, mut stated) = (None, None);
    for index in 0..LONGEST_PREFACE {
        let line = lines.look_ahead(index).filter(|line| line.text.len() < LONGEST_HEADER);
        let Some(text) = line.map(|line| line.text.clone()) else { break };
        if opens_an_object(lines, index) {
            break;
        }
        if let Some(rest) = text.trim_matches('"').strip_prefix("sep=") {
            stated = rest.bytes().next().filter(u8::is_ascii);
            continue;
        }
        // After an open quote, the delimiter may stand only on a later line.
        let leaves_a_quote_open = text.starts_with('"') && text.matches('"').count() == 1;
        let is_used = |delimiter: &u8| leaves_a_quote_open || text.as_bytes().contains(delimiter);
        let used = DELIMITERS.into_iter().filter(is_used);
        let mut delimiters = stated.map_or_else(|| used.collect(), |stated| vec![stated]);
        delimiters.extend((delimiters.is_empty() && has_word(&text)).then_some(b','));
        let tables = delimiters.into_iter().filter_map(|delimiter| {
            let mut table = CsvTable::under(lines, index, delimiter)?;
            let first_row = index + table.header.height;
            Some((weigh(&mut table, lines, first_row, choice)?, table, index))
        });
        // Of equals the last is the greatest, so an earlier line keeps its place.
        best = tables.chain(best).max_by_key(|found| found.0);
        let is_settled =
            best.as_ref().is_some_and(|(evidence, ..)| match selector.names_a_field() {
                true => evidence.has_a_flagged_name,
                false => evidence.is_no_title && evidence.has_a_usual_name,
            });
        if is_settled || !may_be_a_title(lines, index, contents) {
            break;
        }
    }
    lines.are_rows = best.is_some();
    best.map(|(_, table, index)| (table, index))
}

/// The index of the first line that is no title.
pub fn after_titles<C: Contents>(lines: &mut Lines, contents: &C) -> usize {
    (0..LONGEST_PREFACE).take_while(|&index| may_be_a_title(lines, index, contents)).count()
}

fn may_be_a_title<C: Contents>(lines: &mut Lines, index: usize, contents: &C) -> bool {
    let is_words = |text: &str| has_word(text) && holding(contents, text) <= Empty;
    let is_padding = |text: &str| text.chars().all(|c| ",;\t ".contains(c));
    let is_title = |text: &str| is_padding(text) || (text.len() < LONGEST_HEADER && is_words(text));
    !opens_an_object(lines, index)
        && lines.look_ahead(index).is_some_and(|line| is_title(&line.text))
}

fn has_word(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| word.len() >= 3)
}

fn holding<C: Contents>(contents: &C, text: &str) -> Holding {
    Field::Text(1, text.into()).holding(contents)
}

/// A title may have commas in it too, and a grid may have a header. So the rows have to agree.
fn weigh<C: Contents>(
    table: &mut CsvTable,
    lines: &mut Lines,
    mut index: usize,
    Choice { contents, selector, .. }: &Choice<C>,
) -> Option<HeaderSigns> {
    let (header, is_asked_for) = (table.header.clone(), selector.flag(false).is_some());
    let columns = header.names.len();
    let names = || header.names.iter().map(String::as_str).filter(|name| !name.is_empty());
    let has_a_flagged_name = selector.named().any(|name| position(names(), name).is_some());
    let (named, distinct) = (names().count(), HashSet::<_>::from_iter(names()).len());
    let has_runs = !header.runs.is_empty() && distinct == named;
    let words = names().filter(|name| name.contains(char::is_alphabetic)).count();
    let is_words = words * 2 >= named.max(1);
    let is_a_puzzle = |name| Role::of(name) == Role::Unknown && holding(contents, name) > Empty;
    let wanted = Role::wanted(contents.are_answers());
    let has_a_usual_name = names().any(|name| Role::of(name) == wanted && !name.contains(' '));
    if !has_a_flagged_name && (!(is_words || has_runs) || names().any(is_a_puzzle)) {
        return None;
    }
    lines.are_rows = true;
    // One word above puzzles is their title, unless they are quoted as only CSV does.
    let mut is_quoted = || lines.look_ahead(index).is_some_and(|line| line.text.starts_with('"'));
    if columns == 1 && !(is_asked_for || (has_a_usual_name && is_quoted())) {
        return None;
    }
    let mut rows: Vec<CsvRow> = Vec::new();
    while (rows.is_empty() || (rows.len() < SAMPLE && lines.has_begun(index)))
        && let Some((row, end)) = table.look_ahead(lines, index)
    {
        rows.push(row);
        index = end;
    }
    let count = |test: &dyn Fn(&CsvRow) -> bool| rows.iter().filter(|row| test(row)).count();
    let is_most = |count: usize| count * 2 >= rows.len().max(1);
    let is_readable = |row: &CsvRow, name: &str| {
        row.get(name).is_some_and(|text| holding(contents, &text) >= Holding::Finished)
    };
    let is_puzzle_run = |(name, columns): &(String, Range<usize>)| {
        rows.iter().any(|row| repeats_a_symbol(row, columns.clone()))
            && is_most(count(&|row| is_readable(row, name)))
    };
    let is_known = has_a_flagged_name || (is_words && has_a_usual_name);
    let has_puzzles_under_it = is_known
        || header.runs.iter().any(is_puzzle_run)
        || (is_words && rows.iter().any(|row| names().any(|name| is_readable(row, name))));
    let rows_that_fit = count(&|row| row.values.len() == columns);
    let nearly_fit = count(&|row| columns > 1 && row.values.len() == columns + 1);
    let fits = is_most(rows_that_fit + nearly_fit) || (has_a_flagged_name && !rows.is_empty());
    let is_wanted = has_puzzles_under_it || (is_words && is_asked_for && header.runs.is_empty());
    (fits && is_wanted).then(|| HeaderSigns {
        has_a_flagged_name,
        is_no_title: columns == 1 || header.names[1..].iter().any(|name| !name.is_empty()),
        has_a_usual_name,
        has_puzzles_under_it,
        rows_that_fit,
        columns,
    })
}

/// Whether some symbol stands twice in `columns`, as it does in a puzzle but not in a row of one.
fn repeats_a_symbol(row: &CsvRow, columns: Range<usize>) -> bool {
    let is_symbol = |cell: &String| cell.starts_with(|c: char| matches!(c, '1'..='9' | 'A'..='M'));
    let mut seen = HashSet::new();
    let cells = columns.map(|column| row.values.get(column).trim().to_owned());
    cells.filter(is_symbol).any(|symbol| !seen.insert(symbol))
}
