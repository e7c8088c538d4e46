//! Lists of row, column and digit. They are not read, but 27 of them would pass for 81 cells.

use rustc_hash::FxHashSet;

use super::mark::Mark;
use super::row::Row;
use super::scanner::{Patience, Scanner};
use crate::input::Fault;

const FEWEST_ENTRIES: usize = 4;
const MOST_ENTRIES: usize = 2000;

/// If such a list starts with `first`, takes the rest of it.
pub fn refuse(first: &Row, scanner: &mut Scanner) -> Option<Fault> {
    let is_bracketed = |row: &Row| row.text.matches(['[', '(', '{']).count() * 3 >= row.width();
    let (mut marks, mut rows_after) = (first.marks.clone(), 0);
    if first.width() == 3 {
        let rows = scanner.rows_ahead(MOST_ENTRIES, Patience::NoWait, |_| true);
        let entries = rows.iter().take_while(|row| row.width() == 3);
        rows_after = entries.clone().count();
        marks.extend(entries.flat_map(|row| &row.marks));
    } else if !first.width().is_multiple_of(3) || !is_bracketed(first) {
        return None;
    }
    // The cells of a puzzle have blanks, and those of a solution no repeats in a row.
    let mut places = FxHashSet::default();
    let is_entry = |entry: &[Mark]| {
        matches!(entry, [Mark::Number(_), Mark::Number(_), Mark::Number(1..)])
            && places.insert((entry[0], entry[1]))
    };
    let repeats = marks.iter().take(9).collect::<FxHashSet<_>>().len() < 9;
    (marks.len() >= 3 * FEWEST_ENTRIES && repeats && marks.chunks(3).all(is_entry)).then(|| {
        (0..rows_after).for_each(|_| drop(scanner.pop_row()));
        first.fault("this seems to be a list of coordinates (row, column, digit), which satpuzzle does not read")
    })
}
