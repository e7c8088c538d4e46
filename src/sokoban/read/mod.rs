//! Reads levels in the course form, XSB/SOK and .slc, one at a time.

mod answers;
mod dialect;
mod notes;
mod rows;
mod run_length;
mod slc;
#[cfg(test)]
pub mod tests;

use std::collections::VecDeque;

pub use answers::{Answer, Answers};
pub use dialect::Dialect;
use notes::Header;
use rows::{Look, Row, look};

use super::Level;
use crate::input::{Fault, Line, Lines, Records, excerpt};

/// The most lines of notes that are held while looking for a title.
const MOST_NOTES: usize = 200;
/// An XML collection has to be held whole.
const MOST_XML_BYTES: usize = 256 << 20;

#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub line: usize,
    pub title: Option<String>,
    /// The course form's T.
    pub horizon: Option<usize>,
    pub level: Level,
}

pub struct Reader {
    lines: Lines,
    dialect: Option<Dialect>,
    ahead: VecDeque<Result<(Line, Look), Fault>>,
    from_xml: VecDeque<Result<Entry, Fault>>,
    has_read_any: bool,
}

impl Records for Reader {
    type Record = Entry;

    fn next_record(&mut self) -> Option<Result<Entry, Fault>> {
        let entry = self.from_xml.pop_front().or_else(|| self.read_entry().transpose());
        self.has_read_any = true;
        entry
    }

    fn is_ready(&mut self) -> bool {
        !self.lines.can_wait()
    }
}

impl Reader {
    /// With no `dialect`, each level's own symbols say which form it is in.
    pub fn new(lines: Lines, dialect: Option<Dialect>) -> Self {
        let (ahead, from_xml) = (VecDeque::new(), VecDeque::new());
        Self { lines, dialect, ahead, from_xml, has_read_any: false }
    }

    /// `None` at the end, and at a line that could not be read.
    fn peek(&mut self, index: usize) -> Option<&(Line, Look)> {
        while self.ahead.len() <= index {
            let line = self.lines.next()?;
            self.ahead.push_back(line.map(|line| (look(&line.text), line)).map(|(a, b)| (b, a)));
        }
        self.ahead[index].as_ref().ok()
    }

    fn look(&mut self, index: usize) -> Option<Look> {
        self.peek(index).map(|(_, look)| *look)
    }

    fn pop(&mut self) -> Result<Option<Line>, Fault> {
        self.peek(0);
        Ok(self.ahead.pop_front().transpose()?.map(|(line, _)| line))
    }

    /// Whether a level begins on the next line.
    fn starts_level(&mut self, after_comment: bool) -> bool {
        let mut end = 0;
        while end < super::MAX_SIDE && self.look(end) == Some(Look::MaybeRow) {
            end += 1;
        }
        let has_player = |line: &Line| line.text.contains(['@', 'p', '+', 'P']);
        if self.look(end) != Some(Look::Row) {
            // With no sure row, there is a level only if something here could be its player.
            return (0..end).any(|at| self.peek(at).is_some_and(|(line, _)| has_player(line)));
        }
        // Some comments are framed with lines of #.
        let is_all_wall = end == 0
            && self.peek(end).is_some_and(|(line, _)| line.text.trim().chars().all(|c| c == '#'));
        let next = self.look(end + 1);
        !(is_all_wall && (next == Some(Look::Text) || (after_comment && next == Some(Look::Blank))))
    }

    fn read_entry(&mut self) -> Result<Option<Entry>, Fault> {
        let mut paragraph: Vec<Line> = Vec::new();
        // Text that touches the level before is that level's notes.
        let (mut is_notes, mut after_blank) = (self.has_read_any, false);
        let mut first_text: Option<Line> = None;
        while !self
            .starts_level(!after_blank && paragraph.last().is_some_and(|l| l.text.starts_with('#')))
        {
            let Some(line) = self.pop()? else { return self.at_end(first_text) };
            if line.text.trim().is_empty() {
                after_blank = true;
                continue;
            }
            if !self.has_read_any && first_text.is_none() && line.text.trim_start().starts_with('<')
            {
                return self.read_xml(line);
            }
            if std::mem::take(&mut after_blank) || paragraph.len() == MOST_NOTES {
                paragraph.clear();
                is_notes = false;
            }
            first_text.get_or_insert_with(|| line.clone());
            paragraph.push(line);
        }
        if is_notes && after_blank {
            paragraph.clear();
        }
        self.read_level(&paragraph).map(Some)
    }

