//! The JSON that says more than a grid: f-puzzles, ipuz, and rules beside a puzzle.

pub mod fpuzzles;
mod ipuz;
pub mod stated_rules;
