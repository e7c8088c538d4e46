//! Property-directed reachability: planning with one step in the solver and no unrolling.
//!
//! The solver is asked for a step from a position, within a budget. A "yes" names the step. A
//! "no" becomes a lemma, which rules out that position and many like it. `docs/sokoban-engine.md`
//! builds the method up from the start.

mod bidirectional;
mod closure;
mod explorer;
mod formula;
mod learner;
mod prover;

pub use bidirectional::BidirectionalSearch;
pub use learner::{Learner, work_of_a_query};
pub use prover::Prover;
