//! Clauses, and the solver that takes them.
//!
//! A *literal* ([`Lit`]) is a variable or its negation. A *clause* is a list of literals, of which
//! at least one must be true. A [`Formula`] is a list of clauses that must all hold, and a [`Model`]
//! is a value for each variable under which they do.
//!
//! ```
//! use satpuzzle::sat::{Formula, Limit, Sink, at_most_one};
//!
//! let mut formula = Formula::default();
//! let tea = formula.new_lit();
//! let coffee = formula.new_lit();
//! formula.add(&[tea, coffee]);
//! at_most_one(&mut formula, &[tea, coffee]);
//! formula.add(&[!coffee]);
//! let model = formula.solve(Limit::default())?.expect("tea will do");
//! assert!(model.holds(tea));
//! # Ok::<(), satpuzzle::Error>(())
//! ```

// This is the only module that names varisat.

#[cfg(feature = "cli")]
mod answer;
mod at_least_one;
mod at_most_one;
mod blame;
mod conflicts;
mod counter;
pub(crate) mod dimacs;
mod fact;
mod formula;
mod limit;
mod meter;
#[cfg(feature = "cli")]
pub(crate) mod outside;
mod proof;
mod renumbered;
mod sink;
mod solver;

pub(crate) use at_least_one::at_least_one;
pub(crate) use at_most_one::PAIRWISE_UP_TO;
pub use at_most_one::{AtMostOne, at_most_one, exactly_one};
pub(crate) use blame::{Blame, blame};
pub(crate) use counter::Counter;
pub(crate) use fact::Fact;
pub use formula::Formula;
pub use limit::Limit;
pub(crate) use limit::Stop;
pub(crate) use proof::refute;
pub(crate) use renumbered::{Renumbered, negated, sorted};
pub use sink::Sink;
pub(crate) use sink::Size;
pub use solver::Model;
pub(crate) use solver::{Options, Rival, Solver, Watch};
/// A variable or its negation. `!lit` is the opposite of `lit`.
pub use varisat::Lit;
