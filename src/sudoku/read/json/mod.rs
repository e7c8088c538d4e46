//! JSON: lines of objects, one array, or puzzles nested anywhere in an object.

mod fpuzzles;
mod ipuz;
mod node;
mod puzzles;
mod values;

pub use puzzles::records;
pub use values::Values;
