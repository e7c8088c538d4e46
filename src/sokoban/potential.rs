//! Lower bounds from boxes taken one at a time, as if the others were not there.
//!
//! An engine can give up a line of play only if it knows that too much is left to do. Each cell
//! gets a *potential*, which one push lowers by at most 1, so the boxes need at least as many
//! pushes as they have potential to lose.

use std::collections::VecDeque;

use super::board::Cell;
use super::walks::NEVER;

/// Beyond this many boxes, matching them to targets would take longer than it saves.
const MOST_BOXES_TO_MATCH: usize = 200;
/// Matching is also skipped if targets times cells exceeds this, as each target needs a search of
/// the whole floor.
const MOST_CELLS_TO_SEARCH: usize = 4_000_000;

/// The fewest links from any of `sources` to each cell.
pub fn distances(links: &[Vec<Cell>], sources: &[Cell]) -> Vec<u32> {
    let mut distance = vec![NEVER; links.len()];
    for &cell in sources {
        distance[cell] = 0;
    }
    let mut open: VecDeque<Cell> = sources.iter().copied().collect();
    while let Some(cell) = open.pop_front() {
        for &next in &links[cell] {
            if distance[next] == NEVER {
                distance[next] = distance[cell] + 1;
                open.push_back(next);
            }
        }
    }
    distance
}

/// A potential for each cell, which one push or pull of a box lowers by at most 1. `targets` are
/// where the boxes must end, and `arrivals` lists for each cell where a box can come to it from.
/// `None` if the boxes cannot each have a target of their own.
///
/// The distance to the nearest target would do, but it lets all boxes count on the same one. So
/// each target is raised by its price in the cheapest matching of boxes to targets. The total
/// that the boxes must then descend is that matching's cost.
pub fn potentials(arrivals: &[Vec<Cell>], boxes: &[Cell], targets: &[Cell]) -> Option<Vec<u32>> {
    let nearest = distances(arrivals, targets);
    if boxes.len() > targets.len() || boxes.iter().any(|&cell| nearest[cell] == NEVER) {
        return None;
    }
    if is_too_large_to_match(arrivals, targets) {
        return Some(nearest);
    }
    let to_each: Vec<Vec<u32>> = targets.iter().map(|&at| distances(arrivals, &[at])).collect();
    let prices = cheapest_matching(boxes, &to_each)?.price;
    // With spare targets, the final total would depend on which of them are used.
    if boxes.len() < targets.len() {
        return Some(nearest);
    }
    let mut potentials = vec![NEVER; arrivals.len()];
    for (to_target, price) in to_each.iter().zip(prices) {
        for (potential, distance) in potentials.iter_mut().zip(to_target) {
            *potential = distance.saturating_add(price).min(*potential);
        }
    }
    Some(potentials)
}

fn is_too_large_to_match(arrivals: &[Vec<Cell>], targets: &[Cell]) -> bool {
    targets.len() > MOST_BOXES_TO_MATCH || targets.len() * arrivals.len() > MOST_CELLS_TO_SEARCH
}

/// A box, and how far each cell is from the target that it is to go to.
pub struct Assignment {
    pub from: Cell,
    pub to_target: Vec<u32>,
}

/// A target of its own for each box, such that the distances add up to the least. `None` if there is
/// no such matching, or if it would take too long to find.
pub fn assignments(
    arrivals: &[Vec<Cell>],
    boxes: &[Cell],
    targets: &[Cell],
) -> Option<Vec<Assignment>> {
    if is_too_large_to_match(arrivals, targets) {
        return None;
    }
    let to_each: Vec<Vec<u32>> = targets.iter().map(|&at| distances(arrivals, &[at])).collect();
    let owners = cheapest_matching(boxes, &to_each)?.owner;
    let mut assignments = Vec::new();
    for (owner, to_target) in owners.into_iter().zip(to_each) {
        if let Some(from) = owner {
            assignments.push(Assignment { from, to_target });
        }
    }
    Some(assignments)
}

