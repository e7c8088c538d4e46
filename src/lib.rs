//! Solves Sudoku, Sudoku pairs and Sokoban with a SAT solver, in four steps that you can take apart:
//!
//! 1. **Read** a puzzle from text, with `parse`.
//! 2. **Encode** it as clauses, into a [`sat::Formula`].
//! 3. **Solve** the formula, which gives a [`sat::Model`].
//! 4. **Decode** the model into the answer.
//!
//! Between the second step and the third, you can add clauses of your own. Rows, columns and digits
//! count from 1, and time from 0. `None` is a proved "no", and giving up is an [`Error`].
//!
//! # A Sudoku
//!
//! ```
//! use satpuzzle::Sudoku;
//! use satpuzzle::sat::{Formula, Limit};
//!
//! let sudoku: Sudoku = "1... ..12 .1.3 4...".parse()?;
//! let mut formula = Formula::default();
//! let variables = sudoku.encode(&mut formula)?;
//! let model = formula.solve(Limit::default())?.expect("it has a solution");
//! let solution = variables.decode(&model);
//! assert_eq!(solution.to_string(), "1234341221434321");
//!
//! // `solve` takes the last three steps at once. It deduces what is easy first, and so is far faster.
//! assert_eq!(sudoku.solve(Limit::default())?, Some(solution));
//! # Ok::<(), satpuzzle::Error>(())
//! ```
//!
//! # A pair
//!
//! The two grids must differ in every cell. The second continues the row numbers of the first.
//!
//! ```
//! use satpuzzle::Pair;
//! use satpuzzle::sat::Limit;
//!
//! let pair: Pair = "1.....12.1.34...\n2...............".parse()?;
//! let solution = pair.solve(Limit::default())?.expect("it has a solution");
//! assert_eq!(solution.digit(1, 2), 2);
//! assert_ne!(solution.digit(5, 2), 2);
//! # Ok::<(), satpuzzle::Error>(())
//! ```
//!
//! # A Sokoban level
//!
//! ```
//! use satpuzzle::Level;
//! use satpuzzle::sat::Limit;
//!
//! let level: Level = "P B . G".parse()?;
//! let plan = level.solve(Limit::default())?.expect("it has a plan");
//! assert_eq!(plan.to_string(), "RR");
//! assert_eq!(level.solve_within(1, Limit::default())?, None);
//! # Ok::<(), satpuzzle::Error>(())
//! ```
//!
//! # Features
//!
//! The feature `cli`, which is on by default, builds the `satpuzzle` command. A program that needs
//! only the library can leave its dependencies out with `default-features = false`.

#![warn(missing_docs)]
// Much of what is private here, such as ratings and data sets, is reached only by the commands.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod draw;
mod error;
mod grade;
mod input;
mod mix_up;
mod numbering;
mod pair;
pub mod sat;
mod seed;
mod sokoban;
mod sudoku;
#[cfg(test)]
mod testing;

// The binary's way in. It is no part of the library, and may change in any release.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::{Error, ErrorKind};
pub use pair::Pair;
pub use sokoban::{Level, LevelVariables, Plan};
pub use sudoku::{GridVariables, Solution, Sudoku};
