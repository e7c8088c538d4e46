//! Puts each board together with its title, its horizon and its notes.

use std::collections::VecDeque;

use super::notes::{self, Heading, Source, Title};
use super::parts::{Note, Part, Parts};
use super::{Dialect, Entry, Notation, dialect, slc};
use crate::input::Remedy;
use crate::input::{Fault, Line, Lines, PuzzleReader, excerpt, xml};
use crate::sokoban::Level;

/// The most text that may stand between two boards.
const MOST_NOTE_BYTES: usize = 64 << 20;

pub struct LevelReader {
    parts: Parts,
    /// The board that ended the last level's notes, or the fault that did.
    next_board: Option<Result<Vec<Line>, Fault>>,
    /// The lines that have been read since the last board, and how many are surely that board's.
    gap: Vec<Note>,
    taken: usize,
    last_title: Option<Source>,
    /// All that a file gave that is not drawn as rows.
    queued: VecDeque<Result<Entry, Fault>>,
    is_first: bool,
    waits_for_notes: bool,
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
            taken: 0,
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

    fn read_entry(&mut self) -> Option<Result<Entry, Fault>> {
        self.read_gap(true);
        let (above, taken) = (std::mem::take(&mut self.gap), std::mem::take(&mut self.taken));
        let board = match self.next_board.take() {
            Some(Ok(board)) => board,
            Some(Err(fault)) => return Some(Err(fault)),
            None => return self.is_first.then(|| Err(no_level(&above))),
        };
        let heading = notes::heading(&above, taken, self.is_first);
        let has_ended = self.read_gap(self.waits_for_notes);
        let has_next = self.next_board.is_some();
        let below = notes::title_below(&self.gap, &heading, self.last_title, has_next);
        self.taken = below.as_ref().map_or(0, |(_, taken)| *taken);
        let is_titled_below = below.is_some();
        let title = below.map(|(title, _)| title).or_else(|| heading.title.clone());
        self.last_title = title.as_ref().map(|title| title.source).or(self.last_title);

        let next = (!has_ended).then(|| notes::heading(&self.gap, self.taken, false));
        let is_own = |title: &Title| !is_titled_below || title.source == Source::PropertyAbove;
        let next = next.filter(|next| next.title.as_ref().is_some_and(is_own));
        let next_start = next.as_ref().and_then(|next| next.notes.first());
        let own_below = self.gap.iter().take_while(|note| Some(*note) != next_start);
        let is_titled_above = heading.title.is_some() && !is_titled_below;
        let own_above = if is_titled_above { &heading.notes[..] } else { &[] };
        let title_lines = title.as_ref().map_or(&[][..], |title| &title.lines);
        let own = own_above.iter().chain(own_below);
        let notes = own.filter(|note| !title_lines.contains(&note.line.number)).cloned().collect();
        let is_about_file = |note: &Note| self.is_first && Some(note) != own_above.first();
        let file_notes = above.into_iter().take_while(is_about_file).collect();
        let title = title.map(|title| title.text);
        Some(self.entry(&board, &heading).map(|entry| match entry.level.horizon {
            // The lines above were the horizon, and no title or note.
            Some(_) => Entry { title: title.filter(|_| is_titled_below), ..entry },
            None => Entry { title, file_notes, notes, ..entry },
        }))
    }

    /// The level and its horizon.
    fn entry(&self, board: &[Line], heading: &Heading) -> Result<Entry, Fault> {
        let notation = &self.parts.notation;
        let rows = notation.rows(board)?;
        let detect = || dialect::detect(&rows, !heading.numbers.is_empty());
        let dialect = notation.dialect.clone().map_or_else(detect, Ok)?;
        let caveat = dialect::caveat(&rows).filter(|_| notation.dialect.is_none());
        let level = dialect::level(rows, &dialect)?;
        let numbers = if dialect == Dialect::Course { &heading.numbers[..] } else { &[] };
        let horizon = notes::horizon(numbers, &level)?;
        Ok(Entry { caveat, ..Entry::bare(board[0].number, Level { horizon, ..level }) })
    }
}

/// If the file is XML, or in a form that is known and not read, takes all of it.
fn read_other_form(lines: &mut Lines) -> Vec<Result<Entry, Fault>> {
    const LINES_TRIED: usize = 20;
    lines.pass_over_while(|text| text.trim().is_empty());
    if lines.look_ahead(0).is_some_and(|line| xml::opens(&line.text)) {
        return slc::read(lines).unwrap_or_else(|fault| vec![Err(fault)]);
    }
    let mut refusals = (0..LINES_TRIED).map_while(|at| lines.look_ahead_if_begun(at).map(refusal));
    let Some(fault) = refusals.find_map(|fault| fault) else { return Vec::new() };
    let is_a_wall = |line: &Line| line.text.trim_start().starts_with("###");
    if (0..LINES_TRIED).any(|at| lines.look_ahead_if_begun(at).is_some_and(is_a_wall)) {
        return Vec::new();
    }
    *lines = Lines::of_lines([]);
    vec![Err(fault)]
}

/// The fault, if `line` is PDDL or a list of coordinates.
fn refusal(line: &Line) -> Option<Fault> {
    let text = line.text.trim_start().to_ascii_lowercase();
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let (numbers, names): (Vec<_>, Vec<_>) = words.partition(|word| word.parse::<u16>().is_ok());
    let is_a_piece = |name: &str| regex::regex!("^(wall|box|goal|player|target)").is_match(name);
    let form = match names[..] {
        _ if text.starts_with("(define") => "PDDL",
        [name] if numbers.len() >= 4 && is_a_piece(name) => "a list of coordinates",
        _ => return None,
    };
    let advice = "which satpuzzle does not read; draw the level as rows";
    Some(Fault::new(line.number, format!("this seems to be {form}, {advice}")))
}

fn no_level(notes: &[Note]) -> Fault {
    let mut lines = notes.iter().filter(|note| !note.is_blank()).map(|note| &note.line);
    let Some(line) = lines.clone().next() else { return Fault::new(1, "there is no level here") };
    let text = excerpt(&line.text);
    // A legend can help with rows of symbols, but not with words.
    let is_one_letter = |word: &str| word.chars().all(|c| word.starts_with(c));
    let is_no_word = |word: &str| word.chars().count() < 4 || is_one_letter(word);
    let is_like_a_row = |text: &str| text.split(|c: char| !c.is_lowercase()).all(is_no_word);
    let has_row = lines.any(|line| is_like_a_row(&line.text));
    let cause = format!("there is no level here: '{text}' is not a row of one");
    let fault = Fault::new(line.number, cause);
    if has_row { fault.with(Remedy::MayNeedALegend) } else { fault }
}
