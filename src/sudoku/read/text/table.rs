//! What spreadsheets and data frames add to a grid: a header, an index, and spare separators.

use super::{CellMark, Row, Scanner, Style, Waiting, filled};
use crate::sudoku::read::{BoxSize, MIN_SIDE};

/// How to get a grid's cells out of its rows.
#[derive(Clone, Copy)]
pub struct GridTable {
    pub side: usize,
    /// Whether each row starts with a label, such as its number, that is no cell.
    pub has_index: bool,
    /// Whether an empty field is a blank, and not just a spare separator.
    empty_is_blank: bool,
    /// Whether a dash is a blank, and not just part of a divider.
    dash_is_blank: bool,
}

impl GridTable {
    /// Works out the layout from the next few rows, and drops a numbered header if there is one.
    pub fn survey(scanner: &mut Scanner) -> Self {
        let has_index = drop_header_and_find_index(scanner);
        let expect = scanner.expect;
        // A 4x4 grid has four rows, so this never waits for more than one puzzle.
        let mut rows = scanner.rows_ahead(MIN_SIDE, Waiting::Wait, is_row);
        let is_all_filler = rows.is_empty();
        if is_all_filler {
            rows = scanner.rows_ahead(1, Waiting::Wait, |_| true);
        }
        let first_column = if has_index { 1 } else { 0 };
        let sample: Vec<&[CellMark]> =
            rows.iter().map(|row| row.marks.get(first_column..).unwrap_or(&[])).collect();
        let filled_width = commonest(sample.iter().copied().map(filled));
        let empty_is_blank = is_all_filler || empty_fields_are_blanks(&sample, filled_width);
        let dash_is_blank = sample.iter().any(|marks| marks.contains(&CellMark::Dash));

        let mut side = filled_width;
        if empty_is_blank {
            side = commonest(sample.iter().map(|marks| marks.len()));
            let ends_empty =
                side > 0 && sample.iter().all(|marks| marks.last() == Some(&CellMark::Empty));
            // `1,,3,4,` ends in a spare separator: no grid is 5 wide, or just 4 rows follow.
            if ends_empty
                && (BoxSize::usual(side).is_none() || has_rows(scanner, (side - 1) * expect.grids))
            {
                side -= 1;
            }
        }
        if let Some(boxes) = expect.boxes {
            side = boxes.side();
        }
        Self { side, has_index, empty_is_blank, dash_is_blank }
    }

    /// `row` with nothing but its cells, or `None` if it is a divider or a spacer.
    pub fn cells(&mut self, mut row: Row) -> Option<Row> {
        let is_filler = row.is_filler();
        if self.has_index && !row.marks.is_empty() {
            row.marks.remove(0);
            // Bars tell the size of the boxes, and one after the label would count as another box.
            row.text = row.text.trim_start().trim_start_matches(char::is_alphanumeric).into();
        }
        let has_dash = row.marks.contains(&CellMark::Dash);
        let is_blank_row = if has_dash { self.dash_is_blank } else { self.empty_is_blank };
        if is_filler && !(is_blank_row && (self.side..=self.side + 1).contains(&row.width())) {
            return None;
        }
        self.dash_is_blank |= has_dash;
        while row.width() > self.side && row.marks.last() == Some(&CellMark::Empty) {
            row.marks.pop();
        }
        let ends_empty = row.marks.last() == Some(&CellMark::Empty);
        let has_spare_separator = !self.empty_is_blank && ends_empty && row.has_visible_blank();
        if filled(&row.marks) == self.side || has_spare_separator {
            row.marks.retain(|&mark| mark != CellMark::Empty);
        }
        if is_filler && row.width() != self.side {
            return None;
        }
        Some(row)
    }
}

/// Whether the empty fields in these rows are cells. `filled_width` is the commonest number of
/// fields in a row that are not empty.
fn empty_fields_are_blanks(sample: &[&[CellMark]], filled_width: usize) -> bool {
    let marks = sample.concat();
    if !marks.contains(&CellMark::Empty) {
        return false;
    }
    let is_even = sample.iter().all(|row| filled(row) == filled_width);
    if marks.iter().any(|mark| mark.is_visible_blank()) {
        // `1,,.,4` has two kinds of blank, but rows like `1,.,,3,4` only space their boxes.
        return !is_even && sample.iter().any(|row| has_inner_empty(row));
    }
    // Rows like `1,2,,3,4` are a full grid without their empty fields.
    let fits =
        filled_width >= MIN_SIDE && marks.iter().all(|mark| mark.least_side() <= filled_width);
    !(is_even && fits)
}

/// Whether an empty field has a filled one after it.
fn has_inner_empty(marks: &[CellMark]) -> bool {
    marks.windows(2).any(|pair| pair[0] == CellMark::Empty && pair[1] != CellMark::Empty)
}

fn is_row(row: &Row) -> bool {
    !row.is_filler()
}

/// Whether exactly `count` rows follow.
fn has_rows(scanner: &mut Scanner, count: usize) -> bool {
    scanner.count_rows(count + 1) == count
}

