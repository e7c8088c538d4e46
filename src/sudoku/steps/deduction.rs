//! One step of a solve: what it places or removes, by which technique, and why.

use super::Technique;
use crate::sudoku::Digit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Place,
    Remove,
}

#[derive(Clone, Debug)]
pub struct Deduction {
    pub technique: Technique,
    pub action: Action,
    /// The cells and digits that are placed or removed.
    pub candidates: Vec<(usize, Digit)>,
    /// Why the step is sound, in words. It is empty unless `Steps::new` was given symbols.
    pub reason: String,
}
