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
use crate::sokoban::steps::{Step, StepTable};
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
    /// `choose[n][i]` is "n choose i + 1". These sum to a group's rank among all groups.
    choose: Vec<[usize; MOST_BOXES]>,
    /// The entries: one for each rank of a group and each cell of the player.
    costs: Vec<u16>,
}

/// A group that is being put together from a position's boxes.
#[derive(Clone, Copy, Default)]
struct PartialGroup {
    /// How many boxes it has so far.
    size: usize,
    /// What those add to the group's rank.
    rank: usize,
    /// Their numbers in the position, as bits. Boxes beyond 64 share bits, which only keeps more
    /// groups apart.
    members: u64,
}

/// The binomial coefficient: the ways to choose `k` things from `n`.
fn choose(n: usize, k: usize) -> usize {
    let mut ways: usize = 1;
    for i in 0..k {
        ways = ways.saturating_mul(n.saturating_sub(i)) / (i + 1);
    }
    ways
}

impl PatternDatabase {
    /// The size of the table for `boxes` boxes, if there can be one.
    pub fn entries(table: &StepTable, boxes: usize) -> Option<usize> {
        let entries = choose(table.live.len(), boxes).saturating_mul(table.board.len());
        let is_usable = boxes < table.origin.len()
            && boxes <= MOST_BOXES
            && choose(table.origin.len(), boxes) <= MOST_LOOKUPS;
        if is_usable && entries <= MOST_ENTRIES { Some(entries) } else { None }
    }

    /// Fills the table by Dijkstra's search, backward from every way to finish.
    pub fn new(
        table: &StepTable,
        objective: Objective,
        boxes: usize,
        limit: Limit,
    ) -> Result<Self, Stop> {
        let mut database = Self::unfilled(table, boxes);
        let mut open = Open::new();
        for group in groups(&database.places_of_targets(table), boxes) {
            for player in 0..database.cells {
                database.reach(group, player, 0, &mut open);
            }
        }
        database.search_backward(table, objective, open, limit)?;
        Ok(database)
    }

    /// The table with every entry [`UNSOLVABLE`].
    fn unfilled(table: &StepTable, boxes: usize) -> Self {
        let cells = table.board.len();
        let live_cells = table.live.len();
        let mut place = vec![u16::MAX; cells];
        for (number, &cell) in table.live.iter().enumerate() {
            place[cell] = number as u16;
        }
        Self {
            boxes,
            cells,
            place,
            choose: (0..live_cells).map(|n| std::array::from_fn(|i| choose(n, i + 1))).collect(),
            costs: vec![UNSOLVABLE; choose(live_cells, boxes) * cells],
        }
    }

    fn places_of_targets(&self, table: &StepTable) -> Vec<u16> {
        let live_targets = table.live.iter().filter(|&&cell| table.is_target[cell]);
        live_targets.map(|&cell| self.place[cell]).collect()
    }

    /// Takes the entries in `open`, cheapest first, and reaches those that are one move before each.
    fn search_backward(
        &mut self,
        table: &StepTable,
        objective: Objective,
        mut open: Open,
        limit: Limit,
    ) -> Result<(), Stop> {
        // For each cell, the steps that leave the player there.
        let mut ending_at = vec![Vec::new(); self.cells];
        for step in &table.all {
            ending_at[step.player_after].push(step);
        }
        let counts_moves = objective == Objective::Moves;
        let walk_cost = if counts_moves { 1 } else { 0 };
        let mut cost = 0;
        let mut done: usize = 0;
        while let Some(waiting) = open.get_mut(cost) {
            let Some((group, player)) = waiting.pop() else {
                // This frees the list's memory.
                *waiting = Vec::new();
                cost += 1;
                continue;
            };
            done += 1;
            if done.is_multiple_of(4096) {
                limit.check()?;
            }
            let player = Cell::from(player);
            for before in table.board.around(player) {
                self.reach(group, before, cost + walk_cost, &mut open);
            }
            for step in &ending_at[player] {
                if let Some(before) = self.undo(group, step) {
                    let step_cost = if counts_moves { 1 } else { step.reduced_cost as usize };
                    self.reach(before, step.stand, cost + step_cost, &mut open);
                }
            }
        }
        Ok(())
    }

