//! A stream of puzzles, answered on all cores and printed in order.

pub mod append;
pub mod printer;
pub mod printout;
pub mod queue;
pub mod selection;
pub mod sources;
pub mod tally;
pub mod workers;
