//! Data sets: one record in, one result out.
//!
//! A *record* is a row of a table whose header names its columns, a line of JSON Lines, or an object
//! in a JSON array. This layer finds the records, picks one field of each, and hands that to the
//! puzzle's own reader. It knows nothing of grids or levels but what their [`Contents`] tell it.
//!
//! Each of the five laws of `docs/data-sets.md` is kept in one place:
//!
//! | Law | Where |
//! |---|---|
//! | A flag settles it | [`choose`] gives the reader of an answer only one field, as a [`Reply`]. |
//! | Nothing stands in | [`choose`] picks the field once for a file. |
//! | The last word counts | [`reply`] takes the last attempt, and [`conversation`] the last turn. |
//! | No puzzle is dropped | [`collection`] gives out each puzzle of a list or an object. |
//! | `--append` only adds | [`append`] splices into the bytes that [`csv`] and [`json`] keep. |

mod append;
mod candidates;
mod choose;
mod collection;
mod conversation;
mod csv;
mod header;
mod json;
mod names;
mod node;
mod reader;
mod record;
pub mod reply;

pub use append::Added;
pub use choose::{Choice, FlagNames, Selector, read_field};
pub use csv::{CsvRow, CsvTable, Header, Values as CsvValues};
pub use json::{ArrayAhead, array_ahead, opens_an_object};
pub use names::{Role, position};
pub use node::{JsonNode, member};
pub use reader::{Read, Reader, only_item};
pub use record::{Beside, Field, JsonRecord, Record};
pub use reply::Reply;

use super::{Fault, Kind, Lines, PuzzleReader};

/// A file is judged by this many of its first records, and a list by as many of its items.
pub const SAMPLE: usize = 50;
/// The most levels of JSON that are looked into. Real JSON has few, and each is parsed again.
const DEEPEST: usize = 16;

/// One item, or what is wrong with it.
type ItemOrFault<C> = Result<<C as Contents>::Item, Fault>;

/// What a field turns out to hold, from the least like a puzzle to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holding {
    /// Something that is nothing like a puzzle, such as a title.
    Other,
    Empty,
    /// Something like a puzzle or an answer, which is not plainly one.
    Damaged,
    /// A full grid, or a plan. This kind and the two below it can be read.
    Finished,
    /// More than one puzzle or answer.
    Several,
    /// One puzzle that is still to be solved.
    Unfinished,
}

/// What the fields of a data set are read as: grids, levels, or the answers to either.
pub trait Contents: Send + Sync + Clone {
    /// One puzzle or one answer.
    type Item: Send;
    /// The reader of a file that is no data set.
    type Plain: PuzzleReader<Item = Self::Item>;

    /// Whether plain text may follow JSON in one file.
    const MIXES_FORMS: bool = false;

    /// The reader for a file that is no data set.
    fn plain(&self, lines: Lines) -> Self::Plain;

    /// The kind of puzzle that is read, or `None` for answers.
    fn kind(&self) -> Option<Kind> {
        None
    }

    /// The line of `item`, if it looks like part of some other kind of puzzle.
    fn line_if_doubtful(&self, _item: &Self::Item) -> Option<usize> {
        None
    }

    /// Whether the next line opens JSON. No line is taken.
    fn opens_json(&self, lines: &mut Lines) -> bool {
        opens_an_object(lines, 0)
    }

    /// Whether an object is one puzzle in some program's notation, and not a record of fields.
    fn is_notation(&self, _members: &[(String, JsonNode)]) -> bool {
        false
    }

    /// What `field` holds. The field to read is chosen by this and by its name.
    fn holding(&self, field: &Field) -> Holding;

    /// Whether one field only repeats the other's puzzle, perhaps with some of it solved.
    fn are_one_puzzle(&self, _one: &Field, _other: &Field) -> bool {
        false
    }

    /// The puzzles in `field`. Answers go through [`Self::of_reply`] instead.
    fn read(&self, _field: &Field, _beside: &Beside) -> Vec<Result<Self::Item, Fault>> {
        Vec::new()
    }

    /// The function that wraps a reply as an item, or `None` if the items are puzzles. The reply
    /// itself is read later, when its puzzle is known.
    fn of_reply(&self) -> Option<fn(Reply) -> Self::Item> {
        None
    }

    fn are_answers(&self) -> bool {
        self.of_reply().is_some()
    }
}
