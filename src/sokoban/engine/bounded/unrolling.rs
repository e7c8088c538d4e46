//! The textbook encoding: one copy of the board for each move.
//!
//! Time `t` has a variable for the player and one for a box on each cell. Boxes have no names, as
//! names would only multiply the search by their permutations. The move from `t` to `t + 1` is one
//! of four directions, or a no-op, which is how a plan comes to have *at most* so many moves.

use crate::sat::{Fact, Lit, Model, Sink, Stop, at_most_one};
use crate::sokoban::board::{Board, Cell};
use crate::sokoban::deadlocks::frozen_blocks;
use crate::sokoban::level::{Direction, Level};
use crate::sokoban::potential::distances;
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::{NEVER, Walks};

/// Roughly how many clauses each cell needs for each move.
const CLAUSES_PER_CELL: usize = 30;

/// Stands in for a variable where nothing can be: a wall, the edge, or a cell ruled out by pruning.
const FALSE: Fact = Fact::Known(false);

/// For each cell, whether the player is there at one time, and whether a box is.
#[derive(Debug)]
struct Time {
    player: Vec<Fact>,
    boxes: Vec<Fact>,
}

#[derive(Debug)]
struct Move {
    directions: [Lit; 4],
    /// False for a no-op.
    is_made: Lit,
    pushes: Lit,
}

/// What is known of each cell before any search.
#[derive(Debug)]
struct Pruning {
    /// The first time at which the player can be on the cell.
    player_from: Vec<u32>,
    /// The first time at which a box can be on the cell. `NEVER` if no plan can put one there.
    box_from: Vec<u32>,
    /// The fewest pushes that take a box from the cell to a goal.
    to_goal: Vec<u32>,
    /// Groups of cells that boxes must not fill, as those boxes could never move again.
    frozen: Vec<Vec<Cell>>,
    walking_back: WalkingBack,
}

/// Whether the player may go straight back after a move that pushed nothing. No shortest plan does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkingBack {
    Allowed,
    Forbidden,
}

/// The formula so far. To *unroll* it is to add moves, each with a new copy of the board.
#[derive(Debug)]
pub struct Unrolling {
    names: Vec<String>,
    pruning: Pruning,
    times: Vec<Time>,
    moves: Vec<Move>,
}

impl Unrolling {
    /// Writes the whole formula for at most `horizon` moves, with nothing deduced beforehand.
    pub fn complete(
        level: &Level,
        horizon: usize,
        walking_back: WalkingBack,
        sink: &mut impl Sink,
    ) -> Result<Self, Stop> {
        let board = Board::whole(level);
        sink.check_room(horizon.saturating_mul(board.len() * CLAUSES_PER_CELL))?;
        let pruning = Pruning {
            player_from: vec![0; board.len()],
            box_from: vec![0; board.len()],
            to_goal: vec![0; board.len()],
            frozen: Vec::new(),
            walking_back,
        };
        let names = board.squares.iter().map(|&square| level.name(square)).collect();
        let mut unrolling = Self::start(&board, names, pruning, sink);
        for _ in 0..horizon {
            sink.check_room(0)?;
            unrolling.extend(&board, sink);
        }
        let solved = unrolling.solved_now(&board, sink);
        sink.add(&[solved]);
        sink.check_room(0)?;
        Ok(unrolling)
    }

    /// Writes time 0 of a formula that omits what cannot happen, such as a box on a cell before any
    /// push could bring it there. `pushes` lists every push that a box could make.
    pub fn pruned(pushes: &StepTable, sink: &mut impl Sink) -> Self {
        let board = pushes.board;
        let player_from = Walks::new(board, &[], board.start.player).distance;
        let mut arrivals = vec![Vec::new(); board.len()];
        for step in &pushes.all {
            arrivals[step.to].push(step.from);
        }
        let mut box_from = vec![NEVER; board.len()];
        let mut open: Vec<(Cell, u32)> = board.start.boxes.iter().map(|&cell| (cell, 0)).collect();
        let mut done = 0;
        while let Some(&(cell, time)) = open.get(done) {
            done += 1;
            if time < box_from[cell] {
                box_from[cell] = time;
                let steps = pushes.leaving[cell].iter().map(|&number| &pushes.all[number]);
                open.extend(steps.map(|step| (step.to, time.max(player_from[step.stand]) + 1)));
            }
        }
        let to_goal = distances(&arrivals, &board.goals());
        let pruning = Pruning {
            player_from,
            box_from,
            to_goal,
            frozen: frozen_blocks(board),
            walking_back: WalkingBack::Forbidden,
        };
        Self::start(board, Vec::new(), pruning, sink)
    }

