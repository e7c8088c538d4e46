//! The rules, stated without any clauses. Every plan is played through here before it is printed.

use super::level::{Direction, Level, Tile};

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
        let play = |(number, &direction): (usize, &Direction)| match self.step(direction) {
            Ok(pushed) => Ok((direction, pushed.is_some())),
            Err(how) => Err(format!("move {number} ({}) {how}", direction.letter())),
        };
        (1..).zip(moves).map(play).collect()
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
pub struct CheckedPlan {
    /// Each move, and whether it pushes.
    moves: Vec<(Direction, bool)>,
}

impl CheckedPlan {
    /// Plays `moves` on `level`. The error names the first broken rule.
    pub fn checked(level: &Level, moves: &[Direction]) -> Result<Self, String> {
        let mut replay = Replay::new(level);
        let moves = replay.play(moves)?;
        match replay.level.boxes.iter().find(|&&square| level.tiles[square] != Tile::Goal) {
            Some(&square) => Err(format!(
                "after move {}, the last, the box at {} is not on a goal",
                moves.len(),
                level.name(square)
            )),
            None => Ok(Self { moves }),
        }
    }

    pub fn moves(&self) -> usize {
        self.moves.len()
    }

    pub fn pushes(&self) -> usize {
        self.moves.iter().filter(|(_, pushes)| *pushes).count()
    }

    pub fn directions(&self) -> impl Iterator<Item = Direction> {
        self.moves.iter().map(|&(direction, _)| direction)
    }

    pub fn udlr(&self) -> String {
        self.moves.iter().map(|(direction, _)| direction.letter()).collect()
    }

    /// Lower case walks and upper case pushes.
    pub fn lurd(&self) -> String {
        let letter = |&(direction, pushes): &(Direction, bool)| match pushes {
            true => direction.letter(),
            false => direction.letter().to_ascii_lowercase(),
        };
        self.moves.iter().map(letter).collect()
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
