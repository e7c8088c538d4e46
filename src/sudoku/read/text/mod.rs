//! Grids, lines and CSV: the forms that have no grammar, and are told apart by their layout.
//!
//! Each line is first judged alone ([`classify`]). The [`scanner`] lets the readers of each layout
//! look ahead, but no further than the puzzle's own end when the input is a pipe. The alphabet
//! is settled last, from all of a puzzle's cells. Start reading at [`reader`].
//!
//! Some words that these files share:
//!
//! - A *mark* is one cell as the file writes it, such as `7`, `C` or `.`.
//! - A *packed* row has a character for each cell, as in `1..4`.
//! - A *gap* is a blank line or a comment, and a *divider* is a line such as `+---+---+`.
//! - A *filler* is a row such as `----` or `,,,`, which may be a divider or a row of blanks.

mod alphabet;
mod attempt;
mod classic_line;
mod classify;
mod dividers;
mod grid;
mod markdown;
mod one_line;
mod pencil_marks;
mod prose;
mod reader;
mod row;
mod ruled;
mod scanner;
pub mod stretch;
mod table;
mod two_grids;
mod wrapped;

pub use attempt::GridAttempts;
pub use classic_line::classic_grid;
pub use reader::{NextSyntax, TextReader};

use alphabet::{CellMark, filled};
use classify::Item;
use row::{BARS, QUOTES, Row, RowBlock, Style, is_separator};
use scanner::{Scanner, Waiting};
use table::GridTable;
