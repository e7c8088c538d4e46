//! The set-up that `sudoku`, `pair` and `sokoban` share: their inputs, their outputs and their jobs.

use std::path::PathBuf;

use anyhow::Result;

use super::evidence::{Evidence, EvidenceFlags};
use super::flags::{DataSetFlags, PrintFlags, RunFlags};
use crate::cli::batch::append::Alike;
use crate::cli::batch::printer::Printer;
use crate::cli::batch::printout::OutputStyles;
use crate::cli::batch::queue::Previewed;
use crate::cli::batch::selection::Selection;
use crate::cli::batch::sources::{Sources, progress_for};
use crate::cli::output::console::ProgressLine;
use crate::cli::output::files::Destinations;
use crate::input::records::Contents;

/// What the flags of a solving command say, apart from its puzzle's own.
pub struct SolvingFlags<'a> {
    pub inputs: &'a [PathBuf],
    pub run: &'a RunFlags,
    pub print: &'a PrintFlags,
    pub data_set: &'a DataSetFlags,
    pub evidence: &'a EvidenceFlags,
    pub explains: bool,
    pub as_json: bool,
    /// What `--append` would add after the status.
    pub appended_names: &'a [&'a str],
    pub selection: Option<&'a Selection>,
    /// What the progress line counts.
    pub noun: &'static str,
    /// What to add to the refusal of a second puzzle, where a flag takes only one.
    pub how_to_choose_one: &'a str,
}

/// A run that is ready to start.
pub struct Solving<'a, C: Contents> {
    pub jobs: Previewed<Alike<Sources<'a, C>>>,
    pub printer: Printer,
    pub evidence: Evidence<'a>,
    pub styles: OutputStyles,
    pub progress: ProgressLine,
}

impl<'a> SolvingFlags<'a> {
    /// Opens every output before any work is done, so that a bad path costs nothing.
    pub fn open<C: Contents>(&self, contents: C) -> Result<Solving<'a, C>> {
        let all_inputs = self.evidence.with_inputs(self.inputs)?;
        let mut files = Destinations::apart_from(&all_inputs);
        let evidence = Evidence::new(self.evidence, self.run, self.explains, &mut files)?;
        let progress = progress_for(self.inputs, self.noun);
        let appender = self.data_set.appender(self.appended_names);
        let writes_records = self.as_json || appender.is_some();
        let mut printer =
            Printer::new(self.run.output.as_deref(), writes_records, &mut files, &progress)?;
        printer.open_booklet(self.print.booklet(), &mut files)?;

        let selector = self.data_set.selector(appender.as_ref());
        let sources = Sources::new(self.inputs, &progress, contents, selector);
        let mut jobs = Alike::new(sources.selecting(self.selection));
        let only_job = evidence.only_job(&mut jobs, self.how_to_choose_one)?;
        let are_all_files = self.inputs.iter().all(|path| path.is_file());
        let jobs = Previewed::new(only_job, jobs, are_all_files);
        let has_several_files = self.inputs.len() > 1;
        let styles = OutputStyles { as_json: self.as_json, appender, has_several_files };
        Ok(Solving { jobs, printer, evidence, styles, progress })
    }
}
