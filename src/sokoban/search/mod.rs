//! Searches over whole positions, in which the solver says which steps can be made.
//!
//! Neither search knows the rules of a step. Each puts a position to [`formula`], and sees only the
//! steps that are true in the model. What they add is the order in which positions are tried.

mod a_star;
mod corrals;
mod feature_space;
mod fewest_pushes;
mod formula;
mod packing;
mod pattern_database;
mod positions;
mod routes;

pub use a_star::AStar;
pub use feature_space::FeatureSearch;
pub use fewest_pushes::FewestPushes;
