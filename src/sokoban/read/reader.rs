//! Puts each board together with its title, its horizon and its notes.
//!
//! The *gap* is the text between two boards. Some of it is about the board above, and some heads
//! the board below, so a level is given out only once the gap below it has been looked at.

use std::collections::VecDeque;

use super::notes::{self, Heading, Source, Title};
use super::parts::{Note, Part, Parts};
use super::{Dialect, Entry, Notation, dialect, slc, spaces};
use crate::input::Remedy;
use crate::input::{Fault, Line, Lines, PuzzleReader, excerpt, xml};

/// The most text that may stand between two boards.
const MOST_NOTE_BYTES: usize = 64 << 20;

/// How many lines at the top of a file may show that it is in a form that is not read.
const LINES_TRIED: usize = 20;

/// Gives the levels of a file that is no data set.
pub struct LevelReader {
    parts: Parts,
    /// The board that ended the last level's notes, or the fault that did.
    next_board: Option<Result<Vec<Line>, Fault>>,
    /// The lines that have been read since the last board.
    gap: Vec<Note>,
    /// How many lines of `gap` are surely the last board's.
    lines_of_last_board: usize,
    /// Where the latest title stood. A file is likely to keep to one style.
    last_title: Option<Source>,
    /// The levels of an XML file, or the fault of a form that is not read. Both come all at once.
    queued: VecDeque<Result<Entry, Fault>>,
    /// Whether no level has been given out yet.
    is_first: bool,
    waits_for_notes: bool,
}

/// What the text around a board says about it.
struct BoardText {
    title: Option<String>,
    is_titled_below: bool,
    notes: Vec<Note>,
    /// Above the first board, the lines about the whole collection.
    file_notes: Vec<Note>,
}

impl BoardText {
    fn added_to(self, mut entry: Entry) -> Entry {
        // In the course form, the lines above the board state its horizon, and are no title or
        // notes.
        let has_horizon = entry.level.horizon.is_some();
        if self.is_titled_below || !has_horizon {
            entry.title = self.title;
        }
        if !has_horizon {
            entry.file_notes = self.file_notes;
            entry.notes = self.notes;
        }
        entry
    }
}

impl PuzzleReader for LevelReader {
    type Item = Entry;

    fn next_item(&mut self) -> Option<Result<Entry, Fault>> {
        if self.is_first {
            self.queued = read_other_form(&mut self.parts.lines).into();
        }
        let entry = self.queued.pop_front().or_else(|| self.read_entry());
        self.is_first = false;
        entry
    }

    fn is_ready(&mut self) -> bool {
        !self.parts.lines.can_wait() || self.next_board.is_some()
    }

    fn after_json(&mut self, _: Option<&mut Entry>) {
        self.is_first = false;
    }

    fn lines(&mut self) -> &mut Lines {
        &mut self.parts.lines
    }
}

impl LevelReader {
    /// With no `dialect`, each level's own symbols say which form it is in. A reader that
    /// `waits_for_notes` gives out no level before all its notes have come, even from a pipe.
    pub fn new(lines: Lines, dialect: Option<Dialect>, waits_for_notes: bool) -> Self {
        Self {
            parts: Parts::new(lines, Notation { dialect }),
            next_board: None,
            gap: Vec::new(),
            lines_of_last_board: 0,
            last_title: None,
            queued: VecDeque::new(),
            is_first: true,
            waits_for_notes,
        }
    }

    /// Reads on to the next board. Unless it `may_wait`, it stops at a line that has not arrived.
    /// Says whether the file has ended.
    fn read_gap(&mut self, may_wait: bool) -> bool {
        let mut bytes = 0;
        let has_begun = |parts: &Parts| !parts.ready.is_empty() || parts.lines.has_begun(0);
        while self.next_board.is_none() && (may_wait || has_begun(&self.parts)) {
            match self.parts.next() {
                None => return true,
                Some(Part::Note(note)) if bytes > MOST_NOTE_BYTES => {
                    let cause = "the notes pass the limit of 64 MiB";
                    self.next_board = Some(Err(Fault::new(note.line.number, cause)));
                }
                Some(Part::Note(note)) => {
                    bytes += size_of::<Note>() + note.line.text.len();
                    self.gap.push(note);
                }
                Some(Part::Board(board)) => self.next_board = Some(board),
            }
        }
        false
    }

    /// Reads the next board, and the text around it.
    fn read_entry(&mut self) -> Option<Result<Entry, Fault>> {
        let may_wait = true;
        self.read_gap(may_wait);
        let above = std::mem::take(&mut self.gap);
        let taken = std::mem::take(&mut self.lines_of_last_board);
        let board = match self.next_board.take() {
            Some(Ok(board)) => board,
            Some(Err(fault)) => return Some(Err(fault)),
            None if self.is_first => return Some(Err(no_level(&above))),
            None => return None,
        };
        let heading = notes::heading(&above, taken, self.is_first);
        // The text is read even for a faulty board, so that the next board does not get its title.
        let text = self.read_text_of_board(above, &heading);
        Some(self.bare_entry(&board, &heading).map(|entry| text.added_to(entry)))
    }

