//! The jobs of a batch, as workers take them.

pub trait Queue: Iterator + Send {
    /// Whether the next job may join a chunk: it comes without waiting for another program.
    fn is_ready(&mut self) -> bool;
}

/// Jobs that are each printed as soon as they are done.
pub struct OneByOne<I>(pub I);

impl<I: Iterator> Iterator for OneByOne<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }
}

impl<I: Iterator + Send> Queue for OneByOne<I> {
    fn is_ready(&mut self) -> bool {
        false
    }
}
