//! The positions that a search has met, each stored once and known by a number.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::sat::Limit;
use crate::sokoban::board::{Cell, Position};

pub type Id = u32;

/// Doubling a table copies it, which takes its memory twice. So at this many cells it gets all the room
/// that it can ever need, which costs nothing until it is written.
const LARGE: usize = Limit::SEARCH_MEMORY / 10;

pub struct Positions {
    /// A row for each position: its boxes and then the player. No board has more cells than 16 bits
    /// number.
    cells: Vec<u16>,
    row_length: usize,
    /// The numbers of the positions, hashed by their rows.
    ids: HashTable<Id>,
}

impl Positions {
    pub fn new(boxes: usize) -> Self {
        Self { cells: Vec::new(), row_length: boxes + 1, ids: HashTable::new() }
    }

    /// The position's number, and whether it is new. New ones are numbered in order from 0.
    pub fn add(&mut self, position: &Position) -> (Id, bool) {
        let start = self.cells.len();
        let length = self.row_length;
        if start >= LARGE && start + length > self.cells.capacity() {
            self.cells.reserve_exact(Limit::SEARCH_MEMORY / size_of::<u16>());
        }
        // The row is stored before it is looked up, which saves allocating a key.
        self.cells.extend(to_row(position));
        let new_id = (start / length) as Id;
        let new_row = row(&self.cells, length, new_id);
        let entry = self.ids.entry(
            FxBuildHasher.hash_one(new_row),
            |&id| row(&self.cells, length, id) == new_row,
            |&id| FxBuildHasher.hash_one(row(&self.cells, length, id)),
        );
        let id = *entry.or_insert(new_id).get();
        let is_new = id == new_id;
        if !is_new {
            self.cells.truncate(start);
        }
        (id, is_new)
    }

    pub fn find(&self, position: &Position) -> Option<Id> {
        let wanted: Vec<u16> = to_row(position).collect();
        let hash = FxBuildHasher.hash_one(wanted.as_slice());
        self.ids.find(hash, |&id| row(&self.cells, self.row_length, id) == wanted).copied()
    }

    pub fn get(&self, id: Id) -> Position {
        let row = row(&self.cells, self.row_length, id);
        let mut boxes: Vec<Cell> = row.iter().map(|&cell| cell.into()).collect();
        let player = boxes.pop().expect("the player comes last");
        Position { boxes, player }
    }

    pub fn bytes(&self) -> usize {
        2 * self.cells.len() + 5 * self.ids.capacity()
    }
}

/// The cells that a position is stored as.
fn to_row(position: &Position) -> impl Iterator<Item = u16> {
    position.boxes.iter().chain([&position.player]).map(|&cell| cell as u16)
}

/// The row numbered `id`, of rows that have `length` cells each.
#[inline]
fn row(cells: &[u16], length: usize, id: Id) -> &[u16] {
    let start = id as usize * length;
    &cells[start..start + length]
}
