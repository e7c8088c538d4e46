//! What the library's [`Sudoku`](crate::Sudoku) and [`Pair`](crate::Pair) have in common.

use std::sync::Arc;

use super::generate::{Request, generate};
use super::read::ReadPuzzle;
use super::rules::{Rule, Rules};
use super::write::{Form, stated_boxes, write};
use super::{
    BoxSize, GridVariables, Puzzle, Search, Solution, Symbols, check, count_many, encode_complete,
    first_broken,
};
use crate::sat::{Limit, Sink};
use crate::{Error, ErrorKind};

#[derive(Clone, Debug)]
pub struct Grids {
    pub puzzle: Puzzle,
    pub notes: Vec<String>,
    /// The text that it was read from, if its digits alone would not read back as the same puzzle.
    source: Option<String>,
}

pub fn square_boxes(k: usize) -> Result<BoxSize, Error> {
    BoxSize::new(k, k).map_err(|why| Error::new(ErrorKind::Input, why))
}

impl Grids {
    pub fn as_read(read: ReadPuzzle, text: &str) -> Self {
        let has_a_clash = first_broken(&read.puzzle, &read.puzzle.givens).is_some();
        let upright = if has_a_clash { read.with_upright_boxes() } else { None };
        let puzzle = upright.unwrap_or(read.puzzle);
        let has_further_rules =
            puzzle.rules.list().iter().any(|rule| !matches!(rule, Rule::Pair { .. }));
        let needs_its_text = has_further_rules || puzzle.shape().boxes().is_none();
        Self {
            puzzle,
            notes: read.notes.into_iter().map(|note| note.cause).collect(),
            source: needs_its_text.then(|| text.to_owned()),
        }
    }

    pub fn encode(&self, sink: &mut impl Sink) -> Result<GridVariables, Error> {
        // satpuzzle's own encoding, and not one from a textbook.
        let textbook = None;
        let variables = encode_complete(&self.puzzle, textbook, sink)?;
        Ok(GridVariables::new(self.puzzle.shape(), variables))
    }

    pub fn solve(&self, limit: Limit) -> Result<Option<Solution>, Error> {
        let digits = Search::new(limit).solve(&self.puzzle)?;
        Ok(digits.map(|digits| Solution::new(self.puzzle.shape(), digits)))
    }

    pub fn count(&self, up_to: u64, limit: Limit) -> Result<u64, Error> {
        Ok(count_many(&mut Search::new(limit), &self.puzzle, up_to)?.count)
    }

    pub fn generate(rules: Arc<Rules>, seed: u64, limit: Limit) -> Result<Self, Error> {
        // The command numbers the puzzles of a seed from 1.
        let request = Request { index: 1, ..Request::plain(rules, seed) };
        let generated = generate(&mut Search::new(limit), &request, &|_, _| {})?;
        if let Some(why) = generated.cut_short {
            return Err(why.into());
        }
        Ok(Self { puzzle: generated.puzzle, notes: Vec::new(), source: None })
    }

    pub fn check(&self, solution: &Solution) -> Result<(), Error> {
        if solution.digits().len() != self.puzzle.givens.len() {
            return Err(Error::new(ErrorKind::Wrong, "the solution is for a grid of another size"));
        }
        check(&self.puzzle, solution.digits()).map_err(|broken| {
            Error::new(ErrorKind::Wrong, broken.describe(&self.puzzle, Symbols::NUMBERS))
        })
    }

    /// A text that reads back as this puzzle.
    pub fn text(&self, form: Form) -> String {
        if let Some(source) = &self.source {
            return source.clone();
        }
        let shape = self.puzzle.shape();
        let mut bytes = stated_boxes(shape).into_bytes();
        write(shape, &self.puzzle.givens, Symbols::NUMBERS, form, &mut bytes);
        String::from_utf8_lossy(&bytes).trim_end().to_owned()
    }
}
