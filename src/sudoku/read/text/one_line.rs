//! Puzzles on one line, and how to tell one from a row of a larger grid.
//!
//! Sixteen cells are a 4x4 puzzle or a row of a 16x16 one. A puzzle repeats its symbols and a row
//! does not; a row may hold symbols that are too large for the puzzle. Where one line leaves it
//! open, the lines after it decide.

use super::{CellMark, QUOTES, Row, RowBlock, Scanner, Style, Waiting, is_separator};
use crate::sudoku::read::{BoxSize, Expect, Fault, Form, MAX_SIDE, MIN_SIDE, is_square};

/// The side of `grids` square grids that have `cells` cells in all.
pub fn side_of(cells: usize, grids: usize, expect: Expect) -> Option<usize> {
    let side = (cells / grids).isqrt();
    if side * side * grids == cells && expect.allows(side) { Some(side) } else { None }
}

/// Removes a leading k from `row` and returns it. Some courses write k, and then the cells of the
/// k²×k² grid, all on one line: `2 1 0 0 4 ...` for a 4x4.
pub fn take_leading_k(row: &mut Row, expect: Expect) -> Option<u32> {
    let [CellMark::Number(k @ 2..=20), ref cells @ ..] = row.marks[..] else { return None };
    let side = k.pow(2) as usize;
    let is_whole =
        cells.len() == side * side * expect.grids && cells.last() != Some(&CellMark::Empty);
    let fits = row.style != Style::Packed && is_whole && row.least_side() <= side;
    if !fits {
        return None;
    }
    row.marks.remove(0);
    Some(k)
}

/// Whether `row` is too long to be a row of a grid, whatever else it is.
pub fn is_long_and_packed(row: &Row) -> bool {
    row.style == Style::Packed && row.width() >= LONGER_THAN_ANY_ROW && !row.is_filler()
}

/// Whether `row` is one whole grid, packed, and could be nothing else.
pub fn is_packed_grid(row: &Row) -> bool {
    let cells = row.width();
    is_long_and_packed(row) && is_square(cells) && BoxSize::usual(cells.isqrt()).is_some()
}

/// Whether `row`, which the scanner has just given, is meant as a one-line puzzle, even if it is
/// damaged. `above` is the width of the one-line puzzle before it.
pub fn is_meant(row: &Row, above: Option<usize>, scanner: &mut Scanner) -> bool {
    if row.is_filler() {
        return false;
    }
    if above == Some(row.width()) || is_whole(row, scanner) {
        return true;
    }
    if above.is_none() {
        return scanner.next_row().is_some_and(is_packed_grid);
    }
    // Among one-line puzzles, the row is a damaged one, unless a whole grid starts here.
    let height = row.width().min(MAX_SIDE) * scanner.expect.grids;
    let next = scanner.rows_ahead(height.saturating_sub(1), Waiting::NoWait, |_| true);
    let alike = next.iter().take_while(|next| next.width() == row.width()).count();
    row.width() < MIN_SIDE || alike + 1 < height
}

/// The puzzle on `row`. A pair may have a line for each grid.
pub fn gather(row: Row, above: Option<usize>, scanner: &mut Scanner) -> Result<RowBlock, Fault> {
    let expect = scanner.expect;
    let is_half = expect.grids == 2 && side_of(row.width(), 1, expect).is_some();
    let mut rows = vec![row];
    if is_half && let Some(second) = scanner.pop_row() {
        rows.push(second);
    }
    let cells: usize = rows.iter().map(Row::width).sum();
    if let Some(side) = side_of(cells, expect.grids, expect)
        && expect.admits(side)
    {
        return Ok(RowBlock { rows, side, form: Form::Line });
    }
    if let Some(fault) = rows[0].unknown_symbol() {
        return Err(fault);
    }
    let needed = needed_length(cells, above, expect);
    Err(rows[0].fault(format!("this line has {cells} cells, but {needed}")))
}

