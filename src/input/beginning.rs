//! Keeps the first bytes of a stream, so that even a pipe can be read a second time in another way.

use std::io::{self, BufReader, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Enough for the first puzzle of a file, and for most documents that have to be parsed whole.
const MOST_BYTES: usize = 1 << 20;

/// The first bytes that have been read from a stream.
#[derive(Clone, Default)]
pub struct Beginning(Arc<Mutex<Vec<u8>>>);

impl Beginning {
    /// `stream`, which from now on leaves a copy of its first bytes here.
    pub fn watch<R: Read>(&self, stream: R) -> BufReader<Watched<R>> {
        // A fault may come in the first line. The buffer has the rest of the puzzle here by then.
        BufReader::with_capacity(1 << 16, Watched { stream, beginning: self.clone() })
    }

    pub fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Watched<R> {
    stream: R,
    beginning: Beginning,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        let mut kept = self.beginning.bytes();
        let room = MOST_BYTES - kept.len();
        kept.extend_from_slice(&buffer[..count.min(room)]);
        Ok(count)
    }
}
