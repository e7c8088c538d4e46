//! A jigsaw or a killer as two grids: its givens or its sums, and then a map with a label for each
//! cell. Cells with the same label are one region or cage. Nothing in such a file says whether it
//! is a jigsaw or a killer, so a flag does.

use super::classify::{comment_start, is_divider};
use super::prose::{is_prose, may_hide_a_puzzle};
use super::{CellMark, Row, Scanner, TextReader, alphabet};
use crate::sudoku::read::{Fault, Form, Grid, Line, Lines, Map, Rule, by_label};
use crate::sudoku::{BLANK, BoxSize, MAX_SIDE, MIN_SIDE, Shape};

/// With more cells than this, a line is far more likely a whole grid than a row.
const LONGEST_ROW: usize = 64;

/// Reads the next puzzle, or gives `None` at the end of the text.
///
/// Two fields of `reader` are updated. `trailing_text` gets a line of words that no puzzle
/// followed, and `stated_boxes` gets what the file last said about boxes.
pub fn read(reader: &mut TextReader, map: Map) -> Result<Option<Grid>, Fault> {
    let TextReader { scanner, trailing_text: title, stated_boxes, .. } = reader;
    let mut sizes: Vec<usize> = Vec::new();
    let first = loop {
        let Some(row) = next_row(scanner)? else { return Ok(None) };
        let numbers: Option<Vec<usize>> = row.text.split_whitespace().map(size).collect();
        // `----` only draws above a killer, but `- - - -` may be a row with no sums.
        let is_drawn =
            row.has_bars() || (map == Map::Cages && row.text.trim().len() == row.width());
        if let Some(more) = numbers
            && !more.is_empty()
            && sizes.len() + more.len() <= 2
        {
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
    let gathered = gather(scanner, first, sizes.first().copied());
    match gathered.and_then(|both| puzzle(&both.rows, both.side, map)) {
        Ok(grid) => {
            let boxes = stated_boxes.filter(|boxes| boxes.side() == grid.side);
            Ok(Some(Grid { title, boxes, ..grid }))
        }
        Err(fault) => {
            skip_rest(&mut scanner.lines);
            Err(fault)
        }
    }
}

/// A word such as `9` above a puzzle. `003` and `1234` are cells.
fn size(word: &str) -> Option<usize> {
    if word.len() >= MIN_SIDE || word.starts_with('0') {
        return None;
    }
    word.parse().ok()
}

/// The next line that is neither blank nor a divider, or `None` at the end.
fn next_row(scanner: &mut Scanner) -> Result<Option<Row>, Fault> {
    while let Some(line) = scanner.next_line() {
        let Line { number, mut text } = line?;
        text.truncate(comment_start(&text).unwrap_or(text.len()));
        let row = Row::split(number, text);
        let is_gap = row.marks.is_empty() || is_divider(row.text.trim());
        if !is_gap && !scanner.only_divides(&row) {
            return Ok(Some(row));
        }
    }
    Ok(None)
}

/// Drops the rest of the paragraph after a fault, as it belongs to the same puzzle.
fn skip_rest(lines: &mut Lines) {
    let goes_on = |line: &Line| !line.text.trim().is_empty() && line.text.len() < LONGEST_ROW;
    while lines.has_begun(0) && lines.look_ahead(0).is_some_and(goes_on) {
        lines.next();
    }
}

fn is_label(mark: &CellMark) -> bool {
    !matches!(mark, CellMark::Empty | CellMark::Dash | CellMark::Blank)
}

/// The givens or the sums, and then the map.
struct BothGrids {
    /// Each grid has half of the rows. A grid that is written on one line is one row.
    rows: Vec<Row>,
    side: usize,
}

/// The side, if `marks` are a whole map such as `1112122233343444`, and not one row of a grid.
fn side_of_map(marks: &[CellMark]) -> Option<usize> {
    let side = marks.len().isqrt();
    if side * side != marks.len() || side < MIN_SIDE {
        return None;
    }
    // A row of givens repeats no symbol, and a row of sums has blanks.
    let is_map = marks.len() > LONGEST_ROW
        || (marks.iter().all(is_label)
            && repeats_a_label(marks)
            && alphabet::count_zeros(marks) <= side);
    if is_map { Some(side) } else { None }
}

/// Whether some mark is there twice. 0 does not count, as it may be a blank.
fn repeats_a_label(marks: &[CellMark]) -> bool {
    (0..marks.len()).any(|at| marks[at] != CellMark::Number(0) && marks[..at].contains(&marks[at]))
}

/// The rows of the puzzle that starts with `first`. `stated` is the number that stood above it.
fn gather(
    scanner: &mut Scanner,
    mut first: Row,
    stated: Option<usize>,
) -> Result<BothGrids, Fault> {
    let line = first.line;
    let width = first.width();
    // Under the number 16, a line of 16 cells is a row.
    let may_be_whole = stated != Some(width);
    // Both grids may be on one line.
    if may_be_whole
        && width.is_multiple_of(2)
        && let Some(side) = side_of_map(&first.marks[width / 2..])
    {
        let labels = Row { marks: first.marks.split_off(width / 2), ..first.clone() };
        return Ok(BothGrids { rows: vec![first, labels], side });
    }
    let mut rows = vec![first];
    while rows.len() < 2 * width {
        let Some(mut row) = next_row(scanner)? else {
            let found = format!("{} rows of {width} cells", rows.len());
            let needed = 2 * width;
            let cause =
                format!("the puzzle that starts here has {found}, and its two grids need {needed}");
            return Err(Fault::new(line, cause));
        };
        if row.width() == width + 1 && row.marks.last() == Some(&CellMark::Empty) {
            row.marks.pop();
        }
        let starts_a_grid = rows.len() == 1 || rows.len() == width;
        // A grid may have a heading: a word such as `Regions`, or a size such as `9 9`.
        let is_heading = starts_a_grid && (is_prose(&row) || row.words().len() == 2);
        if row.width() == width {
            rows.push(row);
        } else if !row.is_filler() && !is_heading {
            let cause = format!("this row has {} cells, but the first has {width}", row.width());
            return Err(row.fault(cause));
        }
        // Each grid may be on a line of its own.
        if may_be_whole
            && let [_, labels] = &rows[..]
            && let Some(side) = side_of_map(&labels.marks)
        {
            return Ok(BothGrids { rows, side });
        }
    }
    if !(MIN_SIDE..=MAX_SIDE).contains(&width) {
        let cause = format!("a side is from {MIN_SIDE} to {MAX_SIDE}, and not {width}");
        return Err(Fault::new(line, cause));
    }
    Ok(BothGrids { rows, side: width })
}

/// Makes a jigsaw or a killer. The first half of `rows` is its givens or sums, and the rest its map.
fn puzzle(rows: &[Row], side: usize, map: Map) -> Result<Grid, Fault> {
    if let Some(damaged) = rows.iter().find(|row| row.bad_word.is_some())
        && let Some(fault) = damaged.unknown_symbol()
    {
        return Err(fault);
    }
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
    let (digits, symbols) = alphabet::digits(upper, side, upper[0].style)?;
    Ok(Grid { digits, symbols, has_boxes: false, rules: vec![Rule::Jigsaw(groups)], ..blank })
}

/// The cages of a killer whose sums are in `rows`. `groups` has the cells of each label in its map.
fn cages(rows: &[Row], groups: Vec<Vec<usize>>, side: usize) -> Result<Vec<Rule>, Fault> {
    let mut sums = sums(rows, side)?;
    let mut rules = Vec::new();
    for group in groups {
        // A map that is coloured with a few labels uses each for several cages.
        let is_reused = group.iter().filter(|&&cell| sums[cell].is_some()).count() > 1;
        let parts = if is_reused { Shape::usual(side).connected_parts(group) } else { vec![group] };
        for cells in parts {
            let mut total = None;
            for &cell in &cells {
                let Some(sum) = sums[cell].take() else { continue };
                if total.is_some_and(|total| total != sum) {
                    return Err(fault_at(cell, rows, side, "this is a second sum for one cage"));
                }
                total = Some(sum);
            }
            rules.push(Rule::Cage { cells, total });
        }
    }
    if let Some(cell) = sums.iter().position(Option::is_some) {
        return Err(fault_at(cell, rows, side, "this sum is in no cage"));
    }
    Ok(rules)
}

/// The sum that is written in each cell, if any is.
fn sums(rows: &[Row], side: usize) -> Result<Vec<Option<u32>>, Fault> {
    let mut sums = Vec::new();
    for (cell, &mark) in rows.iter().flat_map(|row| &row.marks).enumerate() {
        match mark {
            CellMark::Number(total @ 1..) => sums.push(Some(total)),
            CellMark::Letter(_) | CellMark::Foreign(_) => {
                return Err(fault_at(cell, rows, side, "this is neither a sum nor a blank"));
            }
            _ => sums.push(None),
        }
    }
    Ok(sums)
}

/// A fault that names `cell`, and points to the line that the cell is written on.
fn fault_at(cell: usize, rows: &[Row], side: usize, cause: &str) -> Fault {
    let shape = Shape::usual(side);
    let row = &rows[cell * rows.len() / shape.area()];
    row.fault(format!("{}: {cause}", shape.name(cell)))
}
