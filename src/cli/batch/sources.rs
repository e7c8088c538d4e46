//! The puzzles of several files as one numbered stream.

use std::collections::HashSet;
use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::queue::Queue;
use super::selection::Selection;
use crate::cli::output::advice::with_advice;
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::paths::{is_standard_stream, shown};
use crate::input::records::{Contents, Read, Reader, Record, Selector};
use crate::input::{Beginning, Fault, Lines};
use crate::mix_up;

/// Smaller inputs are read almost at once, so the bytes read say nothing about progress.
const LARGE_INPUT: u64 = 200_000;
const MOST_NOTES: usize = 50;

/// `files`, or standard input if there are none.
pub fn or_standard_input(files: &[PathBuf]) -> Vec<PathBuf> {
    if files.is_empty() { vec!["-".into()] } else { files.to_vec() }
}

/// A progress line that fits `files`. There is none while a person types the input.
pub fn progress_for(files: &[PathBuf], noun: &'static str) -> ProgressLine {
    if io::stdin().is_terminal() && files.iter().any(|path| is_standard_stream(path)) {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        tell(&format!("Reading from the keyboard. End with {end}, or name a file.\n"));
        return ProgressLine::HIDDEN;
    }
    let total: Option<u64> = files.iter().map(|path| file_size(path)).sum();
    ProgressLine::new(noun, total.filter(|&total| total > LARGE_INPUT))
}

/// `None` for anything but an ordinary file.
fn file_size(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok()?;
    if metadata.is_file() { Some(metadata.len()) } else { None }
}

/// An input file, as messages name it.
pub fn name_of(file: &Path) -> String {
    if is_standard_stream(file) { "standard input".into() } else { shown(file) }
}

/// A line of an input file, as messages name it.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub file: &'a Path,
    pub line: usize,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, line {}", name_of(self.file), self.line)
    }
}

/// One puzzle, or the whole message about why it cannot be read.
pub struct Job<'a, T> {
    /// From 1, across all files.
    pub index: usize,
    pub file: &'a Path,
    pub item: Result<T, String>,
    /// The record that it came from, if a flag has a use for that.
    pub original: Option<Original>,
}

pub struct Original {
    pub record: Record,
    /// Whether the record's file begins with a byte order mark, which `--append` then keeps.
    pub has_byte_order_mark: bool,
}

/// The whole message about `fault`: its place, its cause and any advice.
pub fn locate(file: &Path, fault: &Fault) -> String {
    format!("{}: {}", Place { file, line: fault.line }, with_advice(fault))
}

pub fn open(path: &Path, progress: &ProgressLine) -> io::Result<Lines> {
    open_and_keep(path, progress, &Beginning::default())
}

/// Like [`open`], and the first bytes that are read are kept in `beginning`.
pub fn open_and_keep(
    path: &Path,
    progress: &ProgressLine,
    beginning: &Beginning,
) -> io::Result<Lines> {
    if is_standard_stream(path) {
        let metadata = same_file::Handle::stdin().and_then(|handle| handle.as_file().metadata());
        let is_file = metadata.is_ok_and(|metadata| metadata.is_file());
        return Ok(Lines::new(beginning.watch(io::stdin()), !is_file));
    }
    if path.is_dir() {
        return Err(io::Error::other("it is a folder; name the files in it, as in FOLDER/*.txt"));
    }
    let file = File::open(path)?;
    let kind = file.metadata()?.file_type();
    let counted = Counted { file, progress: progress.clone() };
    Ok(Lines::new(beginning.watch(counted), !kind.is_file()))
}

/// Why nothing can be read from a file. Each has the whole message.
#[derive(Debug, thiserror::Error)]
pub enum NotOpened {
    #[error("{0}")]
    NoText(String),
    #[error("{0}")]
    Refused(String),
}

