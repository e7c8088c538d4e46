//! Puts finished sheets out: answers to standard output or a file, and notes to standard error.

use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result};

use super::arguments::Run;
use super::console::{Progress, has_colour, tell};
use super::files::{Destinations, OutputFile};
use super::sheet::{Sheet, Tally};
use super::sources::is_standard_stream;

pub struct Printer {
    /// `None` for standard output.
    output: Option<OutputFile>,
    pub solutions: Option<OutputFile>,
    progress: Progress,
    as_json: bool,
    /// A first `Invalid` is held back: it is printed only to keep a batch's answers aligned.
    held: Vec<u8>,
    tally: Tally,
}

/// What the answers will be read on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Screen {
    /// A file or a pipe.
    None,
    Plain,
    Colour,
}

/// A reader that has gone, as `head` does, has all it wants. So the program just ends.
pub fn unless_pipe_closed(outcome: io::Result<()>) -> Result<()> {
    if outcome.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        std::process::exit(0);
    }
    outcome.context("cannot write the answers")
}

impl Printer {
    pub fn new(
        run: &Run,
        as_json: bool,
        files: &mut Destinations,
        progress: &Progress,
    ) -> Result<Self> {
        let path = run.output.as_deref().filter(|path| !is_standard_stream(path));
        Ok(Self {
            output: files.open("-o", path)?,
            solutions: None,
            progress: progress.clone(),
            as_json,
            held: Vec::new(),
            tally: Tally::default(),
        })
    }

    pub fn screen(&self) -> Screen {
        match self.output {
            None if has_colour(&io::stdout()) => Screen::Colour,
            None if io::stdout().is_terminal() => Screen::Plain,
            _ => Screen::None,
        }
    }

    pub fn print(&mut self, mut sheet: Sheet) -> Result<()> {
        self.tally.add(&sheet.tally);
        if self.tally.total() == 1 && self.tally.is_all_invalid() && !self.as_json {
            self.held = std::mem::take(&mut sheet.answers);
        } else {
            sheet.answers.splice(..0, self.held.drain(..));
        }
        let progress = self.progress.clone();
        if sheet.notes.is_empty() && (self.output.is_some() || !io::stdout().is_terminal()) {
            unless_pipe_closed(self.write(&sheet))?;
        } else {
            unless_pipe_closed(progress.pause(|| self.write(&sheet)))?;
        }
        progress.report(self.tally.total());
        Ok(())
    }

    fn write(&mut self, sheet: &Sheet) -> io::Result<()> {
        if let Some(file) = &mut self.solutions {
            file.write_all(&sheet.solutions)?;
        }
        if let Some(file) = &mut self.output {
            file.write_all(&sheet.answers)?;
        } else {
            let mut out = io::stdout().lock();
            sheet.film.iter().try_for_each(|film| film.play(&mut out))?;
            out.write_all(&sheet.answers)?;
            out.flush()?;
        }
        tell(&sheet.notes);
        Ok(())
    }

    /// Puts the files in place, unless the run failed or had nothing that it could read.
    pub fn finish(self, outcome: Result<()>) -> Result<Tally> {
        self.progress.finish();
        outcome?;
        if !self.tally.is_all_invalid() {
            self.solutions.into_iter().chain(self.output).try_for_each(OutputFile::commit)?;
        }
        Ok(self.tally)
    }
}