/// Gives each box its own target, and each target a price under which that is among the box's
/// cheapest. The prices are the Hungarian method's dual values, which the Rust crates for matching do
/// not give out. `None` if there is no matching.
fn cheapest_matching<'a>(boxes: &[Cell], to_each: &'a [Vec<u32>]) -> Option<Matching<'a>> {
    let targets = to_each.len();
    let mut matching = Matching { to_each, price: vec![0; targets], owner: vec![None; targets] };
    for &cell in boxes {
        let path = matching.augmenting_path(cell)?;
        matching.augment(cell, &path);
    }
    Some(matching)
}

/// Some of the boxes, each with a target that is among its cheapest. A box is known by its cell,
/// and a target by its number.
struct Matching<'a> {
    /// For each target, the distance to it from each cell.
    to_each: &'a [Vec<u32>],
    price: Vec<u32>,
    /// For each target, the box that has it.
    owner: Vec<Option<Cell>>,
}

/// The cheapest way to make room for one more box: it takes a target, whose owner moves on to
/// another, and so on until one takes a target that is free.
struct AugmentingPath {
    /// The free target.
    end: usize,
    /// For each target, the one whose owner would move on to it. `None` if the new box would take it.
    came_from: Vec<Option<usize>>,
    /// For each target, the least that a path to it is known to cost.
    cost: Vec<u32>,
    /// For each target, whether that cost is final.
    is_settled: Vec<bool>,
}

impl Matching<'_> {
    /// What the box at `cell` pays for `target`: the distance and the price.
    fn cost(&self, cell: Cell, target: usize) -> u32 {
        self.to_each[target][cell].saturating_add(self.price[target])
    }

    /// Dijkstra's algorithm over the targets, from the new box at `cell` to the nearest free one.
    fn augmenting_path(&self, cell: Cell) -> Option<AugmentingPath> {
        let targets = self.price.len();
        let mut cost: Vec<u32> = (0..targets).map(|target| self.cost(cell, target)).collect();
        let mut came_from = vec![None; targets];
        let mut is_settled = vec![false; targets];
        loop {
            let open = (0..targets).filter(|&target| !is_settled[target] && cost[target] != NEVER);
            let nearest = open.min_by_key(|&target| cost[target])?;
            is_settled[nearest] = true;
            let Some(displaced) = self.owner[nearest] else {
                return Some(AugmentingPath { end: nearest, came_from, cost, is_settled });
            };
            // To move on, the owner pays for another target, and gets back what it paid for this.
            let refund = self.cost(displaced, nearest);
            for target in 0..targets {
                let total = self.cost(displaced, target).saturating_add(cost[nearest]);
                if total != NEVER && total - refund < cost[target] {
                    cost[target] = total - refund;
                    came_from[target] = Some(nearest);
                }
            }
        }
    }

    /// Adds the box at `cell`, and moves the others along `path`.
    fn augment(&mut self, cell: Cell, path: &AugmentingPath) {
        // Targets that were cheaper than the free one become as dear, so that no box wants to swap.
        for (target, price) in self.price.iter_mut().enumerate() {
            if path.is_settled[target] {
                *price += path.cost[path.end] - path.cost[target];
            }
        }
        let mut target = path.end;
        while let Some(previous) = path.came_from[target] {
            self.owner[target] = self.owner[previous];
            target = previous;
        }
        self.owner[target] = Some(cell);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A corridor of `length` cells along which a box can go either way.
    fn corridor(length: usize) -> Vec<Vec<Cell>> {
        let beside = |cell: usize| (0..length).filter(|c| c.abs_diff(cell) == 1).collect();
        (0..length).map(beside).collect()
    }

    #[test]
    fn the_total_fall_is_the_cost_of_the_best_matching() {
        let (boxes, targets) = ([4, 5, 6], [0, 1, 7]);
        let potential = potentials(&corridor(8), &boxes, &targets).unwrap();
        let total = |cells: [usize; 3]| cells.iter().map(|&cell| potential[cell]).sum::<u32>();
        assert_eq!(total(boxes) - total(targets), 4 + 4 + 1);
    }

    #[test]
    fn two_boxes_that_share_their_only_target_have_no_potentials() {
        let arrivals = vec![vec![1, 2], vec![], vec![], vec![]];
        assert_eq!(potentials(&arrivals, &[1, 2], &[0, 3]), None);
    }
}