/// The width that most rows have, so that one damaged row is blamed and not the rest.
/// The earliest wins a tie.
fn commonest(widths: impl DoubleEndedIterator<Item = usize> + Clone) -> usize {
    let count = |width: &usize| widths.clone().filter(|other| other == width).count();
    widths.clone().rev().max_by_key(count).unwrap_or(0)
}

/// Drops a header if there is one, and says whether the rows start with an index.
/// A header such as `0,1,2,3` is also a possible row, so the number of rows has to confirm it.
fn drop_header_and_find_index(scanner: &mut Scanner) -> bool {
    let grids = scanner.expect.grids;
    let Some(first) = scanner.next_row().filter(|row| row.width() > 0) else { return false };
    if matches!(first.style, Style::Packed | Style::Spaced) {
        return drop_labels_above_and_find_labels_beside(scanner);
    }
    let header = first.marks.clone();
    let corner = header[0];
    let names = &header[1..];
    let indexed_height = names.len() * grids;
    if corner == CellMark::Empty && !names.contains(&CellMark::Empty) {
        // A data frame: `,0,1,2,3`, and then rows that start with their numbers.
        let is_frame = first_column_counts_up(scanner, 1)
            && (counts_up(names) || has_rows(scanner, indexed_height + 1));
        if is_frame {
            scanner.pop_row();
        }
        return is_frame;
    }
    if counts_up(&header) && has_rows(scanner, header.len() * grids + 1) {
        // A header with no index.
        scanner.pop_row();
        return false;
    }
    // An index with no header.
    first_column_counts_up(scanner, 0)
        && !matches!(corner, CellMark::Letter(_))
        && has_rows(scanner, indexed_height)
}

/// Whether the first column [`counts_up`] in the four rows that come after the next `skip`.
fn first_column_counts_up(scanner: &mut Scanner, skip: usize) -> bool {
    let rows = scanner.rows_ahead(skip + MIN_SIDE, Waiting::Wait, |_| true);
    rows.len() == skip + MIN_SIDE && counts_up(&first_column(&rows[skip..]))
}

fn first_column(rows: &[&Row]) -> Vec<CellMark> {
    rows.iter().map(|row| row.marks.first().copied().unwrap_or(CellMark::Empty)).collect()
}

/// Does the job of [`drop_header_and_find_index`] for a grid that is drawn for people. Such a
/// header has no empty field above the row labels.
fn drop_labels_above_and_find_labels_beside(scanner: &mut Scanner) -> bool {
    let grids = scanner.expect.grids;
    let rows = scanner.rows_ahead(MIN_SIDE, Waiting::Wait, is_row);
    let [first, below @ ..] = &rows[..] else { return false };
    let width = first.width();
    let is_header = counts_up(&first.marks);
    // `1 2 3 4` above `A 1 . . 4`.
    let is_frame = is_header && are_labelled(below) && below[0].width() == width + 1;
    let has_labels = are_labelled(&rows) && first.style == Style::Spaced;
    // A first row may count up too, so a header has to stand apart or be in letters.
    let is_apart = matches!(first.marks[0], CellMark::Letter(_))
        || below.first().is_some_and(|row| stands_apart(first, row));
    let height = width * grids;
    if is_frame || (is_header && is_apart && have_come(scanner, height + 1, height)) {
        // The header goes, with any dividers above it.
        while let Some(row) = scanner.pop_row() {
            if is_row(&row) {
                break;
            }
        }
        return is_frame;
    }
    let labelled_height = (width - 1) * grids;
    has_labels
        && BoxSize::usual(width - 1).is_some()
        && have_come(scanner, labelled_height, labelled_height)
}

/// Whether `rows` are equally wide, and start with labels that count up.
fn are_labelled(rows: &[&Row]) -> bool {
    let is_even = rows.iter().all(|row| row.width() == rows[0].width());
    rows.len() >= 3 && is_even && counts_up(&first_column(rows))
}

/// `  1 2 3 4` stands apart from `|1 . . 4|`, both by its indent and by having no bars.
fn stands_apart(header: &Row, below: &Row) -> bool {
    let indent = |row: &Row| row.text.len() - row.text.trim_start().len();
    indent(header) > indent(below) || header.has_bars() != below.has_bars()
}

/// Whether exactly `count` rows have come, dividers aside. On a pipe, only `awaited` are waited for.
fn have_come(scanner: &mut Scanner, count: usize, awaited: usize) -> bool {
    scanner.rows_ahead(awaited, Waiting::Wait, is_row);
    scanner.rows_ahead(count + 1, Waiting::NoWait, is_row).len() == count
}

/// Whether `marks` run 0, 1, 2, ... or 1, 2, 3, ... or A, B, C, ...
fn counts_up(marks: &[CellMark]) -> bool {
    let counts_from =
        |first: u32| (first..).zip(marks).all(|(n, &mark)| mark == CellMark::Number(n));
    let is_lettered = (1..)
        .zip(marks)
        .all(|(n, mark)| matches!(mark, CellMark::Letter(_)) && mark.least_side() == n);
    counts_from(0) || counts_from(1) || is_lettered
}
