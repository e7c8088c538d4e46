//! Finds the clauses that rule out some values of the variables.

use super::{Lit, Options, Renumbered, Sink, Solver, Stop};

pub struct Blame {
    /// The places of the clauses in their file.
    pub clauses: Vec<usize>,
    /// Whether they rule the values out only together, and not each alone.
    pub is_joint: bool,
}

/// What is left of a clause once its false literals are struck out.
struct Remainder {
    /// The place of the clause in the file.
    place: usize,
    open: Vec<Lit>,
}

/// `cnf` has no model in which all of `values` hold. To blame are the clauses that those make false
/// outright. If there are none, it is a minimal set that the other variables cannot satisfy together.
pub fn blame(cnf: &Renumbered, values: &[Lit], options: Options) -> Result<Blame, Stop> {
    let mut value_of = vec![None; cnf.variables()];
    for &value in values {
        value_of[value.index()] = Some(value);
    }
    let mut remainders = Vec::new();
    for (place, clause) in cnf.clauses.iter().enumerate() {
        let is_satisfied = clause.iter().any(|&lit| value_of[lit.index()] == Some(lit));
        if !is_satisfied {
            let open = clause.iter().copied().filter(|lit| value_of[lit.index()].is_none());
            remainders.push(Remainder { place, open: open.collect() });
        }
    }
    let is_joint = remainders.iter().all(|remainder| !remainder.open.is_empty());
    if is_joint {
        shrink_to_minimal_core(&mut remainders, options)?;
    } else {
        remainders.retain(|remainder| remainder.open.is_empty());
    }
    let clauses = remainders.iter().map(|remainder| remainder.place).collect();
    Ok(Blame { clauses, is_joint })
}

/// Shrinks `core`, an unsatisfiable set of clauses, until every clause is needed. It drops each
/// stretch without which the rest is still unsatisfiable: halves, quarters, and at last single ones.
fn shrink_to_minimal_core(core: &mut Vec<Remainder>, options: Options) -> Result<(), Stop> {
    let mut length = core.len();
    while length > 1 {
        length = length.div_ceil(2);
        for start in (0..core.len()).step_by(length).rev() {
            let end = core.len().min(start + length);
            let mut solver = Solver::new(options);
            for remainder in core[..start].iter().chain(&core[end..]) {
                solver.add(&remainder.open);
            }
            if !solver.is_satisfiable(&[])? {
                core.drain(start..end);
            }
        }
    }
    Ok(())
}
