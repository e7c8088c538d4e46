//! What a [`Numbering`] says about a level: which variable stands for the player on which square.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Run;
use crate::numbering::{Meaning, Numbering};
use crate::sat::dimacs::LARGEST_VARIABLE;
use crate::sokoban::level::{Level, Tile};

/// The most pairs of a square and a time. It is also the most clauses that a formula may have.
const MOST_PLACES: usize = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PlayerAt {
    pub square: usize,
    pub time: usize,
}

impl PlayerAt {
    fn meaning(self, level: &Level) -> Meaning {
        let [row, column] = level.position(self.square);
        Meaning { row, column, time: self.time, ..Meaning::FIRST }
    }
}

/// A way in which the author of a formula may have counted otherwise than the numbering says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miscount {
    /// Their rows, columns and times are so much greater.
    Shifted { rows: isize, columns: isize, time: isize },
    /// Their rows are the columns.
    Swapped,
}

impl Miscount {
    pub const ALL: [Self; 9] = [
        Self::Shifted { rows: -1, columns: -1, time: 0 },
        Self::Shifted { rows: 1, columns: 1, time: 0 },
        Self::Shifted { rows: -1, columns: 0, time: 0 },
        Self::Shifted { rows: 1, columns: 0, time: 0 },
        Self::Shifted { rows: 0, columns: -1, time: 0 },
        Self::Shifted { rows: 0, columns: 1, time: 0 },
        Self::Shifted { rows: 0, columns: 0, time: -1 },
        Self::Shifted { rows: 0, columns: 0, time: 1 },
        Self::Swapped,
    ];

    /// The number that such an author has for `meaning`.
    fn number(self, numbering: &Numbering, meaning: Meaning) -> Option<i64> {
        match self {
            Self::Swapped => {
                numbering.number(Meaning { row: meaning.column, column: meaning.row, ..meaning })
            }
            Self::Shifted { rows, columns, time } => {
                let row = meaning.row.checked_add_signed(rows)?;
                let column = meaning.column.checked_add_signed(columns)?;
                let Some(time) = meaning.time.checked_add_signed(time) else {
                    // There is no time -1 to ask for, but a linear numbering goes back in even steps.
                    let first = numbering.number(Meaning { row, column, time: 0, ..meaning })?;
                    let second = numbering.number(Meaning { row, column, time: 1, ..meaning })?;
                    return Some(first - (second - first));
                };
                numbering.number(Meaning { row, column, time, ..meaning })
            }
        }
    }
}

/// The player's variables for one level and horizon.
pub struct Players {
    pub level: Level,
    pub horizon: usize,
    pub numbering: Numbering,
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
                let place = PlayerAt { square, time };
                let Some(number) = numbering.number(place.meaning(&level)) else { continue };
                if let Some(other) = seen.insert(number, place) {
                    return Err(Misfit::Shared { number, places: [other, place] });
                }
                let Ok(variable @ 1..=LARGEST_VARIABLE) = u32::try_from(number) else {
                    return Err(Misfit::NoVariable { number, place });
                };
                variables.push((place, variable));
            }
        }
        Ok(Self { level, horizon, numbering: numbering.clone(), variables })
    }

    /// The variables of an author who has made this `miscount`.
    pub(super) fn miscounted(&self, miscount: Miscount) -> Self {
        let mut variables = Vec::new();
        let mut seen = FxHashSet::default();
        for time in 0..=self.horizon {
            for square in self.floor() {
                let place = PlayerAt { square, time };
                if let Some(number) = miscount.number(&self.numbering, place.meaning(&self.level))
                    && let Ok(variable) = u32::try_from(number)
                    && seen.insert(variable)
                {
                    variables.push((place, variable));
                }
            }
        }
        let level = self.level.clone();
        Self { level, horizon: self.horizon, numbering: self.numbering.clone(), variables }
    }

    /// The variables that a table has for the time after the horizon. An expression has numbers for
    /// any time, but those may well be the formula's boxes.
    pub(super) fn after_the_horizon(&self) -> FxHashSet<u32> {
        let mut variables = FxHashSet::default();
        let Some(table) = self.numbering.table() else { return variables };
        for row in table.rows.iter().filter(|row| row.meaning.time > self.horizon) {
            variables.insert(row.variable);
        }
        variables
    }

    fn floor(&self) -> impl Iterator<Item = usize> {
        (0..self.level.tiles.len()).filter(|&square| self.level.tiles[square] != Tile::Wall)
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
