//! The flags that say what the variables of someone's own formula mean.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use clap::Args;

use super::flags::COURSE;
use crate::cli::batch::sources::{locate, name_of, open};
use crate::cli::output::console::ProgressLine;
use crate::numbering::{Numbering, Table};
use crate::sokoban::Level;
use crate::sokoban::cnf::{Misfit, PlayerAt, Players};

#[derive(Args)]
#[group(id = "own_numbering", multiple = false)]
pub struct NumberingFlags {
    /// Your variable for row r, column c, digit d and grid g, as in "100*r+10*c+d", or for the player at time t
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, help_heading = COURSE)]
    numbering: Option<Numbering>,
    /// The same as a table in CSV, under the header variable,r,c,d (and g), or variable,r,c,t
    #[arg(long, value_name = "FILE", help_heading = COURSE)]
    pub variables: Option<PathBuf>,
}

impl NumberingFlags {
    /// The numbering that either flag gives.
    pub fn read(&self) -> Result<Option<Numbering>> {
        let Some(path) = &self.variables else { return Ok(self.numbering.clone()) };
        let lines = open(path, &ProgressLine::HIDDEN)
            .map_err(|error| anyhow!("cannot read {}: {error}", name_of(path)))?;
        let table = Table::read(lines).map_err(|fault| anyhow!(locate(path, &fault)))?;
        Ok(Some(Numbering::of_table(name_of(path), table)))
    }
}

/// The flag that gave `numbering`.
pub fn flag_of(numbering: &Numbering) -> &'static str {
    if numbering.table().is_some() { "--variables" } else { "--numbering" }
}

/// As in "numbered 100*r+10*c+d".
pub fn numbered(numbering: &Numbering) -> String {
    let how = if numbering.table().is_some() { "as in " } else { "" };
    format!("numbered {how}{}", numbering.text)
}

/// The player's variables under `numbering`. The error is the whole message.
pub fn players(numbering: &Numbering, level: &Level, horizon: usize) -> Result<Players, String> {
    Players::new(numbering, level.clone(), horizon).map_err(|misfit| {
        format!("{} does not fit this level: {}", flag_of(numbering), in_words(misfit, level))
    })
}

fn in_words(misfit: Misfit, level: &Level) -> String {
    match misfit {
        Misfit::ForAGrid => "it has d or g, and the player has only r, c and t".into(),
        Misfit::TooLarge => "with this horizon it would name over 5 million variables".into(),
        Misfit::OffTheBoard { line } => format!(
            "its line {line} is about a square beyond the level's {} rows and {} columns",
            level.height(),
            level.width
        ),
        Misfit::Shared { number, places: [first, second] } => format!(
            "it gives {number} to the player both at {} and at {}",
            place_in_words(first, level),
            place_in_words(second, level)
        ),
        Misfit::NoVariable { number, place } => format!(
            "it gives {number} to the player at {}; r and c count from 1, and t from 0",
            place_in_words(place, level)
        ),
    }
}

/// As in "row 1 column 2 at time 3".
pub fn place_in_words(place: PlayerAt, level: &Level) -> String {
    format!("{} at time {}", level.name(place.square), place.time)
}