    fn start(board: &Board, names: Vec<String>, pruning: Pruning, sink: &mut impl Sink) -> Self {
        let mut unrolling = Self { names, pruning, times: Vec::new(), moves: Vec::new() };
        let time = unrolling.new_time(sink);
        sink.section(|| "the level as it starts".into());
        for cell in 0..board.len() {
            let facts = [time.player[cell], time.boxes[cell]];
            let values = [board.start.player == cell, board.start.has_box(cell)];
            for (fact, value) in facts.into_iter().zip(values) {
                sink.add_facts([if value { fact } else { !fact }]);
            }
        }
        unrolling.times.push(time);
        unrolling
    }

    /// The number of moves unrolled.
    pub fn depth(&self) -> usize {
        self.moves.len()
    }

    fn new_time(&self, sink: &mut impl Sink) -> Time {
        let player = self.new_facts("the player", &self.pruning.player_from, sink);
        let boxes = self.new_facts("a box", &self.pruning.box_from, sink);
        Time { player, boxes }
    }

    /// For each cell, the fact "`what` is here" at the time being added. It is false before the
    /// cell's `earliest` time, and a new variable from then on.
    fn new_facts(&self, what: &str, earliest: &[u32], sink: &mut impl Sink) -> Vec<Fact> {
        let now = self.times.len();
        let mut facts = Vec::with_capacity(earliest.len());
        for (cell, &earliest) in earliest.iter().enumerate() {
            if now < earliest as usize {
                facts.push(FALSE);
                continue;
            }
            let lit = sink.named_lit(|| format!("time {now}: {what} is at {}", self.names[cell]));
            facts.push(Fact::Open(lit));
        }
        facts
    }

    pub fn player(&self, cell: Cell, time: usize) -> Option<Lit> {
        self.times.get(time)?.player[cell].lit()
    }

    pub fn box_at(&self, cell: Cell, time: usize) -> Option<Lit> {
        self.times.get(time)?.boxes[cell].lit()
    }

    /// Adds one move.
    pub fn extend(&mut self, board: &Board, sink: &mut impl Sink) {
        let number = self.times.len();
        let step = self.new_move(sink);
        let before = &self.times[number - 1];
        let after = self.new_time(sink);
        sink.section(|| format!("move {number}: the player goes one cell that way, or stays"));
        player_rule(board, before, &step, &after, sink);
        sink.section(|| format!("move {number}: a box moves if and only if it is pushed"));
        box_rule(board, before, &step, &after, sink);
        for block in &self.pruning.frozen {
            let boxes: Vec<Fact> = block.iter().map(|&cell| after.boxes[cell]).collect();
            implies(sink, &boxes, &[]);
        }
        self.times.push(after);
        self.moves.push(step);
    }

    fn new_move(&self, sink: &mut impl Sink) -> Move {
        let number = self.times.len();
        let mut lit = |what: &str| sink.named_lit(|| format!("move {number} {what}"));
        let directions = Direction::ALL.map(|to| lit(&format!("is {}", to.letter())));
        let step = Move { directions, is_made: lit("is made"), pushes: lit("pushes a box") };
        sink.section(|| format!("move {number}: one direction, or a no-op"));
        at_most_one(sink, &directions);
        sink.add(&[&directions[..], &[!step.is_made]].concat());
        for direction in directions {
            sink.add(&[!direction, step.is_made]);
        }
        sink.add(&[!step.pushes, step.is_made]);
        // A shortest plan never moves after a no-op or walks straight back, so both can be banned.
        let forbids_walking_back = self.pruning.walking_back == WalkingBack::Forbidden;
        sink.section(|| {
            let more = if forbids_walking_back { ", and no walking straight back" } else { "" };
            format!("move {number}: no move after a no-op{more}")
        });
        let Some(last) = self.moves.last() else { return step };
        sink.add(&[!step.is_made, last.is_made]);
        if forbids_walking_back {
            for to in Direction::ALL {
                let back = directions[to.opposite() as usize];
                sink.add(&[!last.directions[to as usize], last.pushes, !back]);
            }
        }
        step
    }

