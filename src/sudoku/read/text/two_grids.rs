//! A jigsaw or a killer as two grids: its givens or its sums, and then a map with a label for each
//! cell. Nothing in such a file says which it is, so a flag does.

use super::classify::{comment_start, is_divider};
use super::mark::Mark;
use super::prose::{is_prose, may_hide_a_puzzle};
use super::row::{Row, Style};
use super::scanner::Scanner;
use super::{Grid, alphabet};
use crate::input::{Fault, Line};
use crate::sudoku::read::reading::Map;
use crate::sudoku::read::variant::by_label;
use crate::sudoku::rules::Rule;
use crate::sudoku::write::Form;
use crate::sudoku::{BLANK, BoxSize, MAX_SIDE, MIN_SIDE, Shape};

/// With more cells than this, a line is far more likely a whole grid than a row.
const LONGEST_ROW: usize = 64;

/// `title` is left with the last line of text that no puzzle followed, and `stated_boxes`
/// with what the file last said about boxes.
pub fn read(
    scanner: &mut Scanner,
    map: Map,
    title: &mut Option<Line>,
    stated_boxes: &mut Option<BoxSize>,
) -> Option<Result<Grid, Fault>> {
    let mut sizes: Vec<usize> = Vec::new();
    let first = loop {
        let row = match next_row(scanner)? {
            Ok(row) => row,
            Err(fault) => return Some(Err(fault)),
        };
        let numbers: Option<Vec<usize>> =
            row.text.split_whitespace().map(|word| word.parse().ok()).collect();
        match numbers.as_deref() {
            Some(more @ ([_] | [_, _]))
                if row
                    .text
                    .split_whitespace()
                    .all(|word| word.len() < MIN_SIDE && !word.starts_with('0'))
                    && sizes.len() + more.len() <= 2 =>
            {
                sizes.extend(more);
            }
            _ if is_prose(&row) && !may_hide_a_puzzle(&row.text) => {
                *title = Some(Line { number: row.line, text: row.text.trim().into() })
            }
            _ if row.is_filler()
                && (row.has_bars()
                    || row.text.trim().len() == row.width() && map == Map::Cages) => {}
            _ => break row,
        }
    };
    if let [rows, columns] = sizes[..] {
        *stated_boxes = BoxSize::new(rows, columns).ok();
    }
    let title = title.take().map(|line| line.text);
    let grid = gather(scanner, first, sizes.first().copied())
        .and_then(|(rows, side)| puzzle(&rows, side, map));
    if grid.is_err() {
        skip_rest(scanner);
    }
    Some(grid.map(|grid| Grid {
        title,
        boxes: stated_boxes.filter(|boxes| boxes.side() == grid.side),
        ..grid
    }))
}

fn next_row(scanner: &mut Scanner) -> Option<Result<Row, Fault>> {
    loop {
        let Line { number, mut text } = match scanner.next_line()? {
            Ok(line) => line,
            Err(fault) => return Some(Err(fault)),
        };
        text.truncate(comment_start(&text).unwrap_or(text.len()));
        let row = Row::split(number, text);
        if !row.marks.is_empty() && !is_divider(row.text.trim()) {
            return Some(Ok(row));
        }
    }
}

/// After a fault, the rest of the paragraph belongs to the same puzzle.
fn skip_rest(scanner: &mut Scanner) {
    while scanner.lines.has_begun(0)
        && scanner
            .lines
            .look_ahead(0)
            .is_some_and(|line| !line.text.trim().is_empty() && line.text.len() < LONGEST_ROW)
    {
        scanner.lines.next();
    }
}

fn is_label(mark: &Mark) -> bool {
    !matches!(mark, Mark::Empty | Mark::Dash | Mark::Blank)
}

/// The rows of both grids, or a row for each whole grid, and the side.
fn gather(
    scanner: &mut Scanner,
    mut first: Row,
    stated_side: Option<usize>,
) -> Result<(Vec<Row>, usize), Fault> {
    let (line, width) = (first.line, first.width());
    let side_of = |cells: usize| {
        Some(cells.isqrt())
            .filter(|&side| side * side == cells && side >= MIN_SIDE && stated_side != Some(width))
    };
    // A row of givens repeats no symbol, and a row of sums has blanks.
    let is_like_a_map = |marks: &[Mark]| {
        let longest = by_label(marks.iter().map(Some))
            .into_iter()
            .filter(|same| marks[same[0]] != Mark::Number(0))
            .map(|same| same.len())
            .max();
        let zeros = marks.iter().filter(|&&mark| mark == Mark::Number(0)).count();
        marks.len() > LONGEST_ROW
            || (marks.iter().all(is_label) && longest > Some(1) && zeros <= marks.len().isqrt())
    };
    if let Some(side) = side_of(width / 2)
        .filter(|_| width.is_multiple_of(2) && is_like_a_map(&first.marks[width / 2..]))
    {
        let labels = Row { marks: first.marks.split_off(width / 2), ..first.clone() };
        return Ok((vec![first, labels], side));
    }
    let mut rows = vec![first];
    while rows.len() < 2 * width {
        let missing = || {
            Fault::new(
                line,
                format!(
                    "the puzzle that starts here has {} rows of {width} cells, and its two grids need {}",
                    rows.len(),
                    2 * width
                ),
            )
        };
        let mut row = next_row(scanner).ok_or_else(missing)??;
        if row.width() == width + 1 && row.marks.last() == Some(&Mark::Empty) {
            row.marks.pop();
        }
        let is_heading =
            (rows.len() == 1 || rows.len() == width) && (is_prose(&row) || row.words().len() == 2);
        if row.width() != width {
            if row.is_filler() || is_heading {
                continue;
            }
            return Err(
                row.fault(format!("this row has {} cells, but the first has {width}", row.width()))
            );
        }
        rows.push(row);
        if let Some(side) =
            side_of(width).filter(|_| rows.len() == 2 && is_like_a_map(&rows[1].marks))
        {
            return Ok((rows, side));
        }
    }
    if !(MIN_SIDE..=MAX_SIDE).contains(&width) {
        return Err(Fault::new(
            line,
            format!("a side is from {MIN_SIDE} to {MAX_SIDE}, and not {width}"),
        ));
    }
    Ok((rows, width))
}

fn puzzle(rows: &[Row], side: usize, map: Map) -> Result<Grid, Fault> {
    if let Some(fault) =
        rows.iter().filter(|row| row.bad_word.is_some()).find_map(Row::unknown_symbol)
    {
        return Err(fault);
    }
    let (upper, lower) = rows.split_at(rows.len() / 2);
    let label = |mark: &Mark| is_label(mark).then_some(*mark);
    let groups = by_label(lower.iter().flat_map(|row| &row.marks).map(label));
    let form = if rows.len() == 2 {
        Form::Line
    } else if upper[0].style == Style::Csv {
        Form::Csv
    } else {
        Form::Grid
    };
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
    let fault = |cell: usize, cause: &str| {
        rows[cell * rows.len() / shape.area()].fault(format!("{}: {cause}", shape.name(cell)))
    };
    let sum = |(cell, mark): (usize, &Mark)| match *mark {
        Mark::Number(total @ 1..) => Ok(Some(total)),
        Mark::Letter(_) | Mark::Foreign(_) => Err(fault(cell, "this is neither a sum nor a blank")),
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
    match sums.iter().position(Option::is_some) {
        Some(cell) => Err(fault(cell, "this sum is in no cage")),
        None => Ok(rules),
    }
}
