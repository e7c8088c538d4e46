//! From a puzzle to its clauses, and from a model back to digits.
//!
//! `questions` leads through the rest. `presolve` deduces what it can without the solver, and
//! leaves `candidates`, the digits that each cell may still hold. Each becomes one of the
//! `variables`; `encode` writes the clauses; `enumeration` solves and decodes. On large grids,
//! `local_search` takes turns with the solver.
//!
//! Start reading at `textbook`, which has the clauses as a course would write them.

mod backbone;
mod band_bits;
mod beliefs;
pub(super) mod candidates;
mod counting;
mod encode;
mod enumeration;
mod local_search;
pub(super) mod phases;
pub(super) mod presolve;
mod questions;
mod search;
mod splitting;
mod textbook;
pub(super) mod variables;
mod vectors;

pub use backbone::{PossibleDigits, possible_digits};
pub use counting::count_many;
pub use encode::encode_complete;
pub use enumeration::checked_solution;
pub use questions::Solutions;
pub use search::{Finisher, FormulaKind, Search};
pub use textbook::{Encoding, Textbook};
pub use variables::Variables;
