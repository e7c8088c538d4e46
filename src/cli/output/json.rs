//! The object that `--format json` writes for each puzzle.

use serde::Serialize;

use super::status::Status;
use crate::sudoku::{Digit, Shape};

#[derive(Default, Serialize)]
pub struct Object<'a> {
    pub index: usize,
    pub status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub puzzle: Option<Answer<'a>>,
    pub solution: Option<Answer<'a>>,
    #[serde(flatten)]
    pub details: Option<Details>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<&'a str>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Answer<'a> {
    Grid(Vec<&'a [Digit]>),
    Pair(Vec<Vec<&'a [Digit]>>),
    Moves(String),
}

/// The fields that only some outcomes have.
pub type Details = serde_json::Map<String, serde_json::Value>;

impl<'a> Answer<'a> {
    pub fn of_digits(shape: Shape, digits: &'a [Digit]) -> Self {
        let rows = |grid: &'a [Digit]| grid.chunks(shape.side()).collect();
        match shape.grids {
            1 => Self::Grid(rows(digits)),
            _ => Self::Pair(digits.chunks(shape.area()).map(rows).collect()),
        }
    }
}

impl Object<'_> {
    pub fn set(&mut self, key: &str, value: impl Into<serde_json::Value>) {
        self.details.get_or_insert_default().insert(key.into(), value.into());
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        serde_json::to_writer(&mut *out, self).expect("the object is plain data");
        out.push(b'\n');
    }
}
