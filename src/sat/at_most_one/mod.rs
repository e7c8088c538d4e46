//! "At most one of these is true."
//!
//! Forbidding every pair propagates fastest, but takes n(n-1)/2 clauses. Wide groups use Chen's
//! product encoding, with about 2n clauses and 2√n helper variables. Under both, one true literal
//! makes all the others false by unit propagation alone.

use super::{Lit, Sink};

/// The widest group that is encoded pair by pair.
pub const PAIRWISE_UP_TO: usize = 16;

pub fn at_most_one(sink: &mut impl Sink, lits: &[Lit]) {
    if lits.len() <= PAIRWISE_UP_TO {
        pairwise(sink, lits);
    } else {
        product(sink, lits);
    }
}

pub fn exactly_one(sink: &mut impl Sink, lits: &[Lit]) {
    sink.add(lits);
    at_most_one(sink, lits);
}

fn pairwise(sink: &mut impl Sink, lits: &[Lit]) {
    for (index, &first) in lits.iter().enumerate() {
        for &second in &lits[..index] {
            sink.add(&[!first, !second]);
        }
    }
}

/// Lays the literals out in a table. Two true ones would switch on two rows or two columns.
fn product(sink: &mut impl Sink, lits: &[Lit]) {
    let width = lits.len().isqrt().max(1);
    let rows: Vec<Lit> = lits.chunks(width).map(|row| any_of(sink, row.iter())).collect();
    let columns: Vec<Lit> =
        (0..width).map(|first| any_of(sink, lits.iter().skip(first).step_by(width))).collect();
    at_most_one(sink, &rows);
    at_most_one(sink, &columns);
}

/// A helper that each of `lits` implies. Its phase agrees with theirs.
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

    fn assert_truth_table(encode: fn(&mut Solver, &[Lit]), allowed: fn(u32) -> bool) {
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
        assert_truth_table(pairwise, |ones| ones <= 1);
        assert_truth_table(product, |ones| ones <= 1);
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
