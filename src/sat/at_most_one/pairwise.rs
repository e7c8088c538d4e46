//! The pairwise encoding of "at most one of n literals is true": a clause against each pair.
//!
//! It needs no extra variables and propagates fastest, but takes n(n-1)/2 clauses.

use crate::sat::{Lit, Sink};

pub fn pairwise(sink: &mut impl Sink, lits: &[Lit]) {
    for (index, &first) in lits.iter().enumerate() {
        for &second in &lits[..index] {
            sink.add(&[!first, !second]);
        }
    }
}
