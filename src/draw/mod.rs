//! Pictures.

pub mod page;
pub mod svg;