    fn at_end(&self, first_text: Option<Line>) -> Result<Option<Entry>, Fault> {
        match first_text {
            _ if self.has_read_any => Ok(None),
            Some(Line { number, text }) => Err(Fault::new(
                number,
                format!("there is no level here: '{}' is not a row of one", excerpt(&text)),
            )),
            None => Err(Fault::new(1, "there is no level here")),
        }
    }

    fn read_xml(&mut self, first: Line) -> Result<Option<Entry>, Fault> {
        let mut text = first.text.trim_start().to_owned();
        while let Some(line) = self.pop()? {
            text = text + "\n" + &line.text;
            if text.len() > MOST_XML_BYTES {
                self.lines = Lines::new(std::io::empty(), false);
                return Err(Fault::new(line.number, "the XML passes the limit of 256 MiB"));
            }
        }
        self.from_xml = slc::read(&text, first.number)?.into();
        let none = || Err(Fault::new(first.number, "this XML holds no <Level>"));
        self.from_xml.pop_front().unwrap_or_else(none).map(Some)
    }

    fn read_level(&mut self, above: &[Line]) -> Result<Entry, Fault> {
        let rows = self.take_rows()?;
        let (line, header) = (rows[0].line, Header::above(above));
        let dialect = self.dialect.map_or_else(|| dialect::detect(&rows, header.is_some()), Ok)?;
        let level = dialect::level(rows, dialect)?;
        let header = header.filter(|_| dialect == Dialect::Course);
        let horizon = header.map(|h| h.horizon(level.height(), level.width)).transpose()?;
        let title =
            self.title_below().or_else(|| notes::title_above(above).filter(|_| horizon.is_none()));
        Ok(Entry { line, title, horizon, level })
    }

    /// Takes all of a level's lines, even if one is bad, so that the next level starts clean.
    fn take_rows(&mut self) -> Result<Vec<Row>, Fault> {
        let (mut rows, mut outcome) = (Vec::new(), Ok(()));
        while let Some(line) = self.pop()? {
            outcome = outcome.and_then(|()| rows::split(&line, &mut rows));
            let is_walled = |(line, _): &(Line, Look)| {
                let text = line.text.trim();
                text.starts_with('#') && text.ends_with('#')
            };
            let goes_on = match self.look(0) {
                Some(Look::Row) => !line.text.trim_end_matches(['|', ' ']).contains('|'),
                Some(Look::MaybeRow) => true,
                // Words between two walls are a damaged row, not the end of the level.
                Some(Look::Text) => self.peek(0).is_some_and(is_walled),
                Some(Look::Blank) | None => false,
            };
            if !goes_on && !self.skip_gap_inside_level(&rows)? {
                break;
            }
        }
        outcome.map(|()| rows)
    }

    /// A blank line between two rows ends a level, unless only one side of it has a player.
    /// Double-spaced files and stray blank lines would otherwise make levels of the pieces.
    fn skip_gap_inside_level(&mut self, above: &[Row]) -> Result<bool, Fault> {
        let is_player = |c: &char| "@+pP".contains(*c);
        if self.look(0) != Some(Look::Blank) || !self.lines.is_ready() {
            return Ok(false);
        }
        let (mut end, mut has_player_below) = (1, false);
        while let Some((line, Look::Row | Look::MaybeRow)) =
            self.peek(end).filter(|_| end <= super::MAX_SIDE)
        {
            has_player_below |= line.text.chars().any(|c| is_player(&c));
            end += 1;
        }
        let has_player_above = above.iter().flat_map(|row| &row.symbols).any(is_player);
        let is_closed = above.len() > 2
            && above.last().is_some_and(|row| row.symbols.iter().all(|&c| "# -_".contains(c)));
        let is_one_level = end > 1 && !is_closed && !(has_player_above && has_player_below);
        if is_one_level {
            self.pop()?;
        }
        Ok(is_one_level)
    }

    /// SOK files may name a level with a `Title:` line below it.
    fn title_below(&mut self) -> Option<String> {
        let (mut found, mut touches_this_level) = (None, true);
        for index in 0..MOST_NOTES {
            if index >= self.ahead.len() && !self.lines.is_ready() {
                break;
            }
            match self.peek(index) {
                // A title that touches the next level, and not this one, is the next one's.
                Some((_, Look::Row)) if !touches_this_level => return None,
                Some((_, Look::Row)) | None => break,
                Some((_, Look::Blank)) if found.is_some() => break,
                Some((_, Look::Blank)) => touches_this_level = false,
                Some((line, _)) => {
                    found = found.or(notes::title_property(&line.text).map(str::to_owned))
                }
            }
        }
        found
    }
}
