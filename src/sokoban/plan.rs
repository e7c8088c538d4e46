//! The rules, stated without any clauses. Every plan is played through here before it is printed.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use super::engine::Length;
use super::level::{Direction, Level};
use super::read::parse_moves;
use crate::{Error, ErrorKind};

/// The moves of a Sokoban player, written as the letters U, D, L and R.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    directions: Vec<Direction>,
}

impl Plan {
    pub(crate) fn new(directions: Vec<Direction>) -> Self {
        Self { directions }
    }

    pub(crate) fn directions(&self) -> &[Direction] {
        &self.directions
    }

    /// The number of moves.
    pub fn moves(&self) -> usize {
        self.directions.len()
    }
}

/// Reads the letters in either case, with counts such as `3R` or without.
impl FromStr for Plan {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match parse_moves(text) {
            Ok(directions) => Ok(Self { directions }),
            Err(why) => Err(Error::new(ErrorKind::Input, why)),
        }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let letters: String = self.directions.iter().map(|direction| direction.letter()).collect();
        f.write_str(&letters)
    }
}

/// A level being played.
pub struct Replay {
    pub level: Level,
}

impl Replay {
    pub fn new(level: &Level) -> Self {
        Self { level: level.clone() }
    }

    /// Makes `moves`, and says of each whether it pushes. The error names the first illegal one.
    fn play(&mut self, moves: &[Direction]) -> Result<Vec<(Direction, bool)>, String> {
        let mut played = Vec::with_capacity(moves.len());
        for (number, &direction) in (1..).zip(moves) {
            match self.step(direction) {
                Ok(pushed) => played.push((direction, pushed.is_some())),
                Err(how) => return Err(format!("move {number} ({}) {how}", direction.letter())),
            }
        }
        Ok(played)
    }

    /// Makes one move. Gives the number of the box it pushes, or what makes it illegal.
    pub fn step(&mut self, direction: Direction) -> Result<Option<usize>, String> {
        let level = &mut self.level;
        let Some(ahead) = level.floor_beside(level.player, direction) else {
            return Err(format!("walks into a wall from {}", level.name(level.player)));
        };
        let pushed = level.boxes.iter().position(|&square| square == ahead);
        if let Some(pushed) = pushed {
            let blocked = |by: &str| format!("pushes the box at {} into {by}", level.name(ahead));
            level.boxes[pushed] = match level.floor_beside(ahead, direction) {
                None => return Err(blocked("a wall")),
                Some(beyond) if level.boxes.contains(&beyond) => {
                    return Err(blocked("another box"));
                }
                Some(beyond) => beyond,
            };
        }
        level.player = ahead;
        Ok(pushed)
    }
}

/// The level that starts where `moves` leave this one.
pub fn after(level: &Level, moves: &[Direction]) -> Result<Level, String> {
    let mut replay = Replay::new(level);
    replay.play(moves)?;
    replay.level.boxes.sort_unstable();
    Ok(replay.level)
}

/// Moves that have been seen to solve a level. There is no other way to make one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CheckedPlan(LegalMoves);

impl CheckedPlan {
    /// Plays `moves` on `level`. The error names the first broken rule.
    pub fn checked(level: &Level, moves: &[Direction]) -> Result<Self, String> {
        let mut replay = Replay::new(level);
        let moves = replay.play(moves)?;
        match replay.level.box_off_a_goal() {
            Some(square) => Err(format!(
                "after move {}, the last, the box at {} is not on a goal",
                moves.len(),
                level.name(square)
            )),
            None => Ok(Self(LegalMoves { moves })),
        }
    }
}

impl Deref for CheckedPlan {
    type Target = LegalMoves;

    fn deref(&self) -> &LegalMoves {
        &self.0
    }
}

/// Moves that keep to the rules, whether or not they solve the level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LegalMoves {
    /// Each move, and whether it pushes.
    moves: Vec<(Direction, bool)>,
}

impl LegalMoves {
    /// All of `moves` up to the first illegal one.
    pub fn start_of(level: &Level, moves: &[Direction]) -> Self {
        let mut replay = Replay::new(level);
        let mut legal = Vec::new();
        for &direction in moves {
            let Ok(pushed) = replay.step(direction) else { break };
            legal.push((direction, pushed.is_some()));
        }
        Self { moves: legal }
    }

    pub fn moves(&self) -> usize {
        self.moves.len()
    }

    pub fn pushes(&self) -> usize {
        self.moves.iter().filter(|(_, pushes)| *pushes).count()
    }

    pub fn length(&self) -> Length {
        Length { moves: self.moves(), pushes: self.pushes() }
    }

    pub fn directions(&self) -> impl Iterator<Item = Direction> {
        self.moves.iter().map(|&(direction, _)| direction)
    }

    pub fn udlr(&self) -> String {
        self.moves.iter().map(|(direction, _)| direction.letter()).collect()
    }

    /// The plan as the letters l, u, r and d: lower case for a walk, upper case for a push.
    pub fn lurd(&self) -> String {
        let mut letters = String::new();
        for &(direction, pushes) in &self.moves {
            let letter = direction.letter();
            letters.push(if pushes { letter } else { letter.to_ascii_lowercase() });
        }
        letters
    }

    /// The level after each move, and the number of the box that the move pushed.
    pub fn frames(&self, level: &Level) -> impl Iterator<Item = (Level, Option<usize>)> {
        let mut replay = Replay::new(level);
        self.moves.iter().map_while(move |&(direction, _)| {
            let pushed = replay.step(direction).ok()?;
            Some((replay.level.clone(), pushed))
        })
    }
}
