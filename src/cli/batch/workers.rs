//! Works through a stream of puzzles on all cores, in order and in bounded memory.
//!
//! Each worker takes a chunk of puzzles from the queue, answers them on a printout, and hands that in.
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

struct Intake<Q> {
    /// `None` once it has ended. A terminal would otherwise be asked again.
    queue: Option<Q>,
    chunks: usize,
}

struct Outlet {
    printer: Printer,
    waiting: BTreeMap<usize, Printout>,
    waiting_bytes: usize,
    due: usize,
    outcome: Result<()>,
}

pub fn run<Q: Queue>(
    queue: Q,
    threads: Option<NonZeroUsize>,
    printer: Printer,
    work: impl Fn(Q::Item, &mut Printout, Flush) + Sync,
) -> Result<Tally> {
    let intake = Mutex::new(Intake { queue: Some(queue), chunks: 0 });
    let waiting = BTreeMap::new();
    let outlet = Mutex::new(Outlet { printer, waiting, waiting_bytes: 0, due: 0, outcome: Ok(()) });
    let has_room = Condvar::new();
    let worker = || {
        let (mut jobs, mut length) = (Vec::new(), 1);
        loop {
            let Some(number) = lock(&intake).take(length, &mut jobs) else { return };
            let (started, mut printout) = (Instant::now(), Printout::default());
            let flush = |printout: &mut Printout| {
                let is_full = printout.bytes() > MOST_WAITING_BYTES;
                let must_wait =
                    |outlet: &mut Outlet| is_full && outlet.due != number && outlet.is_open();
                if let Ok(mut outlet) = has_room.wait_while(lock(&outlet), must_wait) {
                    outlet.print_early(number, printout);
                }
            };
            jobs.drain(..).for_each(|job| work(job, &mut printout, &flush));
            let is_quick = started.elapsed() < CHUNK_TIME;
            length = if is_quick { length * 2 } else { length / 2 }.clamp(1, LONGEST_CHUNK);

            let mut outlet = lock(&outlet);
            outlet.hand_in(number, printout);
            has_room.notify_all();
            let is_full = |o: &mut Outlet| o.waiting_bytes > MOST_WAITING_BYTES && o.is_open();
            if has_room.wait_while(outlet, is_full).is_ok_and(|outlet| !outlet.is_open()) {
                return;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..count(threads) {
            // If the system has no more threads to give, fewer will do.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
    let Outlet { printer, outcome, .. } =
        outlet.into_inner().unwrap_or_else(PoisonError::into_inner);
    printer.finish(outcome)
}

/// The number of workers for `--jobs`.
pub fn count(jobs: Option<NonZeroUsize>) -> usize {
    jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from).min(MOST_THREADS)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
        self.chunks += 1;
        (!jobs.is_empty()).then_some(self.chunks - 1)
    }
}

impl Outlet {
    fn is_open(&self) -> bool {
        self.outcome.is_ok() && self.printer.wants_more()
    }

    fn print_early(&mut self, number: usize, printout: &mut Printout) {
        if !self.is_open() {
            printout.answers.clear();
        } else if self.due == number {
            self.outcome = self.printer.print(std::mem::take(printout));
        }
    }

    fn hand_in(&mut self, number: usize, printout: Printout) {
        self.waiting_bytes += printout.bytes();
        self.waiting.insert(number, printout);
        while self.is_open()
            && let Some(printout) = self.waiting.remove(&self.due)
        {
            self.due += 1;
            self.waiting_bytes -= printout.bytes();
            self.outcome = self.printer.print(printout);
        }
    }
}
