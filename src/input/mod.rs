//! Bytes to numbered lines of text, and errors that say where they are.

mod decode;
mod document;
mod error;
mod lines;
pub mod records;
mod verdict;
pub mod xml;

pub use document::Document;
pub use error::{Fault, excerpt, is_control, printable, quoted};
pub use lines::{Line, Lines};
pub use verdict::Verdict;

/// Puzzles read from one file or stream.
pub trait PuzzleReader: Send {
    type Item: Send;

    /// The next puzzle, or what is wrong with it. Reading goes on after a fault.
    fn next_item(&mut self) -> Option<Result<Self::Item, Fault>>;

    /// Whether the next item is sure to come without waiting for another program to write.
    fn is_ready(&mut self) -> bool;
}

#[cfg(test)]
pub fn all_items<R: PuzzleReader>(mut reader: R) -> Vec<Result<R::Item, Fault>> {
    std::iter::from_fn(|| reader.next_item()).take(100_000).collect()
}
