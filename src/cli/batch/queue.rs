//! The jobs of a batch, as workers take them.

pub trait Queue: Iterator + Send {
    /// Whether the next job may join a chunk: it comes without waiting for another program.
    fn is_ready(&mut self) -> bool;
}

/// A queue whose first two jobs have been looked at, to see whether other cores will be idle.
pub struct Previewed<Q: Iterator> {
    first: std::vec::IntoIter<Q::Item>,
    rest: Q,
    pub is_lone: bool,
}

impl<Q: Queue> Previewed<Q> {
    /// `taken` is a first job that has left the queue already. Looking for a second must not keep a
    /// program at a pipe's end waiting, so that is done only if it is ready or `cannot_wait`.
    pub fn new(taken: Option<Q::Item>, mut rest: Q, cannot_wait: bool) -> Self {
        let mut first = Vec::new();
        if let Some(job) = taken.or_else(|| rest.next()) {
            first.push(job);
        }
        let may_look = cannot_wait || rest.is_ready();
        if may_look && let Some(job) = rest.next() {
            first.push(job);
        }
        Self { is_lone: first.len() == 1, first: first.into_iter(), rest }
    }
}

impl<Q: Iterator> Iterator for Previewed<Q> {
    type Item = Q::Item;

    fn next(&mut self) -> Option<Q::Item> {
        self.first.next().or_else(|| self.rest.next())
    }
}

impl<Q: Queue<Item: Send>> Queue for Previewed<Q> {
    fn is_ready(&mut self) -> bool {
        self.first.len() > 0 || self.rest.is_ready()
    }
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

/// Jobs that nobody waits on to write the next, so that chunks can always be filled.
pub struct InChunks<I> {
    pub jobs: I,
    /// Whether each chunk is to have only one job after all.
    pub is_one_by_one: bool,
}

impl<I: Iterator> Iterator for InChunks<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.jobs.next()
    }
}

impl<I: Iterator + Send> Queue for InChunks<I> {
    fn is_ready(&mut self) -> bool {
        !self.is_one_by_one
    }
}
