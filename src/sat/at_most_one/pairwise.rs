//! The pairwise encoding: no two are both true.
//!
//! It needs no helper variables and propagates fastest, but takes n(n-1)/2 clauses.

use crate::sat::{Lit, Sink};

pub fn pairwise(sink: &mut impl Sink, lits: &[Lit]) {
    for (index, &first) in lits.iter().enumerate() {
        for &second in &lits[..index] {
            sink.add(&[!first, !second]);
        }
    }
}