    /// The group as it was before `step`. `None` if that step cannot have led to it.
    #[inline]
    fn undo(&self, mut group: Group, step: &Step) -> Option<Group> {
        let places = &mut group[..self.boxes];
        let pushed = places.iter().position(|&place| place == self.place[step.to])?;
        let from = self.place[step.from];
        if places.contains(&from) {
            return None;
        }
        places[pushed] = from;
        places.sort_unstable();
        Some(group)
    }

    /// Lowers an entry to `cost` and queues it, unless it is already as low or the player is on a box.
    fn reach(&mut self, group: Group, player: Cell, cost: usize, open: &mut Open) {
        // A bound that stops growing is still a bound.
        let cost = cost.min(usize::from(UNSOLVABLE - 1));
        let rank: usize = (0..self.boxes).map(|i| self.choose[usize::from(group[i])][i]).sum();
        let entry = &mut self.costs[rank * self.cells + player];
        if cost < usize::from(*entry) && !group[..self.boxes].contains(&self.place[player]) {
            *entry = cost as u16;
            if open.len() <= cost {
                open.resize(cost + 1, Vec::new());
            }
            open[cost].push((group, player as u16));
        }
    }

    /// The largest entry of any group of the boxes. [`NEVER`] for a deadlock.
    pub fn largest(&self, position: &Position) -> u32 {
        let mut largest = 0;
        self.each_group(position, |cost, _| largest = largest.max(cost));
        if largest == UNSOLVABLE { NEVER } else { largest.into() }
    }

    /// The sum of the entries of some groups that share no box, the largest first.
    /// [`NEVER`] for a deadlock.
    pub fn sum_of_disjoint(&self, position: &Position) -> u32 {
        if position.boxes.len() < 2 * self.boxes {
            return self.largest(position);
        }
        let mut groups = Vec::new();
        self.each_group(position, |cost, members| {
            if cost > 0 {
                groups.push((cost, members));
            }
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

    /// Calls `visit` with the entry and the members, as bits, of each group of the position's boxes.
    fn each_group(&self, position: &Position, mut visit: impl FnMut(u16, u64)) {
        self.complete_group(position, PartialGroup::default(), 0, &mut visit);
    }

    /// Visits each group that adds boxes to `partial`, from the position's box number `first` on.
    fn complete_group(
        &self,
        position: &Position,
        partial: PartialGroup,
        first: usize,
        visit: &mut impl FnMut(u16, u64),
    ) {
        let missing = self.boxes - partial.size;
        for next in first..=position.boxes.len() - missing {
            let place = usize::from(self.place[position.boxes[next]]);
            let group = PartialGroup {
                size: partial.size + 1,
                rank: partial.rank + self.choose[place][partial.size],
                members: partial.members | (1 << (next % 64)),
            };
            if group.size == self.boxes {
                visit(self.costs[group.rank * self.cells + position.player], group.members);
            } else {
                self.complete_group(position, group, next + 1, visit);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        2 * self.costs.len()
    }
}

/// Every group of `size` of `places`, which are sorted.
fn groups(places: &[u16], size: usize) -> Vec<Group> {
    let mut groups = vec![Group::default()];
    for length in 0..size {
        let mut longer = Vec::new();
        for mut group in groups {
            for &place in places {
                if length == 0 || place > group[length - 1] {
                    group[length] = place;
                    longer.push(group);
                }
            }
        }
        groups = longer;
    }
    groups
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
            let Some(board) = Board::playable(&level) else { return Err(TestCaseError::reject("the level is settled without this")) };
            let Some(table) = StepTable::new(&board, Way::Forward) else { return Err(TestCaseError::reject("the level is settled without this")) };
            let squares: Vec<u16> = board.start.boxes.iter().map(|&cell| board.squares[cell] as u16).collect();
            for size in 1..squares.len() {
                let fewest = |group: Group| {
                    let boxes = group[..size].iter().map(|&square| square.into()).collect();
                    best_plans(&Level { boxes, ..level.clone() }).first().map_or(NEVER, |plan| plan.moves as u32)
                };
                let database = PatternDatabase::new(&table, Objective::Moves, size, Limit::default()).unwrap();
                prop_assert_eq!(Some(database.largest(&board.start)), groups(&squares, size).into_iter().map(fewest).max());
            }
        }
    }
}
