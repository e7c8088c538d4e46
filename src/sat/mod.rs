//! Clauses and the solvers that take them. This is the only module that names varisat.

mod answer;
mod at_least_one;
mod at_most_one;
mod conflicts;
mod counter;
pub mod dimacs;
mod fact;
mod formula;
mod limit;
mod meter;
pub mod outside;
mod proof;
mod sink;
mod solver;

pub use at_least_one::at_least_one;
pub use at_most_one::{AtMostOne, PAIRWISE_UP_TO, at_most_one, exactly_one};
pub use counter::Counter;
pub use fact::Fact;
pub use formula::Formula;
pub use limit::{Limit, Stop};
pub use proof::refute;
pub use sink::{Sink, Size};
pub use solver::{Model, Options, Rival, Solver, Watch};
pub use varisat::Lit;
