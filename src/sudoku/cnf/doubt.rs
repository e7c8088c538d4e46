//! Says when a numbering that was read from a file is not sure enough to call the formula wrong.
//!
//! A right formula whose numbers are *nearly* linear is the danger, as when a dictionary numbers the
//! givens first and then the rest in order. It fits well, and yet has faults under that numbering.
//! To tell it from a formula with a real mistake, this looks at what no renumbering can change:
//! the number of models, and whether all variables are used equally often.
//!
//! A *stray* clause is one that fits no rule under the numbering: see [`fit`](super::fit).

use super::Submission;
use super::fit::Fit;
use super::setting::Judged;
use crate::sat::{Limit, Options, Sink, Stop, negated};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Most clauses do not fit the numbering, or many of its variables are missing.
    PoorFit,
    /// Helpers join what no rule joins, so they may not be helpers at all.
    StrayHelpers,
    /// The formula looks like a right one whose variables were shuffled.
    Renumbered,
    /// The formula's rules are too weak, and its givens make up for that under some numberings only.
    Givens,
}

/// A reason to doubt the numbering under which `judged` is wrong, if there is one. `fit` is how
/// well the file fits that numbering, and `has_puzzle` whether the user supplied the givens.
pub fn find(
    judged: &Judged,
    fit: &Fit,
    has_puzzle: bool,
    limit: Limit,
) -> Result<Option<Doubt>, Stop> {
    // A file with too few variables for this side, and strays too, is more likely of another side.
    let lacks_many_variables = 10 * fit.unused > judged.formula.grid_variables();
    if !fit.is_most_of_the_file() || (lacks_many_variables && fit.stray > 0) {
        return Ok(Some(Doubt::PoorFit));
    }
    if fit.stray_with_helpers > 0 {
        return Ok(Some(Doubt::StrayHelpers));
    }
    // Renumbering keeps the count of models. So with more models than the puzzle has solutions, or
    // with fewer, the formula is wrong under every numbering.
    let marked = &judged.marked;
    let may_have_both_faults =
        marked.stop.is_some() || (marked.allowed.is_some() && marked.forbidden.is_some());
    if has_puzzle && !may_have_both_faults {
        return Ok(None);
    }
    if fit.stray == 0 {
        // Digits or rows that count backward leave each rule in its place, and move the givens.
        let givens = judged.demands.givens.len();
        let has_moved_givens = has_puzzle && fit.units == givens && fit.givens < givens;
        if has_moved_givens {
            return Ok(Some(Doubt::Renumbered));
        }
        return Ok(None);
    }
    // A shuffled right formula still uses all variables equally often, and a mistaken one does not.
    // A right formula that leaves out what its givens settle is uneven too, but has just one model.
    if fit.is_regular || has_one_full_model(&judged.formula, limit)? {
        return Ok(Some(Doubt::Renumbered));
    }
    Ok(None)
}

/// Whether the grid's variables have just one model, with as many of them true as there are cells.
fn has_one_full_model(formula: &Submission, limit: Limit) -> Result<bool, Stop> {
    let mut solver = formula.cnf.solver(Options { limit, ..Options::default() });
    let Some(model) = solver.solve(&[])? else {
        return Ok(false);
    };
    let values = formula.grid_values(&model);
    let true_values = values.iter().filter(|lit| lit.is_positive()).count();
    if true_values != formula.rules.shape().cells() {
        return Ok(false);
    }
    solver.add(&negated(&values));
    Ok(!solver.is_satisfiable(&[])?)
}
