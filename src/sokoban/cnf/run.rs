//! Plays a model's run by the rules, with no clauses.

use crate::sokoban::plan::Replay;
use crate::sokoban::{Direction, Level};

/// Where a model has the player.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// For each time from 0, the squares whose variables are true. A wrong formula allows any number.
    pub squares: Vec<Vec<usize>>,
}

/// How a run fails to win.
#[derive(Debug)]
pub struct Failure {
    pub time: usize,
    pub mistake: Mistake,
    /// The level at each time for which the run keeps to the rules.
    pub boards: Vec<Level>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Mistake {
    NoPlayer,
    SeveralPlayers,
    WrongStart,
    /// The player goes to a square that is not next to the last.
    Jump,
    /// A box is in the way and cannot be pushed. The text says what it would be pushed into.
    IllegalPush(String),
    /// Every step is legal, but at no time is every box on a goal.
    Unfinished,
}

impl Run {
    /// A run with the player nowhere, at each time up to `horizon`.
    pub(super) fn empty(horizon: usize) -> Self {
        Self { squares: vec![Vec::new(); horizon + 1] }
    }

    /// The run that makes the legal `moves` with no waits. It ends once the level is solved.
    pub(super) fn of_moves(level: &Level, moves: impl IntoIterator<Item = Direction>) -> Self {
        let mut replay = Replay::new(level);
        let mut squares = vec![vec![level.player]];
        for direction in moves {
            if replay.level.is_solved() || replay.step(direction).is_err() {
                break;
            }
            squares.push(vec![replay.level.player]);
        }
        Self { squares }
    }

    /// The moves, without the waits, up to the first time at which the level is solved. What the run
    /// does after that time does not matter.
    pub fn play(&self, level: &Level) -> Result<Vec<Direction>, Failure> {
        let mut replay = Replay::new(level);
        let mut moves = Vec::new();
        let mut boards = Vec::new();
        for (time, squares) in self.squares.iter().enumerate() {
            match step(&mut replay, time, squares) {
                Ok(Some(direction)) => moves.push(direction),
                Ok(None) => {}
                Err(mistake) => return Err(Failure { time, mistake, boards }),
            }
            if replay.level.is_solved() {
                return Ok(moves);
            }
            boards.push(replay.level.clone());
        }
        Err(Failure { time: self.squares.len() - 1, mistake: Mistake::Unfinished, boards })
    }
}

/// Takes the player to where the run has it at `time`. Gives the move, or `None` for a wait.
fn step(replay: &mut Replay, time: usize, squares: &[usize]) -> Result<Option<Direction>, Mistake> {
    let square = match *squares {
        [] => return Err(Mistake::NoPlayer),
        [square] => square,
        _ => return Err(Mistake::SeveralPlayers),
    };
    let level = &replay.level;
    if square == level.player {
        return Ok(None);
    }
    if time == 0 {
        return Err(Mistake::WrongStart);
    }
    let leads_there = |&to: &Direction| level.floor_beside(level.player, to) == Some(square);
    let direction = Direction::ALL.into_iter().find(leads_there).ok_or(Mistake::Jump)?;
    replay.step(direction).map_err(Mistake::IllegalPush)?;
    Ok(Some(direction))
}
