//! A file that is asked for beside the answers.

use std::sync::Mutex;

use anyhow::Result;

use crate::cli::batch::printout::Printout;
use crate::cli::commands::unanswered::stop_in_words;
use crate::cli::output::files::OutputFile;
use crate::cli::output::status::Status;
use crate::sat::Stop;

/// A file that is written at most once, by whichever thread has the puzzle.
pub struct SideFile(Mutex<Option<OutputFile>>);

impl SideFile {
    pub fn new(file: Option<OutputFile>) -> Self {
        Self(Mutex::new(file))
    }

    /// Runs `write` if the file was asked for. Trouble with it does not cost the answer.
    pub fn write(&self, printout: &mut Printout, write: impl FnOnce(OutputFile) -> Result<()>) {
        let Ok(mut slot) = self.0.lock() else { return };
        let Some(file) = slot.take() else { return };
        if let Err(error) = write(file) {
            match error.downcast_ref::<Stop>() {
                Some(&stop) => {
                    printout.note(format!("error: {error}: {}", stop_in_words(stop)));
                    printout.tally.worsen(Status::Unknown);
                }
                None => {
                    printout.note(format!("error: {error:#}"));
                    printout.tally.worsen(Status::Invalid);
                }
            }
        }
    }
}
