//! A pattern database: the exact number of moves that a few boxes need if they are alone.
//!
//! Take any plan and ignore all but k of its boxes. What is left is a plan for those k, with the
//! same moves, in which the other pushes have become walks. So the largest entry over all k of a
//! position's boxes is a lower bound. k is always less than the number of boxes: the table bounds a
//! level, and never solves it.

use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::NEVER;

const MOST_BOXES: usize = 6;
const MOST_ENTRIES: usize = 60_000_000;
/// A position's bound takes a look-up for each k of its boxes.
const MOST_LOOKUPS: usize = 500;
const UNSOLVABLE: u16 = u16::MAX;

/// Some boxes, each as its place among the live cells, in order. Only the first k count.
type Group = [u16; MOST_BOXES];

pub struct PatternDatabase {
    pub boxes: usize,
    cells: usize,
    /// For each live cell, its place among them.
    place: Vec<u16>,
    /// `choose[n][i]` is n over i + 1. These sum to a group's rank among all groups.
    choose: Vec<[usize; MOST_BOXES]>,
    /// For each rank of a group and each cell of the player.
    moves: Vec<u16>,
}

fn choose(n: usize, k: usize) -> usize {
    (0..k).fold(1, |product: usize, i| product.saturating_mul(n.saturating_sub(i)) / (i + 1))
}

impl PatternDatabase {
    /// The size of the table for `boxes` boxes, if there can be one.
    pub fn entries(table: &StepTable, boxes: usize) -> Option<usize> {
        let entries = choose(table.live.len(), boxes).saturating_mul(table.board.len());
        let is_usable = boxes < table.origin.len()
            && boxes <= MOST_BOXES
            && choose(table.origin.len(), boxes) <= MOST_LOOKUPS;
        (is_usable && entries <= MOST_ENTRIES).then_some(entries)
    }

    /// Fills the table by breadth-first search, backward from every way to finish.
    pub fn new(table: &StepTable, boxes: usize, limit: Limit) -> Result<Self, Stop> {
        let (board, cells) = (table.board, table.board.len());
        let mut database = Self {
            boxes,
            cells,
            place: vec![u16::MAX; cells],
            choose: (0..table.live.len())
                .map(|n| std::array::from_fn(|i| choose(n, i + 1)))
                .collect(),
            moves: vec![UNSOLVABLE; choose(table.live.len(), boxes) * cells],
        };
        table.live.iter().zip(0..).for_each(|(&cell, place)| database.place[cell] = place);
        let mut ending_at = vec![Vec::new(); cells];
        table.all.iter().for_each(|step| ending_at[step.player_after].push(step));
        let goals: Vec<u16> = table
            .live
            .iter()
            .filter(|&&cell| board.is_goal[cell])
            .map(|&cell| database.place[cell])
            .collect();
        let mut next: Vec<(Group, u16)> = Vec::new();
        for group in groups(&goals, boxes) {
            (0..cells).for_each(|player| database.reach(group, player, 0, &mut next));
        }
        let mut moves = 0;
        while !next.is_empty() {
            // A bound that stops growing is still a bound.
            moves = (moves + 1).min(UNSOLVABLE - 1);
            for (done, (group, player)) in std::mem::take(&mut next).into_iter().enumerate() {
                if done % 4096 == 0 {
                    limit.check()?;
                }
                board
                    .around(player.into())
                    .for_each(|before| database.reach(group, before, moves, &mut next));
                for step in &ending_at[usize::from(player)] {
                    let Some(pushed) =
                        group[..boxes].iter().position(|&place| place == database.place[step.to])
                    else {
                        continue;
                    };
                    let mut before = group;
                    before[pushed] = database.place[step.from];
                    before[..boxes].sort_unstable();
                    database.reach(before, step.stand, moves, &mut next);
                }
            }
        }
        Ok(database)
    }

    fn reach(&mut self, group: Group, player: Cell, moves: u16, next: &mut Vec<(Group, u16)>) {
        let rank: usize = (0..self.boxes).map(|i| self.choose[usize::from(group[i])][i]).sum();
        let entry = &mut self.moves[rank * self.cells + player];
        if *entry == UNSOLVABLE && !group[..self.boxes].contains(&self.place[player]) {
            *entry = moves;
            next.push((group, player as u16));
        }
    }

    /// No plan from `position` has fewer moves. [`NEVER`] for a deadlock.
    pub fn bound(&self, position: &Position) -> u32 {
        match self.largest(&position.boxes, 0, 0, position.player) {
            UNSOLVABLE => NEVER,
            moves => moves.into(),
        }
    }

    /// The largest entry among the groups that add some of `boxes` to `chosen` ones of this `rank`.
    fn largest(&self, boxes: &[Cell], chosen: usize, rank: usize, player: Cell) -> u16 {
        let with = |next: usize| {
            let rank = rank + self.choose[usize::from(self.place[boxes[next]])][chosen];
            match chosen + 1 == self.boxes {
                true => self.moves[rank * self.cells + player],
                false => self.largest(&boxes[next + 1..], chosen + 1, rank, player),
            }
        };
        (0..=boxes.len() - (self.boxes - chosen)).map(with).max().unwrap_or(0)
    }

    pub fn bytes(&self) -> usize {
        2 * self.moves.len()
    }
}

/// Every group of `size` of `places`, which are sorted.
fn groups(places: &[u16], size: usize) -> Vec<Group> {
    let longer = |groups: Vec<Group>, length: usize| {
        let extend = |group: Group| {
            let later =
                places.iter().filter(move |&&place| length == 0 || place > group[length - 1]);
            later.map(move |&place| {
                std::array::from_fn(|i| if i == length { place } else { group[i] })
            })
        };
        groups.into_iter().flat_map(extend).collect()
    };
    (0..size).fold(vec![Group::default()], longer)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sokoban::Level;
    use crate::sokoban::board::Board;
    use crate::sokoban::oracle::{best_plans, levels};
    use crate::sokoban::steps::Way;

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn a_bound_is_the_longest_shortest_plan_of_so_many_boxes(level in levels()) {
            let Some(board) = Board::playable(&level) else { return Ok(()) };
            let Some(table) = StepTable::new(&board, Way::Forward) else { return Ok(()) };
            let squares: Vec<u16> = board.start.boxes.iter().map(|&cell| board.squares[cell] as u16).collect();
            for size in 1..squares.len() {
                let fewest = |group: Group| {
                    let boxes = group[..size].iter().map(|&square| square.into()).collect();
                    best_plans(&Level { boxes, ..level.clone() }).first().map_or(NEVER, |plan| plan.0 as u32)
                };
                let database = PatternDatabase::new(&table, size, Limit::default()).unwrap();
                prop_assert_eq!(Some(database.bound(&board.start)), groups(&squares, size).into_iter().map(fewest).max());
            }
        }
    }
}
