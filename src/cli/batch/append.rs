//! `--append`: each record written back, with its results added.

use std::sync::OnceLock;

use super::printout::Printout;
use super::queue::Queue;
use super::sources::Job;
use crate::cli::output::paths::shown;
use crate::cli::output::status::Status;
use crate::input::records::{Added, Record};

pub const STATUS: &str = "sat_status";
pub const SOLUTION: &str = "sat_solution";

pub struct Appender {
    /// The status comes first.
    pub names: Vec<&'static str>,
    /// The line of names, once a table's first record has come.
    header: OnceLock<Vec<u8>>,
}

impl Appender {
    pub fn new(names: impl IntoIterator<Item = &'static str>) -> Self {
        Self { names: [STATUS].into_iter().chain(names).collect(), header: OnceLock::new() }
    }

    /// Writes `record` with a status, and with `values` for as many of the other names.
    pub fn write(
        &self,
        record: Option<&Record>,
        status: Status,
        values: impl IntoIterator<Item = Added>,
        printout: &mut Printout,
    ) {
        let Some(record) = record else { return };
        if printout.header.is_empty() && record.header().is_some() {
            let write = || {
                let mut header = Vec::new();
                record.write_header(&self.names, &mut header);
                header
            };
            printout.header.clone_from(self.header.get_or_init(write));
        }
        let values = [Added::Text(status.name().into())]
            .into_iter()
            .chain(values)
            .chain(std::iter::repeat_with(|| Added::Nothing));
        record.write_with(
            &self.names,
            &Vec::from_iter(values.take(self.names.len())),
            &mut printout.answers,
        );
    }
}

/// The jobs of files whose records can stand in one. A file that is unlike the first is refused.
pub struct Alike<Q> {
    jobs: Q,
    first: Option<Option<(Vec<String>, u8)>>,
    is_refused: bool,
}

impl<Q> Alike<Q> {
    pub fn new(jobs: Q) -> Self {
        Self { jobs, first: None, is_refused: false }
    }
}

impl<'a, T, Q: Iterator<Item = Job<'a, T>>> Iterator for Alike<Q> {
    type Item = Job<'a, T>;

    fn next(&mut self) -> Option<Self::Item> {
        let job = self.jobs.next().filter(|_| !self.is_refused)?;
        let Some(header) = job.record.as_ref().map(Record::header) else { return Some(job) };
        let first = self
            .first
            .get_or_insert_with(|| header.map(|(names, delimiter)| (names.to_vec(), delimiter)));
        if first.as_ref().map(|(names, delimiter)| (&names[..], *delimiter)) == header {
            return Some(job);
        }
        self.is_refused = true;
        let message = format!(
            "--append writes one table, and {} has other columns than the first file; it and any later files are not read",
            shown(job.file)
        );
        Some(Job { item: Err(message), record: None, ..job })
    }
}

impl<'a, T, Q: Queue<Item = Job<'a, T>>> Queue for Alike<Q> {
    fn is_ready(&mut self) -> bool {
        self.jobs.is_ready()
    }
}
