pub mod a_star;
pub mod bounded;
pub mod feature_space;
pub mod pdr;
mod positions;
mod safe_steps;
pub mod scheduler;
