//! What all the readers share: numbered lines of text, data sets, and faults that name their line.

mod beginning;
mod decode;
mod dimacs;
mod document;
mod error;
mod lines;
mod numbered_files;
mod python_json;
pub mod records;
mod remedy;
pub mod xml;

pub use beginning::Beginning;
pub use document::Document;
pub use error::{Fault, excerpt, is_control, printable, quoted};
pub use lines::{BYTE_ORDER_MARK, Line, Lines, Verbatim};
pub use numbered_files::NumberedFiles;
pub use records::reply::Verdict;
pub use remedy::{Kind, Remedy};

/// The place of `word`, in any letter case, among the words of `list`.
pub fn place_in(list: &str, word: &str) -> Option<usize> {
    list.split(' ').position(|known| known.eq_ignore_ascii_case(word))
}

/// Whether `word` is among the words of `list`, as `Up` is in `"up down"`.
pub fn is_in(list: &str, word: &str) -> bool {
    place_in(list, word).is_some()
}

/// Whether `text` is only a solver's word for "there is a solution".
pub fn is_bare_sat(text: &str) -> bool {
    let text = text.trim();
    is_in("sat satisfiable", text.strip_prefix("s ").unwrap_or(text))
}

/// Reads one file or stream that is not a data set.
pub trait PuzzleReader: Send {
    type Item: Send;

    /// The next puzzle, or what is wrong with it. Reading goes on after a fault.
    fn next_item(&mut self) -> Option<Result<Self::Item, Fault>>;

    /// Whether the next item is sure to come without waiting for another program to write.
    fn is_ready(&mut self) -> bool;

    /// The lines that it has not read yet.
    fn lines(&mut self) -> &mut Lines;

    /// Whether it has just given `None` because JSON comes next, and not the end.
    fn has_come_to_json(&mut self) -> bool {
        false
    }

    /// Is called after each record of a data set, with its item if that could be read.
    fn after_json(&mut self, _item: Option<&mut Self::Item>) {}
}

#[cfg(test)]
pub fn all_items<C: records::Contents>(
    bytes: impl AsRef<[u8]>,
    contents: C,
) -> Vec<Result<C::Item, Fault>> {
    match records::Reader::open(Lines::of(bytes), contents, &records::Selector::default()) {
        Ok(reader) => reader.map(|read| read.item).take(100_000).collect(),
        Err(fault) => vec![Err(fault)],
    }
}
