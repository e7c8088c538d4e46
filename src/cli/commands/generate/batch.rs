//! What generating grids and levels share: the seed, the output files and Ctrl-C.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use anyhow::{Result, ensure};

use super::flags::BatchFlags;
use crate::cli::batch::printer::{OnClosedPipe, Printer};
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

pub struct Batch<'a> {
    flags: &'a BatchFlags,
    pub seed: u64,
    pub as_json: bool,
    pub screen: Screen,
    pub progress: ProgressLine,
    interrupted: &'static AtomicBool,
    /// Set once there seem to be no more puzzles, which ends the run.
    pub is_exhausted: AtomicBool,
    /// For `--svg`, by their numbers.
    figures: Mutex<BTreeMap<usize, Figure>>,
}

/// Has `make` write each puzzle, which takes `steps` steps of the progress bar.
pub fn run(
    flags: &BatchFlags,
    as_json: bool,
    steps: usize,
    make: impl Fn(&Batch, usize, &mut Printout) + Sync,
) -> Result<Status> {
    let (started, number) = (Instant::now(), flags.number.get());
    ensure!(
        flags.svg.is_none() || number <= MOST_ON_A_PAGE,
        "--svg draws one page, so --number can be at most {MOST_ON_A_PAGE}; --pdf takes any number"
    );
    let mut files = Destinations::apart_from(&[]);
    let progress = ProgressLine::new("puzzles", Some(number.saturating_mul(steps) as u64));
    let mut printer = Printer::new(flags.run.output.as_deref(), as_json, &mut files, &progress)?;
    printer.solutions = files.open("--solution", flags.solution.as_deref())?;
    let svg = files.open("--svg", flags.svg.as_deref())?;
    printer.keeps_partial_work = true;
    if printer.solutions.is_some() || svg.is_some() {
        printer.on_closed_pipe = OnClosedPipe::Finish;
    }
    printer.open_booklet(flags.print.booklet(), &mut files)?;
    let seed = flags.seed.unwrap_or_else(|| {
        // Short enough to type again.
        let seed = rand::random::<u32>().into();
        tell(&format!("seed: {seed}\n"));
        seed
    });
    let (screen, interrupted) = (printer.screen(), signals::catch());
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
    if let Some((file, picture)) = svg.zip(drawn(figures.into_values().collect())) {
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

/// One puzzle is a picture of its own size, and several are a page.
fn drawn(mut figures: Vec<Figure>) -> Option<String> {
    match figures.len() {
        0 | 1 => figures.pop().map(|only| svg::document(key::below(only.drawing, &only.key), None)),
        _ => Some(svg::page(&Slots::best(figures.len(), &figures, None).fill(figures))),
    }
}

impl Batch<'_> {
    /// The limit for one puzzle, which starts now.
    pub fn limit(&self) -> Limit {
        Limit::after(self.flags.run.timeout).cancelled_by(self.interrupted)
    }

    pub fn refuse(
        &self,
        index: usize,
        Unanswered { status, reason }: Unanswered,
        printout: &mut Printout,
    ) {
        printout.solutions.extend(status.words().bytes().chain([b'\n']));
        printout.refuse(
            index,
            status,
            &format!("puzzle {index}: {reason}"),
            OutputStyle::of(self.as_json, None, None),
        );
    }

    /// Keeps a puzzle's picture, if one is asked for.
    pub fn draw(&self, printout: &mut Printout, sheet: impl Fn() -> Sheet) {
        if let (Some(_), Ok(mut figures)) = (&self.flags.svg, self.figures.lock()) {
            let (figure, _) = sheet().figures();
            figures.insert(figure.number, figure);
        }
        printout.sheets.extend(self.flags.print.pdf.is_some().then(sheet));
    }
}
