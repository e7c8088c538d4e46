//! The puzzles of several files as one numbered stream.

use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use super::queue::Queue;
use super::selection::Selection;
use crate::cli::output::console::{Progress, tell};
use crate::cli::output::paths::{is_standard_stream, shown};
use crate::input::{Fault, Lines, PuzzleReader};

/// Smaller inputs are read in a gulp or two, so their bytes say nothing about progress.
const LARGE_INPUT: u64 = 200_000;

/// `files`, or standard input if there are none.
pub fn or_standard_input(files: &[PathBuf]) -> Vec<PathBuf> {
    if files.is_empty() { vec!["-".into()] } else { files.to_vec() }
}

/// A progress line that fits `files`. There is none while a person types the input.
pub fn progress_for(files: &[PathBuf], noun: &'static str) -> Progress {
    if io::stdin().is_terminal() && files.iter().any(|path| is_standard_stream(path)) {
        tell("Reading from the keyboard. End with Ctrl-D, or name a file.\n");
        return Progress::HIDDEN;
    }
    let size = |path: &PathBuf| Some(path.metadata().ok().filter(|data| data.is_file())?.len());
    let total: Option<u64> = files.iter().map(size).sum();
    Progress::new(noun, total.filter(|&total| total > LARGE_INPUT))
}

/// A line of an input file, as messages name it.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub file: &'a Path,
    pub line: usize,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let file =
            if is_standard_stream(self.file) { "standard input".into() } else { shown(self.file) };
        write!(f, "{file}, line {}", self.line)
    }
}

/// One puzzle, or the whole message about why it cannot be read.
pub struct Job<'a, T> {
    /// From 1, across all files.
    pub index: usize,
    pub file: &'a Path,
    pub item: Result<T, String>,
}

pub fn locate(file: &Path, fault: &Fault) -> String {
    format!("{}: {}", Place { file, line: fault.line }, fault.cause)
}

pub struct Sources<'a, R> {
    files: std::slice::Iter<'a, PathBuf>,
    start: Box<dyn Fn(Lines) -> R + Send + 'a>,
    current: Option<(&'a Path, R)>,
    selection: Option<&'a Selection>,
    count: usize,
    progress: Progress,
}

impl<'a, R: PuzzleReader> Sources<'a, R> {
    pub fn new(
        files: &'a [PathBuf],
        progress: &Progress,
        start: impl Fn(Lines) -> R + Send + 'a,
    ) -> Self {
        let (files, start, progress) = (files.iter(), Box::new(start), progress.clone());
        Self { files, start, current: None, selection: None, count: 0, progress }
    }

    pub fn selecting(self, selection: Option<&'a Selection>) -> Self {
        Self { selection, ..self }
    }

    fn open(&self, path: &Path) -> io::Result<Lines> {
        if is_standard_stream(path) {
            let handle = same_file::Handle::stdin().and_then(|handle| handle.as_file().metadata());
            return Ok(Lines::new(io::stdin(), !handle.is_ok_and(|data| data.is_file())));
        }
        let file = File::open(path)?;
        let kind = file.metadata()?.file_type();
        if kind.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Ok(Lines::new(Counted { file, progress: self.progress.clone() }, !kind.is_file()))
    }

    fn next_item(&mut self) -> Option<(&'a Path, Result<R::Item, String>)> {
        loop {
            if let Some((file, reader)) = &mut self.current
                && let Some(item) = reader.next_item()
            {
                return Some((file, item.map_err(|fault| locate(file, &fault))));
            }
            self.current = None;
            let file = self.files.next()?;
            match self.open(file) {
                Ok(lines) => self.current = Some((file, (self.start)(lines))),
                Err(error) => {
                    return Some((file, Err(format!("cannot read {}: {error}", shown(file)))));
                }
            }
        }
    }
}

impl<'a, R: PuzzleReader> Iterator for Sources<'a, R> {
    type Item = Job<'a, R::Item>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.selection.is_none_or(|selection| self.count < selection.last()) {
            let Some((file, item)) = self.next_item() else {
                let (wanted, found) = (self.selection?.last(), self.count);
                self.count = wanted;
                let message =
                    format!("--level asks for level {wanted}, but there are only {found}");
                return Some(Job { index: wanted, file: Path::new(""), item: Err(message) });
            };
            self.count += 1;
            // A file that cannot be opened is reported even if its levels were not asked for.
            if self.current.is_none() || self.selection.is_none_or(|s| s.contains(self.count)) {
                return Some(Job { index: self.count, file, item });
            }
        }
        None
    }
}

impl<R: PuzzleReader> Queue for Sources<'_, R> {
    fn is_ready(&mut self) -> bool {
        self.current.as_mut().is_some_and(|(_, reader)| reader.is_ready())
    }
}

struct Counted {
    file: File,
    progress: Progress,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer).inspect(|&count| self.progress.advance(count as u64))
    }
}
