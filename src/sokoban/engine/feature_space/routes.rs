//! Macro steps: everywhere that one box can be taken while the others stand still.
//!
//! Between two steps the player has to get round the box. [`CutVertices`] says where that can be
//! done, with no flood fill for each step.

use super::cut_vertices::CutVertices;
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// Somewhere that the box can get to.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub cell: Cell,
    pub player: Cell,
    /// How many more regions the floor has than before the box moved.
    pub more_regions: isize,
    /// The cells that the player can then walk to.
    pub reach: u32,
    /// How the box got here. `None` for the cell where it starts.
    link: Option<Link>,
}

/// The arrival before another, and the step from there.
#[derive(Clone, Copy)]
struct Link {
    previous: usize,
    step: usize,
}

impl Arrival {
    /// A box that has not moved.
    pub fn at(cell: Cell, player: Cell, reach: u32) -> Self {
        Self { cell, player, more_regions: 0, reach, link: None }
    }
}

/// The boxes that have a route, of all or `only` of these.
pub fn movable(
    table: &StepTable,
    safe: &SafeSteps,
    position: &Position,
    walks: &Walks,
    only: Option<&[Cell]>,
) -> Vec<Cell> {
    let mut movable = Vec::new();
    for &from in only.unwrap_or(&position.boxes) {
        let has_a_step = table.leaving[from].iter().any(|&number| {
            walks.reaches(table.all[number].stand)
                && safe.allows(number, |cell| position.has_box(cell))
        });
        if has_a_step {
            movable.push(from);
        }
    }
    movable
}

/// Every arrival of the box at `from`, nearest first. The first is where it stands.
pub fn routes(
    table: &StepTable,
    safe: &SafeSteps,
    position: &Position,
    from: Cell,
) -> Vec<Arrival> {
    let floor = CutVertices::new(table.board, position, from);
    let mut arrivals = vec![Arrival::at(from, position.player, 0)];
    // For each cell of the box, the sides of it that the player has been on, as bits.
    let mut seen = vec![0u8; table.board.len()];
    seen[from] = floor.side(from, position.player);
    let mut done = 0;
    while let Some(&Arrival { cell, player, .. }) = arrivals.get(done) {
        let side = floor.side(cell, player);
        for &number in &table.leaving[cell] {
            let step = &table.all[number];
            if !safe.allows(number, |cell| floor.has_box(cell))
                || floor.side(cell, step.stand) != side
            {
                continue;
            }
            let new_side = floor.side(step.to, step.player_after);
            if seen[step.to] & new_side == 0 {
                seen[step.to] |= new_side;
                let more_regions = floor.parts(step.to) - floor.parts(from);
                arrivals.push(Arrival {
                    cell: step.to,
                    player: step.player_after,
                    more_regions,
                    reach: floor.reach(step.to, new_side),
                    link: Some(Link { previous: done, step: number }),
                });
            }
        }
        done += 1;
    }
    arrivals
}

/// The steps that lead to the arrival numbered `last`.
pub fn steps_to(arrivals: &[Arrival], last: usize) -> Vec<usize> {
    let mut steps = Vec::new();
    let mut number = last;
    while let Some(link) = arrivals[number].link {
        steps.push(link.step);
        number = link.previous;
    }
    steps.reverse();
    steps
}
