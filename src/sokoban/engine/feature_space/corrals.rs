//! Deadlocks that one step can make among many boxes.
//!
//! A *corral* is floor that boxes shut the player out of. If its own boxes, with all others taken
//! away, can neither open it nor reach targets, the position is lost.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::sokoban::board::{Cell, Position};
use crate::sokoban::deadlocks::stuck_boxes;
use crate::sokoban::potential::distances;
use crate::sokoban::steps::{StepTable, Way, arrivals, departures};
use crate::sokoban::walks::{NEVER, Walks};

/// A corral that takes more positions than this to settle is given the benefit of the doubt.
const MOST_POSITIONS: usize = 300;

pub struct Corrals<'a> {
    table: &'a StepTable<'a>,
    is_dead: FxHashMap<Position, bool>,
    /// The flood fills done so far.
    pub work: u64,
}

impl<'a> Corrals<'a> {
    pub fn new(table: &'a StepTable<'a>) -> Self {
        Self { table, is_dead: FxHashMap::default(), work: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.is_dead.len() * 150
    }

    /// Whether `position` is seen to be lost, now that a box has come to `moved`.
    pub fn is_lost(&mut self, position: &Position, walks: &Walks, moved: Cell) -> bool {
        let (table, board) = (self.table, self.table.board);
        let stuck = stuck_boxes(table, position, walks);
        self.work += 2;
        if stuck.iter().any(|&cell| !table.is_target[cell])
            || (stuck.contains(&moved) && self.are_in_the_way(position, &stuck))
        {
            return true;
        }
        if table.way == Way::Backward {
            return false;
        }
        let near = board.around(moved).flat_map(|cell| board.around(cell).chain([cell]));
        let mut seen: Vec<Walks> = Vec::new();
        for cell in near.filter(|&cell| !walks.reaches(cell) && !position.has_box(cell)) {
            if !seen.iter().any(|corral| corral.reaches(cell)) {
                seen.push(Walks::new(board, &position.boxes, cell));
            }
        }
        seen.iter().any(|corral| self.is_closed_for_good(position, corral))
    }

    /// Whether boxes that are stuck on targets, and so are as good as walls, cut off another box or target.
    fn are_in_the_way(&self, position: &Position, stuck: &[Cell]) -> bool {
        let table = self.table;
        let usable = Vec::from_iter(table.all.iter().filter(|step| {
            [step.from, step.stand, step.clear].iter().all(|cell| !stuck.contains(cell))
        }));
        let [free, targets] = [&position.boxes, &table.targets].map(|cells| {
            Vec::from_iter(cells.iter().copied().filter(|cell| !stuck.contains(cell)))
        });
        let to_target = distances(&arrivals(table.board, usable.iter().copied()), &targets);
        let from_box = distances(&departures(table.board, usable), &free);
        free.iter().any(|&cell| to_target[cell] == NEVER)
            || targets.iter().filter(|&&cell| from_box[cell] != NEVER).count() < free.len()
    }

    fn is_closed_for_good(&mut self, position: &Position, corral: &Walks) -> bool {
        let board = self.table.board;
        let touches = |cell: Cell| board.around(cell).any(|next| corral.reaches(next));
        let holds_back =
            |cell: Cell| board.around(cell).any(|next| position.has_box(next) && touches(next));
        let boxes: Vec<Cell> = position
            .boxes
            .iter()
            .copied()
            .filter(|&cell| touches(cell) || holds_back(cell))
            .collect();
        let start = Position { player: Walks::new(board, &boxes, position.player).corner(), boxes };
        self.work += 2;
        if let Some(&is_dead) = self.is_dead.get(&start) {
            return is_dead;
        }
        let is_dead = !self.may_open(start.clone(), corral);
        self.is_dead.insert(start, is_dead);
        is_dead
    }

    /// A box that moves away from the corral is taken off the board, which can only help.
    fn may_open(&mut self, start: Position, corral: &Walks) -> bool {
        let (table, board) = (self.table, self.table.board);
        let home = start.boxes.clone();
        let stays = |cell: &Cell| {
            corral.reaches(*cell)
                || home.contains(cell)
                || board.around(*cell).any(|next| corral.reaches(next))
        };
        let (mut open, mut seen) = (vec![start], FxHashSet::default());
        while let Some(mut position) = open.pop() {
            let walks = Walks::new(board, &position.boxes, position.player);
            position.player = walks.corner();
            self.work += 1;
            let is_open =
                corral.region.iter().all(|&cell| walks.reaches(cell) || position.has_box(cell))
                    && position.boxes.iter().all(|&cell| !corral.reaches(cell));
            if is_open || table.is_finished(&position.boxes, &walks) || seen.len() > MOST_POSITIONS
            {
                return true;
            }
            if seen.insert(position.clone()) {
                let first = open.len();
                for (mut next, _) in table.successors(&position, &walks) {
                    next.boxes.retain(stays);
                    open.push(next);
                }
                // Fewer boxes are likelier to open it, so those are tried first.
                open[first..].sort_by_key(|next| std::cmp::Reverse(next.boxes.len()));
            }
        }
        false
    }
}
