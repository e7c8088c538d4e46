//! Every step at once: one model says which of them the boxes allow.
//!
//! There is a variable for a box on each cell, and one for each step. A step's variable is *defined*
//! by its clauses: it is true exactly if its box is there and no box is in its way. In its way are
//! the cells that the player and the box need, and any that would make a two-box deadlock with it.
//! Whether the player can walk up to the box is left to a flood fill.

use crate::sat::{Limit, Lit, Model, Options, Sink, Size, Solver, Stop, Watch};
use crate::sokoban::board::Cell;
use crate::sokoban::deadlocks::dead_pairs;
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

pub struct SuccessorFormula {
    solver: Solver,
    /// For each live cell: it holds a box.
    boxes: Vec<Option<Lit>>,
    /// For each step: it can be made.
    steps: Vec<Lit>,
    /// The box to be moved is none of those on the board, and may be anywhere.
    lifted: Lit,
    assumptions: Vec<Lit>,
    pub queries: u64,
}

/// The steps that one model allows.
pub struct Allowed<'a> {
    model: Model,
    steps: &'a [Lit],
}

impl Allowed<'_> {
    pub fn contains(&self, step: usize) -> bool {
        self.model.holds(self.steps[step])
    }
}

impl SuccessorFormula {
    pub fn new(table: &StepTable, limit: Limit) -> Result<Self, Stop> {
        // Unit propagation decides every variable, so no call can run long.
        let mut solver =
            Solver::new(Options { limit, watch: Watch::BetweenCalls, ..Options::default() });
        let (lifted, mut boxes) = (solver.new_lit(), vec![None; table.board.len()]);
        table.live.iter().for_each(|&cell| boxes[cell] = Some(solver.new_lit()));
        let mut steps = Vec::new();
        for (step, in_the_way) in table.all.iter().zip(cells_in_the_way(table, limit)?) {
            let (can_be_made, is_there) =
                (solver.new_lit(), boxes[step.from].expect("steps start on live cells"));
            let obstacles: Vec<Lit> =
                in_the_way.into_iter().filter_map(|cell| boxes[cell]).collect();
            solver.add(&[!can_be_made, is_there, lifted]);
            obstacles.iter().for_each(|&obstacle| solver.add(&[!can_be_made, !obstacle]));
            for has_a_box in [is_there, lifted] {
                solver.add(&[&[can_be_made, !has_a_box], &obstacles[..]].concat());
            }
            steps.push(can_be_made);
        }
        Ok(Self { solver, boxes, steps, lifted, assumptions: Vec::new(), queries: 0 })
    }

    pub fn size(&self) -> Size {
        self.solver.size()
    }

    /// The steps that `boxes`, which are sorted, can make. With one of them `lifted`, it is instead
    /// every step that this box could make from anywhere, while the others stand still.
    pub fn allowed(&mut self, boxes: &[Cell], lifted: Option<Cell>) -> Result<Allowed<'_>, Stop> {
        let mut standing = boxes.iter().copied().filter(|&cell| Some(cell) != lifted).peekable();
        let value = |(cell, lit): (Cell, &Option<Lit>)| {
            let is_empty = standing.next_if_eq(&cell).is_none();
            lit.map(|lit| lit ^ is_empty)
        };
        self.assumptions.clear();
        self.assumptions.push(self.lifted ^ lifted.is_none());
        self.assumptions.extend(self.boxes.iter().enumerate().filter_map(value));
        self.queries += 1;
        let model = self.solver.solve(&self.assumptions)?.ok_or(Stop::Disagreement)?;
        Ok(Allowed { model, steps: &self.steps })
    }
}

/// For each step, the cells where a box would stop it or would be deadlocked with it.
fn cells_in_the_way(table: &StepTable, limit: Limit) -> Result<Vec<Vec<Cell>>, Stop> {
    let mut cells: Vec<Vec<Cell>> =
        table.all.iter().map(|step| vec![step.stand, step.clear]).collect();
    let mut arriving = vec![Vec::new(); table.board.len()];
    table.all.iter().enumerate().for_each(|(number, step)| arriving[step.to].push(number));
    for dead in dead_pairs(table, limit)? {
        let walks = Walks::new(table.board, &dead.boxes, dead.player);
        for (moved, other) in [(dead.boxes[0], dead.boxes[1]), (dead.boxes[1], dead.boxes[0])] {
            let is_fatal = |&&number: &&usize| {
                walks.reaches(table.all[number].player_after) && table.all[number].from != other
            };
            arriving[moved].iter().filter(is_fatal).for_each(|&number| cells[number].push(other));
        }
    }
    Ok(cells)
}
