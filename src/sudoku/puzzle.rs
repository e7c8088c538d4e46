//! A puzzle: its rules and its givens.

use std::sync::Arc;

use super::rules::{Rule, Rules};
use super::{BLANK, Digit, Shape};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Puzzle {
    pub rules: Arc<Rules>,
    /// One for each cell.
    pub givens: Vec<Digit>,
}

/// A 9x9 puzzle whose only rules are its rows, columns and boxes.
///
/// The fast paths for such puzzles take this type, and only [`Puzzle::as_classic`] makes one. So
/// no rule, present or future, can reach code that would ignore it.
#[derive(Clone, Copy)]
pub struct Classic<'a>(&'a [Digit; 81]);

impl<'a> Classic<'a> {
    pub fn givens(self) -> &'a [Digit; 81] {
        self.0
    }
}

impl Puzzle {
    pub fn new(rules: Arc<Rules>, givens: Vec<Digit>) -> Self {
        assert_eq!(givens.len(), rules.shape().cells());
        Self { rules, givens }
    }

    pub fn blank(rules: Arc<Rules>) -> Self {
        Self { givens: vec![BLANK; rules.shape().cells()], rules }
    }

    pub fn shape(&self) -> Shape {
        self.rules.shape()
    }

    pub fn as_classic(&self) -> Option<Classic<'_>> {
        let is_classic = self.shape() == Shape::CLASSIC && self.rules.list().is_empty();
        if is_classic { self.givens.first_chunk().map(Classic) } else { None }
    }

    /// The cells that hold a given.
    pub fn clues(&self) -> impl Iterator<Item = usize> {
        (0..self.givens.len()).filter(|&cell| self.givens[cell] != BLANK)
    }

    pub fn holes(&self) -> usize {
        self.givens.len() - self.clues().count()
    }

    /// The same rules, with other givens.
    pub fn with_givens(&self, givens: Vec<Digit>) -> Self {
        Self::new(Arc::clone(&self.rules), givens)
    }

    /// The same rules, with only the givens in `cells`.
    pub fn keeping(&self, cells: impl IntoIterator<Item = usize>) -> Self {
        let mut kept = Self::blank(Arc::clone(&self.rules));
        for cell in cells {
            kept.givens[cell] = self.givens[cell];
        }
        kept
    }

    /// The places of a pair that are given in both grids.
    pub fn given_twice(givens: &[Digit]) -> Vec<usize> {
        let (first, second) = givens.split_at(givens.len() / 2);
        (0..first.len()).filter(|&place| first[place] != BLANK && second[place] != BLANK).collect()
    }

    /// Whether some clue exempts cells from a rule, so that the puzzle is stricter without it: two
    /// givens of a pair that may agree, or a sign where all signs are given.
    pub fn has_exemptions(&self) -> bool {
        let rules = self.rules.list();
        rules.iter().any(|rule| match rule {
            Rule::Pair { exempt } => !exempt.is_empty(),
            Rule::AllGiven(_) => rules.iter().any(|other| matches!(other, Rule::Sign { .. })),
            _ => false,
        })
    }
}
