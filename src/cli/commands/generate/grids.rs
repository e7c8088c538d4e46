//! `generate sudoku` and `generate pair`.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::batch::{self, Batch};
use super::flags::GenerateFlags;
use super::register::Register;
use crate::cli::batch::printout::Printout;
use crate::cli::batch::workers;
use crate::cli::commands::grids::flags::GridFormat;
use crate::cli::commands::grids::layout::{Layout, form};
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::Screen;
use crate::cli::output::json::{JsonSolution, Object};
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::grade::Grade;
use crate::sudoku::draw::Picture;
use crate::sudoku::generate::{Generated, Request, Symmetry, generate, needing};
use crate::sudoku::read::Map;
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::steps::Technique;
use crate::sudoku::write::{Form, labels, stated_boxes, two_grids};
use crate::sudoku::{Digit, DigitSet, GridError, Puzzle, Search, Shape, Symbols};

/// After this many repeats in a row, there are taken to be no more puzzles.
const MOST_ATTEMPTS: u64 = 500;
/// How long `--needs` searches for one puzzle, unless `--timeout` says otherwise.
const PATIENCE: Duration = Duration::from_secs(30);

/// A puzzle's givens, and its cages or regions as text.
type Key = (Vec<Digit>, Option<String>);

pub fn run(shape: Shape, map: Option<Map>, flags: &GenerateFlags) -> Result<Status> {
    let mut rules = flags.general.list();
    rules.extend((shape.grids == 2).then_some(Rule::Pair { exempt: Vec::new() }));
    let built = Rules::checked(shape, rules.clone()).map_err(anyhow::Error::msg)?;
    check_request(flags, shape, map, &rules)?;
    let usual = match (shape.grids, shape.side()) {
        (2, _) => Form::Csv,
        (_, 9) if map.is_none() => Form::Line,
        _ => Form::Grid,
    };
    let as_json = flags.format == Some(GridFormat::Json);
    // There are 10²¹ grids of side 9, so without further rules a repeat is not worth waiting for turns.
    let register = (shape.side() < 9 || rules.len() >= shape.grids).then(Register::new);
    batch::run(&flags.batch, as_json, shape.cells(), |batch, index, printout| {
        let layout = Layout {
            form: form(flags.format, usual),
            symbols: Symbols::NUMBERS,
            screen: batch.screen,
        };
        GenerateCommand { flags, batch, shape, rules: &built, map, layout }.make(
            index,
            register.as_ref(),
            printout,
        );
    })
}

fn check_request(
    flags: &GenerateFlags,
    shape: Shape,
    map: Option<Map>,
    rules: &[Rule],
) -> Result<()> {
    ensure!(
        flags.clues.is_none_or(|clues| clues <= shape.cells()),
        "--clues can be at most {}, which is every cell",
        shape.cells()
    );
    ensure!(
        flags.effort.is_none() || (flags.symmetry == Symmetry::None && map != Some(Map::Cages)),
        "--effort swaps single givens, so it does not go with --symmetry or --killer"
    );
    ensure!(
        shape.side() <= DigitSet::LARGEST_DIGIT
            || (map.is_none() && flags.difficulty.is_none() && flags.needs.is_none()),
        "--difficulty, --needs, --killer and --jigsaw are limited to a side of 64"
    );
    ensure!(
        !matches!(flags.needs, Some(Technique::SimpleRule | Technique::Arithmetic))
            || map == Some(Map::Cages)
            || rules.contains(&Rule::NonConsecutive),
        "no step of a plain Sudoku uses that technique; add --killer"
    );
    ensure!(
        flags.needs != Some(Technique::UniqueRectangle) || (rules.is_empty() && map.is_none()),
        "a unique rectangle is a step only in a Sudoku with no further rule"
    );
    Ok(())
}

struct GenerateCommand<'a> {
    flags: &'a GenerateFlags,
    batch: &'a Batch<'a>,
    shape: Shape,
    rules: &'a Arc<Rules>,
    map: Option<Map>,
    layout: Layout,
}

