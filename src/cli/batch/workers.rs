//! Works through a stream of puzzles on all cores, in order and in bounded memory.
//!
//! Each worker takes a *chunk*, a few puzzles in a row, from the queue. It writes their answers to
//! a buffer, the *printout*, and hands that in. A printout is *due* once all earlier ones are out.
//! Whoever hands in the printout that is due prints it, so no thread exists only to read or write.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::printer::Printer;
use super::printout::Printout;
use super::queue::Queue;
use super::tally::Tally;

/// A chunk this long makes the locks cheap and still lets answers out promptly.
const CHUNK_TIME: Duration = Duration::from_millis(1);
const LONGEST_CHUNK: usize = 512;
/// Workers pause when this much is waiting behind one slow puzzle.
const MOST_WAITING_BYTES: usize = 8 << 20;
const MOST_THREADS: usize = 1024;

/// Prints what a job has written so far, if it is that job's turn, so that a long answer streams.
pub type Flush<'a> = &'a dyn Fn(&mut Printout);

/// What the workers share.
struct Shared<Q> {
    intake: Mutex<Intake<Q>>,
    outlet: Mutex<Outlet>,
    /// Wakes the workers that have paused, whenever a printout is handed in.
    has_room: Condvar,
}

/// Where workers take their chunks, which are numbered from 0.
struct Intake<Q> {
    /// `None` once the queue has ended. Reading a terminal past its end would wait for more input.
    queue: Option<Q>,
    chunks: usize,
}

/// Where workers hand in their printouts.
struct Outlet {
    printer: Printer,
    /// The printouts that came before their turn, by the number of their chunk.
    waiting: BTreeMap<usize, Printout>,
    waiting_bytes: usize,
    /// The number of the chunk that is printed next.
    due: usize,
    outcome: Result<()>,
}

/// Calls `work` for each job, and prints what it writes in the order of the queue.
pub fn run<Q: Queue>(
    queue: Q,
    threads: Option<NonZeroUsize>,
    printer: Printer,
    work: impl Fn(Q::Item, &mut Printout, Flush) + Sync,
) -> Result<Tally> {
    let outlet =
        Outlet { printer, waiting: BTreeMap::new(), waiting_bytes: 0, due: 0, outcome: Ok(()) };
    let shared = Shared {
        intake: Mutex::new(Intake { queue: Some(queue), chunks: 0 }),
        outlet: Mutex::new(outlet),
        has_room: Condvar::new(),
    };
    let worker = || shared.work_through_chunks(&work);
    thread::scope(|scope| {
        for _ in 1..count(threads) {
            // If the system has no more threads to give, fewer will do.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
    let outlet = shared.outlet.into_inner().unwrap_or_else(PoisonError::into_inner);
    outlet.printer.finish(outlet.outcome)
}

/// The number of workers for `--jobs`.
pub fn count(jobs: Option<NonZeroUsize>) -> usize {
    let wanted = match jobs {
        Some(jobs) => jobs.get(),
        None => thread::available_parallelism().map_or(1, NonZeroUsize::get),
    };
    wanted.min(MOST_THREADS)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<Q: Queue> Shared<Q> {
    /// What each worker does, until the queue ends or no more answers are wanted.
    fn work_through_chunks(&self, work: &impl Fn(Q::Item, &mut Printout, Flush)) {
        let mut jobs = Vec::new();
        let mut length = 1;
        loop {
            let Some(number) = lock(&self.intake).take(length, &mut jobs) else { return };
            let started = Instant::now();
            let mut printout = Printout::default();
            let flush = |printout: &mut Printout| self.flush(number, printout);
            for job in jobs.drain(..) {
                work(job, &mut printout, &flush);
            }
            length = next_chunk_length(length, started.elapsed());

            let wants_more = self.hand_in_and_wait(number, printout);
            if !wants_more {
                return;
            }
        }
    }

    /// Prints what chunk `number` has written so far, if that chunk is due. If its printout has
    /// grown large, the worker waits here until the chunk is due.
    fn flush(&self, number: usize, printout: &mut Printout) {
        let is_full = printout.memory() > MOST_WAITING_BYTES;
        let must_wait = |outlet: &mut Outlet| is_full && outlet.due != number && outlet.is_open();
        if let Ok(mut outlet) = self.has_room.wait_while(lock(&self.outlet), must_wait) {
            outlet.print_early(number, printout);
        }
    }

    /// Pauses while too much is waiting to be printed. Says whether more work is wanted.
    fn hand_in_and_wait(&self, number: usize, printout: Printout) -> bool {
        let mut outlet = lock(&self.outlet);
        outlet.hand_in(number, printout);
        self.has_room.notify_all();
        match self.has_room.wait_while(outlet, |outlet| outlet.is_full() && outlet.is_open()) {
            Ok(outlet) => outlet.is_open(),
            // Another worker has panicked, which is reported when the threads are joined.
            Err(_) => true,
        }
    }
}

/// Steers the time that a chunk takes toward [`CHUNK_TIME`].
fn next_chunk_length(length: usize, took: Duration) -> usize {
    let next = if took < CHUNK_TIME { length * 2 } else { length / 2 };
    next.clamp(1, LONGEST_CHUNK)
}

impl<Q: Queue> Intake<Q> {
    /// Moves up to `most` jobs into `jobs`, and gives the chunk its number.
    fn take(&mut self, most: usize, jobs: &mut Vec<Q::Item>) -> Option<usize> {
        while let Some(queue) = &mut self.queue
            && (jobs.is_empty() || (jobs.len() < most && queue.is_ready()))
        {
            match queue.next() {
                Some(job) => jobs.push(job),
                None => self.queue = None,
            }
        }
        if jobs.is_empty() {
            return None;
        }
        let number = self.chunks;
        self.chunks += 1;
        Some(number)
    }
}

impl Outlet {
    fn is_open(&self) -> bool {
        self.outcome.is_ok() && self.printer.wants_more()
    }

    fn is_full(&self) -> bool {
        self.waiting_bytes > MOST_WAITING_BYTES
    }

    fn print_early(&mut self, number: usize, printout: &mut Printout) {
        if !self.is_open() {
            printout.answers.clear();
        } else if self.due == number {
            self.outcome = self.printer.print(std::mem::take(printout));
        }
    }

    fn hand_in(&mut self, number: usize, printout: Printout) {
        self.waiting_bytes += printout.memory();
        self.waiting.insert(number, printout);
        while self.is_open()
            && let Some(printout) = self.waiting.remove(&self.due)
        {
            self.due += 1;
            self.waiting_bytes -= printout.memory();
            self.outcome = self.printer.print(printout);
        }
    }
}