    /// A literal that says that every box is on a goal after the moves unrolled so far.
    pub fn solved_now(&self, board: &Board, sink: &mut impl Sink) -> Lit {
        let solved = sink.named_lit(|| format!("time {}: the level is solved", self.depth()));
        sink.section(|| "in the end no box is off a goal".into());
        for cell in (0..board.len()).filter(|&cell| !board.is_goal[cell]) {
            // A box n pushes from a goal cannot arrive if it is there at any of the last n times.
            let too_late = self.pruning.to_goal[cell].max(1) as usize;
            for time in self.times.iter().rev().take(too_late) {
                implies(sink, &[Fact::Open(solved), time.boxes[cell]], &[]);
            }
        }
        solved
    }

    /// The literal "the last move is made". No move follows a no-op, so then every move is made.
    pub fn no_idling(&self) -> Option<Lit> {
        self.moves.last().map(|step| step.is_made)
    }

    pub fn push_lits(&self) -> Vec<Lit> {
        self.moves.iter().map(|step| step.pushes).collect()
    }

    /// The direction that `model` makes true in each move. A no-op has none.
    pub fn decode(&self, model: &Model) -> Vec<Direction> {
        let mut plan = Vec::new();
        for step in &self.moves {
            for to in Direction::ALL {
                if model.holds(step.directions[to as usize]) {
                    plan.push(to);
                }
            }
        }
        plan
    }
}

/// Writes how the player moves. The clauses tie each time to the next in both directions, so there
/// is always exactly one player without a clause that says so.
fn player_rule(board: &Board, before: &Time, step: &Move, after: &Time, sink: &mut impl Sink) {
    let no_op = Fact::Open(!step.is_made);
    for cell in 0..board.len() {
        implies(sink, &[before.player[cell], no_op], &[after.player[cell]]);
        implies(sink, &[after.player[cell], no_op], &[before.player[cell]]);
        for to in Direction::ALL {
            let going = Fact::Open(step.directions[to as usize]);
            let ahead = at(board.beside(cell, to), &after.player);
            let behind = at(board.beside(cell, to.opposite()), &before.player);
            implies(sink, &[before.player[cell], going], &[ahead]);
            implies(sink, &[after.player[cell], going], &[behind]);
        }
        // These clauses are redundant, but rule out far cells before any direction is chosen.
        let near = |time: &Time| -> Vec<Fact> {
            board.around(cell).map(|other| time.player[other]).chain([no_op]).collect()
        };
        implies(sink, &[after.player[cell]], &near(before));
        implies(sink, &[before.player[cell]], &near(after));
    }
}

fn box_rule(board: &Board, before: &Time, step: &Move, after: &Time, sink: &mut impl Sink) {
    let pushes = Fact::Open(step.pushes);
    for cell in 0..board.len() {
        let was = before.boxes[cell];
        let is = after.boxes[cell];
        let entered = after.player[cell];
        // The player and a box never share a cell.
        implies(sink, &[entered, is], &[]);
        // A box stays unless the player enters its cell, and that is what a push is.
        implies(sink, &[was], &[is, entered]);
        implies(sink, &[was, entered], &[pushes]);
        implies(sink, &[pushes, entered], &[was]);
        // A box appears only by a push.
        implies(sink, &[is], &[was, pushes]);
        for to in Direction::ALL {
            let going = Fact::Open(step.directions[to as usize]);
            let ahead = board.beside(cell, to);
            let behind = board.beside(cell, to.opposite());
            // A box that is pushed goes one cell on, where no other box was.
            implies(sink, &[was, entered, going], &[at(ahead, &after.boxes)]);
            implies(sink, &[was, entered, going, at(ahead, &before.boxes)], &[]);
            // A box that has just arrived has the player behind it.
            implies(sink, &[is, going], &[was, at(behind, &after.player)]);
        }
    }
}

/// The fact about `cell`. Nothing is ever in a wall, which is no cell.
fn at(cell: Option<Cell>, facts: &[Fact]) -> Fact {
    match cell {
        Some(cell) => facts[cell],
        None => FALSE,
    }
}

/// Adds the clause "if all `premises` hold, so does one of `conclusions`". With no conclusions, it
/// says that the premises cannot all hold.
fn implies(sink: &mut impl Sink, premises: &[Fact], conclusions: &[Fact]) {
    if !premises.contains(&FALSE) {
        sink.add_facts(premises.iter().map(|&fact| !fact).chain(conclusions.iter().copied()));
    }
}
