//! Grids as pictures fit to print.

mod canvas;
mod picture;
mod rules;

pub use crate::draw::page::{MOST_ON_A_PAGE, page};
pub use picture::{Drawing, Picture};
