//! One step, and how hard each kind of step is.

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    /// The only place for a digit in a box or a region, or the last cell of any house.
    HiddenSingleInBox,
    HiddenSingleInLine,
    NakedSingle,
    /// What a cage, a dot or a line allows its own cells.
    SimpleRule,
    LockedCandidates,
    /// The same for an arrow, a sandwich and the like, or a sum that the cages imply.
    Arithmetic,
    /// A naked or a hidden subset of this size.
    Subset(usize),
    /// An X-wing, a swordfish or a jellyfish, by its size.
    Fish(usize),
    Wing,
    UniqueRectangle,
    /// An assumption that fails after this many deductions.
    Chain(usize),
    /// An assumption that only the SAT solver refutes.
    Refutation,
}

impl Deduction {
    /// On the scale of ratings.
    pub fn difficulty(&self) -> f64 {
        match self.technique {
            Technique::HiddenSingleInBox => 1.0,
            Technique::HiddenSingleInLine => 6.0,
            Technique::NakedSingle => 11.0,
            Technique::SimpleRule => 15.0,
            Technique::LockedCandidates => 20.0,
            Technique::Arithmetic => 24.0,
            Technique::Subset(2) => 25.0,
            Technique::Fish(2) => 35.0,
            Technique::Subset(3) | Technique::Fish(3) => 37.0,
            Technique::Wing => 41.0,
            Technique::UniqueRectangle => 43.0,
            Technique::Subset(_) | Technique::Fish(_) => 45.0,
            Technique::Chain(length) => 90.0 - 40.0 / (0.8 + length.max(2) as f64 / 10.0),
            Technique::Refutation => 95.0,
        }
    }
}
