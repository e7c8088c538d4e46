//! Grids as pictures fit to print.

mod canvas;
mod key;
mod picture;
mod rules;
mod spelled;

pub use picture::Picture;
