//! A level, with all that its file says about it, such as the games stored under its board.

use super::Note;
use super::moves::{is_moves, moves_on, parse_at_most, parse_moves};
use crate::sokoban::{Direction, Level, Plan};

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
        let notes = &self.notes;
        let text = |place: usize| notes.get(place).and_then(Note::text);
        let (mut games, mut place) = (Vec::new(), 0);
        while place < notes.len() {
            let Some(first) = text(place).and_then(moves_on) else {
                place += 1;
                continue;
            };
            let more: Vec<&str> =
                (place + 1..).map_while(|next| text(next).filter(|text| is_moves(text))).collect();
            let is_title = |&above: &usize| {
                text(above).is_some_and(|text| moves_on(text).is_none() && !text.contains(": "))
            };
            let title = notes[..place].iter().rposition(|note| !note.is_blank()).filter(is_title);
            let text = first.to_owned() + &more.concat();
            games.push(Game {
                line: notes[place].line.number,
                start: title.unwrap_or(place),
                text,
            });
            place += 1 + more.len();
        }
        games
    }

    /// The words of a `Result:` line, which `--format sok` writes in place of a solution.
    pub fn result(&self) -> Option<&str> {
        self.notes.iter().find_map(|note| note.text()?.strip_prefix("Result: "))
    }
}

/// A solution or a saved game.
#[derive(Debug, PartialEq, Eq)]
pub struct Game {
    pub line: usize,
    /// The place among the level's notes where the game's title, or else the game, begins.
    pub start: usize,
    /// As the file has it. A short text can stand for millions of moves.
    text: String,
}

impl Game {
    /// The moves, or why they cannot be played forward.
    pub fn moves(&self) -> Result<Vec<Direction>, String> {
        parse_moves(&self.text)
    }

    pub fn is(&self, plan: &Plan) -> bool {
        parse_at_most(&self.text, plan.moves()).is_ok_and(|moves| plan.directions().eq(moves))
    }
}
