//! Grids as pictures fit to print.

mod canvas;
mod key;
mod picture;
mod rules;
mod shapes;
mod spelled;

pub use picture::Picture;
