//! One folder for each command, with its own flags.

pub mod arguments;
mod evidence;
mod flags;
pub mod generate;
pub mod grids;
mod numbering;
pub mod sokoban;
mod solving;
mod unanswered;
pub mod verify;
