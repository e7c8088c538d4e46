//! Marks someone's own formula for a Sudoku or a pair, as a teacher marks homework.
//!
//! A formula is right when the grids that its models describe are exactly the puzzle's solutions.
//! That is two claims, each with its own proof and its own kind of counterexample: no model is a
//! wrong grid ([`too_weak`]), and no solution is ruled out ([`too_strong`]). Before either, the
//! [`numbering`] says which of the file's variables stands for which digit in which cell. Those
//! are the *grid's variables*. Any other variable is a *helper*.
//!
//! If nobody gives the numbering, [`strides`] reads the possible ones from the file, [`fit`] ranks
//! them, and [`doubt`] says when the best is not sure enough to call a formula wrong. [`setting`]
//! puts these steps together.

mod decode;
mod demand;
mod doubt;
mod fit;
mod numbering;
mod setting;
mod strides;
#[cfg(test)]
mod tests;
mod too_strong;
mod too_weak;

use std::sync::Arc;

pub use decode::{NoSolution, decode};
pub use demand::{Demand, Demands};
pub use doubt::Doubt;
pub use setting::{Judged, LARGEST_SIDE, Refusal, Setting};
pub use too_strong::Forbidden;
pub use too_weak::Allowed;
use too_weak::Patience;

use super::rules::Rules;
use super::{BLANK, Digit};
use crate::numbering::Numbering;
use crate::sat::dimacs::Dimacs;
use crate::sat::{Limit, Lit, Model, Renumbered, Stop};

/// Someone's clauses, renumbered. The variable for a digit in a cell has the index
/// `cell * side + digit - 1`, and the helper variables come after all of those.
#[derive(Clone)]
pub struct Submission {
    pub rules: Arc<Rules>,
    pub numbering: Numbering,
    pub cnf: Renumbered,
}

/// Whether and how a formula is wrong.
#[derive(Default)]
pub struct Marked {
    /// A wrong grid that the formula allows.
    pub allowed: Option<Allowed>,
    /// A solution that the formula rules out.
    pub forbidden: Option<Forbidden>,
    /// How many solutions were tried, if there were too many to try them all.
    pub sampled: Option<usize>,
    /// Whether the givens were found to have no solution under the rules.
    pub has_no_solution: bool,
    /// What ended the search, if that came before both kinds of fault were looked for in full.
    pub stop: Option<Stop>,
}

impl Marked {
    pub fn is_wrong(&self) -> bool {
        self.allowed.is_some() || self.forbidden.is_some()
    }
}

impl Submission {
    pub fn new(file: &Dimacs, rules: Arc<Rules>, numbering: Numbering) -> Self {
        let named = numbering.variables(rules.shape()).unwrap_or_default();
        Self { rules, numbering, cnf: Renumbered::new(file, named) }
    }

    /// How many variables stand for a digit in a cell.
    pub fn grid_variables(&self) -> usize {
        self.rules.shape().cells() * self.rules.shape().side()
    }

    /// How many other variables the file has.
    pub fn helpers(&self) -> usize {
        self.cnf.variables() - self.grid_variables()
    }

    /// The cell and the digit that `lit` is about, unless it is a helper.
    pub fn placement(&self, lit: Lit) -> Option<(usize, Digit)> {
        if lit.index() >= self.grid_variables() {
            return None;
        }
        let side = self.rules.shape().side();
        let cell = lit.index() / side;
        let digit = lit.index() % side + 1;
        Some((cell, digit as Digit))
    }

    /// The cell and the digit that `clause` gives, if it is a positive unit clause about the grid.
    fn as_given(&self, clause: &[Lit]) -> Option<(usize, Digit)> {
        match *clause {
            [lit] if lit.is_positive() => self.placement(lit),
            _ => None,
        }
    }

    /// The demands of the puzzle that has these `givens`. With `None`, the formula's own positive
    /// unit clauses are taken as the givens.
    pub fn demands(&self, givens: Option<&[Digit]>) -> Demands {
        let givens = match givens {
            Some(digits) => {
                digits.iter().copied().enumerate().filter(|&(_, digit)| digit != BLANK).collect()
            }
            None => self.cnf.clauses.iter().filter_map(|clause| self.as_given(clause)).collect(),
        };
        Demands { rules: Arc::clone(&self.rules), givens }
    }

    /// Looks for both kinds of fault, even if the first search is stopped.
    pub fn mark(&self, demands: &Demands, limit: Limit) -> Marked {
        let mut marked = Marked::default();
        if let Err(stop) = too_strong::find(self, demands, limit, &mut marked) {
            marked.stop = Some(stop);
        }
        match too_weak::find(self, demands, limit, Patience::Endless) {
            Ok(allowed) => marked.allowed = allowed,
            Err(stop) => marked.stop = marked.stop.or(Some(stop)),
        }
        marked
    }

    /// Whether the clauses, without their givens, are a right formula for the rules alone.
    fn has_right_rules(&self, limit: Limit) -> Result<bool, Stop> {
        let rest = self.without_givens();
        let marked = rest.mark(&rest.demands(None), limit);
        match marked.stop {
            Some(stop) => Err(stop),
            None => Ok(!marked.is_wrong()),
        }
    }

    /// A grid that breaks a rule, and that the clauses allow once their givens are left out. The
    /// search is short, so `None` proves nothing.
    fn allowed_without_givens(&self, limit: Limit) -> Option<Allowed> {
        let rest = self.without_givens();
        too_weak::find(&rest, &rest.demands(None), limit, Patience::Short).unwrap_or(None)
    }

    fn without_givens(&self) -> Self {
        let mut rest = self.clone();
        rest.cnf.clauses.retain(|clause| self.as_given(clause).is_none());
        rest
    }

    /// The literal that `model` makes true for each of the grid's variables.
    fn grid_values(&self, model: &Model) -> Vec<Lit> {
        let lits = (0..self.grid_variables()).map(|index| Lit::from_index(index, true));
        lits.map(|lit| if model.holds(lit) { lit } else { !lit }).collect()
    }

    /// The grid's variables that `model` makes true.
    fn true_grid_variables(&self, model: &Model) -> Vec<Lit> {
        let lits = (0..self.grid_variables()).map(|index| Lit::from_index(index, true));
        lits.filter(|&lit| model.holds(lit)).collect()
    }
}