/// Says why a line of `cells` cells is no puzzle.
fn needed_length(cells: usize, above: Option<usize>, expect: Expect) -> String {
    if let Some(flag) = expect.flag()
        && let Some(boxes) = expect.boxes
    {
        format!("{flag} needs {}", boxes.side().pow(2) * expect.grids)
    } else if let Some(width) = above
        && width != cells
    {
        format!("the puzzles above have {width}")
    } else if cells > MAX_SIDE.pow(2) * expect.grids {
        format!("the limit is a side of {MAX_SIDE}")
    } else if expect.grids == 2 {
        "a pair on one line has 32, 162, 512, ...".into()
    } else {
        "a puzzle on one line has 16, 36, 81, 256, ...".into()
    }
}

/// Whether `row` is a whole puzzle, and not the first row of a larger one.
fn is_whole(row: &Row, scanner: &mut Scanner) -> bool {
    let width = row.width();
    let expect = scanner.expect;
    if is_long_and_packed(row) {
        return true;
    }
    if expect.grids == 2 && (row.style != Style::Packed || width != 16) {
        return side_of(width, 2, expect).is_some_and(is_square);
    }
    let Some(side) = side_of(width, 1, expect) else { return false };
    if let Some(boxes) = expect.boxes {
        return boxes.side() != width;
    }
    is_whole_by_its_neighbours(row, side, scanner)
}

/// Whether `row` is a whole puzzle of this `side`, judged by the rows after it. This is for widths
/// such as 16, which fit both a puzzle and a row.
fn is_whole_by_its_neighbours(row: &Row, side: usize, scanner: &mut Scanner) -> bool {
    let width = row.width();
    let height = width * scanner.expect.grids;
    // `1..4.4..2..1...3` has two 1s, which no row has, and nothing above 4.
    let is_plainly_whole = row.repeats_a_symbol() && row.least_side() <= side;
    let waiting = if is_plainly_whole { Waiting::NoWait } else { Waiting::Wait };
    let most = if width > MAX_SIDE { 2 } else { height - 1 };
    // This call only reads the rows into the scanner. The calls below do not wait for more.
    scanner.rows_ahead(most, waiting, |_| true);
    if width <= MAX_SIDE && starts_whole_blank_grids(row, height, scanner) {
        return false;
    }
    // One row more than a grid has shows that the lines are no grid. That row is left out if a gap
    // comes before it and none after the second line. On a pipe, it is not waited for.
    let ends_in_a_gap = scanner.has_gap_after(most) && !scanner.has_gap_after(1);
    let rows_to_check = if ends_in_a_gap && width <= MAX_SIDE { most } else { most + 1 };
    let mut rows = scanner.rows_ahead(rows_to_check, Waiting::NoWait, |next| !next.is_filler());
    rows.retain(|next| next.width().abs_diff(width) <= 1);
    rows.push(row);
    let repeating = rows.iter().filter(|row| row.repeats_a_symbol()).count();
    if repeating * 2 > rows.len() {
        return true;
    }
    let too_large = rows.iter().filter(|row| row.least_side() > side).count();
    let is_grid = if width > MAX_SIDE { rows.len() > 3 } else { rows.len() == height };
    !(is_grid || too_large * 4 > rows.len())
}

/// Whether `row` and those after it are all blank, and make up grids of this `height` exactly.
fn starts_whole_blank_grids(row: &Row, height: usize, scanner: &mut Scanner) -> bool {
    const MOST_GRIDS: usize = 10;
    if row.least_side() > 0 {
        return false;
    }
    let others = scanner.rows_ahead(MOST_GRIDS * height, Waiting::NoWait, |_| true);
    let is_alike = |other: &&Row| other.least_side() == 0 && other.width() == row.width();
    others.iter().all(is_alike) && (others.len() + 1).is_multiple_of(height)
}

/// A packed row of a grid is never this long, as the alphabets end before it.
pub const LONGER_THAN_ANY_ROW: usize = 37;

