//! The forms in which a generated grid is written, so that it reads back with its rules.

use anyhow::{Result, bail};
use serde_json::{Value, json};

use crate::cli::commands::grids::flags::GridFormat;
use crate::cli::commands::grids::link;
use crate::cli::output::json::Object;
use crate::sudoku::read::Map;
use crate::sudoku::rules::Rule;
use crate::sudoku::write::{self, About, Unstatable, labels, with_all_rules};
use crate::sudoku::{Digit, Puzzle};

/// How the puzzles of a run are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Written {
    /// The givens, with a map of any cages or regions.
    AsCells,
    /// A constraint string, or a link if that cannot state the rules.
    WithAllRules,
    /// A link that has the answer too.
    AsLink,
}

impl Written {
    /// Refuses a `format` that would drop a rule of the `draft`. Rules that only flags have given
    /// are given again to read the puzzles, so for those any format will do.
    pub fn choose(
        format: Option<GridFormat>,
        draft: &Puzzle,
        is_from_a_file: bool,
    ) -> Result<Self> {
        let shape = draft.shape();
        if format == Some(GridFormat::Link) {
            link::check(draft).map_err(anyhow::Error::msg)?;
            return Ok(Self::AsLink);
        }
        let is_plain = draft.rules.list().is_empty() && shape.boxes().is_some();
        if is_plain || !is_from_a_file {
            return Ok(Self::AsCells);
        }
        if let Some(GridFormat::Grid | GridFormat::Line | GridFormat::Csv) = format {
            let rule = match draft.rules.list().first() {
                Some(rule) => rule.name(shape),
                None => "that there are no boxes".into(),
            };
            bail!(
                "this --format holds only digits, and would drop the rules of the draft ({rule}); \
                 leave it out, or use json or link"
            );
        }
        if let Err(Unstatable(name)) = with_all_rules(draft) {
            bail!("no format can state {name} together with the rest of the draft");
        }
        Ok(Self::WithAllRules)
    }

    /// The puzzle in a notation. `None` if it is written as cells.
    pub fn text(
        self,
        puzzle: &Puzzle,
        solution: &[Digit],
        about: &About,
    ) -> Result<Option<String>, Unstatable> {
        match self {
            Self::AsCells => Ok(None),
            Self::WithAllRules => Ok(Some(with_all_rules(puzzle)?)),
            Self::AsLink => Ok(Some(write::link(puzzle, Some(solution), about)?)),
        }
    }
}

/// States the rules, so that the object reads back as the same puzzle.
pub fn add_rules(puzzle: &Puzzle, map: Option<Map>, object: &mut Object) {
    let list = puzzle.rules.list();
    let mut names = Vec::new();
    for (name, rule) in Rule::BY_NAME {
        if list.contains(&rule) {
            names.push(name);
        }
    }
    if !names.is_empty() {
        object.set("rules", names);
    }
    if list.contains(&Rule::DIAGONALS[0]) {
        object.set("diagonal", true);
    }
    match map {
        Some(Map::Cages) => object.set("cages", cages_as_json(puzzle)),
        Some(Map::Regions) => {
            let labels = labels(puzzle);
            let rows: Vec<&[u32]> = labels.chunks(puzzle.shape().side()).collect();
            object.set("regions", rows);
        }
        None => {}
    }
}

fn cages_as_json(puzzle: &Puzzle) -> Vec<Value> {
    let mut cages = Vec::new();
    for rule in puzzle.rules.list() {
        if let Rule::Cage { cells, total } = rule {
            let positions: Vec<[usize; 2]> =
                cells.iter().map(|&cell| puzzle.shape().position(cell)).collect();
            cages.push(json!({"sum": total, "cells": positions}));
        }
    }
    cages
}
