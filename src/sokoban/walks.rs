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
    /// The cells that can be reached, nearest first.
    pub region: Vec<Cell>,
}

impl Walks {
    pub fn new(board: &Board, boxes: &[Cell], player: Cell) -> Self {
        let mut distance = vec![NEVER; board.len()];
        // For now boxes count as visited, which saves a second test in the loop.
        boxes.iter().for_each(|&cell| distance[cell] = 0);
        distance[player] = 0;
        let (mut region, mut done, mut found) = (vec![player; board.len() + 1], 0, 1);
        // No processor can guess which cells are new, so the loop does not branch on that.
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
        boxes.iter().for_each(|&cell| distance[cell] = NEVER);
        Self { distance, region }
    }

    pub fn reaches(&self, cell: Cell) -> bool {
        self.distance[cell] != NEVER
    }

    /// The cell that names the region, wherever in it the player stands.
    pub fn corner(&self) -> Cell {
        self.region.iter().copied().min().expect("the player's own cell is in the region")
    }

    pub fn region_set(&self) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.distance.len());
        set.extend(self.region.iter().copied());
        set
    }

    /// A shortest walk to `cell`.
    pub fn path(&self, board: &Board, mut cell: Cell) -> Option<Vec<Direction>> {
        let mut path = Vec::new();
        for distance in (0..Some(self.distance[cell]).filter(|&d| d != NEVER)?).rev() {
            let (back, previous) = Direction::ALL.into_iter().find_map(|back| {
                Some((back, board.beside(cell, back).filter(|&c| self.distance[c] == distance)?))
            })?;
            path.push(back.opposite());
            cell = previous;
        }
        path.reverse();
        Some(path)
    }

    /// One flood for each of the regions that `boxes` cut the floor into.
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
