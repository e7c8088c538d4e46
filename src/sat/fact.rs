//! A literal, or a truth value that is known before solving.
//!
//! With these an encoder writes each clause in its general form. What presolving has settled then
//! drops out by itself: a false fact leaves its clause, and a true one takes the clause away.

use std::ops::Not;

use super::Lit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    Known(bool),
    Open(Lit),
}

impl Fact {
    /// Its literal, unless it is known already.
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
