//! One step.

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
    /// Empty unless words were asked for.
    pub reason: String,
}
