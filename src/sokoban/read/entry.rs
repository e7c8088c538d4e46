//! A level, with all that its file says about it.

use super::games::{self, Game};
use super::parts::Note;
use crate::sokoban::Level;

#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub line: usize,
    pub title: Option<String>,
    /// The course form's T.
    pub horizon: Option<usize>,
    pub level: Level,
    /// For the first level of a file, the lines about the whole collection.
    pub file_notes: Vec<Note>,
    /// The author, remarks and stored games. The title is not among them.
    pub notes: Vec<Note>,
    /// What the user should be told about how the board was read.
    pub caveat: Option<&'static str>,
}

impl Entry {
    pub(super) fn bare(line: usize, level: Level) -> Self {
        let (file_notes, notes) = (Vec::new(), Vec::new());
        Self { line, title: None, horizon: None, level, file_notes, notes, caveat: None }
    }

    pub fn games(&self) -> Vec<Game> {
        games::stored(&self.notes)
    }

    /// The words of a `Result:` line, which `--format sok` writes in place of a solution.
    pub fn result(&self) -> Option<&str> {
        self.notes.iter().find_map(|note| note.text()?.strip_prefix("Result: "))
    }
}
