//! "At most k of these are true", as Sinz's sequential counter.
//!
//! A clause against every k + 1 of the literals would make exponentially many. Instead, after each
//! literal a row of new variables says "more than j are true so far", and each row follows from the
//! one before it. The bound k is an *assumption*, a literal that is held true for one call of the
//! solver, so one counter serves for ever smaller k.

use super::{Lit, Sink};

/// Counts true literals in unary, up to a ceiling.
pub struct Counter {
    /// `more_than[k]` is forced true when more than `k` of the literals are.
    more_than: Vec<Lit>,
}

impl Counter {
    pub fn new(sink: &mut impl Sink, lits: &[Lit], ceiling: usize) -> Self {
        let mut more_than: Vec<Lit> = Vec::new();
        for &lit in lits {
            let before = more_than;
            more_than = (0..=before.len().min(ceiling)).map(|_| sink.new_lit()).collect();
            sink.add(&[!lit, more_than[0]]);
            for (count, &was) in before.iter().enumerate() {
                sink.add(&[!was, more_than[count]]);
                if let Some(&one_more) = more_than.get(count + 1) {
                    sink.add(&[!was, !lit, one_more]);
                }
            }
        }
        Self { more_than }
    }

    /// The assumption that keeps the count at most `bound`, which must not pass the ceiling.
    /// There is none if there are too few literals to exceed it.
    pub fn at_most(&self, bound: usize) -> Option<Lit> {
        self.more_than.get(bound).map(|&lit| !lit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sat::Solver;

    #[test]
    fn the_counter_matches_its_truth_table() {
        let mut solver = Solver::new(Default::default());
        let lits: Vec<Lit> = (0..6).map(|_| solver.new_lit()).collect();
        let counter = Counter::new(&mut solver, &lits, 7);
        for row in 0u32..64 {
            for bound in 0..=7 {
                let mut values: Vec<Lit> = (0..6).map(|i| lits[i] ^ (row >> i & 1 == 0)).collect();
                values.extend(counter.at_most(bound));
                assert_eq!(solver.is_satisfiable(&values), Ok(row.count_ones() as usize <= bound));
            }
        }
    }
}
