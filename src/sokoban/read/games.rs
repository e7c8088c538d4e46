//! Moves, and the games that a SOK file stores under a board.

use super::parts::Note;
use super::run_length::expand;
use crate::input::quoted;
use crate::sokoban::Plan;
use crate::sokoban::level::Direction;

pub const MOST_MOVES: usize = 4 << 20;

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

pub fn is_moves(text: &str) -> bool {
    let is_letter = |c: char| Direction::of_letter(c).is_some();
    let is_part = |c: char| is_letter(c) || c.is_ascii_digit() || "()[]{}* \t".contains(c);
    text.chars().all(is_part) && (text.contains(is_letter) || text.starts_with("[]"))
}

/// The moves on a line that is nothing else, or that is a property such as `Solution: rrU`.
pub fn moves_on(text: &str) -> Option<&str> {
    let Some((key, value)) = text.split_once(':') else { return is_moves(text).then_some(text) };
    let key = key.to_ascii_lowercase();
    let names_game = ["solution", "moves", "lurd", "game"].iter().any(|word| key.contains(word));
    Some(value.trim()).filter(|moves| names_game && is_moves(moves))
}

pub fn stored(notes: &[Note]) -> Vec<Game> {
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
        games.push(Game { line: notes[place].line.number, start: title.unwrap_or(place), text });
        place += 1 + more.len();
    }
    games
}

/// UDLR in either case, with run lengths, perhaps written as a list.
pub fn parse_moves(text: &str) -> Result<Vec<Direction>, String> {
    parse_at_most(text, MOST_MOVES)
}

fn parse_at_most(text: &str, most: usize) -> Result<Vec<Direction>, String> {
    // A game in reverse mode opens with a jump, which a list's brackets only resemble.
    let after_jump = text.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(']'));
    if after_jump.is_some_and(|(_, moves)| is_moves(moves)) {
        return Err("this game is in reverse mode, and is not played forward".into());
    }
    let letters = text.replace(|c: char| c.is_whitespace() || ",'\"[]*".contains(c), "");
    let letters = expand(&letters, most, || format!("the plan passes the limit of {most} moves"))?;
    let direction = |(number, letter): (usize, char)| {
        let refusal = || format!("move {number} is {}, which is not U, D, L or R", quoted(letter));
        Direction::of_letter(letter).ok_or_else(refusal)
    };
    (1..).zip(letters).map(direction).collect()
}
