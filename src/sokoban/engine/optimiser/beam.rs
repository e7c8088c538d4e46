//! One search from the start to the end, among the positions that are near a [`Line`].
//!
//! It is Dijkstra's search: positions are taken in the order of the length of the way to them. But of
//! those at one length, only the most promising few are taken, which is known as *beam search*. The
//! line's own positions are taken first, so the search nearly always ends with a plan as short.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rand::prelude::*;
use rustc_hash::FxHashSet;

use super::line::{Line, Nearness, Stage};
use crate::sokoban::Measure;
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::Length;
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::{Push, Step, StepTable};
use crate::sokoban::walks::Walks;

/// Past this, the search only follows the line to its end.
const MOST_BYTES: usize = 120 << 20;
/// A [`Way`], and a key in a table with its spare room.
const BYTES_PER_POSITION: usize = 30;
/// Where pushes count first, one is rated as this many further moves.
const MOVES_PER_PUSH: i64 = 3;

/// How one search chooses its positions.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub measure: Measure,
    /// How many positions off the line are taken at each length.
    pub width: usize,
    /// The most boxes by which a position may differ from the line.
    pub strays: usize,
    /// The moves that are thought to be saved when a box comes one push nearer to the goals.
    pub moves_per_potential: i64,
    /// The moves that each stray is thought to cost.
    pub moves_per_stray: i64,
}

/// A push that the search may make. The fields are in the order that sorts the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    is_off_the_line: bool,
    /// A guess at how much longer than the line a plan through here would be.
    excess: i32,
    moves: u32,
    pushes: u32,
    /// A hash of the position that it leads to. It also breaks ties, anew in each search.
    key: u64,
    way: Way,
    /// The stage of the line that is nearest.
    stage: u32,
}

/// How a position is reached: from the one with the number `parent`, by the `step` of this number.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    parent: u32,
    step: u32,
}

/// What came of one turn.
pub enum Turn {
    Working,
    Plan(Vec<Push>),
    /// Nothing is left to try. That is rare: two positions had one hash, or the line has the same
    /// boxes twice, far apart, and the search took the first time for the second.
    Lost,
}

pub struct Beam<'a> {
    table: &'a StepTable<'a>,
    safe: &'a SafeSteps,
    pub settings: Settings,
    /// For each length after `now`, the candidates that have it.
    waiting: VecDeque<Vec<Reverse<Candidate>>>,
    now: usize,
    /// For each position that was taken, in order, the way to it and a row with its boxes.
    ways: Vec<Way>,
    boxes: Vec<u16>,
    taken: FxHashSet<u64>,
    /// A random number for a box on each cell, and one for the player (Zobrist hashing).
    box_keys: Vec<u64>,
    player_keys: Vec<u64>,
    /// All false between positions. It is kept only to save allocating it.
    has_box: Vec<bool>,
    /// Whether some position was passed over for want of width.
    pub was_too_narrow: bool,
}

impl<'a> Beam<'a> {
    pub fn new(
        table: &'a StepTable<'a>,
        safe: &'a SafeSteps,
        line: &Line,
        settings: Settings,
        rng: &mut impl Rng,
    ) -> Self {
        let cells = table.board.len();
        let mut beam = Self {
            table,
            safe,
            settings,
            waiting: VecDeque::new(),
            now: 0,
            ways: vec![Way::default()],
            boxes: Vec::new(),
            taken: FxHashSet::default(),
            box_keys: (0..cells).map(|_| rng.random()).collect(),
            player_keys: (0..cells).map(|_| rng.random()).collect(),
            has_box: vec![false; cells],
            was_too_narrow: false,
        };
        beam.expand(line, &table.board.start, Length::default(), 0);
        beam
    }

    /// How many positions have been taken.
    pub fn positions(&self) -> usize {
        self.ways.len()
    }

    /// Takes the best positions of the next length.
    pub fn advance(&mut self, line: &Line) -> Turn {
        let Some(candidates) = self.waiting.pop_front() else { return Turn::Lost };
        self.now += 1;
        let mut candidates = BinaryHeap::from(candidates);
        let mut room = if self.bytes() < MOST_BYTES { self.settings.width } else { 0 };
        let mut position = Position { boxes: Vec::new(), player: 0 };
        while let Some(Reverse(candidate)) = candidates.pop() {
            if candidate.is_off_the_line && room == 0 {
                self.was_too_narrow = true;
                break;
            }
            let is_new = self.taken.insert(candidate.key);
            if !is_new {
                continue;
            }
            if candidate.is_off_the_line {
                room -= 1;
            }
            self.ways.push(candidate.way);
            self.go_to(candidate.way, &mut position);
            if self.table.board.is_solved(&position.boxes) {
                return Turn::Plan(self.pushes_to_the_last());
            }
            let length =
                Length { moves: candidate.moves as usize, pushes: candidate.pushes as usize };
            self.expand(line, &position, length, candidate.stage as usize);
        }
        Turn::Working
    }

