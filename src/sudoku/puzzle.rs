//! A puzzle: its shape and its givens.

use super::Shape;

/// A symbol's rank in its alphabet, from 1, or [`BLANK`].
pub type Digit = u16;
pub const BLANK: Digit = 0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Puzzle {
    pub shape: Shape,
    /// One for each cell.
    pub givens: Vec<Digit>,
    /// For each place in a grid, whether a pair's two cells may agree there. Empty if none may.
    pub exempt: Vec<bool>,
}

impl Puzzle {
    pub fn new(shape: Shape, givens: Vec<Digit>) -> Self {
        debug_assert_eq!(givens.len(), shape.cells());
        Self { shape, givens, exempt: Vec::new() }
    }

    pub fn blank(shape: Shape) -> Self {
        Self::new(shape, vec![BLANK; shape.cells()])
    }

    /// The cell in a pair's other grid that must differ from `cell`.
    pub fn twin(&self, cell: usize) -> Option<usize> {
        if self.shape.grids == 1 {
            return None;
        }
        let area = self.shape.area();
        let twin = if cell < area { cell + area } else { cell - area };
        (self.exempt.get(cell.min(twin)) != Some(&true)).then_some(twin)
    }

    /// The cells that hold a given.
    pub fn clues(&self) -> impl Iterator<Item = usize> {
        (0..self.givens.len()).filter(|&cell| self.givens[cell] != BLANK)
    }

    pub fn holes(&self) -> usize {
        self.givens.len() - self.clues().count()
    }

    /// The same rules, with only the givens in `cells`.
    pub fn keeping(&self, cells: impl IntoIterator<Item = usize>) -> Self {
        let mut kept = Self { exempt: self.exempt.clone(), ..Self::blank(self.shape) };
        for cell in cells {
            kept.givens[cell] = self.givens[cell];
        }
        kept
    }
}
