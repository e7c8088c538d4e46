//! Reads grids and pairs in the forms that people have them in, one puzzle at a time.

mod record;
#[cfg(test)]
mod tests;
mod text;

pub use record::{Expect, Grid, Record};
pub use text::Reader;
