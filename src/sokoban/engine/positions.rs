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
    /// The boxes and then the player of each position. No board has more cells than 16 bits number.
    cells: Vec<u16>,
    length: usize,
    ids: HashTable<Id>,
}

impl Positions {
    pub fn new(boxes: usize) -> Self {
        Self { cells: Vec::new(), length: boxes + 1, ids: HashTable::new() }
    }

    /// The position's number, and whether it is new. New ones are numbered in order from 0.
    pub fn add(&mut self, position: &Position) -> (Id, bool) {
        let (start, length) = (self.cells.len(), self.length);
        if start >= LARGE && start + length > self.cells.capacity() {
            self.cells.reserve_exact(Limit::SEARCH_MEMORY / size_of::<u16>());
        }
        self.cells.extend(position.boxes.iter().chain([&position.player]).map(|&cell| cell as u16));
        let (cells, new) = (&self.cells, (start / length) as Id);
        let stored = |id: Id| &cells[id as usize * length..][..length];
        let hash = |id: &Id| FxBuildHasher.hash_one(stored(*id));
        let id =
            *self.ids.entry(hash(&new), |&id| stored(id) == stored(new), hash).or_insert(new).get();
        self.cells.truncate(if id == new { start + length } else { start });
        (id, id == new)
    }

    pub fn find(&self, position: &Position) -> Option<Id> {
        let cells = Vec::from_iter(
            position.boxes.iter().chain([&position.player]).map(|&cell| cell as u16),
        );
        let is_same = |&id: &Id| self.cells[id as usize * self.length..][..self.length] == cells;
        self.ids.find(FxBuildHasher.hash_one(&cells[..]), is_same).copied()
    }

    pub fn get(&self, id: Id) -> Position {
        let mut boxes: Vec<Cell> = self.cells[id as usize * self.length..][..self.length]
            .iter()
            .map(|&cell| cell.into())
            .collect();
        let player = boxes.pop().expect("the player comes last");
        Position { boxes, player }
    }

    pub fn bytes(&self) -> usize {
        2 * self.cells.len() + 5 * self.ids.capacity()
    }
}
