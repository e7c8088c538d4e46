//! Property-directed reachability (PDR): planning with a formula for just one *step*, which is a
//! walk to a box and one push of it (or one pull, when the level is played backward).
//!
//! A formula with a copy of the board for each move gets too large for a long plan, and can never
//! show that no plan exists. A formula for one step does not grow with the plan, and can show it.
//!
//! The solver is asked for a step from a position that may lead to a finish within a *budget*. A
//! "yes" names the step. A "no" becomes a *lemma*: a lower bound on the cost of finishing from that
//! position and many like it. The bound is called the lemma's *layer*. Budgets and layers count
//! reduced cost, as `steps.rs` defines it. `docs/sokoban-engine.md` builds the method up in full.

mod bidirectional;
mod closure;
mod explorer;
mod formula;
mod learner;
mod prover;

pub use bidirectional::BidirectionalSearch;
pub use learner::{Learner, work_of_a_query};
pub use prover::Prover;
