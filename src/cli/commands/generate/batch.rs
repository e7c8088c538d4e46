//! What generating grids and levels share: the seed, the output files and Ctrl-C.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use anyhow::{Result, ensure};

use super::flags::BatchFlags;
use crate::cli::batch::printer::{OnClosedPipe, OnInterrupt, Printer};
use crate::cli::batch::printout::{OutputStyle, Printout};
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::workers;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{ProgressLine, Screen, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::signals;
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::draw::page::{Figure, MOST_ON_A_PAGE, Slots};
use crate::draw::{key, svg};
use crate::sat::Limit;

/// What all the puzzles of one run share.
pub struct Batch<'a> {
    flags: &'a BatchFlags,
    pub seed: u64,
    pub as_json: bool,
    pub screen: Screen,
    pub progress: ProgressLine,
    /// Set by Ctrl-C.
    interrupted: &'static AtomicBool,
    /// Set once there seem to be no more puzzles, which ends the run.
    pub is_exhausted: AtomicBool,
    /// The pictures for `--svg`, by the number of their puzzle.
    figures: Mutex<BTreeMap<usize, Figure>>,
}

/// Calls `make` with the number of each puzzle, from 1, to make and write it. One puzzle takes
/// `steps` steps of the progress bar. No output may replace one of the `inputs`.
pub fn run(
    flags: &BatchFlags,
    inputs: &[PathBuf],
    as_json: bool,
    steps: usize,
    make: impl Fn(&Batch, usize, &mut Printout) + Sync,
) -> Result<Status> {
    let started = Instant::now();
    let number = flags.number.get();
    ensure!(
        flags.svg.is_none() || number <= MOST_ON_A_PAGE,
        "--svg draws one page, so --number can be at most {MOST_ON_A_PAGE}; --pdf takes any number"
    );
    let mut files = Destinations::apart_from(inputs);
    let progress = ProgressLine::new("puzzles", Some(number.saturating_mul(steps) as u64));
    let mut printer = Printer::new(flags.run.output.as_deref(), as_json, &mut files, &progress)?;
    printer.solutions = files.open("--solution", flags.solution.as_deref())?;
    let svg = files.open("--svg", flags.svg.as_deref())?;
    printer.on_interrupt = OnInterrupt::KeepPartialWork;
    if printer.solutions.is_some() || svg.is_some() {
        printer.on_closed_pipe = OnClosedPipe::Finish;
    }
    printer.open_booklet(flags.print.booklet(), &mut files)?;
    let seed = flags.seed.unwrap_or_else(random_seed);
    let screen = printer.screen();
    let interrupted = signals::catch();
    let batch = Batch {
        flags,
        seed,
        as_json,
        screen,
        progress,
        interrupted,
        is_exhausted: AtomicBool::new(false),
        figures: Mutex::default(),
    };

    let mut was_cut_off = false;
    let jobs = (1..=number).take_while(|_| {
        was_cut_off = interrupted.load(Ordering::Relaxed);
        !was_cut_off && !batch.is_exhausted.load(Ordering::Relaxed)
    });
    let mut tally = workers::run(OneByOne(jobs), flags.run.jobs, printer, |index, printout, _| {
        make(&batch, index, printout)
    })?;
    let figures = batch.figures.into_inner().unwrap_or_default();
    if let Some(file) = svg
        && let Some(picture) = svg_of(figures.into_values().collect())
    {
        file.commit_text(&picture)?;
    }
    if was_cut_off {
        tell(&format!("interrupted after {} of {number} puzzles\n", tally.total()));
        tally.worsen(Status::Unknown);
    }
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    Ok(tally.gravest)
}

/// Picks a seed and shows it, so that the run can be repeated.
fn random_seed() -> u64 {
    // A seed of 32 bits is short enough to type again.
    let seed = rand::random::<u32>().into();
    tell(&format!("seed: {seed}\n"));
    seed
}

/// One puzzle is a picture of its own size, and several are a page.
fn svg_of(mut figures: Vec<Figure>) -> Option<String> {
    if figures.len() > 1 {
        let slots = Slots::best(figures.len(), &figures, None);
        return Some(svg::page(&slots.fill(figures)));
    }
    let only = figures.pop()?;
    let title = if only.title.is_empty() { None } else { Some(only.title.as_str()) };
    Some(svg::document(key::below(only.drawing, &only.key), title))
}

impl Batch<'_> {
    /// The limit for one puzzle, which starts now.
    pub fn limit(&self) -> Limit {
        Limit::after(self.flags.run.timeout).cancelled_by(self.interrupted)
    }

    /// Says why there is no puzzle, and keeps its line in the file of solutions.
    pub fn refuse(&self, index: usize, why: Unanswered, printout: &mut Printout) {
        printout.solutions.extend(why.status.words().bytes());
        printout.solutions.push(b'\n');
        let message = format!("puzzle {index}: {}", why.reason);
        let style = if self.as_json { OutputStyle::Json(None) } else { OutputStyle::Text };
        printout.refuse(index, why.status, &message, style);
    }

    /// Keeps a puzzle's picture, if one is asked for.
    pub fn draw(&self, printout: &mut Printout, sheet: impl Fn() -> Sheet) {
        if self.flags.svg.is_some()
            && let Ok(mut figures) = self.figures.lock()
        {
            let (figure, _answer) = sheet().figures();
            figures.insert(figure.number, figure);
        }
        if self.flags.print.pdf.is_some() {
            printout.sheets.push(sheet());
        }
    }
}
