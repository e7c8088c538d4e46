//! Sinz's sequential encoding: once one is true, no later one may be.
//!
//! A helper variable after each literal remembers whether any so far is true. That takes 3n-4
//! clauses and n-1 helpers.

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
