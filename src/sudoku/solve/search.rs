//! How a puzzle is to be solved, and what that has cost so far.

use super::local_search::OnWalkProgress;
use super::textbook::Textbook;
use crate::sat::{Limit, Size};

/// Answers questions about puzzles under one limit, and adds up what they cost.
pub struct Search {
    pub limit: Limit,
    pub formula: FormulaKind,
    /// The total size of all formulas built. It stays zero while deduction alone is enough.
    pub size: Size,
    /// Whether to count the conflicts of the complete formula, which makes the solver slower.
    pub counts_conflicts: bool,
    pub conflicts: Option<u64>,
    /// The guesses made in splitting puzzles into cases.
    pub guesses: u64,
    pub finisher: Finisher,
    /// Whether other cores are idle. They change how soon an answer comes, never which it is.
    pub may_use_threads: bool,
    pub on_progress: Option<OnWalkProgress>,
}

/// The last method that had to work on a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finisher {
    Presolving,
    LocalSearch,
    Varisat,
    ModelCounting,
    Search,
}

/// Which formula goes to the solver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FormulaKind {
    /// What is left open after deduction, if anything is.
    Presolved,
    /// The complete formula, as `--dimacs` writes it: satpuzzle's own, or a textbook's.
    Complete(Option<Textbook>),
    /// No formula: the puzzle is split into cases.
    None,
}

impl Search {
    pub fn new(limit: Limit) -> Self {
        Self {
            limit,
            formula: FormulaKind::Presolved,
            size: Size::default(),
            counts_conflicts: false,
            conflicts: None,
            guesses: 0,
            finisher: Finisher::Presolving,
            may_use_threads: false,
            on_progress: None,
        }
    }

    /// Counts the guesses of a search that has split a puzzle. With none, deduction has done it all.
    pub(super) fn add_guesses(&mut self, guesses: u64) {
        self.guesses += guesses;
        if guesses > 0 && self.formula == FormulaKind::None {
            self.finisher = Finisher::Search;
        }
    }
}