impl GenerateCommand<'_> {
    fn attempt(
        &self,
        index: usize,
        attempt: u64,
        search: &mut Search,
    ) -> Result<Generated, GridError> {
        let request = Request {
            clues: self.flags.clues,
            rules: Arc::clone(self.rules),
            map: self.map,
            symmetry: self.flags.symmetry,
            grade: self.flags.difficulty,
            seed: self.batch.seed,
            index: index as u64 | attempt << 48,
            effort: self.flags.effort,
            // On a small grid a test is over sooner than a thread starts.
            threads: if self.shape.cells() > 256 {
                (workers::count(self.flags.batch.run.jobs) / self.flags.batch.number.get()).max(1)
            } else {
                1
            },
        };
        let (progress, is_lone) = (&self.batch.progress, self.flags.batch.number.get() == 1);
        if let Some(wanted) = self.flags.needs {
            let made = needing(wanted, search, &request, |tried| {
                progress.say(|| format!("{tried} tried"))
            });
            progress.advance(self.shape.cells() as u64);
            return made;
        }
        generate(search, &request, &|newly_tried, holes| {
            progress.advance(if attempt == 0 { newly_tried as u64 } else { 0 });
            if is_lone {
                progress.say(|| format!("{holes} holes"));
            }
        })
    }

    /// `None` if an earlier puzzle has already found that there are no more.
    fn new_puzzle(
        &self,
        index: usize,
        register: Option<&Register<Key>>,
        search: &mut Search,
    ) -> Option<Result<Generated, Unanswered>> {
        let is_exhausted = || self.batch.is_exhausted.load(Ordering::Relaxed);
        let attempts = (0..=MOST_ATTEMPTS).take_while(|_| !is_exhausted());
        let mut attempts = attempts.map(|attempt| {
            if attempt < MOST_ATTEMPTS {
                return self.attempt(index, attempt, search).map_err(Unanswered::from);
            }
            self.batch.is_exhausted.store(true, Ordering::Relaxed);
            let reason =
                format!("there seem to be no more such puzzles: {attempt} in a row were repeats");
            Err(Unanswered { status: Status::Unknown, reason })
        });
        let key = |Generated { puzzle, .. }: &Generated| {
            (puzzle.givens.clone(), self.map.map(|_| two_grids(puzzle, Form::Csv)))
        };
        match register {
            Some(register) => register.distinct(index, attempts, key),
            None => attempts.next(),
        }
    }

    fn make(&self, index: usize, register: Option<&Register<Key>>, printout: &mut Printout) {
        let patience =
            self.flags.needs.filter(|_| self.flags.batch.run.timeout.is_none()).map(|_| PATIENCE);
        let (started, mut search) =
            (Instant::now(), Search::new(self.batch.limit().at_most(patience)));
        let generated = self.new_puzzle(index, register, &mut search);
        printout.tally.size += search.size;
        let generated = match generated {
            Some(Ok(generated)) => generated,
            Some(Err(why)) => return self.batch.refuse(index, why, printout),
            None => return,
        };
        let (puzzle, holes) = (&generated.puzzle, generated.puzzle.holes());
        let mut status = Status::Solved;
        if let Some(failure) = &generated.cut_short {
            status = Status::Unknown;
            printout.note(format!(
                "puzzle {index}: {failure}; it has {holes} holes and one solution, but is not proved maximal"
            ));
        }
        if self.flags.batch.run.stats {
            printout.note(format!("puzzle {index}: {holes} holes, {:.3?}", started.elapsed()));
        }
        self.batch.draw(printout, || Sheet {
            grade: self.flags.difficulty.map(Grade::name).or(self.flags.needs.map(Technique::name)),
            ..Picture::unsolved(puzzle, self.layout.symbols).sheet(index, Ok(&generated.solution))
        });
        if self.batch.as_json {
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
            solution: Some(JsonSolution::of_digits(self.shape, &generated.solution)),
            ..Default::default()
        };
        generated
            .puzzle
            .shape()
            .boxes()
            .into_iter()
            .for_each(|boxes| object.set("box", [boxes.rows, boxes.columns]));
        object.write(&mut printout.solutions);
        object.puzzle = Some(JsonSolution::of_digits(self.shape, &generated.puzzle.givens));
        object.set("holes", generated.puzzle.holes());
        object.set("maximal", generated.is_maximal);
        self.flags.difficulty.into_iter().for_each(|grade| object.set("grade", grade.name()));
        self.flags.needs.inspect(|needed| object.set("technique", needed.name()));
        add_rules(&generated.puzzle, self.map, &mut object);
        object.set("seed", self.batch.seed);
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
