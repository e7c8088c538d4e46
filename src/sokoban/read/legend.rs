//! Which symbol stands for which square.

use std::str::FromStr;

use crate::input::quoted;
use crate::sokoban::level::Tile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    None,
    Box,
    Player,
}

pub type Square = (Tile, Piece);

/// Each square with its key in `--legend`, its symbols in XSB, and those in the course form.
const SQUARES: [(&str, Square, &str, &str); 7] = [
    ("wall", (Tile::Wall, Piece::None), "#W", "#"),
    ("floor", (Tile::Floor, Piece::None), " -_", "."),
    ("goal", (Tile::Goal, Piece::None), ".", "G"),
    ("box", (Tile::Floor, Piece::Box), "$b", "B"),
    ("player", (Tile::Floor, Piece::Player), "@p", "P"),
    ("box-on-goal", (Tile::Goal, Piece::Box), "*B", ""),
    ("player-on-goal", (Tile::Goal, Piece::Player), "+P", ""),
];

/// The form that levels are written in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Dialect {
    Course,
    Xsb,
    /// XSB with these symbols in place of its own, spaced or packed.
    Legend(Legend),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Legend(pub(super) Vec<(char, Square)>);

impl Dialect {
    pub fn square(&self, symbol: char) -> Option<Square> {
        let in_xsb = || SQUARES.iter().find(|entry| entry.2.contains(symbol)).map(|entry| entry.1);
        let own = match self {
            Self::Course => return Some(SQUARES.iter().find(|entry| entry.3.contains(symbol))?.1),
            Self::Xsb => return in_xsb(),
            Self::Legend(Legend(own)) => own,
        };
        let is_free = |square: &Square| symbol == ' ' || own.iter().all(|entry| entry.1 != *square);
        let given = own.iter().find(|entry| entry.0 == symbol).map(|entry| entry.1);
        given.or_else(|| in_xsb().filter(is_free))
    }

    pub fn description(&self) -> &'static str {
        match self {
            Self::Course => "the course form (P player, B box, G goal, # wall, . floor)",
            Self::Xsb => {
                "XSB (@ player, $ box, . goal, # wall, + and * on a goal, space or - floor)"
            }
            Self::Legend(_) => "the legend",
        }
    }
}

impl FromStr for Legend {
    type Err = String;

    /// Reads `player=&,box=B`. Any character may be a symbol, even a comma.
    fn from_str(text: &str) -> Result<Self, String> {
        let (text, mut own) = (text.replace('\u{fe0f}', ""), Vec::new());
        let mut left = text.as_str();
        loop {
            let (key, value) =
                left.split_once('=').ok_or("write KEY=SYMBOL, as in player=&,box=B")?;
            let key = key.trim().to_lowercase().replace('_', "-");
            let Some(&(_, square, ..)) = SQUARES.iter().find(|entry| entry.0 == key) else {
                return Err(format!("the keys are {}", SQUARES.map(|entry| entry.0).join(", ")));
            };
            let mut chars = value.chars();
            let (Some(symbol), Some(',') | None) = (chars.next(), chars.next()) else {
                return Err(format!("the symbol for {key} must be one character"));
            };
            if own.iter().any(|&(other, meaning)| other == symbol && meaning != square) {
                return Err(format!("{} is given two meanings", quoted(symbol)));
            }
            own.push((symbol, square));
            left = chars.as_str();
            if left.is_empty() {
                return Ok(Self(own));
            }
        }
    }
}
