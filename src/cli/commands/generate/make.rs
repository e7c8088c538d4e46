//! The `generate` command.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::flags::{Generate, GenerateFlags};
use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::{Printout, Style};
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::workers;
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
use crate::sudoku::draw::{Drawing, MOST_ON_A_PAGE, Picture, page};
use crate::sudoku::generate::{Generated, Request, Symmetry, generate};
use crate::sudoku::read::Map;
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::steps::Grade;
use crate::sudoku::write::{Form, labels, stated_boxes, two_grids};
use crate::sudoku::{DigitSet, Puzzle, Search, Shape, Symbols};

pub fn run(kind: Generate) -> Result<Status> {
    let started = Instant::now();
    let (shape, map, flags) = match kind {
        Generate::Sudoku { side: Some(side), map, make, .. } => {
            (Shape::usual(side.into()), map.map(), make)
        }
        Generate::Sudoku { boxes, map, make, .. } => {
            (Shape::new(boxes.unwrap_or(make.k), 1), map.map(), make)
        }
        Generate::Pair(make) => (Shape::new(make.k, 2), None, make),
    };
    let mut rules = flags.general.list();
    rules.extend((shape.grids == 2).then_some(Rule::Pair { exempt: Vec::new() }));
    check_request(&flags, shape, map, &rules)?;
    let number = flags.number.get();

    let mut files = Destinations::apart_from(&[]);
    let progress = Progress::new("puzzles", Some(number.saturating_mul(shape.cells()) as u64));
    let as_json = flags.format == Some(GridFormat::Json);
    let mut printer = Printer::new(flags.run.output.as_deref(), as_json, &mut files, &progress)?;
    printer.solutions = files.open("--solution", flags.solution.as_deref())?;
    let svg = files.open("--svg", flags.svg.as_deref())?;
    printer.keeps_partial_work = true;
    if printer.solutions.is_some() || svg.is_some() {
        printer.on_closed_pipe = OnClosedPipe::Finish;
    }
    let seed = flags.seed.unwrap_or_else(|| {
        // Short enough to type again.
        let seed = rand::random::<u32>().into();
        tell(&format!("seed: {seed}\n"));
        seed
    });
    let usual = match (shape.grids, shape.side()) {
        (2, _) => Form::Csv,
        (_, 9) if map.is_none() => Form::Line,
        _ => Form::Grid,
    };
    let layout = Layout {
        form: form(flags.format, usual),
        symbols: Symbols::NUMBERS,
        screen: printer.screen(),
    };
    let interrupted = signals::catch();
    let command = Command {
        flags: &flags,
        shape,
        rules,
        map,
        seed,
        layout,
        as_json,
        pictures: Mutex::default(),
        progress,
        interrupted,
    };

    let mut was_cut_off = false;
    let jobs = (1..=number).take_while(|_| {
        was_cut_off = interrupted.load(Ordering::Relaxed);
        !was_cut_off
    });
    let mut tally = workers::run(OneByOne(jobs), flags.run.jobs, printer, |i, printout, _| {
        command.make(i, printout)
    })?;
    let pictures = command.pictures.into_inner().unwrap_or_default();
    if let Some((file, picture)) = svg.zip(drawn(pictures)) {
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

fn check_request(
    flags: &GenerateFlags,
    shape: Shape,
    map: Option<Map>,
    rules: &[Rule],
) -> Result<()> {
    Rules::checked(shape, rules.to_vec()).map_err(anyhow::Error::msg)?;
    ensure!(
        flags.svg.is_none() || flags.number.get() <= MOST_ON_A_PAGE,
        "--svg draws one page, so --number can be at most {MOST_ON_A_PAGE}"
    );
    ensure!(
        flags.effort.is_none() || (flags.symmetry == Symmetry::None && map != Some(Map::Cages)),
        "--effort swaps single givens, so it does not go with --symmetry or --killer"
    );
    ensure!(
        shape.side() <= DigitSet::LARGEST_DIGIT || (map.is_none() && flags.difficulty.is_none()),
        "--difficulty, --killer and --jigsaw are limited to a side of 64"
    );
    Ok(())
}

/// One puzzle is a picture of its own size, and several are a page.
fn drawn(pictures: BTreeMap<usize, (String, Drawing)>) -> Option<String> {
    match &Vec::from_iter(pictures.into_values())[..] {
        [] => None,
        [(_, only)] => Some(only.document(None)),
        several => Some(page(several)),
    }
}

struct Command<'a> {
    flags: &'a GenerateFlags,
    shape: Shape,
    rules: Vec<Rule>,
    map: Option<Map>,
    seed: u64,
    layout: Layout,
    as_json: bool,
    /// For `--svg`, each puzzle's drawing and label, by its number.
    pictures: Mutex<BTreeMap<usize, (String, Drawing)>>,
    progress: Progress,
    interrupted: &'static AtomicBool,
}

impl Command<'_> {
    fn make(&self, index: usize, printout: &mut Printout) {
        let started = Instant::now();
        let mut search =
            Search::new(Limit::after(self.flags.run.timeout).cancelled_by(self.interrupted));
        let request = Request {
            rules: Rules::new(self.shape, self.rules.clone()),
            map: self.map,
            symmetry: self.flags.symmetry,
            grade: self.flags.difficulty,
            seed: self.seed,
            index: index as u64,
            effort: self.flags.effort,
            // On a small grid a test is over sooner than a thread starts.
            threads: if self.shape.cells() > 256 {
                (workers::count(self.flags.run.jobs) / self.flags.number.get()).max(1)
            } else {
                1
            },
        };
        let (progress, is_lone) = (&self.progress, self.flags.number.get() == 1);
        let generated = generate(&mut search, &request, &|newly_tried, holes| {
            progress.advance(newly_tried as u64);
            if is_lone {
                progress.say(|| format!("{holes} holes"));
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
                    Style::of(self.as_json, None, None),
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
        if let (Some(_), Ok(mut pictures)) = (&self.flags.svg, self.pictures.lock()) {
            let picture = Picture {
                puzzle,
                digits: &puzzle.givens,
                symbols: self.layout.symbols,
                marked: &[],
                title: None,
            };
            let grade = self.flags.difficulty.map_or("", Grade::name);
            pictures.insert(index, (format!("{index}. {grade}"), picture.drawing()));
        }
        if self.as_json {
            self.write_json(index, status, &generated, printout);
        } else {
            self.write_text(index, &generated, printout);
        }
        printout.tally.count(status);
    }

    fn write_text(
        &self,
        index: usize,
        Generated { puzzle, solution, .. }: &Generated,
        printout: &mut Printout,
    ) {
        let (answers, solutions) = (&mut printout.answers, &mut printout.solutions);
        for out in [&mut *answers, &mut *solutions] {
            self.layout.separate(index, out);
            out.extend(stated_boxes(puzzle.shape()).bytes().filter(|_| index == 1));
        }
        match self.map {
            Some(_) => answers.extend(two_grids(puzzle, self.layout.form).bytes()),
            None => self.layout.write(puzzle, &puzzle.givens, answers),
        }
        Layout { screen: Screen::None, ..self.layout }.write(puzzle, solution, solutions);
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
        generated
            .puzzle
            .shape()
            .boxes()
            .into_iter()
            .for_each(|boxes| object.set("box", [boxes.rows, boxes.columns]));
        object.write(&mut printout.solutions);
        object.puzzle = Some(Answer::of_digits(self.shape, &generated.puzzle.givens));
        object.set("holes", generated.puzzle.holes());
        object.set("maximal", generated.is_maximal);
        self.flags.difficulty.into_iter().for_each(|grade| object.set("grade", grade.name()));
        add_rules(&generated.puzzle, self.map, &mut object);
        object.set("seed", self.seed);
        object.write(&mut printout.answers);
    }
}

/// States the rules, so that the object reads back as the same puzzle.
fn add_rules(puzzle: &Puzzle, map: Option<Map>, object: &mut Object) {
    let (shape, list) = (puzzle.shape(), puzzle.rules.list());
    let names: Vec<&str> =
        Rule::BY_NAME.iter().filter(|known| list.contains(&known.1)).map(|known| known.0).collect();
    if !names.is_empty() {
        object.set("rules", names);
    }
    if list.contains(&Rule::DIAGONALS[0]) {
        object.set("diagonal", true);
    }
    let cage = |rule: &Rule| match rule {
        Rule::Cage { cells, total } => Some(
            json!({"sum": total, "cells": Value::from_iter(cells.iter().map(|&cell| shape.position(cell)))}),
        ),
        _ => None,
    };
    match map {
        Some(Map::Cages) => object.set("cages", Value::from_iter(list.iter().filter_map(cage))),
        Some(Map::Regions) => {
            object.set("regions", Value::from_iter(labels(puzzle).chunks(shape.side())))
        }
        None => {}
    }
}
