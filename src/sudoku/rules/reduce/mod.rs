//! Reduces each named rule to a few general ones, so that only those need clauses.
//!
//! A killer cage, for instance, is one of the [`groups`] whose cells all differ, and a sum among
//! the [`blocks`].

mod blocks;
mod groups;
mod lines;
mod neighbours;

pub use blocks::blocks;
pub use groups::{all_different, groups};
