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
        let mut prefixed = vec![format!("{prefix}status")];
        for name in names {
            prefixed.push(format!("{prefix}{name}"));
        }
        Self { names: prefixed, key_name: format!("{prefix}key") }
    }

    /// Writes `record` with a status, and with `values` for as many of the other names.
    pub fn write(
        &self,
        record: &Record,
        status: Status,
        values: impl IntoIterator<Item = Added>,
        out: &mut Vec<u8>,
    ) {
        let mut added = Vec::with_capacity(self.names.len() + 1);
        if let Some(key) = record.key() {
            let quoted = serde_json::Value::from(key).to_string();
            added.push((self.key_name.as_str(), Added::Literal(quoted)));
        }
        added.push((self.names[0].as_str(), Added::Text(status.name().into())));
        let mut values = values.into_iter().fuse();
        for name in &self.names[1..] {
            added.push((name.as_str(), values.next().unwrap_or(Added::Nothing)));
        }
        record.write_with(&added, out);
    }

    /// What has to stand before the first record that is written.
    pub fn opening(&self, first: &Original) -> Vec<u8> {
        let mut opening = Vec::new();
        if first.has_byte_order_mark {
            opening.extend_from_slice(BYTE_ORDER_MARK);
        }
        if let Some(header) = first.record.header() {
            header.write_with(&self.names, &mut opening);
        }
        opening
    }
}

/// The jobs of files whose records can stand in one. A file that is unlike the first is refused.
pub struct Alike<Q> {
    jobs: Q,
    /// The layout of the first record, once there has been one.
    first: Option<Layout>,
    is_refused: bool,
}

enum Layout {
    Table(Arc<Header>),
    Json,
}

impl Layout {
    fn of(record: &Record) -> Self {
        match record.header() {
            Some(header) => Self::Table(Arc::clone(header)),
            None => Self::Json,
        }
    }

    fn fits(&self, record: &Record) -> bool {
        match (self, record.header()) {
            (Self::Table(first), Some(header)) => {
                // The rows of one file share their header, which saves comparing the names.
                Arc::ptr_eq(first, header)
                    || (first.names == header.names && first.delimiter == header.delimiter)
            }
            (Self::Json, None) => true,
            _ => false,
        }
    }
}

impl<Q> Alike<Q> {
    pub fn new(jobs: Q) -> Self {
        Self { jobs, first: None, is_refused: false }
    }
}

impl<'a, T, Q: Iterator<Item = Job<'a, T>>> Iterator for Alike<Q> {
    type Item = Job<'a, T>;

    fn next(&mut self) -> Option<Self::Item> {
        let job = self.jobs.next()?;
        if self.is_refused {
            return None;
        }
        let Some(original) = &job.original else { return Some(job) };
        let first = self.first.get_or_insert_with(|| Layout::of(&original.record));
        if first.fits(&original.record) {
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
