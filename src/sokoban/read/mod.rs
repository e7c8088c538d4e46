//! Reads levels in the course form, XSB/SOK, .slc or a legend of the user's, one at a time.
//!
//! - The *course form* has `P`, `B` and `G`, and may have the horizon T on the line above.
//! - *XSB* is the usual form, with `@`, `$` and `.`. A *SOK* file adds titles, notes and games.
//! - A *legend* is the user's own choice of symbols.
//!
//! [`rows`] judges single lines, [`parts`] groups them into boards and notes, [`dialect`] makes a
//! level of a board, and [`reader`] gives it the title that [`notes`] finds.

mod answers;
mod block;
mod dialect;
mod entry;
mod field;
mod moves;
mod notes;
mod parts;
mod reader;
mod rows;
mod slc;
mod spaces;
mod spoken;
#[cfg(test)]
pub mod tests;

pub use answers::{Answer, Plans};
pub use dialect::{Dialect, Legend};
pub use entry::Entry;
pub use field::Levels;
pub use moves::{MOST_MOVES, parse_moves};
pub use parts::Note;
pub use spoken::PlanAttempts;
use {reader::LevelReader, rows::Look, rows::Notation};
