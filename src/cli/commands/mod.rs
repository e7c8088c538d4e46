//! One folder for each command, with its own flags.

pub mod arguments;
pub mod evidence;
pub mod generate;
pub mod grids;
pub mod sokoban;
pub mod verify;