    /// Reads the gap below a board, and picks the board's own lines from it and from those `above`.
    fn read_text_of_board(&mut self, above: Vec<Note>, heading: &Heading) -> BoardText {
        let has_ended = self.read_gap(self.waits_for_notes);

        let title_below = self.take_title_below(heading);
        let is_titled_below = title_below.is_some();
        let title = title_below.or_else(|| heading.title.clone());

        let is_titled_above = heading.title.is_some() && !is_titled_below;
        let own_above = if is_titled_above { &heading.notes[..] } else { &[] };
        let own_below = if has_ended { &self.gap[..] } else { self.notes_below(is_titled_below) };
        let mut notes = [own_above, own_below].concat();
        if let Some(title) = &title {
            notes.retain(|note| !title.lines.contains(&note.line.number));
            self.last_title = Some(title.source);
        }

        let mut file_notes = Vec::new();
        if self.is_first {
            file_notes.extend(above.into_iter().take_while(|note| Some(note) != own_above.first()));
        }
        BoardText { title: title.map(|title| title.text), is_titled_below, notes, file_notes }
    }

    /// The title that the gap gives the board above it. The next board cannot have its lines.
    fn take_title_below(&mut self, heading: &Heading) -> Option<Title> {
        let has_next = self.next_board.is_some();
        let below = notes::title_below(&self.gap, heading, self.last_title, has_next)?;
        self.lines_of_last_board = below.lines_taken;
        Some(below.title)
    }

    /// The lines of the gap up to the next board's heading.
    fn notes_below(&self, is_titled_below: bool) -> &[Note] {
        let next = notes::later_heading(&self.gap, self.lines_of_last_board);
        // Where titles stand below their boards, only a `Title:` line can head the next one.
        let heads_next = |title: &Title| !is_titled_below || title.source == Source::PropertyAbove;
        if !next.title.as_ref().is_some_and(heads_next) {
            return &self.gap;
        }
        let end = self.gap.iter().position(|note| Some(note) == next.notes.first());
        &self.gap[..end.unwrap_or(self.gap.len())]
    }

    /// The level and its horizon, with no title or notes yet.
    fn bare_entry(&self, board: &[Line], heading: &Heading) -> Result<Entry, Fault> {
        let notation = &self.parts.notation;
        let rows = notation.rows(board)?;
        let dialect = match &notation.dialect {
            Some(dialect) => dialect.clone(),
            None => dialect::detect(&rows, !heading.numbers.is_empty())?,
        };
        let caveat = if dialect == Dialect::Course {
            spaces::caveat(&rows)
        } else if notation.dialect.is_none() {
            dialect::caveat(&rows)
        } else {
            None
        };
        let mut level = dialect::level(rows, &dialect)?;
        if dialect == Dialect::Course {
            level.horizon = notes::horizon(&heading.numbers, &level)?;
        }
        Ok(Entry { caveat, ..Entry::bare(board[0].number, level) })
    }
}

/// If the file is XML, or in a form that is known and not read, takes all of it.
fn read_other_form(lines: &mut Lines) -> Vec<Result<Entry, Fault>> {
    lines.pass_over_while(|text| text.trim().is_empty());
    if lines.look_ahead(0).is_some_and(|line| xml::opens(&line.text)) {
        return slc::read(lines).unwrap_or_else(|fault| vec![Err(fault)]);
    }
    let Some(fault) = first_refusal(lines) else { return Vec::new() };
    // A file that draws a board as well is read as usual.
    let is_a_wall = |line: &Line| line.text.trim_start().starts_with("###");
    if (0..LINES_TRIED).any(|at| lines.look_ahead_if_begun(at).is_some_and(is_a_wall)) {
        return Vec::new();
    }
    *lines = Lines::of_lines([]);
    vec![Err(fault)]
}

/// The first refusal among the top lines, of those that have already arrived.
fn first_refusal(lines: &mut Lines) -> Option<Fault> {
    for index in 0..LINES_TRIED {
        if let Some(fault) = refusal(lines.look_ahead_if_begun(index)?) {
            return Some(fault);
        }
    }
    None
}

/// The fault, if `line` is PDDL, or a list of coordinates such as `walls: (0, 0), (0, 1)`.
fn refusal(line: &Line) -> Option<Fault> {
    let text = line.text.trim_start().to_ascii_lowercase();
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let (numbers, names): (Vec<_>, Vec<_>) = words.partition(|word| word.parse::<u16>().is_ok());
    let is_a_piece = |name: &str| regex::regex!("^(wall|box|goal|player|target)").is_match(name);
    let form = if text.starts_with("(define") {
        "PDDL"
    } else if numbers.len() >= 4 && names.len() == 1 && is_a_piece(names[0]) {
        "a list of coordinates"
    } else {
        return None;
    };
    let advice = "which satpuzzle does not read; draw the level as rows";
    Some(Fault::new(line.number, format!("this seems to be {form}, {advice}")))
}

fn no_level(notes: &[Note]) -> Fault {
    let mut lines = notes.iter().filter(|note| !note.is_blank()).map(|note| &note.line);
    let Some(line) = lines.clone().next() else { return Fault::new(1, "there is no level here") };
    let text = excerpt(&line.text);
    let has_row = lines.any(|line| is_like_a_row(&line.text));
    let cause = format!("there is no level here: '{text}' is not a row of one");
    let fault = Fault::new(line.number, cause);
    // A legend can help with rows of symbols, but not with words.
    if has_row { fault.with(Remedy::MayNeedALegend) } else { fault }
}

/// Whether `text` has no word of four letters. One letter over and over, as in `xxxxx`, is no word.
fn is_like_a_row(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_lowercase());
    words.all(|word| word.chars().count() < 4 || word.chars().all(|c| word.starts_with(c)))
}
