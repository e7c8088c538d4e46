//! Markdown tables, which are rewritten as plain rows.

use super::Expect;
use crate::input::{Line, Lines};
use crate::sudoku::{MAX_SIDE, MIN_SIDE};

/// If a table that has a grid's shape comes next, puts its cells in its place. Gives the number of
/// lines that the table has, or 0 if there is none.
pub fn rewrite(lines: &mut Lines, expect: Expect) -> usize {
    let cells_at = |lines: &mut Lines, index: usize| cells(&lines.look_ahead(index)?.text);
    let Some(width) = cells_at(lines, 0).map(|header| header.len()) else { return 0 };
    if !(MIN_SIDE..=MAX_SIDE + 1).contains(&width)
        || !lines.has_begun(1)
        || !cells_at(lines, 1).is_some_and(|cells| cells.len() == width && is_divider(&cells))
    {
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
    let mut table: Vec<Line> =
        lines.take(count).flatten().map(|line| Line { text: String::new(), ..line }).collect();
    for (place, cells) in &rows[rows.len() - height..] {
        let cells = cells[usize::from(has_labels)..].iter();
        let cells: Vec<&str> = cells.map(|cell| if cell.is_empty() { "." } else { cell }).collect();
        table[*place].text = cells.join(" ");
    }
    table.retain(|line| !line.text.is_empty());
    table.into_iter().rev().for_each(|line| lines.put_back(line));
    height
}

fn cells(text: &str) -> Option<Vec<String>> {
    let inside = text.trim().strip_prefix('|')?.strip_suffix('|')?;
    let plain = |cell: &str| match cell.trim().trim_matches(['*', '`']) {
        "" => String::new(),
        text => text.to_owned(),
    };
    Some(inside.split('|').map(plain).collect())
}

fn is_divider(cells: &[String]) -> bool {
    let is_stroke = |cell: &String| cell.contains('-') && cell.chars().all(|c| "-:".contains(c));
    cells.iter().all(is_stroke) && cells.iter().any(|cell| cell.len() > 1)
}

/// Whether the first column names the rows below the header: `1`, `2`, ... or `A`, or `r1`.
fn has_row_labels(rows: &[(usize, Vec<String>)]) -> bool {
    let is_label = |(number, row): (usize, &(usize, Vec<String>))| {
        row.1[0].contains(char::is_alphabetic) || row.1[0].parse() == Ok(number)
    };
    let corner_is_a_digit = rows[0].1[0].parse::<usize>().is_ok();
    !corner_is_a_digit && [0, 1].iter().any(|&first| (first..).zip(&rows[1..]).all(is_label))
}
