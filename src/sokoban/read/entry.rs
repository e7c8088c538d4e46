//! A level, with all that its file says about it, such as the games stored under its board.

use super::Note;
use super::moves::{is_moves, moves_on, parse_at_most, parse_moves};
use crate::input::Fault;
use crate::sat::Limit;
use crate::sokoban::{CheckedPlan, Direction, Level, Measure};

/// One level of a file.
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
    pub caveat: Option<Fault>,
}

impl Entry {
    pub(super) fn bare(line: usize, level: Level) -> Self {
        Self { line, title: None, level, file_notes: Vec::new(), notes: Vec::new(), caveat: None }
    }

    /// The solutions and saved games among the notes.
    pub fn games(&self) -> Vec<Game> {
        let mut games = Vec::new();
        let mut notes = self.notes.iter().enumerate().peekable();
        while let Some((place, note)) = notes.next() {
            let Some(first) = note.text().and_then(moves_on) else { continue };
            let mut text = first.to_owned();
            // A long game goes on over the next lines.
            while let Some((_, more)) = notes.next_if(|(_, next)| next.text().is_some_and(is_moves))
            {
                text += more.line.text.trim();
            }
            games.push(Game { line: note.line.number, start: self.start_of_game(place), text });
        }
        games
    }

    /// The place of a title such as `Best solution` above the game at `place`, or else `place`.
    fn start_of_game(&self, place: usize) -> usize {
        let is_title = |text: &str| moves_on(text).is_none() && !text.contains(": ");
        match self.notes[..place].iter().rposition(|note| !note.is_blank()) {
            Some(above) if self.notes[above].text().is_some_and(is_title) => above,
            _ => place,
        }
    }

    /// The best of the stored games that solve the level.
    pub fn best_solution(&self, measure: Measure, limit: Limit) -> Option<CheckedPlan> {
        let games = self.games().into_iter().take_while(|_| limit.check().is_ok());
        let plans =
            games.filter_map(|game| CheckedPlan::checked(&self.level, &game.moves().ok()?).ok());
        plans.min_by_key(|plan| plan.length().rank(measure))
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

    /// Whether this game has exactly the moves of `plan`.
    pub fn is(&self, plan: &CheckedPlan) -> bool {
        parse_at_most(&self.text, plan.moves()).is_ok_and(|moves| plan.directions().eq(moves))
    }
}
