//! Every step that a box could ever take on a board, and what each one costs.
//!
//! A step is a walk to a box and then one push. Played backward, from the goals to the start, the
//! push is a pull. The engines see only this table, and so work in either direction. The *targets*
//! are where the boxes must end: the goals, or going backward the boxes' starting cells.

use super::board::{Board, Cell, Position};
use super::level::Direction;
use super::potential::{distances, potentials};
use super::walks::{NEVER, Walks};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Backward,
}

/// One push of the box at `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Push {
    pub from: Cell,
    pub direction: Direction,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub from: Cell,
    pub to: Cell,
    /// Where the player must walk to first.
    pub stand: Cell,
    /// Where the player ends.
    pub player_after: Cell,
    /// The cell that must hold no box.
    pub clear: Cell,
    /// 1, less the potential that the box loses (see `potential.rs`). It is 0 for a step that makes
    /// full progress, so it measures waste.
    pub reduced_cost: u32,
    direction: Direction,
}

pub struct StepTable<'a> {
    pub board: &'a Board,
    pub way: Way,
    pub all: Vec<Step>,
    /// For each cell, the numbers of the steps from it.
    pub leaving: Vec<Vec<usize>>,
    /// The cells that a box can get to and still get to a target from. The others are dead squares.
    pub live: Vec<Cell>,
    /// Where the boxes begin.
    pub origin: Vec<Cell>,
    /// Where they have to end, sorted.
    pub targets: Vec<Cell>,
    /// For each cell, a lower bound on the steps that a box there needs, up to a constant.
    pub potential: Vec<u32>,
    /// The potential that the boxes have in all when each target has one.
    final_potential: u32,
    pub is_target: Vec<bool>,
}

impl<'a> StepTable<'a> {
    /// `None` if the boxes cannot each get to a target. Going backward needs a box for every goal.
    pub fn new(board: &'a Board, way: Way) -> Option<Self> {
        let mut origin = board.start.boxes.clone();
        let mut targets = board.goals();
        if way == Way::Backward {
            std::mem::swap(&mut origin, &mut targets);
        }
        let mut all = every_step(board, way);
        let potential = potentials(&arrivals(board, &all), &origin, &targets)?;
        let from_origin = distances(&departures(board, &all), &origin);
        let is_live: Vec<bool> = (0..board.len())
            .map(|cell| potential[cell] != NEVER && from_origin[cell] != NEVER)
            .collect();
        all.retain(|step| is_live[step.from] && is_live[step.to]);
        let mut leaving = vec![Vec::new(); board.len()];
        for (number, step) in all.iter_mut().enumerate() {
            step.reduced_cost = 1 + potential[step.to] - potential[step.from];
            leaving[step.from].push(number);
        }
        Some(Self {
            live: (0..board.len()).filter(|&cell| is_live[cell]).collect(),
            final_potential: targets.iter().map(|&cell| potential[cell]).sum(),
            is_target: (0..board.len()).map(|cell| targets.binary_search(&cell).is_ok()).collect(),
            board,
            way,
            all,
            leaving,
            origin,
            targets,
            potential,
        })
    }

    /// The positions where play begins. Going backward there is one for each *region*, a part of
    /// the floor that the boxes cut off, as the player may have ended in any of them.
    pub fn roots(&self) -> Vec<Position> {
        if self.way == Way::Forward {
            return vec![self.board.start.clone()];
        }
        let floods = Walks::of_each_region(self.board, &self.origin);
        floods
            .iter()
            .map(|walks| Position { boxes: self.origin.clone(), player: walks.lowest_cell() })
            .collect()
    }

    /// Whether nothing is left to do for `boxes`, which may be only some of the level's.
    pub fn is_finished(&self, boxes: &[Cell], walks: &Walks) -> bool {
        boxes.iter().all(|&cell| self.is_target[cell])
            && (self.way == Way::Forward || walks.reaches(self.board.start.player))
    }

