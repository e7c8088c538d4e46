//! Puts each board together with its title, its horizon and its notes.

use std::collections::VecDeque;

use super::entry::Entry;
use super::horizon::Header;
use super::legend::Dialect;
use super::notes::{self, Heading, Source};
use super::parts::{Note, Part, Parts};
use super::rows::Notation;
use super::{dialect, slc};
use crate::input::{Fault, Line, Lines, PuzzleReader, excerpt, xml};

/// The most text that may stand between two boards.
const MOST_NOTE_BYTES: usize = 64 << 20;

pub struct Reader {
    parts: Parts,
    /// The board that ended the last level's notes, or the fault that did.
    next_board: Option<Result<Vec<Line>, Fault>>,
    /// The lines that have been read since the last board, and how many are surely that board's.
    gap: Vec<Note>,
    taken: usize,
    last_title: Option<Source>,
    from_xml: VecDeque<Result<Entry, Fault>>,
    is_first: bool,
    waits_for_notes: bool,
}

impl PuzzleReader for Reader {
    type Item = Entry;

    fn next_item(&mut self) -> Option<Result<Entry, Fault>> {
        if self.is_first && self.starts_with_xml() {
            self.from_xml = slc::read(&mut self.parts.lines).into();
        }
        if self.is_first
            && let Some(fault) = self.refuse_other_form()
        {
            self.is_first = false;
            return Some(Err(fault));
        }
        let entry = self.from_xml.pop_front().or_else(|| self.read_entry());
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

impl Reader {
    /// With no `dialect`, each level's own symbols say which form it is in.
    pub fn new(lines: Lines, dialect: Option<Dialect>) -> Self {
        Self {
            parts: Parts::new(lines, Notation { dialect }),
            next_board: None,
            gap: Vec::new(),
            taken: 0,
            last_title: None,
            from_xml: VecDeque::new(),
            is_first: true,
            waits_for_notes: false,
        }
    }

    /// A reader that gives out no level before all its notes have come, even from a pipe.
    pub fn waiting_for_notes(lines: Lines, dialect: Option<Dialect>) -> Self {
        Self { waits_for_notes: true, ..Self::new(lines, dialect) }
    }

    /// If the file is in a form that is known and not read, takes all of it.
    fn refuse_other_form(&mut self) -> Option<Fault> {
        const LINES_TRIED: usize = 20;
        let lines = &mut self.parts.lines;
        let is_pddl =
            |line: &Line| line.text.trim_start().to_ascii_lowercase().starts_with("(define");
        let is_coordinates = |line: &Line| {
            let words =
                line.text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            let (numbers, names): (Vec<&str>, Vec<&str>) =
                words.partition(|word| word.parse::<u16>().is_ok());
            let is_a_piece = |name: &&str| {
                ["wall", "box", "goal", "player", "target"]
                    .iter()
                    .any(|piece| name.to_ascii_lowercase().starts_with(piece))
            };
            numbers.len() >= 4 && names.len() == 1 && names.iter().all(is_a_piece)
        };
        let (line, form) = (0..LINES_TRIED)
            .map_while(|index| lines.look_ahead_if_begun(index).cloned())
            .find_map(|line| {
                let form = is_pddl(&line)
                    .then_some("PDDL")
                    .or(is_coordinates(&line).then_some("a list of coordinates"))?;
                Some((line.number, form))
            })?;
        let is_a_board = |index: usize| {
            lines
                .look_ahead_if_begun(index)
                .is_some_and(|line| line.text.trim_start().starts_with("###"))
        };
        if (0..LINES_TRIED).any(is_a_board) {
            return None;
        }
        *lines = Lines::of_lines([]);
        Some(Fault::new(
            line,
            format!(
                "this seems to be {form}, which satpuzzle does not read; draw the level as rows"
            ),
        ))
    }

    fn starts_with_xml(&mut self) -> bool {
        let lines = &mut self.parts.lines;
        while lines.look_ahead(0).is_some_and(|line| line.text.trim().is_empty()) {
            lines.next();
        }
        lines.look_ahead(0).is_some_and(|line| xml::opens(&line.text))
    }

    /// Reads on to the next board. Unless it `may_wait`, it stops at a line that has not arrived.
    /// Says whether the file has ended.
    fn read_gap(&mut self, may_wait: bool) -> bool {
        let mut bytes = 0;
        while self.next_board.is_none() && (may_wait || self.parts.has_begun()) {
            match self.parts.next() {
                None => return true,
                Some(Ok(Part::Note(note))) if bytes > MOST_NOTE_BYTES => {
                    self.next_board = Some(Err(Fault::new(
                        note.line.number,
                        "the notes pass the limit of 64 MiB",
                    )));
                }
                Some(Ok(Part::Note(note))) => {
                    bytes += size_of::<Note>() + note.line.text.len();
                    self.gap.push(note);
                }
                Some(Ok(Part::Board(lines))) => self.next_board = Some(Ok(lines)),
                Some(Err(fault)) => self.next_board = Some(Err(fault)),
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
        let below =
            notes::title_below(&self.gap, &heading, self.last_title, self.next_board.is_some());
        self.taken = below.as_ref().map_or(0, |(_, taken)| *taken);
        let is_titled_below = below.is_some();
        let title = below.map(|(title, _)| title).or_else(|| heading.title.clone());
        self.last_title = title.as_ref().map(|title| title.source).or(self.last_title);

        let next = if has_ended {
            Heading::default()
        } else {
            notes::heading(&self.gap, self.taken, false)
        };
        let next_start = next
            .title
            .filter(|title| !is_titled_below || title.source == Source::PropertyAbove)
            .and(next.notes.first());
        let own_below = self.gap.iter().take_while(|note| Some(*note) != next_start);
        let own_above =
            heading.notes.iter().filter(|_| heading.title.is_some() && !is_titled_below);
        let is_title = |note: &&Note| {
            title.as_ref().is_some_and(|title| title.lines.contains(&note.line.number))
        };
        let notes =
            own_above.clone().chain(own_below).filter(|note| !is_title(note)).cloned().collect();
        let first_own = own_above.clone().next();
        let file_notes = above
            .iter()
            .take_while(|note| self.is_first && Some(*note) != first_own)
            .cloned()
            .collect();
        let title = title.map(|title| title.text);
        Some(self.entry(&board, &heading).map(|entry| match entry.horizon {
            // The lines above were the horizon, and no title or note.
            Some(_) => Entry { title: title.filter(|_| is_titled_below), ..entry },
            None => Entry { title, file_notes, notes, ..entry },
        }))
    }

    /// The level and its horizon.
    fn entry(&self, board: &[Line], heading: &Heading) -> Result<Entry, Fault> {
        let notation = &self.parts.notation;
        let rows = notation.rows(board)?;
        let header = Header::above(heading.paragraph.iter());
        let dialect = notation
            .dialect
            .clone()
            .map_or_else(|| dialect::detect(&rows, header.is_some()), Ok)?;
        let caveat = dialect::caveat(&rows).filter(|_| notation.dialect.is_none());
        let level = dialect::level(rows, &dialect)?;
        let header = header.filter(|_| dialect == Dialect::Course);
        let horizon = header.map(|h| h.horizon(level.height(), level.width)).transpose()?;
        let (file_notes, notes) = (Vec::new(), Vec::new());
        Ok(Entry { line: board[0].number, title: None, horizon, level, file_notes, notes, caveat })
    }
}

fn no_level(notes: &[Note]) -> Fault {
    let Some(Note { line, .. }) = notes.iter().find(|note| !note.is_blank()) else {
        return Fault::new(1, "there is no level here");
    };
    let text = excerpt(&line.text);
    // A legend can help with rows of symbols, but not with words.
    let is_like_a_row =
        |note: &&Note| {
            !note.is_blank()
                && note.line.text.split(|c: char| !c.is_lowercase()).all(|word| {
                    word.chars().count() < 4 || word.chars().all(|c| word.starts_with(c))
                })
        };
    let advice = if notes.iter().any(|note| is_like_a_row(&note)) {
        " (for other symbols, see --legend)"
    } else {
        ""
    };
    Fault::new(line.number, format!("there is no level here: '{text}' is not a row of one{advice}"))
}
