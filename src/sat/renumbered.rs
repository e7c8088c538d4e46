//! Someone's clauses, with their variables numbered densely for a solver.
//!
//! A file may use any numbers, such as 111 to 999 with gaps. The variables whose meaning is known
//! are *named*, and come first here. Any other variable is a *helper*.

use rustc_hash::FxHashMap;

use super::dimacs::Dimacs;
use super::{Lit, Options, Sink, Solver};

#[derive(Clone)]
pub struct Renumbered {
    /// In the order of the file, each sorted and without repeats.
    pub clauses: Vec<Vec<Lit>>,
    /// The file's own number for each variable.
    numbers: Vec<u32>,
}

impl Renumbered {
    /// The variable that the file calls `named[i]` gets the index i.
    pub fn new(file: &Dimacs, named: Vec<u32>) -> Self {
        let mut numbers = named;
        let mut indexes = FxHashMap::from_iter(numbers.iter().copied().zip(0..));
        let mut clauses = Vec::with_capacity(file.clauses.len());
        for clause in &file.clauses {
            let mut lits = Vec::with_capacity(clause.literals.len());
            for &literal in &clause.literals {
                let number = literal.unsigned_abs();
                let index = *indexes.entry(number).or_insert(numbers.len());
                if index == numbers.len() {
                    // It is a helper, and this is its first use.
                    numbers.push(number);
                }
                lits.push(Lit::from_index(index, literal > 0));
            }
            clauses.push(sorted(lits));
        }
        Self { clauses, numbers }
    }

    /// How many variables there are, named or not.
    pub fn variables(&self) -> usize {
        self.numbers.len()
    }

    /// `lit` as the file writes it.
    pub fn number(&self, lit: Lit) -> i64 {
        let number = i64::from(self.numbers[lit.index()]);
        if lit.is_positive() { number } else { -number }
    }

    /// The clause at `place`, with its literals in the order that they have in `file`.
    pub fn as_written(&self, file: &Dimacs, place: usize) -> Vec<Lit> {
        let written = &file.clauses[place].literals;
        let mut lits = self.clauses[place].clone();
        lits.sort_by_cached_key(|&lit| {
            written.iter().position(|&number| i64::from(number) == self.number(lit))
        });
        lits
    }

    /// A solver that has these clauses.
    pub fn solver(&self, options: Options) -> Solver {
        let mut solver = Solver::with_variables(self.variables(), options);
        for clause in &self.clauses {
            solver.add(clause);
        }
        solver
    }
}

/// `clause` in the form that [`Renumbered`] keeps, so that equal clauses compare as equal.
pub fn sorted(mut clause: Vec<Lit>) -> Vec<Lit> {
    clause.sort_unstable();
    clause.dedup();
    clause
}

/// What has to be true for `clause` to be false.
pub fn negated(clause: &[Lit]) -> Vec<Lit> {
    clause.iter().map(|&lit| !lit).collect()
}
