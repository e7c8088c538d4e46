//! "At most one of these is true."
//!
//! Each encoding has a file. In all of them, one true literal makes the others false by unit
//! propagation: when all literals of a clause but one are false, the solver sets that one true.
//! They differ in their size and in their *helpers*, the extra variables that an encoding adds.

mod commander;
mod pairwise;
mod product;
mod sequential;

use super::{Lit, Sink};

/// The widest group that [`at_most_one`] encodes pair by pair. Pairs propagate fastest, but
/// their number grows with the square of the group.
pub const PAIRWISE_UP_TO: usize = 16;

/// A way to say that at most one of n literals is true.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AtMostOne {
    /// No two are both true: n(n-1)/2 clauses, and no helper variables.
    #[default]
    Pairwise,
    /// Sinz's encoding: once a literal is true, no later one may be. It takes about 3n clauses and
    /// n helpers.
    Sequential,
    /// Klieber and Kwon's encoding: each small group has at most one true literal, and at most one
    /// group has any. It takes about 3n clauses and n/2 helpers.
    Commander,
    /// Chen's encoding: in a table of the literals, at most one row and one column have a true
    /// literal. It takes about 2n clauses and 2√n helpers.
    Product,
}

impl AtMostOne {
    #[cfg(test)]
    pub(crate) const ALL: [Self; 4] =
        [Self::Pairwise, Self::Sequential, Self::Commander, Self::Product];

    /// Requires at most one of `lits` to be true.
    pub fn encode(self, sink: &mut impl Sink, lits: &[Lit]) {
        match self {
            Self::Pairwise => pairwise::pairwise(sink, lits),
            Self::Sequential => sequential::sequential(sink, lits),
            Self::Commander => commander::commander(sink, lits),
            Self::Product => product::product(sink, lits),
        }
    }
}

/// Requires at most one of `lits` to be true: pairwise for a few, else by the product encoding.
pub fn at_most_one(sink: &mut impl Sink, lits: &[Lit]) {
    if lits.len() <= PAIRWISE_UP_TO {
        pairwise::pairwise(sink, lits);
    } else {
        product::product(sink, lits);
    }
}

/// Requires exactly one of `lits` to be true.
pub fn exactly_one(sink: &mut impl Sink, lits: &[Lit]) {
    sink.add(lits);
    at_most_one(sink, lits);
}

/// A new literal that is forced true if any of `lits` is. Its phase (the value that the solver
/// tries first) is true if that of any of `lits` is.
fn any_of<'a>(sink: &mut impl Sink, lits: impl Iterator<Item = &'a Lit> + Clone) -> Lit {
    let any = sink.lit_with_phase(lits.clone().any(|lit| lit.is_negative()));
    sink.describe(any, || {
        let numbers: Vec<String> = lits.clone().map(|lit| lit.to_dimacs().to_string()).collect();
        format!("at-most-one helper, implied by each of {}", numbers.join(" "))
    });
    for &lit in lits {
        sink.add(&[!lit, any]);
    }
    any
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sat::Solver;

    fn assert_truth_table(encode: impl Fn(&mut Solver, &[Lit]), allowed: fn(u32) -> bool) {
        for width in 0..=10 {
            let mut solver = Solver::new(Default::default());
            let lits: Vec<Lit> = (0..width).map(|i| solver.lit_with_phase(i % 3 == 0)).collect();
            encode(&mut solver, &lits);
            for row in 0u32..1 << width {
                let values: Vec<Lit> = (0..width).map(|i| lits[i] ^ (row >> i & 1 == 0)).collect();
                let expected = allowed(row.count_ones());
                assert_eq!(solver.is_satisfiable(&values), Ok(expected), "{row:0width$b}");
            }
        }
    }

    #[test]
    fn every_encoding_matches_its_truth_table() {
        for way in AtMostOne::ALL {
            assert_truth_table(|solver, lits| way.encode(solver, lits), |ones| ones <= 1);
        }
        assert_truth_table(at_most_one, |ones| ones <= 1);
        assert_truth_table(exactly_one, |ones| ones == 1);
    }

    #[test]
    fn nested_products_allow_each_literal_and_no_pair() {
        let mut solver = Solver::new(Default::default());
        let lits: Vec<Lit> = (0..200).map(|_| solver.new_lit()).collect();
        at_most_one(&mut solver, &lits);
        for (index, &first) in lits.iter().enumerate() {
            assert_eq!(solver.is_satisfiable(&[first]), Ok(true));
            for &second in &lits[..index] {
                assert_eq!(solver.is_satisfiable(&[first, second]), Ok(false));
            }
        }
    }
}
