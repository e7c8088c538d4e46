//! Markdown tables, which are rewritten as plain rows.

use crate::sudoku::read::{Expect, Line, Lines, MAX_SIDE, MIN_SIDE};

struct TableRow {
    /// Its place among the table's lines.
    place: usize,
    cells: Vec<String>,
}

/// If a table that has a grid's shape comes next, replaces its lines with plain rows. Gives the
/// number of lines that the table has afterwards, or 0 if there is no table.
pub fn rewrite_table(lines: &mut Lines, expect: Expect) -> usize {
    let Some(width) = header_width(lines) else { return 0 };
    let mut rows = Vec::new();
    let mut count = 0;
    while let Some(cells) = cells_at(lines, count)
        && count <= 4 * MAX_SIDE + 2
    {
        if !is_divider(&cells) {
            rows.push(TableRow { place: count, cells });
        }
        count += 1;
    }
    // Markdown needs a header. It is the first row of the grid only if the grid needs it too.
    let has_labels = rows.len() == (width - 1) * expect.grids + 1 && has_row_labels(&rows);
    let first_column = if has_labels { 1 } else { 0 };
    let height = (width - first_column) * expect.grids;
    let is_even = rows.iter().all(|row| row.cells.len() == width);
    if !is_even || !(height..=height + 1).contains(&rows.len()) {
        return count;
    }
    let numbers: Vec<usize> = lines.take(count).flatten().map(|line| line.number).collect();
    for row in rows.iter().rev().take(height) {
        let cells = row.cells[first_column..].iter();
        let cells: Vec<&str> = cells.map(|cell| if cell.is_empty() { "." } else { cell }).collect();
        lines.put_back(Line { number: numbers[row.place], text: cells.join(" ") });
    }
    height
}

/// The number of columns, if a header and its underline come next and a grid can be that wide.
fn header_width(lines: &mut Lines) -> Option<usize> {
    let width = cells_at(lines, 0)?.len();
    if !(MIN_SIDE..=MAX_SIDE + 1).contains(&width) || !lines.has_begun(1) {
        return None;
    }
    let underline = cells_at(lines, 1)?;
    if underline.len() == width && is_divider(&underline) { Some(width) } else { None }
}

/// The cells of the line `index` places ahead, if it is like `| 1 | **2** | | 4 |`.
fn cells_at(lines: &mut Lines, index: usize) -> Option<Vec<String>> {
    let line = lines.look_ahead(index)?;
    let inside = line.text.trim().strip_prefix('|')?.strip_suffix('|')?;
    Some(inside.split('|').map(|cell| cell.trim().trim_matches(['*', '`']).to_owned()).collect())
}

/// `|---|:-:|` divides, but `|-|-|` may be a row of blanks.
fn is_divider(cells: &[String]) -> bool {
    let is_stroke = |cell: &String| cell.contains('-') && cell.chars().all(|c| "-:".contains(c));
    cells.iter().all(is_stroke) && cells.iter().any(|cell| cell.len() > 1)
}

/// Whether the first column names the rows below the header: `1`, `2`, ... or `A`, or `r1`.
fn has_row_labels(rows: &[TableRow]) -> bool {
    let corner_is_a_digit = rows[0].cells[0].parse::<usize>().is_ok();
    !corner_is_a_digit && (are_labelled_from(0, &rows[1..]) || are_labelled_from(1, &rows[1..]))
}

fn are_labelled_from(first: usize, rows: &[TableRow]) -> bool {
    let labels = rows.iter().map(|row| &row.cells[0]);
    (first..)
        .zip(labels)
        .all(|(n, label)| label.contains(char::is_alphabetic) || label.parse::<usize>() == Ok(n))
}
