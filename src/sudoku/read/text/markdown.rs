//! Markdown tables, which are rewritten as plain rows.

use super::Expect;
use crate::input::{Line, Lines};
use crate::sudoku::{MAX_SIDE, MIN_SIDE};

/// If a table that has a grid's shape comes next, puts its cells in its place. Gives the number of
/// lines that the table has, or 0 if there is none.
pub fn rewrite(lines: &mut Lines, expect: Expect) -> usize {
    let cells_at = |lines: &mut Lines, index: usize| cells(&lines.look_ahead(index)?.text);
    let Some(width) = cells_at(lines, 0).map(|header| header.len()) else { return 0 };
    let is_underline = |cells: Vec<String>| cells.len() == width && is_divider(&cells);
    let fits = (MIN_SIDE..=MAX_SIDE + 1).contains(&width);
    if !(fits && lines.has_begun(1) && cells_at(lines, 1).is_some_and(is_underline)) {
        return 0;
    }
    // Each row with its place among the table's lines.
    let (mut rows, mut count): (Vec<(usize, Vec<String>)>, usize) = (Vec::new(), 0);
    while let Some(cells) = cells_at(lines, count).filter(|_| count <= 4 * MAX_SIDE + 2) {
        rows.extend((!is_divider(&cells)).then_some((count, cells)));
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

fn cells(text: &str) -> Option<Vec<String>> {
    let inside = text.trim().strip_prefix('|')?.strip_suffix('|')?;
    Some(inside.split('|').map(|cell| cell.trim().trim_matches(['*', '`']).to_owned()).collect())
}

fn is_divider(cells: &[String]) -> bool {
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
