//! Where answers go: files, open streams, JSON and the terminal.

pub mod advice;
pub mod animation;
pub mod console;
pub mod files;
pub mod json;
mod keyboard;
pub mod paths;
pub mod signals;
pub mod status;
pub mod streams;