pub struct Sources<'a, C: Contents> {
    files: std::slice::Iter<'a, PathBuf>,
    contents: C,
    selector: Selector,
    current: Option<(&'a Path, Reader<C>)>,
    /// The start of the current file, until a fault has had it looked at.
    beginning: Option<Beginning>,
    selection: Option<&'a Selection>,
    count: usize,
    progress: ProgressLine,
    /// Each note on a file is told once, for the first record that it is about.
    told: HashSet<(&'a Path, String)>,
}

impl<'a, C: Contents> Sources<'a, C> {
    pub fn new(
        files: &'a [PathBuf],
        progress: &ProgressLine,
        contents: C,
        selector: Selector,
    ) -> Self {
        Self {
            files: files.iter(),
            contents,
            selector,
            current: None,
            beginning: None,
            selection: None,
            count: 0,
            progress: progress.clone(),
            told: HashSet::new(),
        }
    }

    /// Opens the first file now, for callers that cannot go on if it is refused.
    pub fn opened(mut self) -> Result<Self, NotOpened> {
        if let Some(file) = self.files.next() {
            self.start_reading(file)?;
        }
        Ok(self)
    }

    /// Whether the file at hand is a data set.
    pub fn has_records(&self) -> bool {
        self.current.as_ref().is_some_and(|(_, reader)| reader.has_records())
    }

    /// From now on, each job comes with its record, to be written back with `names` added.
    pub fn appending(mut self, names: &[String]) -> anyhow::Result<Self> {
        self.selector.appended = names.to_vec();
        if let Some((file, reader)) = &mut self.current {
            reader
                .prepare_to_append(names)
                .map_err(|fault| anyhow::Error::msg(locate(file, &fault)))?;
        }
        Ok(self)
    }

    pub fn selecting(self, selection: Option<&'a Selection>) -> Self {
        Self { selection, ..self }
    }

    /// Makes `file` the current one. The error is the whole message.
    fn start_reading(&mut self, file: &'a Path) -> Result<(), NotOpened> {
        let beginning = self.beginning.insert(Beginning::default());
        let mut lines = open_and_keep(file, &self.progress, beginning)
            .map_err(|error| NotOpened::Refused(format!("cannot read {}: {error}", shown(file))))?;
        lines
            .open()
            .map_err(|error| NotOpened::NoText(locate(file, &Fault::new(1, error.to_string()))))?;
        let reader = Reader::open(lines, self.contents.clone(), &self.selector)
            .map_err(|fault| NotOpened::Refused(locate(file, &self.advised(fault))))?;
        self.current = Some((file, reader));
        Ok(())
    }

    /// Has `fault` say if the file is for another command. That is tried once for each file.
    fn advised(&mut self, fault: Fault) -> Fault {
        match (self.beginning.take(), self.contents.kind()) {
            (Some(beginning), Some(asked)) => mix_up::advise(fault, asked, &beginning.bytes()),
            _ => fault,
        }
    }

    /// Tells if `item` could be read only by chance, from a file that is for another command.
    fn tell_if_misread(&mut self, file: &Path, item: &C::Item) {
        let Some(line) = self.contents.line_if_doubtful(item) else { return };
        let note = self.advised(Fault::new(line, "note: this may be misread"));
        if note.remedy.is_some() {
            tell(&format!("{}\n", locate(file, &note)));
        }
    }

    /// The next job of any file, whether or not it is selected.
    fn next_job(&mut self) -> Option<Job<'a, C::Item>> {
        let index = self.count + 1;
        let keeps_records =
            !self.selector.appended.is_empty() || self.selector.answer_field.is_some();
        loop {
            if let Some((file, reader)) = &mut self.current
                && let Some(Read { item, record }) = reader.next()
            {
                for note in reader.notes.drain(..) {
                    let line = note.line;
                    let cause = with_advice(&note);
                    if self.told.len() < MOST_NOTES && self.told.insert((file, cause.clone())) {
                        tell(&format!("{}: note: {cause}\n", Place { file, line }));
                    }
                }
                let has_byte_order_mark = reader.has_byte_order_mark;
                let file = *file;
                if let Ok(item) = &item {
                    self.tell_if_misread(file, item);
                }
                let item = item.map_err(|fault| locate(file, &self.advised(fault)));
                let original = match record {
                    Some(record) if keeps_records => Some(Original { record, has_byte_order_mark }),
                    _ => None,
                };
                return Some(Job { index, file, item, original });
            }
            self.current = None;
            let file = self.files.next()?;
            if let Err(why) = self.start_reading(file) {
                return Some(Job { index, file, item: Err(why.to_string()), original: None });
            }
        }
    }

    /// At the end of the files, the error for a selection that reaches beyond them.
    fn missing_level(&mut self) -> Option<Job<'a, C::Item>> {
        let wanted = self.selection?.last();
        let message = format!("--level asks for level {wanted}, but there are only {}", self.count);
        // This ends the stream, so that the error comes only once.
        self.count = wanted;
        Some(Job { index: wanted, file: Path::new(""), item: Err(message), original: None })
    }
}

impl<'a, C: Contents> Iterator for Sources<'a, C> {
    type Item = Job<'a, C::Item>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.selection.is_none_or(|selection| self.count < selection.last()) {
            let Some(job) = self.next_job() else { return self.missing_level() };
            self.count += 1;
            let is_selected = self.selection.is_none_or(|selection| selection.contains(self.count));
            // A file that cannot be opened is reported even if its levels were not asked for.
            if is_selected || self.current.is_none() {
                return Some(job);
            }
        }
        None
    }
}

impl<C: Contents> Queue for Sources<'_, C> {
    fn is_ready(&mut self) -> bool {
        self.current.as_mut().is_some_and(|(_, reader)| reader.is_ready())
    }
}

/// A file that moves the progress bar as it is read.
struct Counted {
    file: File,
    progress: ProgressLine,
}

impl io::Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.progress.advance(count as u64);
        Ok(count)
    }
}
