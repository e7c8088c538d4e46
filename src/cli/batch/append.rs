//! `--append`: each record written back, with its results added.

use std::sync::Arc;

use super::queue::Queue;
use super::sources::{Job, Original};
use crate::cli::output::paths::shown;
use crate::cli::output::status::Status;
use crate::input::BYTE_ORDER_MARK;
use crate::input::records::{Added, Header, Record};

pub struct Appender {
    /// With their prefix. The status comes first.
    pub names: Vec<String>,
    key_name: String,
}

impl Appender {
    pub fn new(prefix: &str, names: &[&str]) -> Self {
        let names = ["status"].iter().chain(names).map(|name| format!("{prefix}{name}")).collect();
        Self { names, key_name: format!("{prefix}key") }
    }

    /// Writes `record` with a status, and with `values` for as many of the other names.
    pub fn write(
        &self,
        record: &Record,
        status: Status,
        values: impl IntoIterator<Item = Added>,
        out: &mut Vec<u8>,
    ) {
        let values = [Added::Text(status.name().into())]
            .into_iter()
            .chain(values)
            .chain(std::iter::repeat_with(|| Added::Nothing));
        let key = record
            .key()
            .map(|key| (&*self.key_name, Added::Literal(serde_json::Value::from(key).to_string())));
        let added = key.into_iter().chain(self.names.iter().map(String::as_str).zip(values));
        record.write_with(&Vec::from_iter(added), out);
    }

    /// What has to stand before the first record that is written.
    pub fn opening(&self, first: &Original) -> Vec<u8> {
        let mut opening = BYTE_ORDER_MARK.repeat(first.has_byte_order_mark.into());
        first.record.header().inspect(|header| header.write_with(&self.names, &mut opening));
        opening
    }
}

/// The jobs of files whose records can stand in one. A file that is unlike the first is refused.
pub struct Alike<Q> {
    jobs: Q,
    first: Option<Option<Arc<Header>>>,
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
        let Some(original) = &job.original else { return Some(job) };
        let header = original.record.header();
        let first = self.first.get_or_insert_with(|| header.cloned());
        let is_alike = |(a, b): (&Arc<Header>, &Arc<Header>)| {
            Arc::ptr_eq(a, b) || (&a.names, a.delimiter) == (&b.names, b.delimiter)
        };
        if first.as_ref().zip(header).map_or(first.is_some() == header.is_some(), is_alike) {
            return Some(job);
        }
        self.is_refused = true;
        let message = format!(
            "--append writes one table, and {} has other columns than the first file; it and any later files are not read",
            shown(job.file)
        );
        Some(Job { item: Err(message), original: None, ..job })
    }
}

impl<'a, T, Q: Queue<Item = Job<'a, T>>> Queue for Alike<Q> {
    fn is_ready(&mut self) -> bool {
        self.jobs.is_ready()
    }
}
