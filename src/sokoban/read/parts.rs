//! Divides a file into boards and the lines around them.
//!
//! No line is judged alone, as `PB` may be a title or a row. Lines that could be rows are gathered
//! into a block, doubtful ones are trimmed from its ends, and what is left has to look like a level.

use std::collections::VecDeque;

use super::legend::Piece;
use super::rows::{Look, Notation};
use crate::input::{Fault, Line, Lines};
use crate::sokoban::MAX_SIDE;
use crate::sokoban::level::{Level, Tile};

/// How far to look for the end of a `Comment:` block, or for a level below a doubtful line.
const LOOK_AHEAD: usize = 2000;

pub enum Part {
    Board(Vec<Line>),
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
        (!self.is_comment).then(|| self.line.text.trim())
    }

    pub fn is_blank(&self) -> bool {
        self.text() == Some("")
    }
}

pub struct Parts {
    pub lines: Lines,
    pub notation: Notation,
    ready: VecDeque<Part>,
    has_seen_board: bool,
    /// Whether the last line that was not blank is a number, as above a course level.
    is_after_number: bool,
}

type Block = Vec<(Line, Look)>;

impl Iterator for Parts {
    type Item = Result<Part, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.is_empty() {
            self.unwrap_array();
            let line = match self.lines.next()?.and_then(Line::within_text_limit) {
                Ok(line) => line,
                Err(fault) => return Some(Err(fault)),
            };
            match self.notation.look(&line.text) {
                Look::Blank | Look::Text => self.take_note(line),
                look => self.take_block(line, look),
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

impl Parts {
    pub fn new(lines: Lines, notation: Notation) -> Self {
        Self {
            lines,
            notation,
            ready: VecDeque::new(),
            has_seen_board: false,
            is_after_number: false,
        }
    }

    /// Whether asking for the next part waits on no program that has yet to write it.
    pub fn has_begun(&self) -> bool {
        !self.ready.is_empty() || self.lines.has_begun(0)
    }

    /// If an array comes next, puts its rows in its place.
    fn unwrap_array(&mut self) {
        let mut rows: Vec<Line> = Vec::new();
        while let Some(line) = self.lines.look_ahead(0)
            && let Some(text) = self.notation.unwrap_array(&line.text)
        {
            let (number, is_last) = (line.number, line.text.contains("]]"));
            rows.extend(text.split('|').map(|row| Line { number, text: row.into() }));
            self.lines.next();
            if is_last {
                rows.push(Line { number, text: String::new() });
                break;
            }
        }
        rows.into_iter().rev().for_each(|row| self.lines.put_back(row));
    }

    fn look(&mut self, index: usize) -> Option<Look> {
        self.lines.look_ahead(index).map(|line| self.notation.look(&line.text))
    }

    fn add_notes(&mut self, lines: impl IntoIterator<Item = Line>, is_comment: bool) {
        self.ready.extend(lines.into_iter().map(|line| Part::Note(Note { line, is_comment })));
    }

    fn take_note(&mut self, line: Line) {
        if !line.text.trim().is_empty() {
            self.is_after_number = line.text.trim_start().starts_with(|c: char| c.is_ascii_digit());
        }
        let length = if key(&line) == "comment" { self.comment_length() } else { 0 };
        let block: Vec<Line> = self.lines.by_ref().take(length).flatten().collect();
        self.add_notes([line].into_iter().chain(block), length > 0);
    }

    /// The lines up to `Comment-End:`. If there is none, the comment was one line, and no level
    /// after it may be lost.
    fn comment_length(&mut self) -> usize {
        for index in 0..LOOK_AHEAD {
            let next = self.lines.look_ahead_if_begun(index);
            match next.map(key).as_deref() {
                Some("comment-end" | "comment_end" | "commentend") => return index + 1,
                Some("comment") | None => break,
                Some(_) => {}
            }
        }
        0
    }

    fn take_block(&mut self, first: Line, look: Look) {
        let mut block: Block = vec![(first, look)];
        while block.len() <= 4 * MAX_SIDE && self.goes_on(&block) {
            let Some(Ok(line)) = self.lines.next() else { break };
            let look = self.notation.look(&line.text);
            block.push((line, look));
        }
        let core = self.core(&block);
        let lines = |part: &[(Line, Look)]| {
            part.iter().map(|(line, _)| line.clone()).collect::<Vec<Line>>()
        };
        if !self.is_level(&block[core.clone()]) {
            return self.add_notes(lines(&block), false);
        }
        self.add_notes(lines(&block[..core.start]), false);
        let rows = block[core.clone()].iter().filter(|(_, look)| *look != Look::Blank);
        self.ready.push_back(Part::Board(rows.map(|(line, _)| line.clone()).collect()));
        self.add_notes(lines(&block[core.end..]), false);
        (self.has_seen_board, self.is_after_number) = (true, false);
    }

    /// Whether the next line belongs to `block`.
    fn goes_on(&mut self, block: &[(Line, Look)]) -> bool {
        match self.look(0) {
            None | Some(Look::Text) => false,
            Some(Look::Blank) => self.is_gap_inside_level(block),
            Some(_) => {
                // Whole levels may follow each other on lines of their own.
                let is_joined = block.last().is_some_and(|(line, _)| line.text.contains('|'));
                let next = self.lines.look_ahead(0).map_or("", |line| &line.text);
                let starts_level =
                    next.contains('|') && self.notation.has_piece(next, Piece::Player);
                !(is_joined && ((starts_level && self.has_player(block)) || self.is_closed(block)))
            }
        }
    }

    /// A blank line ends a level, unless the rows on its two sides only make one together.
    /// Double-spaced files and stray blank lines would otherwise make levels of the pieces.
    fn is_gap_inside_level(&mut self, above: &[(Line, Look)]) -> bool {
        if !self.lines.has_begun(1) || self.is_closed(above) {
            return false;
        }
        let mut below: Block = Vec::new();
        while let Some(look @ (Look::Open | Look::Walled)) =
            self.look(below.len() + 1).filter(|_| below.len() < MAX_SIDE)
        {
            below.extend(self.lines.look_ahead(below.len() + 1).map(|line| (line.clone(), look)));
        }
        let is_all_wall = |(line, _): &(Line, Look)| {
            line.text.chars().all(|c| self.notation.is_wall(c) || " -_".contains(c))
        };
        let has_bottom = above.len() > 2 && above.last().is_some_and(is_all_wall);
        let are_two_levels = self.has_player(above) && self.has_player(&below);
        !(below.is_empty()
            || has_bottom
            || are_two_levels
            || self.is_closed(&below[self.core(&below)]))
    }

    fn has_player(&self, block: &[(Line, Look)]) -> bool {
        let has_player = |line: &Line| {
            self.notation.has_piece(self.notation.without_comment(&line.text), Piece::Player)
        };
        block.iter().any(|(line, _)| has_player(line))
    }

    /// Whether `block` has a player whom walls keep in. A box on a goal can be pushed, so it counts
    /// only as part of a border: when every row starts and ends with a wall or such a box.
    fn is_closed(&self, block: &[(Line, Look)]) -> bool {
        self.encloses_player(block, block.iter().all(|(_, look)| *look != Look::Open))
    }

    fn encloses_player(&self, block: &[(Line, Look)], boxes_are_border: bool) -> bool {
        let lines = block.iter().filter(|(_, look)| *look != Look::Blank).map(|(line, _)| line);
        let Ok(rows) = self.notation.rows(lines) else { return false };
        let width = rows.iter().map(|row| row.symbols.len()).max().unwrap_or(0);
        let symbols = rows
            .iter()
            .flat_map(|row| row.symbols.iter().copied().chain(std::iter::repeat(' ')).take(width));
        let squares: Vec<_> = symbols
            .map(|c| self.notation.square(c).unwrap_or((Tile::Floor, Piece::None)))
            .collect();
        let is_player = |square: &(Tile, Piece)| square.1 == Piece::Player;
        let Some(player) = squares.iter().position(is_player) else { return false };

        let tile = |&square: &(Tile, Piece)| {
            if boxes_are_border && square == (Tile::Goal, Piece::Box) {
                Tile::Wall
            } else {
                square.0
            }
        };
        let level = |tiles: Vec<Tile>| Level { width, tiles, boxes: Vec::new(), player };
        level(squares.iter().map(tile).collect()).is_walled_in()
    }

    /// The part of `block` that is left without the titles and notes that touch the board.
    fn core(&self, block: &[(Line, Look)]) -> std::ops::Range<usize> {
        let texts = || block.iter().map(|(line, _)| self.notation.without_comment(&line.text));
        let has_hashes = texts().any(|text| text.contains('#')) && self.notation.is_wall('#');
        let has_wall =
            |text: &str| text.contains(|c| self.notation.is_wall(c) && (c == '#' || !has_hashes));
        let trimmed = |is_doubtful: &dyn Fn(&str, Look) -> bool| {
            let is_row = |(line, look): &(Line, Look)| {
                *look != Look::Blank
                    && !is_doubtful(self.notation.without_comment(&line.text), *look)
            };
            block
                .iter()
                .position(is_row)
                .zip(block.iter().rposition(is_row))
                .map(|(first, last)| first..last + 1)
        };
        // Outside a closed board, a line is a row if it has more wall or a box that is stranded
        // there, or if it is as wide as the board and has floor, as in a borderless level.
        let width = texts().filter(|text| has_wall(text)).map(str::len).max();
        let is_stranded = |text: &str| {
            let is_full_row = Some(text.len()) == width && text.contains(['-', '_']);
            let is_underline = text.chars().all(|c| "-_".contains(c));
            (text.contains('$') && !text.contains(char::is_alphanumeric))
                || (is_full_row
                    && (!is_underline
                        || texts().any(|text| has_wall(text) && text.contains(['-', '_']))))
        };
        let is_outside_walls = |text: &str, look: Look| match look {
            Look::Open | Look::Walled if is_stranded(text) => false,
            Look::Walled => !has_wall(text) && text.contains(char::is_alphanumeric),
            Look::Open => {
                !(text == "-"
                    || (text.starts_with([' ', '#']) && !text.contains(char::is_alphanumeric)))
            }
            _ => true,
        };
        if let Some(core) = trimmed(&is_outside_walls).filter(|core| {
            self.encloses_player(&block[core.clone()], false) && self.is_xsb(&block[core.clone()])
        }) {
            return core;
        }
        // An open board gives less to go by: a count with no wall, or letters beside `@` and `$`.
        let uses_signs = self.notation.dialect.is_none()
            && texts().any(|text| text.contains('@'))
            && texts().any(|text| text.contains('$'));
        let is_title = |text: &str, look: Look| {
            let is_number = text
                .contains(|c: char| c.is_ascii_digit() && self.notation.square(c).is_none())
                && !text.contains(['|', '-', '$', '@']);
            let is_numbered_row =
                has_wall(text) && !text.trim_start().starts_with('#') || text.ends_with('#');
            (is_number && !is_numbered_row)
                || (uses_signs
                    && look != Look::Damaged
                    && !has_wall(text)
                    && text.contains(char::is_alphabetic))
        };
        trimmed(&is_title).unwrap_or(0..block.len())
    }

    /// A course-form board keeps all its rows, whatever its walls enclose.
    fn is_xsb(&self, block: &[(Line, Look)]) -> bool {
        self.notation.dialect.is_some()
            || block.iter().any(|(line, _)| line.text.contains(['@', '$', '*', '+', 'p', 'b']))
    }

    /// Whether `block` is meant as a level, even if it turns out to be a faulty one.
    fn is_level(&mut self, block: &[(Line, Look)]) -> bool {
        let notation = &self.notation;
        let sound = || block.iter().filter(|(_, look)| *look != Look::Damaged);
        let text: String =
            block.iter().map(|(line, _)| notation.without_comment(&line.text)).collect();
        let is_one_row = block.len() == 1 && !text.contains('|');
        let (has_player, has_box) =
            (notation.has_piece(&text, Piece::Player), notation.has_piece(&text, Piece::Box));
        if !is_one_row {
            let is_framed_words = sound()
                .all(|(line, _)| line.text.trim().chars().all(|c| "#*-_ ".contains(c)))
                && block.iter().all(|(line, look)| {
                    *look != Look::Damaged
                        || (line.text.contains(char::is_alphabetic)
                            && !line.text.contains(['@', '$']))
                });
            let is_room = block
                .iter()
                .any(|(line, look)| *look == Look::Walled && line.text.trim().contains("# "))
                && sound().count() == block.len()
                && block.len() > 2;
            return is_room
                || (!is_framed_words && (has_player || has_box || text.contains(['#', 'G'])));
        }
        let is_spaced = text.split_whitespace().count() > 1
            && text.split_whitespace().all(|word| word.chars().count() == 1);
        let has_all = |symbols: &str| symbols.chars().all(|c| text.contains(c));
        let has_word = text
            .split(|c: char| !c.is_alphabetic())
            .any(|word| word.len() > 3 && word.contains(char::is_lowercase));
        let is_sure = has_all("@$")
            || has_all("PBG")
            || (has_player && is_spaced)
            || (has_all("BG") && is_spaced)
            || has_all("#$");
        if (is_sure && !has_word)
            || (has_player
                && has_box
                && notation.dialect.is_some()
                && text.len() > 2
                && block[0].1 != Look::Damaged)
        {
            return true;
        }
        // `P` or `B.B.` is a level only if it has nothing that it could be the title of.
        let is_possible = has_player && block[0].1 != Look::Damaged;
        is_possible && (self.is_after_number || !self.has_seen_board) && !self.precedes_a_wall()
    }

    fn precedes_a_wall(&mut self) -> bool {
        for index in 0..LOOK_AHEAD {
            match self.lines.has_begun(index).then(|| self.look(index)).flatten() {
                Some(Look::Walled) => return true,
                Some(_) => {}
                None => break,
            }
        }
        false
    }
}

/// What stands before the colon of a property, in lower case.
fn key(line: &Line) -> String {
    line.text.split_once(':').map_or("", |(key, _)| key).trim().to_ascii_lowercase()
}
