//! Tells a divider such as `______` or `* * *` from a row of blanks, which looks the same.
//!
//! The line alone cannot say, so it is compared with the file's other rows. If they write their
//! blanks in another way, or are laid out in another way, then the line is a divider.

use super::classify::classify;
use super::{CellMark, Item, Row, Style, one_line};
use crate::sudoku::read::{Expect, Line, Lines, MIN_SIDE};

/// The characters that are used both for blanks and for drawing dividers.
pub const MARKS: [char; 2] = ['_', '*'];
/// How many lines below a doubtful one are looked at. A few rows of boxes are enough.
const LINES_TRIED: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Layout {
    style: Style,
    width: usize,
}

/// What the rows of a file have been like so far.
#[derive(Clone, Default)]
pub struct RowsSeen {
    /// The layout of the last row.
    layout: Option<Layout>,
    /// How many consecutive rows have had that layout.
    count: usize,
    /// For each of [`MARKS`], whether a row has it among other cells.
    has_mark: [bool; 2],
    /// Whether a row has blanks and none of [`MARKS`], as `1 . . 4` has.
    has_another_blank: bool,
}

impl RowsSeen {
    pub fn add(&mut self, row: &Row) {
        // A lone number above a grid is its size.
        if row.width() < MIN_SIDE || row.is_filler() {
            return;
        }
        if only_mark(&row.text).is_none() {
            for (index, mark) in MARKS.into_iter().enumerate() {
                self.has_mark[index] |= row.text.contains(mark);
            }
            let has_blank = row.has_visible_blank() || row.marks.contains(&CellMark::Empty);
            if has_blank && !row.text.contains(MARKS) {
                self.has_another_blank = true;
            }
        }
        let layout = Some(Layout { style: row.style, width: row.width() });
        self.count = if layout == self.layout { self.count + 1 } else { 1 };
        self.layout = layout;
    }

    /// Whether `row` only divides. `lines` are those after it, and none of them is taken.
    pub fn is_divider(&self, row: &Row, lines: &mut Lines, expect: Expect) -> bool {
        let Some(mark_index) = only_mark(&row.text) else { return false };
        let all = self.with_rows_ahead(lines, expect);
        let Some(Layout { style, width }) = self.layout.or(all.layout) else { return false };
        let is_among_whole_grids = one_line::side_of(width, 1, expect).is_some()
            && (style == Style::Packed || row.style == style);
        if is_among_whole_grids {
            // The line is a puzzle with no givens, unless both its width and its blank differ.
            return row.width() != width && !all.has_mark[mark_index] && all.has_another_blank;
        }
        if all.has_mark[mark_index] {
            // One cell too many is a slip in a row of blanks.
            return row.width() > width + 1;
        }
        // An answer has no blanks to compare with. There the line divides if the rows above it, or
        // all the rows around it, already make whole grids.
        let is_over = self.count > 0 && self.count.is_multiple_of(width);
        let is_spare_in_an_answer = expect.answers && (is_over || all.count.is_multiple_of(width));
        // `______` among rows like `1 2 3 4`.
        let has_another_layout = row.style != style || row.width() != width;
        all.has_another_blank || has_another_layout || is_spare_in_an_answer
    }

    /// What would have been seen after the coming lines too, as far as they have arrived.
    fn with_rows_ahead(&self, lines: &mut Lines, expect: Expect) -> Self {
        let mut all = self.clone();
        for index in 0..LINES_TRIED {
            let Some(line) = lines.look_ahead_if_begun(index) else { break };
            if only_mark(&line.text).is_none() {
                let items = classify(Line::clone(line), expect);
                for row in items.iter().filter_map(Item::row) {
                    all.add(row);
                }
            }
        }
        all
    }
}

/// The index in [`MARKS`] of the mark that `text` repeats, if it is like `___` or `* * *`: one mark,
/// three times or more, and nothing else.
pub fn only_mark(text: &str) -> Option<usize> {
    let first = text.trim_start().chars().next()?;
    let place = MARKS.iter().position(|&mark| mark == first)?;
    let is_alone = text.chars().all(|c| c == first || c == ' ');
    if is_alone && text.matches(first).count() >= 3 { Some(place) } else { None }
}
