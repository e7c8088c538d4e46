//! The order in which to fill the targets, read off a game played the other way.
//!
//! Start with every target filled, and take away each box that can get to where some box begins.
//! Those are the last to be filled. Repeat for the boxes that are left. It is only a heuristic.

use super::routes::routes;
use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::{StepTable, Way};
use crate::sokoban::walks::Walks;

pub struct PackingOrder {
    /// For each target, its layer. Lower layers are filled first.
    layer: Vec<Option<usize>>,
    sizes: Vec<usize>,
}

/// How far the packing has got.
#[derive(Clone, Copy)]
pub struct Packed {
    /// The boxes on targets whose earlier layers are full.
    pub in_order: usize,
    /// The boxes on other targets, where they are likely to be in the way.
    pub out_of_order: usize,
}

impl PackingOrder {
    /// Without a table for the `opposite` way, all the targets are one layer.
    pub fn new(
        table: &StepTable,
        opposite: Option<&StepTable>,
        limit: Limit,
    ) -> Result<Self, Stop> {
        let mut left = table.targets.clone();
        let mut layers: Vec<Vec<Cell>> = Vec::new();
        if let Some(opposite) = opposite {
            let safe = SafeSteps::of(opposite, limit)?;
            while let Some(layer) = last_to_fill(opposite, safe, &left) {
                limit.check()?;
                left.retain(|cell| !layer.contains(cell));
                layers.push(layer);
            }
        }
        layers.push(left);
        layers.reverse();
        let mut layer = vec![None; table.board.len()];
        for (number, cells) in layers.iter().enumerate() {
            cells.iter().for_each(|&cell| layer[cell] = Some(number));
        }
        Ok(Self { layer, sizes: layers.iter().map(Vec::len).collect() })
    }

    /// The number of `boxes` in each layer.
    pub fn filled(&self, boxes: &[Cell]) -> Vec<usize> {
        let mut filled = vec![0; self.sizes.len()];
        boxes.iter().filter_map(|&cell| self.layer[cell]).for_each(|layer| filled[layer] += 1);
        filled
    }

    /// The progress once a box has gone `from` one cell `to` another.
    pub fn packed_after(&self, filled: &[usize], from: Cell, to: Cell) -> Packed {
        let (mut packed, mut is_in_order) = (Packed { in_order: 0, out_of_order: 0 }, true);
        for (layer, (&before, &size)) in filled.iter().zip(&self.sizes).enumerate() {
            let count = before + usize::from(self.layer[to] == Some(layer))
                - usize::from(self.layer[from] == Some(layer));
            *(if is_in_order { &mut packed.in_order } else { &mut packed.out_of_order }) += count;
            is_in_order &= count == size;
        }
        packed
    }
}

/// Those of `boxes` that can leave, or failing that those that can move at all.
fn last_to_fill(opposite: &StepTable, safe: &SafeSteps, boxes: &[Cell]) -> Option<Vec<Cell>> {
    let board = opposite.board;
    let players: Vec<Cell> = match opposite.way {
        Way::Forward => vec![board.start.player],
        Way::Backward => Walks::of_each_region(board, boxes).iter().map(Walks::corner).collect(),
    };
    let is_source = |cell: Cell| opposite.is_target[cell] && !opposite.origin.contains(&cell);
    let (mut leaving, mut moving) = (Vec::new(), Vec::new());
    for player in players {
        let (position, walks) =
            (Position { boxes: boxes.to_vec(), player }, Walks::new(board, boxes, player));
        for &cell in
            boxes.iter().filter(|&&cell| board.around(cell).any(|next| walks.reaches(next)))
        {
            let arrivals = routes(opposite, safe, &position, cell);
            leaving.extend(arrivals.iter().any(|arrival| is_source(arrival.cell)).then_some(cell));
            moving.extend((arrivals.len() > 1).then_some(cell));
        }
    }
    let mut layer = if leaving.is_empty() { moving } else { leaving };
    layer.sort_unstable();
    layer.dedup();
    Some(layer).filter(|layer| !layer.is_empty())
}
