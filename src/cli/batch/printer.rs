//! Puts finished printouts out: answers to standard output or a file, and notes to standard error.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result};

use super::printout::Printout;
use super::tally::Tally;
use crate::cli::output::console::{ProgressLine, Screen, has_colour, tell};
use crate::cli::output::files::{Destinations, OutputFile};
use crate::cli::output::paths::is_standard_stream;
use crate::cli::output::signals;
use crate::cli::output::status::Status;
use crate::cli::output::streams;
use crate::draw::booklet::Booklet;
use crate::input::printable;

const NO_OUTPUT: &str = "cannot write to standard output";

/// More remarks than this would bury whatever else is said.
const MOST_REMARKS: usize = 50;

pub struct Printer {
    output: Output,
    pub solutions: Option<OutputFile>,
    booklet: Option<(Booklet, OutputFile)>,
    pub on_closed_pipe: OnClosedPipe,
    pub on_interrupt: OnInterrupt,
    progress: ProgressLine,
    /// Whether each result is a record, which says which puzzle it is about.
    writes_records: bool,
    /// Whether the header that stands before the first record has been written.
    has_opened: bool,
    /// How many remarks have come so far, printed or not.
    remarks: usize,
    /// A first `Invalid` is held back: it is printed only to keep a batch's answers aligned.
    held: Vec<u8>,
    tally: Tally,
}

enum Output {
    Standard(Box<dyn Write + Send>),
    File(OutputFile),
    /// The program that read the pipe has ended.
    Closed,
}

/// What to do when the reader of the answers goes away, as `head` does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnClosedPipe {
    /// The reader has all it wants, so the program just ends.
    Exit,
    /// Take on no more work, but put the other files in place.
    Finish,
    /// Do all the work, as the exit code is a verdict on it.
    CarryOn,
}

/// Whether what was done before Ctrl-C is worth putting in an old file's place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnInterrupt {
    DiscardWork,
    KeepIfAnswered,
    KeepPartialWork,
}

impl Printer {
    pub fn new(
        output: Option<&Path>,
        writes_records: bool,
        files: &mut Destinations,
        progress: &ProgressLine,
    ) -> Result<Self> {
        let path = output.filter(|path| !is_standard_stream(path));
        let output = match files.open("-o", path)? {
            Some(file) => Output::File(file),
            None => Output::Standard(streams::standard_output().context(NO_OUTPUT)?),
        };
        Ok(Self {
            output,
            solutions: None,
            booklet: None,
            on_closed_pipe: OnClosedPipe::Exit,
            on_interrupt: OnInterrupt::DiscardWork,
            progress: progress.clone(),
            writes_records,
            has_opened: false,
            remarks: 0,
            held: Vec::new(),
            tally: Tally::default(),
        })
    }

    /// A booklet is finished even if nobody reads the answers to their end.
    pub fn open_booklet(
        &mut self,
        booklet: Option<(&Path, Booklet)>,
        files: &mut Destinations,
    ) -> Result<()> {
        let Some((path, booklet)) = booklet else { return Ok(()) };
        if let Some(file) = files.open("--pdf", Some(path))? {
            self.booklet = Some((booklet, file));
            self.on_closed_pipe = OnClosedPipe::CarryOn;
        }
        Ok(())
    }

    pub fn screen(&self) -> Screen {
        match self.output {
            Output::Standard(_) if has_colour(&console::Term::stdout()) => Screen::Colour,
            Output::Standard(_) if io::stdout().is_terminal() => Screen::Plain,
            _ => Screen::None,
        }
    }

    pub fn print(&mut self, mut printout: Printout) -> Result<()> {
        self.tally.add(&printout.tally);
        if let Some((booklet, _)) = &mut self.booklet {
            for sheet in std::mem::take(&mut printout.sheets) {
                if let Some(first) = booklet.same_as(&sheet) {
                    let number = sheet.number;
                    printout.remark(format!(
                        "note: puzzle {number} is the same as puzzle {first}, so it stands twice in the booklet"
                    ));
                }
                booklet.add(sheet);
            }
        }
        self.hold_back_a_first_invalid(&mut printout);
        if let Some(opening) = printout.opening.take()
            && !self.has_opened
        {
            self.has_opened = true;
            printout.answers.splice(..0, opening);
        }
        if self.writes_records && self.writes_to_a_terminal() {
            printout.answers = safe_for_a_terminal(&printout.answers);
        }
        self.drop_surplus_remarks(&mut printout);

        let progress = self.progress.clone();
        if printout.notes.is_empty() && self.screen() == Screen::None {
            self.write(&printout)?;
        } else {
            progress.pause(|| self.write(&printout))?;
        }
        progress.report(self.tally.total());
        Ok(())
    }

