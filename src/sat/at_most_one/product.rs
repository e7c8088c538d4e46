//! Chen's product encoding of "at most one of these n literals is true".
//!
//! The literals are laid out in a table. Each row and each column gets a new variable, which is
//! forced true if any of its literals is. Two true literals would switch on two rows or two
//! columns, so at most one row and one column may be on. That takes about 2n clauses and 2√n new
//! variables.

use super::{any_of, at_most_one};
use crate::sat::{Lit, Sink};

pub fn product(sink: &mut impl Sink, lits: &[Lit]) {
    let width = lits.len().isqrt().max(1);
    let mut rows = Vec::with_capacity(width + 2);
    for row in lits.chunks(width) {
        rows.push(any_of(sink, row.iter()));
    }
    let mut columns = Vec::with_capacity(width);
    for first in 0..width {
        let column = lits.iter().skip(first).step_by(width);
        columns.push(any_of(sink, column));
    }
    at_most_one(sink, &rows);
    at_most_one(sink, &columns);
}
