//! A jigsaw or a killer as two grids: its givens or its sums, and then a map with a label for each
//! cell. Nothing in such a file says which it is, so a flag does.

use super::classify::{comment_start, is_divider};
use super::prose::{is_prose, may_hide_a_puzzle};
use super::{CellMark, Row, Scanner, Style, TextReader, alphabet};
use crate::sudoku::read::{Fault, Form, Grid, Line, Lines, Map, Rule, by_label};
use crate::sudoku::{BLANK, BoxSize, MAX_SIDE, MIN_SIDE, Shape};

/// With more cells than this, a line is far more likely a whole grid than a row.
const LONGEST_ROW: usize = 64;

/// The reader's `trailing_text` is left with the last line of text that no puzzle followed, and its
/// `stated_boxes` with what the file last said about boxes.
pub fn read(reader: &mut TextReader, map: Map) -> Result<Option<Grid>, Fault> {
    let TextReader { scanner, trailing_text: title, stated_boxes, .. } = reader;
    let mut sizes: Vec<usize> = Vec::new();
    let first = loop {
        let Some(row) = next_row(scanner).transpose()? else { return Ok(None) };
        let is_short = |word: &str| word.len() < MIN_SIDE && !word.starts_with('0');
        let size = |word: &str| word.parse().ok().filter(|_| is_short(word));
        let numbers: Option<Vec<usize>> = row.text.split_whitespace().map(size).collect();
        let is_drawn = row.has_bars() || row.text.trim().len() == row.width() && map == Map::Cages;
        if let Some(more) = numbers.filter(|more| (1..=2 - sizes.len()).contains(&more.len())) {
            sizes.extend(more);
        } else if is_prose(&row) && !may_hide_a_puzzle(&row.text) {
            *title = Some(Line { number: row.line, text: row.text.trim().into() });
        } else if !(row.is_filler() && is_drawn) {
            break row;
        }
    };
    if let [rows, columns] = sizes[..] {
        *stated_boxes = BoxSize::new(rows, columns).ok();
    }
    let title = title.take().map(|line| line.text);
    let rows = gather(scanner, first, sizes.first().copied());
    let grid = rows.and_then(|(rows, side)| puzzle(&rows, side, map));
    let grid = grid.inspect_err(|_| skip_rest(&mut scanner.lines))?;
    let boxes = |side: usize| stated_boxes.filter(|boxes| boxes.side() == side);
    Ok(Some(Grid { title, boxes: boxes(grid.side), ..grid }))
}

fn next_row(scanner: &mut Scanner) -> Option<Result<Row, Fault>> {
    loop {
        let Line { number, mut text } = match scanner.next_line()? {
            Ok(line) => line,
            Err(fault) => return Some(Err(fault)),
        };
        text.truncate(comment_start(&text).unwrap_or(text.len()));
        let row = Row::split(number, text);
        let is_gap = row.marks.is_empty() || is_divider(row.text.trim());
        if !is_gap && !scanner.only_divides(&row) {
            return Some(Ok(row));
        }
    }
}

/// After a fault, the rest of the paragraph belongs to the same puzzle.
fn skip_rest(lines: &mut Lines) {
    let goes_on = |line: &Line| !line.text.trim().is_empty() && line.text.len() < LONGEST_ROW;
    while lines.has_begun(0) && lines.look_ahead(0).is_some_and(goes_on) {
        lines.next();
    }
}

fn is_label(mark: &CellMark) -> bool {
    !matches!(mark, CellMark::Empty | CellMark::Dash | CellMark::Blank)
}

/// The rows of both grids, or a row for each whole grid, and the side.
type Rows = (Vec<Row>, usize);

