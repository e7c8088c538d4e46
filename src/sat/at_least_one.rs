//! "At least one of these is true", for long lists whose literals the solver often makes false.
//!
//! One clause would do. But the solver *watches* two literals of each clause, and when one turns
//! false it scans the clause for another, so making a long clause false takes quadratic time. A
//! tree of short clauses, joined by new *helper* variables, says the same and takes linear time.

use super::{Lit, Sink};

/// Scanning a clause of this length costs less than a helper variable does.
const WIDEST_CLAUSE: usize = 24;

pub fn at_least_one(sink: &mut impl Sink, lits: &[Lit]) {
    if lits.len() <= WIDEST_CLAUSE {
        return sink.add(lits);
    }
    let mut helpers = Vec::new();
    for group in lits.chunks(WIDEST_CLAUSE) {
        // If the helper is true, then so is one of its group.
        let helper = sink.new_lit();
        sink.add(&[group, &[!helper]].concat());
        helpers.push(helper);
    }
    at_least_one(sink, &helpers);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sat::Solver;

    #[test]
    fn any_one_literal_is_enough_and_none_is_not() {
        for width in [0, 1, WIDEST_CLAUSE + 1, WIDEST_CLAUSE.pow(2) + 1] {
            let mut solver = Solver::new(Default::default());
            let lits: Vec<Lit> = (0..width).map(|_| solver.new_lit()).collect();
            at_least_one(&mut solver, &lits);
            for chosen in 0..=width {
                let values: Vec<Lit> = (0..width).map(|i| lits[i] ^ (i != chosen)).collect();
                assert_eq!(solver.is_satisfiable(&values), Ok(chosen < width));
            }
        }
    }
}
