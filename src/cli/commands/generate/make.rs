//! The `generate` command.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use anyhow::{Result, ensure};

use super::flags::{Generate, GenerateFlags};
use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::workers;
use crate::cli::commands::evidence::SideFile;
use crate::cli::commands::grids::flags::GridFormat;
use crate::cli::commands::grids::layout::{Layout, form};
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::Screen;
use crate::cli::output::console::{Progress, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::json::{Answer, Object};
use crate::cli::output::signals;
use crate::cli::output::status::Status;
use crate::sat::Limit;
use crate::sudoku::generate::{Generated, Request, generate};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::svg::Picture;
use crate::sudoku::write::Form;
use crate::sudoku::{BoxSize, Search, Shape, Symbols};

pub fn run(kind: Generate) -> Result<Status> {
    let started = Instant::now();
    let (boxes, grids, flags) = match kind {
        Generate::Sudoku { boxes, make } => (boxes.unwrap_or(make.k), 1, make),
        Generate::Pair(make) => (make.k, 2, make),
    };
    let shape = Shape::new(boxes, grids);
    let number = flags.number.get();
    ensure!(flags.svg.is_none() || number == 1, "--svg draws one puzzle, so --number must be 1");

    let mut files = Destinations::apart_from(&[]);
    let progress = Progress::new("puzzles", Some(number.saturating_mul(shape.cells()) as u64));
    let as_json = flags.format == Some(GridFormat::Json);
    let mut printer = Printer::new(flags.run.output.as_deref(), as_json, &mut files, &progress)?;
    printer.solutions = files.open("--solution", flags.solution.as_deref())?;
    printer.keeps_partial_work = true;
    if printer.solutions.is_some() {
        printer.on_closed_pipe = OnClosedPipe::Finish;
    }
    let svg = SideFile::new(files.open("--svg", flags.svg.as_deref())?);
    let seed = flags.seed.unwrap_or_else(|| {
        // Short enough to type again.
        let seed = rand::random::<u32>().into();
        tell(&format!("seed: {seed}\n"));
        seed
    });
    let usual = match (grids, shape.side()) {
        (2, _) => Form::Csv,
        (_, 9) => Form::Line,
        _ => Form::Grid,
    };
    let layout = Layout {
        form: form(flags.format, usual),
        symbols: Symbols::NUMBERS,
        screen: printer.screen(),
    };
    let interrupted = signals::catch();
    let command =
        Command { flags: &flags, shape, seed, layout, as_json, svg, progress, interrupted };

    let mut was_cut_off = false;
    let jobs = (1..=number).take_while(|_| {
        was_cut_off = interrupted.load(Ordering::Relaxed);
        !was_cut_off
    });
    let mut tally = workers::run(OneByOne(jobs), flags.run.jobs, printer, |i, printout| {
        command.make(i, printout)
    })?;
    if was_cut_off {
        tell(&format!("interrupted after {} of {number} puzzles\n", tally.total()));
        tally.worsen(Status::Unknown);
    }
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    Ok(tally.gravest)
}

struct Command<'a> {
    flags: &'a GenerateFlags,
    shape: Shape,
    seed: u64,
    layout: Layout,
    as_json: bool,
    svg: SideFile,
    progress: Progress,
    interrupted: &'static AtomicBool,
}

impl Command<'_> {
    fn make(&self, index: usize, printout: &mut Printout) {
        let started = Instant::now();
        let mut search =
            Search::new(Limit::after(self.flags.run.timeout).cancelled_by(self.interrupted));
        let request = Request {
            rules: Rules::new(self.shape, self.rules()),
            seed: self.seed,
            index: index as u64,
            effort: self.flags.effort,
        };
        let generated = generate(&mut search, request, &|newly_tried, holes| {
            self.progress.advance(newly_tried as u64);
            if self.flags.number.get() == 1 {
                self.progress.say(|| format!("{holes} holes"));
            }
        });
        printout.tally.size += search.size;
        let generated = match generated.map_err(Unanswered::from) {
            Ok(generated) => generated,
            Err(Unanswered { status, reason }) => {
                printout.solutions.extend(status.words().bytes().chain([b'\n']));
                return printout.refuse(
                    index,
                    status,
                    &format!("puzzle {index}: {reason}"),
                    self.as_json,
                );
            }
        };
        let (puzzle, holes) = (&generated.puzzle, generated.puzzle.holes());
        let mut status = Status::Solved;
        if let Some(failure) = &generated.cut_short {
            status = Status::Unknown;
            printout.note(format!(
                "puzzle {index}: {failure}; it has {holes} holes and one solution, but is not proved maximal"
            ));
        }
        if self.flags.run.stats {
            printout.note(format!("puzzle {index}: {holes} holes, {:.3?}", started.elapsed()));
        }
        self.svg.write(printout, |file| {
            let symbols = self.layout.symbols;
            file.commit_text(
                &Picture { puzzle, digits: &puzzle.givens, symbols, marked: &[], title: None }
                    .draw(),
            )
        });
        if self.as_json {
            self.write_json(index, status, &generated, printout);
        } else {
            self.write_text(index, &generated, printout);
        }
        printout.tally.count(status);
    }

    fn rules(&self) -> Vec<Rule> {
        let diagonals = Rule::DIAGONALS.into_iter().filter(|_| self.flags.diagonal);
        diagonals
            .chain((self.shape.grids == 2).then_some(Rule::Pair { exempt: Vec::new() }))
            .collect()
    }

    fn write_text(
        &self,
        index: usize,
        Generated { puzzle, solution, .. }: &Generated,
        printout: &mut Printout,
    ) {
        let to_file = Layout { screen: Screen::None, ..self.layout };
        let outputs = [
            (self.layout, &puzzle.givens, &mut printout.answers),
            (to_file, solution, &mut printout.solutions),
        ];
        for (layout, digits, out) in outputs {
            layout.separate(index, out);
            // Boxes that a reader would not assume are stated above the first grid.
            let BoxSize { rows, columns } = self.shape.layout();
            if index == 1 && BoxSize::usual(rows * columns) != Some(self.shape.layout()) {
                out.extend(format!("{rows}\n{columns}\n").bytes());
            }
            layout.write(puzzle, digits, out);
        }
    }

    fn write_json(
        &self,
        index: usize,
        status: Status,
        generated: &Generated,
        printout: &mut Printout,
    ) {
        let mut object = Object {
            index,
            status,
            solution: Some(Answer::of_digits(self.shape, &generated.solution)),
            ..Default::default()
        };
        object.set("box", [self.shape.layout().rows, self.shape.layout().columns]);
        object.write(&mut printout.solutions);
        object.puzzle = Some(Answer::of_digits(self.shape, &generated.puzzle.givens));
        object.set("holes", generated.puzzle.holes());
        object.set("maximal", generated.cut_short.is_none());
        object.set("seed", self.seed);
        object.write(&mut printout.answers);
    }
}
