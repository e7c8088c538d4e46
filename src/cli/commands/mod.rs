//! One folder for each command, with its own flags.

pub mod arguments;
mod evidence;
mod flags;
pub mod generate;
pub mod grids;
pub mod sokoban;
mod solving;
mod unanswered;
pub mod verify;
