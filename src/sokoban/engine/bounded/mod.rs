//! Bounded model checking: the formula with a copy of the board for each move.
//!
//! This is planning as satisfiability, after Kautz and Selman. It answers "is there a plan of at
//! most T moves?" directly, where T is the *horizon*, and on a short plan nothing is quicker. But
//! the work grows steeply with T, and no T shows that a level has no plan at all. `unrolling`
//! writes the clauses, and `checker` puts the questions to the solver.

mod checker;
mod unrolling;

pub use checker::BoundedChecker;
pub use unrolling::{Unrolling, WalkingBack};
