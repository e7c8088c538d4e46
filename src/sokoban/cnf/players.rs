//! What a [`Numbering`] says about a level: which variable stands for the player on which square.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Run;
use crate::numbering::{Meaning, Numbering};
use crate::sokoban::level::{Level, Tile};

/// The most squares times times. A formula may have no more clauses than this.
const MOST_PLACES: usize = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PlayerAt {
    pub square: usize,
    pub time: usize,
}

/// The player's variables for one level and horizon.
pub struct Players {
    pub level: Level,
    pub horizon: usize,
    /// Each place on the floor with its variable, in the order of time.
    pub(super) variables: Vec<(PlayerAt, u32)>,
}

/// Why a numbering cannot be that of a formula for the level.
#[derive(Debug, PartialEq, Eq)]
pub enum Misfit {
    /// It has a digit or a grid.
    ForAGrid,
    /// The horizon is too long for any formula that can be read.
    TooLarge,
    /// This line of a table names a square that the level does not have.
    OffTheBoard {
        line: usize,
    },
    Shared {
        number: i64,
        places: [PlayerAt; 2],
    },
    /// The number is below 1, or too large for DIMACS.
    NoVariable {
        number: i64,
        place: PlayerAt,
    },
}

impl Players {
    pub fn new(numbering: &Numbering, level: Level, horizon: usize) -> Result<Self, Misfit> {
        ensure_fits(numbering, &level, horizon)?;
        let mut variables = Vec::new();
        let mut seen = FxHashMap::default();
        for time in 0..=horizon {
            for square in 0..level.tiles.len() {
                if level.tiles[square] == Tile::Wall {
                    continue;
                }
                let [row, column] = level.position(square);
                let meaning = Meaning { row, column, time, ..Meaning::FIRST };
                let Some(number) = numbering.number(meaning) else { continue };
                let place = PlayerAt { square, time };
                if let Some(other) = seen.insert(number, place) {
                    return Err(Misfit::Shared { number, places: [other, place] });
                }
                let Ok(variable @ 1..) = u32::try_from(number) else {
                    return Err(Misfit::NoVariable { number, place });
                };
                variables.push((place, variable));
            }
        }
        Ok(Self { level, horizon, variables })
    }

    /// The run of a model in which the variables `true_ones` are true, and no others.
    pub fn decode(&self, true_ones: &FxHashSet<u32>) -> Run {
        let mut run = Run::empty(self.horizon);
        for (place, variable) in &self.variables {
            if true_ones.contains(variable) {
                run.squares[place.time].push(place.square);
            }
        }
        run
    }
}

fn ensure_fits(numbering: &Numbering, level: &Level, horizon: usize) -> Result<(), Misfit> {
    if numbering.has('d') || numbering.has('g') {
        return Err(Misfit::ForAGrid);
    }
    if horizon >= MOST_PLACES / level.tiles.len() {
        return Err(Misfit::TooLarge);
    }
    let Some(table) = numbering.table() else { return Ok(()) };
    for row in &table.rows {
        if row.meaning.row > level.height() || row.meaning.column > level.width {
            return Err(Misfit::OffTheBoard { line: row.line });
        }
    }
    Ok(())
}
