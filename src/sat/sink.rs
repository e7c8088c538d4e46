//! A *sink* takes the clauses that an encoder writes. So one encoder serves both the solver and a
//! file in DIMACS, the text form that SAT solvers read.

use std::ops::AddAssign;

use super::{Fact, Lit, Stop};

/// Takes variables and clauses. [`Formula`](super::Formula) is one.
///
/// To encode a puzzle straight into another solver, implement `new_lit` and `add` for it.
pub trait Sink {
    /// A literal on a new variable.
    fn new_lit(&mut self) -> Lit;

    /// Requires at least one literal of `clause` to be true.
    fn add(&mut self, clause: &[Lit]);

    /// Says what a variable means. Only sinks that people read call `meaning`.
    fn describe(&mut self, _lit: Lit, _meaning: impl FnOnce() -> String) {}

    /// Says what the clauses that follow mean. Only sinks that people read call `meaning`.
    fn section(&mut self, _meaning: impl FnOnce() -> String) {}

    /// A literal on a new variable, with its meaning.
    fn named_lit(&mut self, meaning: impl FnOnce() -> String) -> Lit {
        let lit = self.new_lit();
        self.describe(lit, meaning);
        lit
    }

    // The rest is for satpuzzle's own encoders, and may change in any release.

    /// A literal on a new variable, for which a solver tries the value `phase` first.
    ///
    /// varisat starts every variable false, so a literal whose phase is true is a negated variable.
    /// The phase can therefore be read back with [`Lit::is_negative`].
    #[doc(hidden)]
    fn lit_with_phase(&mut self, _phase: bool) -> Lit {
        self.new_lit()
    }

    /// Fails if the time is up, or if so many more clauses would not fit in memory. From then on
    /// the sink drops what it is given, and cannot be solved. Encoders ask between their parts.
    #[doc(hidden)]
    fn check_room(&mut self, _clauses: usize) -> Result<(), Stop> {
        Ok(())
    }

    /// Requires at least one of `facts`. Those known to be false are left out, and if one is known
    /// to be true, no clause is written.
    #[doc(hidden)]
    fn add_facts(&mut self, facts: impl IntoIterator<Item = Fact>) {
        let mut clause = Vec::new();
        for fact in facts {
            match fact {
                Fact::Known(true) => return,
                Fact::Known(false) => {}
                Fact::Open(lit) => clause.push(lit),
            }
        }
        self.add(&clause);
    }
}

/// How large a formula is, or several together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub variables: usize,
    pub clauses: usize,
}

impl Size {
    /// Counts a new variable and gives its literal, negated if `phase` (try true first) is set.
    pub(super) fn next_lit(&mut self, phase: bool) -> Lit {
        self.variables += 1;
        Lit::from_index(self.variables - 1, !phase)
    }

    /// Roughly the bytes varisat needs for a formula of short clauses.
    pub fn bytes(self) -> usize {
        self.variables.saturating_mul(260).saturating_add(self.clauses.saturating_mul(56))
    }
}

impl AddAssign for Size {
    fn add_assign(&mut self, other: Self) {
        self.variables += other.variables;
        self.clauses += other.clauses;
    }
}
