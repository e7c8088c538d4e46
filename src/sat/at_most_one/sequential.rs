//! Sinz's sequential encoding of "at most one of these n literals is true".
//!
//! After each literal but the last, a new variable remembers whether any so far is true. If so, the
//! next literal must be false. That takes 3n-4 clauses and n-1 new variables.

use super::any_of;
use crate::sat::{Lit, Sink};

pub fn sequential(sink: &mut impl Sink, lits: &[Lit]) {
    let mut any_so_far: Option<Lit> = None;
    for pair in lits.windows(2) {
        let lit = pair[0];
        let next = pair[1];
        let any = any_of(sink, any_so_far.iter().chain([&lit]));
        sink.add(&[!any, !next]);
        any_so_far = Some(any);
    }
}
