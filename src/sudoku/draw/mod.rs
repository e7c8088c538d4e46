//! Grids as pictures fit to print.

mod canvas;
mod key;
mod picture;
mod rules;

pub use picture::Picture;
