//! The command line, end to end.

mod batches;
mod evidence;
mod files;
mod generate;
mod grids;
mod sokoban;
mod support;
mod verify;
