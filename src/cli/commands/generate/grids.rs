//! `generate sudoku` and `generate pair`.

use std::time::Instant;

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::batch::{self, Batch};
use super::flags::GenerateFlags;
use crate::cli::batch::printout::Printout;
use crate::cli::batch::workers;
use crate::cli::commands::grids::flags::GridFormat;
use crate::cli::commands::grids::layout::{Layout, form};
use crate::cli::output::console::Screen;
use crate::cli::output::json::{Answer, Object};
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::sudoku::draw::Picture;
use crate::sudoku::generate::{Generated, Request, Symmetry, generate};
use crate::sudoku::read::Map;
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::steps::Grade;
use crate::sudoku::write::{Form, labels, stated_boxes, two_grids};
use crate::sudoku::{DigitSet, Puzzle, Search, Shape, Symbols};

pub fn run(shape: Shape, map: Option<Map>, flags: &GenerateFlags) -> Result<Status> {
    let mut rules = flags.general.list();
    rules.extend((shape.grids == 2).then_some(Rule::Pair { exempt: Vec::new() }));
    check_request(flags, shape, map, &rules)?;
    let usual = match (shape.grids, shape.side()) {
        (2, _) => Form::Csv,
        (_, 9) if map.is_none() => Form::Line,
        _ => Form::Grid,
    };
    let as_json = flags.format == Some(GridFormat::Json);
    batch::run(&flags.batch, as_json, shape.cells(), |batch, index, printout| {
        let layout = Layout {
            form: form(flags.format, usual),
            symbols: Symbols::NUMBERS,
            screen: batch.screen,
        };
        Command { flags, batch, shape, rules: &rules, map, layout }.make(index, printout);
    })
}

fn check_request(
    flags: &GenerateFlags,
    shape: Shape,
    map: Option<Map>,
    rules: &[Rule],
) -> Result<()> {
    Rules::checked(shape, rules.to_vec()).map_err(anyhow::Error::msg)?;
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
        shape.side() <= DigitSet::LARGEST_DIGIT || (map.is_none() && flags.difficulty.is_none()),
        "--difficulty, --killer and --jigsaw are limited to a side of 64"
    );
    Ok(())
}

struct Command<'a> {
    flags: &'a GenerateFlags,
    batch: &'a Batch<'a>,
    shape: Shape,
    rules: &'a [Rule],
    map: Option<Map>,
    layout: Layout,
}

impl Command<'_> {
    fn make(&self, index: usize, printout: &mut Printout) {
        let (started, mut search) = (Instant::now(), Search::new(self.batch.limit()));
        let request = Request {
            clues: self.flags.clues,
            rules: Rules::new(self.shape, self.rules.to_vec()),
            map: self.map,
            symmetry: self.flags.symmetry,
            grade: self.flags.difficulty,
            seed: self.batch.seed,
            index: index as u64,
            effort: self.flags.effort,
            // On a small grid a test is over sooner than a thread starts.
            threads: if self.shape.cells() > 256 {
                (workers::count(self.flags.batch.run.jobs) / self.flags.batch.number.get()).max(1)
            } else {
                1
            },
        };
        let (progress, is_lone) = (&self.batch.progress, self.flags.batch.number.get() == 1);
        let generated = generate(&mut search, &request, &|newly_tried, holes| {
            progress.advance(newly_tried as u64);
            if is_lone {
                progress.say(|| format!("{holes} holes"));
            }
        });
        printout.tally.size += search.size;
        let generated = match generated {
            Ok(generated) => generated,
            Err(error) => return self.batch.refuse(index, error.into(), printout),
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
            grade: self.flags.difficulty.map(Grade::name),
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