/// Picks the packed puzzles out of a line that also holds an index, a solution, a rating, a remark
/// or the rest of a link.
pub fn packed_puzzles(text: &str, expect: Expect) -> Vec<Vec<CellMark>> {
    let punctuation = if text.contains("://") { ":=?&#" } else { ":=" };
    let words =
        text.split(|c: char| is_separator(c) || QUOTES.contains(&c) || punctuation.contains(c));
    let mut fields: Vec<Vec<CellMark>> =
        words.filter(|word| may_be_puzzle(word)).map(CellMark::of_packed).collect();
    let longest = fields.iter().map(Vec::len).max().unwrap_or(0);
    // A puzzle that has lost some cells is kept, or its solution would be taken in its place.
    fields.retain(|field| field.len() * 2 > longest && longest >= 16);
    if expect.grids == 2 && fields.len() > 1 && is_square(longest) {
        fields = fields.chunks(2).map(<[Vec<CellMark>]>::concat).collect();
    }
    // Full grids beside puzzles are their solutions.
    if fields.iter().any(|field| is_wanted(field, expect)) {
        fields.retain(|field| is_wanted(field, expect));
    }
    // An answer may be repeated, and a puzzle may be followed by itself with more cells filled in.
    fields.dedup_by(|later, first| later == first || (!expect.answers && extends(later, first)));
    fields
}

/// Whether a word after the first is a jigsaw's map.
pub fn has_region_map(text: &str) -> bool {
    let long_words = text.split(is_separator).filter(|word| word.len() >= 16);
    long_words.skip(1).any(|word| is_region_map(word.as_bytes()))
}

/// A map such as `1112122233343444` has each label as often as the side is long, as a solution
/// has, but its labels stand in runs.
fn is_region_map(word: &[u8]) -> bool {
    let side = word.len().isqrt();
    is_square(word.len())
        && (4..=64).contains(&side)
        && has_runs(word)
        && word.iter().all(|&label| memchr::memchr_iter(label, word).count() == side)
}

/// A grid with blanks is wanted as a puzzle, and a full one as an answer.
fn is_wanted(field: &[CellMark], expect: Expect) -> bool {
    let has_blank = field.iter().any(|mark| mark.is_visible_blank());
    if expect.answers { !has_blank } else { has_blank }
}

/// Whether a quarter of the symbols are the same as the next, as in `11121222`.
pub fn has_runs(symbols: &[u8]) -> bool {
    symbols.iter().zip(&symbols[1..]).filter(|(a, b)| a == b).count() * 4 >= symbols.len()
}

/// Whether `later` is `first` with perhaps more cells filled in, as `12.4` is to `1..4`.
fn extends(later: &[CellMark], first: &[CellMark]) -> bool {
    let keeps = |(new, old): (&CellMark, &CellMark)| old.is_visible_blank() || new == old;
    later.len() == first.len() && later.iter().zip(first).all(keeps)
}

/// Whether a word is long enough for a packed puzzle, and has the characters of one.
fn may_be_puzzle(field: &str) -> bool {
    let length = field.len();
    // `----+----+----` only divides.
    if count_among(field, b"-+") == length && field.contains('-') {
        return false;
    }
    match length {
        ..13 => false,
        // A 4x4 puzzle, perhaps with cells lost or added.
        13..36 => count_among(field, b"01234._*-xX?+") == length,
        // A 6x6 puzzle.
        36..LONGER_THAN_ANY_ROW => count_among(field, b"0123456._*-xX?+") == length,
        _ if overuses_a_letter(field) => false,
        _ => count_among(field, b"0123456789._*-xX?+") * 2 >= length || is_square(length),
    }
}

/// Whether some letter is there more than twice as often as a grid could have it. Text such as
/// `a1a2a7a4a`... is some other program's code.
fn overuses_a_letter(field: &str) -> bool {
    let most = 2 * field.len().isqrt();
    field.contains(char::is_lowercase)
        && (b'a'..b'x').any(|letter| count_among(field, &[letter]) > most)
}

/// How many bytes of `text` are in `set`.
#[inline]
fn count_among(text: &str, set: &[u8]) -> usize {
    text.bytes().filter(|byte| set.contains(byte)).count()
}
