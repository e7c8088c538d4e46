//! JSON: lines of objects, one array, or puzzles nested anywhere in an object.

mod fpuzzles;
mod ipuz;
mod own_rules;
mod puzzles;
mod values;

pub use puzzles::records;
pub use values::Values;
