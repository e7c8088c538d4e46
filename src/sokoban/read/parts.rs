//! Divides a file into boards and the lines around them.
//!
//! No line is judged alone, as `PB` may be a title or a row. Lines that could be rows are gathered
//! into a block, doubtful ones are trimmed from its ends, and what is left has to look like a level.

use std::collections::VecDeque;

use super::block::{Block, BlockLine, board_range, filled, has_player, is_closed, texts};
use super::dialect::Piece;
use super::rows::{Look, Notation, words};
use crate::input::{Fault, Line, Lines};
use crate::sokoban::level::MAX_SIDE;

/// How far to look for the end of a `Comment:` block, or for a level below a doubtful line.
const LOOK_AHEAD: usize = 2000;

/// One piece of a file.
pub enum Part {
    /// The lines of a board, or the fault of a line that cannot be read.
    Board(Result<Vec<Line>, Fault>),
    Note(Note),
}

/// A line that is no part of a board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub line: Line,
    /// Inside a `Comment:` block, nothing is a title or a game.
    pub is_comment: bool,
}

impl Note {
    /// The text, unless it is inside a `Comment:` block.
    pub fn text(&self) -> Option<&str> {
        if self.is_comment { None } else { Some(self.line.text.trim()) }
    }

    pub fn is_blank(&self) -> bool {
        self.text() == Some("")
    }
}

/// Gives the parts of a file in order.
pub struct Parts {
    pub lines: Lines,
    pub notation: Notation,
    /// Parts that have been read and not yet given out. They come without waiting on a pipe.
    pub ready: VecDeque<Part>,
    has_seen_board: bool,
    /// Whether the last line that was not blank is a number, as above a course level.
    is_after_number: bool,
}

impl Parts {
    pub fn new(lines: Lines, notation: Notation) -> Self {
        let ready = VecDeque::new();
        Self { lines, notation, ready, has_seen_board: false, is_after_number: false }
    }

    pub fn next(&mut self) -> Option<Part> {
        if self.ready.is_empty() {
            self.unwrap_array();
            let line = match self.lines.next()?.and_then(Line::within_text_limit) {
                Ok(line) => line,
                Err(fault) => return Some(Part::Board(Err(fault))),
            };
            match self.notation.look(&line.text) {
                Look::Blank | Look::Text => self.take_note(line),
                look => self.take_block(line, look),
            }
        }
        self.ready.pop_front()
    }

    /// If an array such as `[[0 0 0]` comes next, puts plain rows such as `000` in its place.
    fn unwrap_array(&mut self) {
        let mut rows: Vec<Line> = Vec::new();
        while let Some(line) = self.lines.look_ahead(0)
            && let Some(text) = self.notation.unwrap_array(&line.text)
        {
            let number = line.number;
            let is_last = line.text.contains("]]");
            rows.extend(text.split('|').map(|row| Line { number, text: row.into() }));
            self.lines.next();
            if is_last {
                rows.push(Line { number, text: String::new() });
                break;
            }
        }
        for row in rows.into_iter().rev() {
            self.lines.put_back(row);
        }
    }

    fn add_notes(&mut self, block: &Block) {
        for BlockLine { line, .. } in block {
            self.ready.push_back(Part::Note(Note { line: line.clone(), is_comment: false }));
        }
    }

    /// Takes `line` as a note, with all of the `Comment:` block that it may open.
    fn take_note(&mut self, line: Line) {
        if let Some(first) = line.text.trim_start().chars().next() {
            self.is_after_number = first.is_ascii_digit();
        }
        let length = if key(&line) == "comment" { self.comment_length() } else { 0 };
        self.ready.push_back(Part::Note(Note { line, is_comment: length > 0 }));
        for line in self.lines.by_ref().take(length).flatten() {
            self.ready.push_back(Part::Note(Note { line, is_comment: true }));
        }
    }

    /// The number of lines through `Comment-End:`. With no such end it is 0: the comment is taken
    /// to be one line, so that it hides no level.
    fn comment_length(&mut self) -> usize {
        for index in 0..LOOK_AHEAD {
            let Some(line) = self.lines.look_ahead_if_begun(index) else { break };
            match key(line).as_str() {
                "comment" => break,
                "comment-end" | "comment_end" | "commentend" => return index + 1,
                _ => {}
            }
        }
        0
    }

    /// Takes the block that starts with `first`, as notes or as a board with notes around it.
    fn take_block(&mut self, first: Line, look: Look) {
        let mut block = vec![BlockLine { line: first, look }];
        while block.len() <= 4 * MAX_SIDE && self.goes_on(&block) {
            let Some(Ok(line)) = self.lines.next() else { break };
            let look = self.notation.look(&line.text);
            block.push(BlockLine { line, look });
        }
        let range = board_range(&self.notation, &block);
        let board = &block[range.clone()];
        if !self.is_level(board) {
            self.add_notes(&block);
            return;
        }
        self.add_notes(&block[..range.start]);
        self.ready.push_back(Part::Board(Ok(filled(board).cloned().collect())));
        self.add_notes(&block[range.end..]);
        self.has_seen_board = true;
        self.is_after_number = false;
    }

