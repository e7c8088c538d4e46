//! A level, with all that its file says about it, such as the games stored under its board.

use super::Note;
use super::moves::{is_moves, moves_on, parse_at_most, parse_moves};
use crate::sokoban::{CheckedPlan, Direction, Level};

#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub line: usize,
    pub title: Option<String>,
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
        Self { line, title: None, level, file_notes, notes, caveat: None }
    }

    pub fn games(&self) -> Vec<Game> {
        let text = |place: usize| self.notes.get(place).and_then(Note::text);
        let game_at = |place| Some((place, moves_on(text(place)?)?));
        let more_at = |place| text(place).filter(|text| is_moves(text));
        let is_title = |text: &str| moves_on(text).is_none() && !text.contains(": ");
        let (mut games, mut end) = (Vec::new(), 0);
        while let Some((place, first)) = (end..self.notes.len()).find_map(game_at) {
            let more = Vec::from_iter((place + 1..).map_while(more_at));
            let above = self.notes[..place].iter().rposition(|note| !note.is_blank());
            let start = above.filter(|&above| text(above).is_some_and(is_title)).unwrap_or(place);
            let line = self.notes[place].line.number;
            games.push(Game { line, start, text: first.to_owned() + &more.concat() });
            end = place + 1 + more.len();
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

    pub fn is(&self, plan: &CheckedPlan) -> bool {
        parse_at_most(&self.text, plan.moves()).is_ok_and(|moves| plan.directions().eq(moves))
    }
}