    /// The steps that a full set of boxes needs at the least, if none has a reduced cost.
    pub fn potential_left(&self, boxes: &[Cell]) -> u32 {
        self.steps_left(boxes, 0)
    }

    /// The steps that `boxes` need if those steps' reduced costs sum to `reduced_cost`. The boxes
    /// may have less potential now than at the end, and then some of that cost goes on gaining it.
    pub fn steps_left(&self, boxes: &[Cell], reduced_cost: u32) -> u32 {
        (self.potential_of(boxes) + reduced_cost).saturating_sub(self.final_potential)
    }

    /// The sum of the potentials of `boxes`, which falls as they near the targets.
    pub fn potential_of(&self, boxes: &[Cell]) -> u32 {
        boxes.iter().map(|&cell| self.potential[cell]).sum()
    }

    /// The steps that can be made in a position, each with its number.
    pub fn possible(&self, from: &Position, walks: &Walks) -> impl Iterator<Item = (usize, &Step)> {
        from.boxes
            .iter()
            .flat_map(|&cell| &self.leaving[cell])
            .map(|&number| (number, &self.all[number]))
            .filter(|(_, step)| walks.reaches(step.stand) && !from.has_box(step.clear))
    }

    /// The positions one step on, and what each costs.
    pub fn successors(
        &self,
        from: &Position,
        walks: &Walks,
    ) -> impl Iterator<Item = (Position, u32)> {
        self.possible(from, walks)
            .map(|(_, step)| (from.moved(step.from, step.to, step.player_after), step.reduced_cost))
    }

    /// A path of steps as the pushes that play it forward.
    pub fn pushes(&self, path: &[usize]) -> Vec<Push> {
        let steps = path.iter().map(|&number| &self.all[number]);
        match self.way {
            Way::Forward => {
                steps.map(|step| Push { from: step.from, direction: step.direction }).collect()
            }
            Way::Backward => steps
                .rev()
                .map(|step| Push { from: step.to, direction: step.direction.opposite() })
                .collect(),
        }
    }
}

/// Every step that the walls allow.
fn every_step(board: &Board, way: Way) -> Vec<Step> {
    let mut steps = Vec::new();
    for from in 0..board.len() {
        for direction in Direction::ALL {
            if let Some(step) = step(board, way, from, direction) {
                steps.push(step);
            }
        }
    }
    steps
}

/// For each cell, the pushes that a box alone needs from there, if the player could be anywhere.
pub fn pushes_to_a_goal(board: &Board) -> Vec<u32> {
    let pushes = every_step(board, Way::Forward);
    distances(&arrivals(board, &pushes), &board.goals())
}

/// For each cell, where `steps` can take a box from it.
pub fn departures<'a>(board: &Board, steps: impl IntoIterator<Item = &'a Step>) -> Vec<Vec<Cell>> {
    let mut departures = vec![Vec::new(); board.len()];
    for step in steps {
        departures[step.from].push(step.to);
    }
    departures
}

/// For each cell, where `steps` can bring a box to it from.
pub fn arrivals<'a>(board: &Board, steps: impl IntoIterator<Item = &'a Step>) -> Vec<Vec<Cell>> {
    let mut arrivals = vec![Vec::new(); board.len()];
    for step in steps {
        arrivals[step.to].push(step.from);
    }
    arrivals
}

/// The step of a box from `from` along `direction`, if walls allow it.
fn step(board: &Board, way: Way, from: Cell, direction: Direction) -> Option<Step> {
    let to = board.beside(from, direction)?;
    match way {
        // The player stands behind the box, and pushes it on.
        Way::Forward => {
            let stand = board.beside(from, direction.opposite())?;
            Some(Step {
                from,
                to,
                stand,
                player_after: from,
                clear: to,
                reduced_cost: 0,
                direction,
            })
        }
        // The player stands where the box is to go, and backs away with it.
        Way::Backward => {
            let player_after = board.beside(to, direction)?;
            let clear = player_after;
            Some(Step { from, to, stand: to, player_after, clear, reduced_cost: 0, direction })
        }
    }
}
