//! Klieber and Kwon's commander encoding: at most one in each small group, and in at most one group.
//!
//! Each group has a helper variable, its commander, that is true if any of the group is. That takes
//! about 3n clauses and n/2 helpers.

use super::any_of;
use super::pairwise::pairwise;
use crate::sat::{Lit, Sink};

const GROUP: usize = 3;

pub fn commander(sink: &mut impl Sink, lits: &[Lit]) {
    if lits.len() <= GROUP {
        return pairwise(sink, lits);
    }
    let mut commanders = Vec::new();
    for group in lits.chunks(GROUP) {
        pairwise(sink, group);
        commanders.push(any_of(sink, group.iter()));
    }
    commander(sink, &commanders);
}
