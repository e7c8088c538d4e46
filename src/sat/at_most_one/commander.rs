//! Klieber and Kwon's commander encoding of "at most one of these n literals is true".
//!
//! The literals are split into small groups, and at most one in each group may be true. Each group
//! gets a new variable, its commander, that is true if any of the group is. Then at most one
//! commander may be true, which is the same problem again, only smaller. That takes about 3n
//! clauses and n/2 new variables.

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
