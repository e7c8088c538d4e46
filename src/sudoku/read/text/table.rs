//! What spreadsheets and data frames add to a grid: a header, an index, and spare separators.
//! Also Markdown tables, which are rewritten as plain rows.

use super::{CellMark, Row, Scanner, Style, Waiting, filled};
use crate::sudoku::read::{BoxSize, Expect, Line, Lines, MAX_SIDE, MIN_SIDE};

/// How to get a grid's cells out of its rows.
#[derive(Clone, Copy)]
pub struct GridTable {
    pub side: usize,
    pub has_index: bool,
    /// Whether an empty field is a blank, and not just a spare separator.
    empty_is_blank: bool,
    /// Whether a dash is a blank, and not just part of a divider.
    dash_is_blank: bool,
}

impl GridTable {
    /// Judges by the first rows that the scanner is about to give, and drops a numbered header.
    pub fn survey(scanner: &mut Scanner) -> Self {
        let has_index = drop_header_and_find_index(scanner);
        let expect = scanner.expect;
        // A 4x4 grid has four rows, so this never waits for more than one puzzle.
        let mut sample = scanner.rows_ahead(MIN_SIDE, Waiting::Wait, |row| !row.is_filler());
        let is_all_filler = sample.is_empty();
        if is_all_filler {
            sample = scanner.rows_ahead(1, Waiting::Wait, |_| true);
        }
        let skip = usize::from(has_index);
        let sample = Vec::from_iter(sample.iter().map(|row| row.marks.get(skip..).unwrap_or(&[])));
        let marks = || sample.iter().copied().flatten().copied();
        let filled_width = commonest(sample.iter().copied().map(filled));
        let has_visible_blank = marks().any(CellMark::is_visible_blank);
        let ends_a_hole =
            |pair: &[CellMark]| pair[0] == CellMark::Empty && pair[1] != CellMark::Empty;
        let has_inner_empty = sample.iter().any(|marks| marks.windows(2).any(ends_a_hole));
        let is_even = sample.iter().all(|marks| filled(marks) == filled_width);
        let fits = filled_width >= marks().map(CellMark::least_side).fold(MIN_SIDE, usize::max);
        let empty_is_blank = marks().any(|mark| mark == CellMark::Empty)
            && if has_visible_blank { has_inner_empty && !is_even } else { !(is_even && fits) }
            || is_all_filler;
        let dash_is_blank = marks().any(|mark| mark == CellMark::Dash);

        let mut side = filled_width;
        if empty_is_blank {
            side = commonest(sample.iter().map(|marks| marks.len()));
            let ends_empty = side > 0 && sample.iter().all(|m| m.last() == Some(&CellMark::Empty));
            let height = side.saturating_sub(1) * expect.grids;
            let is_spare = ends_empty
                && (BoxSize::usual(side).is_none() || scanner.count_rows(height + 1) == height);
            side -= usize::from(is_spare);
        }
        let side = expect.boxes.map_or(side, BoxSize::side);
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
        Some(row).filter(|row| !is_filler || row.width() == self.side)
    }
}

/// So that one damaged row is blamed, and not the rest. The earliest wins a tie.
fn commonest(widths: impl DoubleEndedIterator<Item = usize> + Clone) -> usize {
    let count = |width: &usize| widths.clone().filter(|other| other == width).count();
    widths.clone().rev().max_by_key(count).unwrap_or(0)
}

/// A header such as `0,1,2,3` is also a possible row, so the number of rows has to confirm it.
fn drop_header_and_find_index(scanner: &mut Scanner) -> bool {
    let grids = scanner.expect.grids;
    let Some(first) = scanner.next_row().filter(|row| row.width() > 0) else { return false };
    if matches!(first.style, Style::Packed | Style::Spaced) {
        return drop_labels_above_and_find_labels_beside(scanner);
    }
    let (width, corner, names) = (first.width(), first.marks[0], first.marks[1..].to_vec());
    let is_numbered = |scanner: &mut Scanner, skip: usize| {
        let rows = scanner.rows_ahead(skip + MIN_SIDE, Waiting::Wait, |_| true);
        let firsts =
            rows.iter().skip(skip).map(|row| *row.marks.first().unwrap_or(&CellMark::Empty));
        rows.len() == skip + MIN_SIDE && counts_up(firsts) && !matches!(corner, CellMark::Letter(_))
    };
    let has_rows = |scanner: &mut Scanner, count: usize| scanner.count_rows(count + 1) == count;
    let indexed_height = (width - 1) * grids;
    if corner == CellMark::Empty && !names.contains(&CellMark::Empty) {
        let is_frame = is_numbered(scanner, 1)
            && (counts_up(names.into_iter()) || has_rows(scanner, indexed_height + 1));
        is_frame && scanner.pop_row().is_some()
    } else if counts_up([corner].into_iter().chain(names)) && has_rows(scanner, width * grids + 1) {
        scanner.pop_row();
        false
    } else {
        is_numbered(scanner, 0) && has_rows(scanner, indexed_height)
    }
}

