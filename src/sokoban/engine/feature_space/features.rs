//! The features of a position. Lower is better in each.

use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Board, Cell};
use crate::sokoban::level::Direction;
use crate::sokoban::potential::distances;
use crate::sokoban::steps::{StepTable, arrivals};
use crate::sokoban::walks::NEVER;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    /// The boxes that the packing plan has yet to put in place.
    Unpacked,
    OutOfPlan,
    /// The parts that the boxes cut the floor into.
    Regions,
    /// The cells that the player cannot walk to.
    Shut,
    /// The boxes that block a link between rooms.
    Doors,
    /// The pairs of boxes of which one stands in the other's way.
    Hotspots,

    /// A lower bound on the steps left.
    Potential,
}

/// A value for each [`Feature`].
pub type Features = [u16; 7];

/// What the walls alone say about a box on each cell.
pub struct Terrain {
    pub is_door: Vec<bool>,

    /// For two cells, how many of the two boxes on them make the other's way to a target longer.
    conflicts: Vec<Vec<u8>>,
}

impl Terrain {
    pub fn new(table: &StepTable, limit: Limit) -> Result<Self, Stop> {
        let cells = table.board.len();
        let distances_without = |wall: Option<Cell>| {
            let usable = table.all.iter().filter(|step| {
                ![step.to, step.stand, step.clear].iter().any(|&cell| Some(cell) == wall)
            });
            distances(&arrivals(table.board, usable), &table.targets)
        };
        let (usual, mut conflicts) = (distances_without(None), vec![vec![0; cells]; cells]);
        for &wall in table.live.iter().filter(|&&cell| !table.is_target[cell]) {
            limit.check()?;
            let longer = distances_without(Some(wall));
            for cell in (0..cells)
                .filter(|&cell| cell != wall && usual[cell] != NEVER && longer[cell] > usual[cell])
            {
                conflicts[wall][cell] += 1;
                conflicts[cell][wall] += 1;
            }
        }
        Ok(Self {
            is_door: (0..cells)
                .map(|cell| !table.is_target[cell] && is_door(table.board, cell))
                .collect(),

            conflicts,
        })
    }

    /// The conflicts of a box on `cell` with `boxes`.
    pub fn hotspots(&self, cell: Cell, boxes: &[Cell]) -> u16 {
        boxes.iter().map(|&other| u16::from(self.conflicts[cell][other])).sum()
    }
}

/// Whether the player cannot get round a box on `cell` by the squares that touch it.
fn is_door(board: &Board, cell: Cell) -> bool {
    use Direction::{Down, Left, Right, Up};
    let joins = |&(first, second): &(Direction, Direction)| {
        board
            .beside(cell, second)
            .and(board.beside(cell, first))
            .and_then(|next| board.beside(next, second))
            .is_some()
    };
    let corners =
        [(Up, Right), (Right, Down), (Down, Left), (Left, Up)].into_iter().filter(joins).count();
    board.around(cell).count() > corners + 1
}
