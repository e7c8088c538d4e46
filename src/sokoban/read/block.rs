//! Finds the board in a *block*, a stretch of lines that could each be a row. A title such as `1b`
//! may touch the board, and has to be trimmed off. A board is *closed* if walls keep its player in.

use std::iter::repeat;
use std::ops::Range;

use super::dialect::Piece;
use super::rows::{Look, Notation};
use crate::input::Line;
use crate::sokoban::level::{Level, Tile};

/// A line that could be a row, or a blank line between two such.
pub struct BlockLine {
    pub line: Line,
    pub look: Look,
}

pub type Block = [BlockLine];

/// The lines of `block` that are not blank.
pub fn filled(block: &Block) -> impl Iterator<Item = &Line> {
    block.iter().filter(|row| row.look != Look::Blank).map(|row| &row.line)
}

/// The lines of `block` without their trailing comments.
pub fn texts<'a>(notation: &Notation, block: &'a Block) -> impl Iterator<Item = &'a str> {
    block.iter().map(|row| notation.without_comment(&row.line.text))
}

pub fn has_player(notation: &Notation, block: &Block) -> bool {
    texts(notation, block).any(|text| notation.has_piece(text, Piece::Player))
}

/// Whether `block` has a player whom walls keep in. A box on a goal can be pushed, so it counts
/// only as part of a border: when every row starts and ends with a wall or such a box.
pub fn is_closed(notation: &Notation, block: &Block) -> bool {
    let boxes_are_border = block.iter().all(|row| row.look != Look::Open);
    encloses_player(notation, block, boxes_are_border)
}

fn encloses_player(notation: &Notation, block: &Block, boxes_are_border: bool) -> bool {
    let Ok(rows) = notation.rows(filled(block)) else { return false };
    let width = rows.iter().map(|row| row.symbols.len()).max().unwrap_or(0);
    let mut tiles = Vec::with_capacity(width * rows.len());
    let mut player = None;
    for row in &rows {
        for &symbol in row.symbols.iter().chain(repeat(&' ')).take(width) {
            let (tile, piece) = notation.square(symbol).unwrap_or((Tile::Floor, Piece::None));
            if piece == Piece::Player && player.is_none() {
                player = Some(tiles.len());
            }
            let is_border = boxes_are_border && tile == Tile::Goal && piece == Piece::Box;
            tiles.push(if is_border { Tile::Wall } else { tile });
        }
    }
    let Some(player) = player else { return false };
    Level { width, tiles, boxes: Vec::new(), player, horizon: None }.is_walled_in()
}

/// The part of `block` that is left without the titles and notes that touch the board.
pub fn board_range(notation: &Notation, block: &Block) -> Range<usize> {
    let trimmer = Trimmer::new(notation, block);
    if let Some(range) = trimmer.trim(Trimmer::is_note_beside_closed_board) {
        let board = &block[range.clone()];
        // A course-form board keeps all its rows, whatever its walls enclose.
        let boxes_are_border = false;
        if encloses_player(notation, board, boxes_are_border) && may_be_xsb(notation, board) {
            return range;
        }
    }
    trimmer.trim(Trimmer::is_note_beside_open_board).unwrap_or(0..block.len())
}

fn may_be_xsb(notation: &Notation, block: &Block) -> bool {
    notation.dialect.is_some()
        || block.iter().any(|row| row.line.text.contains(['@', '$', '*', '+', 'p', 'b']))
}

/// Judges the lines at the two ends of a block by what the whole block is like.
struct Trimmer<'a> {
    notation: &'a Notation,
    block: &'a Block,
    /// If the walls are drawn with `#`, a `W` is taken for a letter.
    has_hashes: bool,
    /// The length of the longest line that has a wall.
    width: Option<usize>,
    /// Whether a line with a wall has `-` or `_` for floor.
    draws_floor: bool,
    /// Whether the pieces are `@` and `$`, so that a `P` or a `B` is likely a letter.
    uses_signs: bool,
}

impl<'a> Trimmer<'a> {
    fn new(notation: &'a Notation, block: &'a Block) -> Self {
        let has = |sign: char| texts(notation, block).any(|text| text.contains(sign));
        let has_hashes = has('#') && notation.is_wall('#');
        let uses_signs = notation.dialect.is_none() && has('@') && has('$');
        let mut trimmer =
            Self { notation, block, has_hashes, width: None, draws_floor: false, uses_signs };
        for text in texts(notation, block) {
            if trimmer.has_wall(text) {
                trimmer.width = trimmer.width.max(Some(text.len()));
                trimmer.draws_floor |= text.contains(['-', '_']);
            }
        }
        trimmer
    }

    fn has_wall(&self, text: &str) -> bool {
        if self.has_hashes {
            text.contains('#')
        } else {
            text.contains(|c| self.notation.is_wall(c))
        }
    }

    /// From the first to the last line that is neither blank nor a note, if there is one.
    fn trim(&self, is_note: fn(&Self, &str, Look) -> bool) -> Option<Range<usize>> {
        let is_row = |row: &BlockLine| {
            row.look != Look::Blank
                && !is_note(self, self.notation.without_comment(&row.line.text), row.look)
        };
        let first = self.block.iter().position(is_row)?;
        let last = self.block.iter().rposition(is_row)?;
        Some(first..last + 1)
    }

    /// Outside a closed board, a line is a row if it has more wall or a box that is stranded
    /// there, or if it is as wide as the board and has floor, as in a borderless level.
    fn is_note_beside_closed_board(&self, text: &str, look: Look) -> bool {
        let is_wordless = !text.contains(char::is_alphanumeric);
        // `-----` under a title, where the board has spaces for floor.
        let is_underline = !self.draws_floor && text.chars().all(|c| "-_".contains(c));
        // `--*--` above `#-@-#`
        let is_full_row =
            Some(text.len()) == self.width && text.contains(['-', '_']) && !is_underline;
        // `  $ .`
        let is_stranded = is_wordless && (text.starts_with([' ', '#']) || text.contains('$'));
        match look {
            Look::Walled => !(is_full_row || is_wordless || self.has_wall(text)),
            Look::Open => !(is_full_row || is_stranded || text == "-"),
            Look::Blank | Look::Text | Look::Damaged => true,
        }
    }

    /// An open board gives less to go by. A line is a note if it has a number that is no run
    /// length, or if it is letters and the board's pieces are `@` and `$`.
    fn is_note_beside_open_board(&self, text: &str, look: Look) -> bool {
        let notation = self.notation;
        if notation.is_row_with_more_stuck_on(text) {
            // Above a board, `###2` numbers it. Anywhere else it is a row that must not be lost.
            let is_first = texts(notation, self.block).next() == Some(text);
            return is_first && !notation.has_piece(text, Piece::Player);
        }
        // `1b`
        let is_count = |c: char| c.is_ascii_digit() && notation.square(c).is_none();
        let is_number = text.contains(is_count) && !text.contains(['|', '-', '$', '@']);
        // `3#.` and `#2.#`
        let starts_with_count = self.has_wall(text) && !text.trim_start().starts_with('#');
        let is_run_length_row = starts_with_count || text.ends_with('#');
        // `PB`
        let is_name = !self.has_wall(text) && text.contains(char::is_alphabetic);
        (is_number && !is_run_length_row) || (self.uses_signs && is_name && look != Look::Damaged)
    }
}
