//! Grids as pictures fit to print.

mod canvas;
mod page;
mod picture;
mod rules;

pub use page::{MOST_ON_A_PAGE, page};
pub use picture::{Drawing, Picture};
