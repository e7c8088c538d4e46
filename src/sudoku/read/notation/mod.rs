//! The public notations for variant Sudoku that are not JSON.

pub mod constraints;
pub mod hodoku;
mod item;
pub mod killer_code;
pub mod link;
