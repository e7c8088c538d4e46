//! Reads grids and pairs in the forms that people have them in, one puzzle at a time.
//!
//! The form is decided first ([`detect`]), and then that form's reader accounts for everything in
//! it: each part is a puzzle, is known to be something else, or is refused with its place.

mod detect;
mod json;
mod members;
mod notation;
mod reader;
mod reading;
mod rule_names;
#[cfg(test)]
mod tests;
mod text;
mod variant;
mod xml;

pub use reader::Reader;
pub use reading::{Expect, Grid, Map, Reading};