/// The same for a grid that is drawn for people, where the header has nothing above the labels.
fn drop_labels_above_and_find_labels_beside(scanner: &mut Scanner) -> bool {
    let (grids, is_row) = (scanner.expect.grids, |row: &Row| !row.is_filler());
    let rows = scanner.rows_ahead(MIN_SIDE, Waiting::Wait, is_row);
    let [first, below @ ..] = &rows[..] else { return false };
    let is_labelled = |rows: &[&Row]| {
        let is_even = rows.iter().all(|row| row.width() == rows[0].width());
        rows.len() >= 3 && is_even && counts_up(rows.iter().map(|row| row.marks[0]))
    };
    let (width, is_header) = (first.width(), counts_up(first.marks.iter().copied()));
    let is_frame = is_header && is_labelled(below) && below[0].width() == width + 1;
    let has_labels = is_labelled(&rows) && first.style == Style::Spaced;
    let indent = |row: &Row| row.text.len() - row.text.trim_start().len();
    // A first row may count up too, so a header has to stand apart or be in letters.
    let stands_out = |row: &&Row| indent(first) > indent(row) || row.has_bars() != first.has_bars();
    let is_apart =
        matches!(first.marks[0], CellMark::Letter(_)) || below.first().is_some_and(stands_out);
    // On a pipe, a row that has not yet come is not waited for.
    let mut has_rows = |count: usize| {
        scanner.rows_ahead(count.min(width * grids), Waiting::Wait, is_row);
        scanner.rows_ahead(count + 1, Waiting::NoWait, is_row).len() == count
    };
    if is_frame || (is_header && is_apart && has_rows(width * grids + 1)) {
        while scanner.pop_row().is_some_and(|row| row.is_filler()) {}
        return is_frame;
    }
    has_labels && BoxSize::usual(width - 1).is_some() && has_rows((width - 1) * grids)
}

/// Whether `marks` run 0, 1, 2, ... or 1, 2, 3, ... or A, B, C, ...
fn counts_up(marks: impl Iterator<Item = CellMark> + Clone) -> bool {
    let from = |first: u32| marks.clone().zip(first..).all(|(mark, n)| mark == CellMark::Number(n));
    let is_lettered = || {
        marks.clone().zip(1..).all(|(m, n)| matches!(m, CellMark::Letter(_)) && m.least_side() == n)
    };
    from(0) || from(1) || is_lettered()
}

/// If a table that has a grid's shape comes next, puts its cells in its place. Gives the number of
/// lines that the table has, or 0 if there is none.
pub fn rewrite_markdown(lines: &mut Lines, expect: Expect) -> usize {
    let cells_at = |lines: &mut Lines, index: usize| markdown_cells(&lines.look_ahead(index)?.text);
    let Some(width) = cells_at(lines, 0).map(|header| header.len()) else { return 0 };
    let is_underline = |cells: Vec<String>| cells.len() == width && is_markdown_divider(&cells);
    let fits = (MIN_SIDE..=MAX_SIDE + 1).contains(&width);
    if !(fits && lines.has_begun(1) && cells_at(lines, 1).is_some_and(is_underline)) {
        return 0;
    }
    // Each row with its place among the table's lines.
    let (mut rows, mut count): (Vec<(usize, Vec<String>)>, usize) = (Vec::new(), 0);
    while let Some(cells) = cells_at(lines, count).filter(|_| count <= 4 * MAX_SIDE + 2) {
        rows.extend((!is_markdown_divider(&cells)).then_some((count, cells)));
        count += 1;
    }
    // Markdown needs a header. It is the first row of the grid only if the grid needs it too.
    let has_labels = rows.len() == (width - 1) * expect.grids + 1 && has_row_labels(&rows);
    let height = (width - usize::from(has_labels)) * expect.grids;
    if !(height..=height + 1).contains(&rows.len()) || rows.iter().any(|row| row.1.len() != width) {
        return count;
    }
    let numbers: Vec<usize> = lines.take(count).flatten().map(|line| line.number).collect();
    for (place, cells) in rows.iter().rev().take(height) {
        let cells = cells[usize::from(has_labels)..].iter();
        let cells: Vec<&str> = cells.map(|cell| if cell.is_empty() { "." } else { cell }).collect();
        lines.put_back(Line { number: numbers[*place], text: cells.join(" ") });
    }
    height
}

fn markdown_cells(text: &str) -> Option<Vec<String>> {
    let inside = text.trim().strip_prefix('|')?.strip_suffix('|')?;
    Some(inside.split('|').map(|cell| cell.trim().trim_matches(['*', '`']).to_owned()).collect())
}

fn is_markdown_divider(cells: &[String]) -> bool {
    let is_stroke = |cell: &String| cell.contains('-') && cell.chars().all(|c| "-:".contains(c));
    cells.iter().all(is_stroke) && cells.iter().any(|cell| cell.len() > 1)
}

/// Whether the first column names the rows below the header: `1`, `2`, ... or `A`, or `r1`.
fn has_row_labels(rows: &[(usize, Vec<String>)]) -> bool {
    let is_label = |n, cell: &str| cell.contains(char::is_alphabetic) || cell.parse() == Ok(n);
    let corner_is_a_digit = rows[0].1[0].parse::<usize>().is_ok();
    let counts_from = |first| (first..).zip(&rows[1..]).all(|(n, row)| is_label(n, &row.1[0]));
    !corner_is_a_digit && (counts_from(0_usize) || counts_from(1))
}