    /// The held line is put before the next answers, if any come. `printout` is in the tally already.
    fn hold_back_a_first_invalid(&mut self, printout: &mut Printout) {
        let is_first_puzzle = self.tally.total() == 1 && printout.tally.total() == 1;
        if is_first_puzzle && self.tally.is_all_invalid() && !self.writes_records {
            self.held = std::mem::take(&mut printout.answers);
        } else {
            printout.answers.splice(..0, self.held.drain(..));
        }
    }

    fn writes_to_a_terminal(&self) -> bool {
        match &self.output {
            Output::File(file) => file.is_terminal(),
            _ => self.screen() != Screen::None,
        }
    }

    fn drop_surplus_remarks(&mut self, printout: &mut Printout) {
        let room = MOST_REMARKS.saturating_sub(self.remarks);
        self.remarks += printout.remarks.len();
        // From the back, so that the ranges before it stay in their places.
        for remark in printout.remarks.iter().skip(room).rev() {
            printout.notes.replace_range(remark.clone(), "");
        }
    }

    pub fn wants_more(&self) -> bool {
        let is_closed = matches!(self.output, Output::Closed);
        !is_closed || self.on_closed_pipe != OnClosedPipe::Finish
    }

    fn write(&mut self, printout: &Printout) -> Result<()> {
        if let Some(file) = &mut self.solutions {
            file.write_all(&printout.solutions)?;
        }
        match self.write_answers(printout) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                if self.on_closed_pipe == OnClosedPipe::Exit {
                    std::process::exit(0);
                }
                self.output = Output::Closed;
            }
            outcome if matches!(self.output, Output::Standard(_)) => outcome.context(NO_OUTPUT)?,
            outcome => outcome?,
        }
        tell(&printout.notes);
        Ok(())
    }

    fn write_answers(&mut self, printout: &Printout) -> io::Result<()> {
        match &mut self.output {
            Output::Standard(out) => {
                if let Some(animation) = &printout.animation {
                    animation.play(out)?;
                }
                out.write_all(&printout.answers)?;
                out.flush()
            }
            Output::File(file) => {
                file.write_all(&printout.answers)?;
                if file.is_stream() {
                    file.flush()?;
                }
                Ok(())
            }
            Output::Closed => Ok(()),
        }
    }

    /// Puts the files in place, unless the batch failed, was interrupted, or had nothing to read.
    pub fn finish(mut self, outcome: Result<()>) -> Result<Tally> {
        self.progress.finish();
        outcome?;
        if self.remarks > MOST_REMARKS {
            tell(&format!(
                "and {} more such messages (--format json gives the reason for each error)\n",
                self.remarks - MOST_REMARKS
            ));
        }
        let keeps_the_work = match self.on_interrupt {
            OnInterrupt::DiscardWork => false,
            OnInterrupt::KeepIfAnswered => self.tally.of(Status::Solved) > 0,
            OnInterrupt::KeepPartialWork => true,
        };
        if signals::was_interrupted() && !keeps_the_work {
            self.tally.worsen(Status::Unknown);
        } else if !self.tally.is_all_invalid() {
            if let Some(file) = self.solutions {
                file.commit()?;
            }
            if let Some((booklet, mut file)) = self.booklet
                && let Some(pdf) = booklet.finish()
            {
                file.write_all(&pdf)?;
                file.commit()?;
            }
            if let Output::File(file) = self.output {
                file.commit()?;
            }
        }
        Ok(self.tally)
    }
}

/// Records repeat the user's text, whose control characters a terminal would act on. Only line ends
/// and tabs are left as they are.
fn safe_for_a_terminal(records: &[u8]) -> Vec<u8> {
    let records = String::from_utf8_lossy(records).replace("\r\n", "\n");
    let mut safe = String::new();
    for part in records.split_inclusive(['\n', '\t']) {
        let text = part.trim_end_matches(['\n', '\t']);
        let separator = &part[text.len()..];
        safe += &printable(text);
        safe += separator;
    }
    safe.into_bytes()
}
