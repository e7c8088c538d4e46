mod corrals;
mod packing;
mod routes;
mod search;

pub use search::FeatureSearch;