fn gather(scanner: &mut Scanner, mut first: Row, stated: Option<usize>) -> Result<Rows, Fault> {
    let (line, width) = (first.line, first.width());
    // A row of givens repeats no symbol, and a row of sums has blanks.
    let side_of_map = |marks: &[CellMark]| {
        let (cells, side) = (marks.len(), marks.len().isqrt());
        let zeros = marks.iter().filter(|&&mark| mark == CellMark::Number(0)).count();
        let repeats =
            |at: usize| marks[at] != CellMark::Number(0) && marks[..at].contains(&marks[at]);
        let is_map = cells > LONGEST_ROW
            || (marks.iter().all(is_label) && (0..cells).any(repeats) && zeros <= side);
        let fits = side * side == cells && side >= MIN_SIDE && stated != Some(width);
        (fits && is_map).then_some(side)
    };
    if let Some(side) = side_of_map(&first.marks[width / 2..]).filter(|_| width % 2 == 0) {
        let labels = Row { marks: first.marks.split_off(width / 2), ..first.clone() };
        return Ok((vec![first, labels], side));
    }
    let mut rows = vec![first];
    while rows.len() < 2 * width {
        let Some(mut row) = next_row(scanner).transpose()? else {
            let (found, needed) = (format!("{} rows of {width} cells", rows.len()), 2 * width);
            let cause =
                format!("the puzzle that starts here has {found}, and its two grids need {needed}");
            return Err(Fault::new(line, cause));
        };
        if row.width() == width + 1 && row.marks.last() == Some(&CellMark::Empty) {
            row.marks.pop();
        }
        let starts_a_grid = rows.len() == 1 || rows.len() == width;
        let is_heading = starts_a_grid && (is_prose(&row) || row.words().len() == 2);
        if row.width() == width {
            rows.push(row);
        } else if !row.is_filler() && !is_heading {
            let cause = format!("this row has {} cells, but the first has {width}", row.width());
            return Err(row.fault(cause));
        }
        if let [_, labels] = &rows[..]
            && let Some(side) = side_of_map(&labels.marks)
        {
            return Ok((rows, side));
        }
    }
    if !(MIN_SIDE..=MAX_SIDE).contains(&width) {
        let cause = format!("a side is from {MIN_SIDE} to {MAX_SIDE}, and not {width}");
        return Err(Fault::new(line, cause));
    }
    Ok((rows, width))
}

fn puzzle(rows: &[Row], side: usize, map: Map) -> Result<Grid, Fault> {
    let mut damaged = rows.iter().filter(|row| row.bad_word.is_some());
    damaged.find_map(Row::unknown_symbol).map_or(Ok(()), Err)?;
    let (upper, lower) = rows.split_at(rows.len() / 2);
    let label = |mark: &CellMark| is_label(mark).then_some(*mark);
    let groups = by_label(lower.iter().flat_map(|row| &row.marks).map(label));
    let form = if rows.len() == 2 { Form::Line } else { upper[0].grid_form() };
    let blank = Grid::new(rows[0].line, side, vec![BLANK; side * side], form);
    if map == Map::Cages {
        let has_boxes = Shape::usual(side).boxes().is_some();
        return Ok(Grid { rules: cages(upper, groups, side)?, has_boxes, ..blank });
    }
    if groups.iter().map(Vec::len).sum::<usize>() < side * side {
        return Err(lower[0].fault("the map that starts here leaves a cell with no region"));
    }
    let (digits, symbols) = alphabet::digits(upper, side, upper[0].style == Style::Packed)?;
    Ok(Grid { digits, symbols, has_boxes: false, rules: vec![Rule::Jigsaw(groups)], ..blank })
}

fn cages(rows: &[Row], groups: Vec<Vec<usize>>, side: usize) -> Result<Vec<Rule>, Fault> {
    let shape = Shape::usual(side);
    let row_of = |cell: usize| &rows[cell * rows.len() / shape.area()];
    let fault = |cell, cause: &str| row_of(cell).fault(format!("{}: {cause}", shape.name(cell)));
    let sum = |(cell, mark): (usize, &CellMark)| match *mark {
        CellMark::Number(total @ 1..) => Ok(Some(total)),
        CellMark::Letter(_) | CellMark::Foreign(_) => {
            Err(fault(cell, "this is neither a sum nor a blank"))
        }
        _ => Ok(None),
    };
    let mut sums: Vec<Option<u32>> =
        rows.iter().flat_map(|row| &row.marks).enumerate().map(sum).collect::<Result<_, _>>()?;
    let mut rules = Vec::new();
    for group in groups {
        // A map that is coloured with a few labels uses each for several cages.
        let is_reused = group.iter().filter(|&&cell| sums[cell].is_some()).count() > 1;
        for cells in if is_reused { shape.connected_parts(group) } else { vec![group] } {
            let mut totals = cells.iter().filter_map(|&cell| Some((cell, sums[cell].take()?)));
            let total = totals.next().map(|(_, total)| total);
            if let Some((cell, _)) = totals.find(|&(_, other)| Some(other) != total) {
                return Err(fault(cell, "this is a second sum for one cage"));
            }
            rules.push(Rule::Cage { cells, total });
        }
    }
    let stray = sums.iter().position(Option::is_some);
    stray.map_or(Ok(rules), |cell| Err(fault(cell, "this sum is in no cage")))
}
