//! Divides a file into boards and the lines around them.
//!
//! No line is judged alone, as `PB` may be a title or a row. Lines that could be rows are gathered
//! into a block, doubtful ones are trimmed from its ends, and what is left has to look like a level.

use std::collections::VecDeque;
use std::iter::repeat;

use super::dialect::{Piece, Square};
use super::rows::{Look, Notation, words};
use crate::input::{Fault, Line, Lines};
use crate::sokoban::level::{Level, MAX_SIDE, Tile};

/// How far to look for the end of a `Comment:` block, or for a level below a doubtful line.
const LOOK_AHEAD: usize = 2000;

pub enum Part {
    /// Or the fault that stands in its place.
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
        (!self.is_comment).then(|| self.line.text.trim())
    }

    pub fn is_blank(&self) -> bool {
        self.text() == Some("")
    }
}

pub struct Parts {
    pub lines: Lines,
    pub notation: Notation,
    /// Parts that have been read, so asking for one waits on no program that has yet to write it.
    pub ready: VecDeque<Part>,
    has_seen_board: bool,
    /// Whether the last line that was not blank is a number, as above a course level.
    is_after_number: bool,
}

type LineBlock = [(Line, Look)];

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

    fn add_notes(&mut self, lines: impl IntoIterator<Item = Line>, is_comment: bool) {
        self.ready.extend(lines.into_iter().map(|line| Part::Note(Note { line, is_comment })));
    }

    fn take_note(&mut self, line: Line) {
        let first = line.text.trim_start().chars().next();
        self.is_after_number = first.map_or(self.is_after_number, |c| c.is_ascii_digit());
        let length = if key(&line) == "comment" { self.comment_length() } else { 0 };
        let block: Vec<Line> = self.lines.by_ref().take(length).flatten().collect();
        self.add_notes([line].into_iter().chain(block), length > 0);
    }

    /// The lines up to `Comment-End:`. If there is none, the comment was one line, and no level
    /// after it may be lost.
    fn comment_length(&mut self) -> usize {
        let marks = ["comment", "comment-end", "comment_end", "commentend"];
        let keys = (0..LOOK_AHEAD).map_while(|at| self.lines.look_ahead_if_begun(at).map(key));
        let next_mark = (1..).zip(keys).find(|(_, key)| marks.contains(&key.as_str()));
        next_mark.filter(|(_, key)| key != "comment").map_or(0, |(length, _)| length)
    }

    fn take_block(&mut self, first: Line, look: Look) {
        let mut block = vec![(first, look)];
        while block.len() <= 4 * MAX_SIDE && self.goes_on(&block) {
            let Some(Ok(line)) = self.lines.next() else { break };
            let look = self.notation.look(&line.text);
            block.push((line, look));
        }
        let core = self.core(&block);
        let lines = |part: &LineBlock| Vec::from_iter(part.iter().map(|row| row.0.clone()));
        if !self.is_level(&block[core.clone()]) {
            return self.add_notes(lines(&block), false);
        }
        self.add_notes(lines(&block[..core.start]), false);
        self.ready.push_back(Part::Board(Ok(filled(&block[core.clone()]).cloned().collect())));
        self.add_notes(lines(&block[core.end..]), false);
        (self.has_seen_board, self.is_after_number) = (true, false);
    }

    /// Whether the next line belongs to `block`.
    fn goes_on(&mut self, block: &LineBlock) -> bool {
        let Some(next) = self.lines.look_ahead(0).map(|line| &line.text) else { return false };
        let look = self.notation.look(next);
        if matches!(look, Look::Blank | Look::Text) {
            return look == Look::Blank && self.is_gap_inside_level(block);
        }
        // Whole levels may follow each other on lines of their own.
        let is_joined = block.last().is_some_and(|(line, _)| line.text.contains('|'));
        let starts_level = next.contains('|') && self.notation.has_piece(next, Piece::Player);
        !(is_joined && ((starts_level && self.has_player(block)) || self.is_closed(block)))
    }

    /// A blank line ends a level, unless the rows on its two sides only make one together.
    /// Double-spaced files and stray blank lines would otherwise make levels of the pieces.
    fn is_gap_inside_level(&mut self, above: &LineBlock) -> bool {
        if !self.lines.has_begun(1) || self.is_closed(above) {
            return false;
        }
        let row_at = |index| {
            let line = self.lines.look_ahead(index)?;
            let look = self.notation.look(&line.text);
            matches!(look, Look::Open | Look::Walled).then(|| (line.clone(), look))
        };
        let below = Vec::from_iter((1..=MAX_SIDE).map_while(row_at));
        let is_wall_or_floor = |c: char| self.notation.is_wall(c) || " -_".contains(c);
        let has_bottom =
            matches!(above, [_, _, .., (last, _)] if last.text.chars().all(is_wall_or_floor));
        let are_two_levels = self.has_player(above) && self.has_player(&below);
        let is_apart = below.is_empty() || has_bottom || are_two_levels;
        !is_apart && !self.is_closed(&below[self.core(&below)])
    }

    /// The lines of `block` without their trailing comments.
    fn texts<'a>(&self, block: &'a LineBlock) -> impl Iterator<Item = &'a str> {
        block.iter().map(|(line, _)| self.notation.without_comment(&line.text))
    }

    fn has_player(&self, block: &LineBlock) -> bool {
        self.texts(block).any(|text| self.notation.has_piece(text, Piece::Player))
    }

    /// Whether `block` has a player whom walls keep in. A box on a goal can be pushed, so it counts
    /// only as part of a border: when every row starts and ends with a wall or such a box.
    fn is_closed(&self, block: &LineBlock) -> bool {
        self.encloses_player(block, block.iter().all(|(_, look)| *look != Look::Open))
    }

    fn encloses_player(&self, block: &LineBlock, boxes_are_border: bool) -> bool {
        let Ok(rows) = self.notation.rows(filled(block)) else { return false };
        let width = rows.iter().map(|row| row.symbols.len()).max().unwrap_or(0);
        let padded = rows.iter().flat_map(|row| row.symbols.iter().chain(repeat(&' ')).take(width));
        let squares = Vec::from_iter(padded.map(|&symbol| self.notation.square(symbol)));
        let is_player = |square: &Option<Square>| matches!(square, Some((_, Piece::Player)));
        let Some(player) = squares.iter().position(is_player) else { return false };
        let tile = |square| match square {
            Some((Tile::Goal, Piece::Box)) if boxes_are_border => Tile::Wall,
            _ => square.map_or(Tile::Floor, |(tile, _)| tile),
        };
        let tiles = squares.into_iter().map(tile).collect();
        Level { width, tiles, boxes: Vec::new(), player, horizon: None }.is_walled_in()
    }

    /// The part of `block` that is left without the titles and notes that touch the board.
    fn core(&self, block: &LineBlock) -> std::ops::Range<usize> {
        let (notation, texts) = (&self.notation, || self.texts(block));
        let has = |sign: char| texts().any(|text| text.contains(sign));
        let has_hashes = has('#') && notation.is_wall('#');
        let is_wall = |c: char| if has_hashes { c == '#' } else { notation.is_wall(c) };
        let has_wall = |text: &str| text.contains(is_wall);
        let trimmed = |is_doubtful: &dyn Fn(&str, Look) -> bool| {
            let is_row = |(line, look): &(Line, Look)| {
                *look != Look::Blank && !is_doubtful(notation.without_comment(&line.text), *look)
            };
            Some(block.iter().position(is_row)?..block.iter().rposition(is_row)? + 1)
        };
        // Outside a closed board, a line is a row if it has more wall or a box that is stranded
        // there, or if it is as wide as the board and has floor, as in a borderless level.
        let width = texts().filter(|text| has_wall(text)).map(str::len).max();
        let has_floor = |text: &str| text.contains(['-', '_']);
        let draws_floor = texts().any(|text| has_wall(text) && has_floor(text));
        let is_outside_walls = |text: &str, look: Look| {
            let is_wordless = !text.contains(char::is_alphanumeric);
            let is_underline = !draws_floor && text.chars().all(|c| "-_".contains(c));
            let is_full_row = Some(text.len()) == width && has_floor(text) && !is_underline;
            let is_stray = is_wordless && (text.starts_with([' ', '#']) || text.contains('$'));
            match look {
                Look::Walled => !(is_full_row || is_wordless || has_wall(text)),
                Look::Open => !(is_full_row || is_stray || text == "-"),
                _ => true,
            }
        };
        let is_closed = |rows: &LineBlock| self.encloses_player(rows, false) && self.is_xsb(rows);
        let walled = trimmed(&is_outside_walls).filter(|core| is_closed(&block[core.clone()]));
        // An open board gives less to go by: a count with no wall, or letters beside `@` and `$`.
        let uses_signs = notation.dialect.is_none() && has('@') && has('$');
        let is_count = |c: char| c.is_ascii_digit() && self.notation.square(c).is_none();
        let is_title = |text: &str, look: Look| {
            let is_number = text.contains(is_count) && !text.contains(['|', '-', '$', '@']);
            let starts_with_count = has_wall(text) && !text.trim_start().starts_with('#');
            let is_name = !has_wall(text) && text.contains(char::is_alphabetic);
            if notation.is_row_with_more_stuck_on(text) {
                // Above a board, `###2` numbers it. Anywhere else it is a row that must not be lost.
                return texts().next() == Some(text) && !notation.has_piece(text, Piece::Player);
            }
            let is_row = starts_with_count || text.ends_with('#');
            (is_number && !is_row) || (uses_signs && is_name && look != Look::Damaged)
        };
        walled.or_else(|| trimmed(&is_title)).unwrap_or(0..block.len())
    }

    /// A course-form board keeps all its rows, whatever its walls enclose.
    fn is_xsb(&self, block: &LineBlock) -> bool {
        self.notation.dialect.is_some()
            || block.iter().any(|(line, _)| line.text.contains(['@', '$', '*', '+', 'p', 'b']))
    }

    /// Whether `block` is meant as a level, even if it turns out to be a faulty one.
    fn is_level(&mut self, block: &LineBlock) -> bool {
        let text: String = self.texts(block).collect();
        let has_player = self.notation.has_piece(&text, Piece::Player);
        let has_box = self.notation.has_piece(&text, Piece::Box);
        let is_sound = block.iter().all(|(_, look)| *look != Look::Damaged);
        if block.len() != 1 || text.contains('|') {
            let mut walled = block.iter().filter(|(_, look)| *look == Look::Walled);
            let has_inside = walled.any(|(line, _)| line.text.trim().contains("# "));
            let is_room = is_sound && block.len() > 2 && has_inside;
            let has_squares = has_player || has_box || text.contains(['#', 'G']);
            return is_room || (has_squares && !block.iter().all(is_frame_or_words));
        }
        let is_spaced = text.split_whitespace().count() > 1
            && text.split_whitespace().all(|word| word.chars().count() == 1);
        let has_all = |symbols: &str| symbols.chars().all(|c| text.contains(c));
        let has_word = words(&text).any(|word| word.len() > 3 && word.contains(char::is_lowercase));
        let is_sure = ["@$", "PBG", "#$"].into_iter().any(has_all)
            || (is_spaced && (has_player || has_all("BG")));
        let fits_dialect = self.notation.dialect.is_some() && has_box && text.len() > 2;
        let is_joined = has_player && has_box && self.notation.is_row_with_more_stuck_on(&text);
        // `P` or `B.B.` is a level only if it has nothing that it could be the title of.
        let is_expected = self.is_after_number || !self.has_seen_board;
        let mut is_no_title = || fits_dialect || (is_expected && !self.precedes_a_wall());
        is_joined || (is_sure && !has_word) || (has_player && is_sound && is_no_title())
    }

    fn precedes_a_wall(&mut self) -> bool {
        let look = |index| Some(self.notation.look(&self.lines.look_ahead_if_begun(index)?.text));
        (0..LOOK_AHEAD).map_while(look).any(|look| look == Look::Walled)
    }
}

/// The lines of `block` that are not blank.
fn filled(block: &LineBlock) -> impl Iterator<Item = &Line> {
    block.iter().filter(|(_, look)| *look != Look::Blank).map(|(line, _)| line)
}

fn is_frame_or_words((line, look): &(Line, Look)) -> bool {
    match look {
        Look::Damaged => line.text.contains(char::is_alphabetic) && !line.text.contains(['@', '$']),
        _ => line.text.trim().chars().all(|c| "#*-_ ".contains(c)),
    }
}

/// What stands before the colon of a property, in lower case.
fn key(line: &Line) -> String {
    line.text.split_once(':').map_or("", |(key, _)| key).trim().to_ascii_lowercase()
}
