//! Grids as pictures fit to print.

mod canvas;
mod picture;
mod rules;

pub use picture::Picture;
