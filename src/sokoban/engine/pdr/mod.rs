//! Property-directed reachability: planning with one step in the solver and no unrolling.
//!
//! A formula with a copy of the board for each move gets too large for a long plan, and can never
//! show that there is none. This one stays the same size, and can.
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
