//! A literal, or a truth value that is known before solving.
//!
//! With facts, an encoder writes each clause in its general form. What presolving (deduction before
//! the solver runs) has settled then drops out by itself: a false fact is left out of its clause,
//! and a true one makes the whole clause needless.

use std::ops::Not;

use super::Lit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    Known(bool),
    Open(Lit),
}

impl Fact {
    /// The fact's literal, or `None` if its value is known already.
    pub fn lit(self) -> Option<Lit> {
        match self {
            Self::Known(_) => None,
            Self::Open(lit) => Some(lit),
        }
    }
}

impl Not for Fact {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Known(value) => Self::Known(!value),
            Self::Open(lit) => Self::Open(!lit),
        }
    }
}
