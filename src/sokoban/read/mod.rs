//! Reads levels in the course form, XSB/SOK, .slc or a legend of the user's, one at a time.

mod answers;
mod dialect;
mod entry;
mod field;
mod games;
mod horizon;
mod legend;
mod notes;
mod parts;
mod reader;
mod rows;
mod run_length;
mod slc;
mod spoken;
#[cfg(test)]
pub mod tests;

pub use answers::{Answer, Plans};
pub use entry::Entry;
pub use field::Levels;
pub use games::parse_moves;
pub use legend::{Dialect, Legend};
pub use parts::Note;
pub use spoken::PlanAttempts;
