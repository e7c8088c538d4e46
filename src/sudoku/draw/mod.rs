//! Draws grids as pictures that are fit to print. Start reading at [`Picture`].

mod canvas;
mod key;
mod picture;
mod rules;
mod shapes;
mod spelled;

pub use picture::Picture;
