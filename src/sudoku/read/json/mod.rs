//! The JSON that says more than a grid: f-puzzles, ipuz, and rules beside a puzzle.

pub mod fpuzzles;
pub mod stated_rules;
