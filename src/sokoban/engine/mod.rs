pub mod a_star;
pub mod bounded;
pub mod feature_space;
mod formula;
pub mod pdr;
mod positions;
pub mod scheduler;
