//! Where the player can walk without pushing, by flood fill.

use fixedbitset::FixedBitSet;

use super::board::{Board, Cell};
use super::level::Direction;

/// The distance to a cell that cannot be reached.
pub const NEVER: u32 = u32::MAX;

#[derive(Clone)]
pub struct Walks {
    /// The moves needed to get to each cell.
    pub distance: Vec<u32>,
    /// The player's *region*: the cells that can be reached without a push, nearest first.
    pub region: Vec<Cell>,
}

impl Walks {
    pub fn new(board: &Board, boxes: &[Cell], player: Cell) -> Self {
        let mut distance = vec![NEVER; board.len()];
        // For now boxes count as visited, which saves a second test in the loop.
        for &cell in boxes {
            distance[cell] = 0;
        }
        distance[player] = 0;
        // The queue is `region[done..found]`.
        let mut region = vec![player; board.len() + 1];
        let mut done = 0;
        let mut found = 1;
        // No processor can guess which cells are new, so the loop does not branch on that. Each
        // neighbour is written just past the queue, which grows over it only if it is new.
        while done < found {
            let further = distance[region[done]] + 1;
            for next in board.around_or_itself(region[done]) {
                region[found] = next;
                found += usize::from(distance[next] == NEVER);
                distance[next] = distance[next].min(further);
            }
            done += 1;
        }
        region.truncate(found);
        for &cell in boxes {
            distance[cell] = NEVER;
        }
        Self { distance, region }
    }

    pub fn reaches(&self, cell: Cell) -> bool {
        self.distance[cell] != NEVER
    }

    /// The lowest cell, which names the region, wherever in it the player stands.
    pub fn lowest_cell(&self) -> Cell {
        self.region.iter().copied().min().expect("the player's own cell is in the region")
    }

    pub fn region_set(&self) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.distance.len());
        set.extend(self.region.iter().copied());
        set
    }

    /// A shortest walk to `cell`. It is traced back from there, always to a cell one move nearer.
    pub fn path(&self, board: &Board, mut cell: Cell) -> Option<Vec<Direction>> {
        if !self.reaches(cell) {
            return None;
        }
        let mut path = Vec::new();
        for nearer in (0..self.distance[cell]).rev() {
            let around = board.around_or_itself(cell);
            let leads_back = |&way: &Direction| self.distance[around[way as usize]] == nearer;
            let back = Direction::ALL.into_iter().find(leads_back)?;
            path.push(back.opposite());
            cell = around[back as usize];
        }
        path.reverse();
        Some(path)
    }

    /// One flood fill for each of the regions that `boxes` cut the floor into.
    pub fn of_each_region(board: &Board, boxes: &[Cell]) -> Vec<Self> {
        let mut floods: Vec<Self> = Vec::new();
        for cell in boxes.iter().flat_map(|&cell| board.around(cell)) {
            if !boxes.contains(&cell) && !floods.iter().any(|walks| walks.reaches(cell)) {
                floods.push(Self::new(board, boxes, cell));
            }
        }
        floods
    }
}
