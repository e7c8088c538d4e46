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
pub struct Legend(Vec<(char, Square)>);

impl Dialect {
    pub fn square(&self, symbol: char) -> Option<Square> {
        let find = |is_course: bool| {
            let has_it = |(_, _, xsb, course): &&(&str, Square, &str, &str)| {
                if is_course { course } else { xsb }.contains(symbol)
            };
            SQUARES.iter().find(has_it).map(|entry| entry.1)
        };
        let Self::Legend(Legend(own)) = self else { return find(*self == Self::Course) };
        let is_free = |square: &Square| symbol == ' ' || own.iter().all(|entry| entry.1 != *square);
        own.iter()
            .find(|entry| entry.0 == symbol)
            .map(|entry| entry.1)
            .or(find(false).filter(is_free))
    }

    /// Whether the user's legend gives `symbol` a meaning, which it then has and no other.
    pub fn claims(&self, symbol: char) -> bool {
        matches!(self, Self::Legend(Legend(own)) if own.iter().any(|entry| entry.0 == symbol))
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
            let symbol = chars
                .next()
                .filter(|_| chars.as_str().is_empty() || chars.as_str().starts_with(','));
            let symbol =
                symbol.ok_or_else(|| format!("the symbol for {key} must be one character"))?;
            if own.iter().any(|&(other, meaning)| other == symbol && meaning != square) {
                return Err(format!("{} is given two meanings", quoted(symbol)));
            }
            own.push((symbol, square));
            match chars.as_str().strip_prefix(',') {
                Some(more) if !more.is_empty() => left = more,
                _ => return Ok(Self(own)),
            }
        }
    }
}
