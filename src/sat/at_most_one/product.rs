//! Chen's product encoding: lay the literals out in a table.
//!
//! Two true ones would switch on two rows or two columns. That takes about 2n clauses and 2√n
//! helper variables.

use super::{any_of, at_most_one};
use crate::sat::{Lit, Sink};

pub fn product(sink: &mut impl Sink, lits: &[Lit]) {
    let width = lits.len().isqrt().max(1);
    let rows: Vec<Lit> = lits.chunks(width).map(|row| any_of(sink, row.iter())).collect();
    let columns: Vec<Lit> =
        (0..width).map(|first| any_of(sink, lits.iter().skip(first).step_by(width))).collect();
    at_most_one(sink, &rows);
    at_most_one(sink, &columns);
}