    /// Whether the next line belongs to `block`.
    fn goes_on(&mut self, block: &Block) -> bool {
        let Some(next) = self.lines.look_ahead(0) else { return false };
        let notation = &self.notation;
        match notation.look(&next.text) {
            Look::Text => return false,
            Look::Blank => return self.is_gap_inside_level(block),
            Look::Damaged | Look::Open | Look::Walled => {}
        }
        // Whole levels may follow each other on lines of their own, as in `5#|#@$.#|5#`.
        if !block.last().is_some_and(|last| last.line.text.contains('|')) {
            return true;
        }
        let starts_level = next.text.contains('|') && notation.has_piece(&next.text, Piece::Player);
        let is_second_player = starts_level && has_player(notation, block);
        !is_second_player && !is_closed(notation, block)
    }

    /// Whether the blank line that comes next is inside a level, as in a double-spaced file. It is
    /// if the rows above it and those below it do not each look like a level of their own.
    fn is_gap_inside_level(&mut self, above: &Block) -> bool {
        if !self.lines.has_begun(1) || is_closed(&self.notation, above) {
            return false;
        }
        let below = self.rows_after_next_line();
        let notation = &self.notation;
        // A third or later row such as `  ####`.
        let is_wall_or_floor = |c: char| notation.is_wall(c) || " -_".contains(c);
        let has_bottom =
            matches!(above, [_, _, .., last] if last.line.text.chars().all(is_wall_or_floor));
        let are_two_levels = has_player(notation, above) && has_player(notation, &below);
        if below.is_empty() || has_bottom || are_two_levels {
            return false;
        }
        !is_closed(notation, &below[board_range(notation, &below)])
    }

    /// Copies of the undamaged rows that follow the next line. None is taken from the input.
    fn rows_after_next_line(&mut self) -> Vec<BlockLine> {
        let mut rows = Vec::new();
        for index in 1..=MAX_SIDE {
            let Some(line) = self.lines.look_ahead(index) else { break };
            let look = self.notation.look(&line.text);
            if !matches!(look, Look::Open | Look::Walled) {
                break;
            }
            rows.push(BlockLine { line: line.clone(), look });
        }
        rows
    }

    /// Whether `block` is meant as a level, even if it turns out to be a faulty one.
    fn is_level(&mut self, block: &Block) -> bool {
        let notation = &self.notation;
        let text: String = texts(notation, block).collect();
        let has_player = notation.has_piece(&text, Piece::Player);
        let has_box = notation.has_piece(&text, Piece::Box);
        let is_sound = block.iter().all(|row| row.look != Look::Damaged);
        let is_one_row = block.len() == 1 && !text.contains('|');
        if !is_one_row {
            // Walls with a row such as `#   #` between them, though they hold no piece.
            let is_room = is_sound && block.len() > 2 && block.iter().any(has_floor_inside);
            let has_squares = has_player || has_box || text.contains(['#', 'G']);
            return is_room || (has_squares && !block.iter().all(is_frame_or_words));
        }
        // `P B G10`
        let runs_into_next = has_player && has_box && notation.is_row_with_more_stuck_on(&text);
        if runs_into_next || is_surely_a_row(&text, has_player) {
            return true;
        }
        if !has_player || !is_sound {
            return false;
        }
        // `PB.`, when the user has named the dialect.
        if notation.dialect.is_some() && has_box && text.len() > 2 {
            return true;
        }
        // `P` or `P.B.` is a level only if it has nothing that it could be the title of.
        let is_expected = self.is_after_number || !self.has_seen_board;
        is_expected && !self.precedes_a_wall()
    }

    /// Whether a walled row is among the lines that have already arrived.
    fn precedes_a_wall(&mut self) -> bool {
        for index in 0..LOOK_AHEAD {
            let Some(line) = self.lines.look_ahead_if_begun(index) else { break };
            if self.notation.look(&line.text) == Look::Walled {
                return true;
            }
        }
        false
    }
}

/// Whether a line that stands alone can only be a level, as `@$.`, `PBG` and `P . B` can.
fn is_surely_a_row(text: &str, has_player: bool) -> bool {
    let is_spaced = text.split_whitespace().count() > 1
        && text.split_whitespace().all(|word| word.chars().count() == 1);
    let has_all = |symbols: &str| symbols.chars().all(|c| text.contains(c));
    let has_pieces = has_all("@$") || has_all("PBG") || has_all("#$");
    let has_spaced_pieces = is_spaced && (has_player || has_all("BG"));
    let has_word = words(text).any(|word| word.len() > 3 && word.contains(char::is_lowercase));
    (has_pieces || has_spaced_pieces) && !has_word
}

fn has_floor_inside(row: &BlockLine) -> bool {
    row.look == Look::Walled && row.line.text.trim().contains("# ")
}

/// Whether `row` could be part of a banner, as `########` and `# Easy #` could.
fn is_frame_or_words(row: &BlockLine) -> bool {
    let text = &row.line.text;
    if row.look == Look::Damaged {
        text.contains(char::is_alphabetic) && !text.contains(['@', '$'])
    } else {
        text.trim().chars().all(|c| "#*-_ ".contains(c))
    }
}

/// What stands before the colon of a property, in lower case: `author` for `Author: Ann`.
fn key(line: &Line) -> String {
    line.text.split_once(':').map_or("", |(key, _)| key).trim().to_ascii_lowercase()
}