    fn bytes(&self) -> usize {
        let waiting: usize = self.waiting.iter().map(Vec::len).sum();
        waiting * size_of::<Candidate>()
            + self.ways.len() * BYTES_PER_POSITION
            + self.boxes.len() * 2
    }

    /// Makes `position` the one that `way` leads to. Its boxes are not sorted.
    fn go_to(&self, way: Way, position: &mut Position) {
        let step = &self.table.all[way.step as usize];
        let count = self.table.origin.len();
        let first = way.parent as usize * count;
        position.boxes.clear();
        for &cell in &self.boxes[first..first + count] {
            let cell = Cell::from(cell);
            position.boxes.push(if cell == step.from { step.to } else { cell });
        }
        position.player = step.player_after;
    }

    fn pushes_to_the_last(&self) -> Vec<Push> {
        let mut steps = Vec::new();
        let mut number = self.ways.len() - 1;
        while number > 0 {
            steps.push(self.ways[number].step as usize);
            number = self.ways[number].parent as usize;
        }
        steps.reverse();
        self.table.pushes(&steps)
    }

    /// Queues each push from `position`, which was taken last, that stays near the line.
    fn expand(&mut self, line: &Line, position: &Position, length: Length, stage: usize) {
        let table = self.table;
        let parent = self.ways.len() as u32 - 1;
        let walks = Walks::new(table.board, &position.boxes, position.player);
        let nearness = line.nearness(&position.boxes, stage, self.settings.strays);
        let potential = i64::from(table.potential_of(&position.boxes));
        let mut key = 0;
        for &cell in &position.boxes {
            self.boxes.push(cell as u16);
            self.has_box[cell] = true;
            key ^= self.box_keys[cell];
        }
        for &cell in &position.boxes {
            for &number in &table.leaving[cell] {
                let step = &table.all[number];
                if !walks.reaches(step.stand) {
                    continue;
                }
                let Some(Nearest { stage, strays }) = self.nearest(&nearness, step) else {
                    continue;
                };
                if !self.safe.allows(number, |cell| self.has_box[cell]) {
                    continue;
                }
                let length = length.after_a_push(walks.distance[step.stand] as usize + 1);
                let potential = potential + i64::from(step.reduced_cost) - 1;
                let excess = self.rating(Stage { length, potential })
                    - self.rating(line.stages[stage])
                    + self.settings.moves_per_stray * strays as i64;
                let mut key = key ^ self.box_keys[step.from] ^ self.box_keys[step.to];
                key ^= self.player_keys[step.player_after];
                if strays == 0 {
                    // This position may have been taken as off the line, in a window that lacks its
                    // stage. A key of its own lets it be taken again.
                    key = key.wrapping_add(stage as u64 + 1);
                }
                let candidate = Candidate {
                    is_off_the_line: strays > 0,
                    excess: excess as i32,
                    moves: length.moves as u32,
                    pushes: length.pushes as u32,
                    key,
                    way: Way { parent, step: number as u32 },
                    stage: stage as u32,
                };
                self.queue(candidate, length);
            }
        }
        for &cell in &position.boxes {
            self.has_box[cell] = false;
        }
    }

    /// The last stage among those that `step` leaves the fewest strays from, unless they are too many.
    fn nearest(&self, nearness: &Nearness, step: &Step) -> Option<Nearest> {
        // Most steps stray too far, and this settles them at once.
        nearness.last_stage_after(step, self.settings.strays)?;
        for strays in 0..=self.settings.strays {
            if let Some(stage) = nearness.last_stage_after(step, strays) {
                return Some(Nearest { stage, strays });
            }
        }
        None
    }

    /// The moves spent, and a guess at those that the potential will take.
    fn rating(&self, Stage { length, potential }: Stage) -> i64 {
        let spent = match self.settings.measure {
            Measure::Moves => length.moves as i64,
            Measure::Pushes => length.moves as i64 + MOVES_PER_PUSH * length.pushes as i64,
        };
        spent + self.settings.moves_per_potential * potential
    }

    fn queue(&mut self, candidate: Candidate, length: Length) {
        let wait = length.in_measure(self.settings.measure) - self.now - 1;
        if self.waiting.len() <= wait {
            self.waiting.resize_with(wait + 1, Vec::new);
        }
        self.waiting[wait].push(Reverse(candidate));
    }
}

struct Nearest {
    stage: usize,
    strays: usize,
}
