//! Data sets: one record in, one result out.
//!
//! A *record* is a row of a table whose header names its columns, a line of JSON Lines, or an object
//! in a JSON array. This layer finds the records, picks one field of each, and hands that to the
//! puzzle's own reader. It knows nothing of grids or levels but what their [`Contents`] tell it.

mod append;
mod choose;
mod collection;
mod json;
mod names;
mod node;
mod reader;
mod record;
mod table;

pub use append::Added;
pub use choose::{Selector, read_field};
pub use json::{opens_an_object, short_array};
pub use names::Role;
pub use node::{JsonNode, member};
pub use reader::{Read, Reader};
pub use record::{Beside, Field, Record};

use super::{Fault, Lines, PuzzleReader};

/// What a field turns out to hold, from the least like a puzzle to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holding {
    Other,
    Empty,
    /// Something like a puzzle that cannot be read.
    Damaged,
    /// A full grid, or a plan.
    Finished,
    Several,
    Unfinished,
}

impl Holding {
    pub fn is_readable(self) -> bool {
        self >= Self::Finished
    }
}

/// What the fields of a data set are read as: grids, levels, or the answers to either.
pub trait Contents: Send + Sync + Clone {
    type Item: Send;
    type Plain: PuzzleReader<Item = Self::Item>;

    /// Whether plain text may follow JSON in one file.
    const MIXES_FORMS: bool = false;

    fn are_answers(&self) -> bool;

    /// The reader for a file that is no data set.
    fn plain(&self, lines: Lines) -> Self::Plain;

    /// Whether the next line opens JSON. No line is taken.
    fn opens_json(&self, lines: &mut Lines) -> bool {
        opens_an_object(lines, 0)
    }

    /// Whether an object is one puzzle in some program's notation, and not a record of fields.
    fn is_notation(&self, _members: &[(String, JsonNode)]) -> bool {
        false
    }

    fn holding(&self, field: &Field) -> Holding;

    /// What `field` holds. It may give nothing, and for answers gives at most one.
    fn read(&self, field: &Field, beside: &Beside) -> Vec<Result<Self::Item, Fault>>;
}
