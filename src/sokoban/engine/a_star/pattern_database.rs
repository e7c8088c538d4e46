//! A pattern database: exactly what a few boxes need if they are alone.
//!
//! Take any plan and ignore all but k of its boxes. What is left is a plan for those k, with the
//! same moves, in which the other pushes have become walks. So the largest entry over all k of a
//! position's boxes is a lower bound on the moves.
//!
//! For pushes, an entry is the reduced cost: the pushes that those boxes must waste. No push belongs
//! to two boxes, so the entries of groups that share no box can be added up.
//!
//! k is always less than the number of boxes: the table bounds a level, and never solves it.

use super::Objective;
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

/// For each cost, the groups and cells of the player that have been reached at it.
type Open = Vec<Vec<(Group, u16)>>;

pub struct PatternDatabase {
    pub boxes: usize,
    cells: usize,
    /// For each live cell, its place among them.
    place: Vec<u16>,
    /// `choose[n][i]` is n over i + 1. These sum to a group's rank among all groups.
    choose: Vec<[usize; MOST_BOXES]>,
    /// For each rank of a group and each cell of the player.
    costs: Vec<u16>,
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

    /// Fills the table by Dijkstra's search, backward from every way to finish.
    pub fn new(
        table: &StepTable,
        objective: Objective,
        boxes: usize,
        limit: Limit,
    ) -> Result<Self, Stop> {
        let (board, cells) = (table.board, table.board.len());
        let mut database = Self {
            boxes,
            cells,
            place: vec![u16::MAX; cells],
            choose: (0..table.live.len())
                .map(|n| std::array::from_fn(|i| choose(n, i + 1)))
                .collect(),
            costs: vec![UNSOLVABLE; choose(table.live.len(), boxes) * cells],
        };
        table.live.iter().zip(0..).for_each(|(&cell, place)| database.place[cell] = place);
        let mut ending_at = vec![Vec::new(); cells];
        table.all.iter().for_each(|step| ending_at[step.player_after].push(step));
        let goals: Vec<u16> = table
            .live
            .iter()
            .filter(|&&cell| table.is_target[cell])
            .map(|&cell| database.place[cell])
            .collect();
        let (counts_moves, mut open) = (objective == Objective::Moves, Open::new());
        for group in groups(&goals, boxes) {
            (0..cells).for_each(|player| database.reach(group, player, 0, &mut open));
        }
        let (mut cost, mut done) = (0, 0usize);
        while let Some(waiting) = open.get_mut(cost) {
            let Some((group, player)) = waiting.pop() else {
                (*waiting, cost) = (Vec::new(), cost + 1);
                continue;
            };
            done += 1;
            if done.is_multiple_of(4096) {
                limit.check()?;
            }
            for before in board.around(player.into()) {
                database.reach(group, before, cost + usize::from(counts_moves), &mut open);
            }
            for step in &ending_at[usize::from(player)] {
                let box_on = |cell: Cell| {
                    group[..boxes].iter().position(|&place| place == database.place[cell])
                };
                let (Some(pushed), None) = (box_on(step.to), box_on(step.from)) else {
                    continue;
                };
                let mut before = group;
                before[pushed] = database.place[step.from];
                before[..boxes].sort_unstable();
                let more = if counts_moves { 1 } else { step.reduced_cost as usize };
                database.reach(before, step.stand, cost + more, &mut open);
            }
        }
        Ok(database)
    }

    fn reach(&mut self, group: Group, player: Cell, cost: usize, open: &mut Open) {
        let rank: usize = (0..self.boxes).map(|i| self.choose[usize::from(group[i])][i]).sum();
        // A bound that stops growing is still a bound.
        let (entry, kept) =
            (&mut self.costs[rank * self.cells + player], cost.min(usize::from(UNSOLVABLE - 1)));
        if kept < usize::from(*entry) && !group[..self.boxes].contains(&self.place[player]) {
            *entry = kept as u16;
            if open.len() <= kept {
                open.resize(kept + 1, Vec::new());
            }
            open[kept].push((group, player as u16));
        }
    }

    /// The largest entry of any group of the boxes. [`NEVER`] for a deadlock.
    pub fn largest(&self, position: &Position) -> u32 {
        let mut largest = 0;
        self.each_group(position, [0; 3], 0, &mut |cost, _| largest = largest.max(cost));
        if largest == UNSOLVABLE { NEVER } else { largest.into() }
    }

    /// The sum of the entries of some groups that share no box, the largest first. [`NEVER`] for a deadlock.
    pub fn sum_of_disjoint(&self, position: &Position) -> u32 {
        if position.boxes.len() < 2 * self.boxes {
            return self.largest(position);
        }
        let mut groups = Vec::new();
        self.each_group(position, [0; 3], 0, &mut |cost, members| {
            groups.extend((cost > 0).then_some((cost, members)))
        });
        let mut sum = 0;
        while let Some(&(cost, taken)) = groups.iter().max() {
            if cost == UNSOLVABLE {
                return NEVER;
            }
            sum += u32::from(cost);
            groups.retain(|(_, members)| members & taken == 0);
        }
        sum
    }

    /// Gives the entry and the members, as bits, of each group that adds boxes from number `first` on to
    /// the `chosen` ones of this `rank`. Boxes beyond 64 share bits, which only keeps more groups apart.
    fn each_group(
        &self,
        position: &Position,
        [first, chosen, rank]: [usize; 3],
        members: u64,
        visit: &mut impl FnMut(u16, u64),
    ) {
        for next in first..=position.boxes.len() - (self.boxes - chosen) {
            let rank = rank + self.choose[usize::from(self.place[position.boxes[next]])][chosen];
            let members = members | 1 << (next % 64);
            match chosen + 1 == self.boxes {
                true => visit(self.costs[rank * self.cells + position.player], members),
                false => self.each_group(position, [next + 1, chosen + 1, rank], members, visit),
            }
        }
    }

    pub fn bytes(&self) -> usize {
        2 * self.costs.len()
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
                let database = PatternDatabase::new(&table, Objective::Moves, size, Limit::default()).unwrap();
                prop_assert_eq!(Some(database.largest(&board.start)), groups(&squares, size).into_iter().map(fewest).max());
            }
        }
    }
}
