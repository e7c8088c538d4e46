//! The command line, end to end.

mod batches;
mod class;
mod course;
mod data_sets;
mod drafts;
mod evidence;
mod files;
mod first_slips;
mod generate;
mod grids;
mod guesses;
mod large_grids;
mod laws;
mod library;
mod limits;
mod misreads;
mod own_formulas;
mod plans;
mod printing;
mod replies;
mod search;
mod setting;
mod sokoban;
#[cfg(unix)]
mod streams;
mod support;
mod variants;
mod verify;
