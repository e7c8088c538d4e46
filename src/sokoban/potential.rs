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
/// The same for the targets times the cells, as each target needs a search of the whole floor.
const MOST_CELLS_TO_SEARCH: usize = 4_000_000;

/// The fewest links from any of `sources` to each cell.
pub fn distances(links: &[Vec<Cell>], sources: &[Cell]) -> Vec<u32> {
    let mut distance = vec![NEVER; links.len()];
    sources.iter().for_each(|&cell| distance[cell] = 0);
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

/// A potential for each cell, such that one step lowers a box by at most 1. `None` if the boxes
/// cannot each have a target of their own. `arrivals` lists where a box can step to a cell from.
///
/// The distance to the nearest target would do, but it lets all boxes count on the same one. So
/// each target is raised by its price in the cheapest matching of boxes to targets. The total
/// that the boxes must then descend is that matching's cost.
pub fn potentials(arrivals: &[Vec<Cell>], boxes: &[Cell], targets: &[Cell]) -> Option<Vec<u32>> {
    let nearest = distances(arrivals, targets);
    if boxes.len() > targets.len() || boxes.iter().any(|&cell| nearest[cell] == NEVER) {
        return None;
    }
    if targets.len() > MOST_BOXES_TO_MATCH || targets.len() * arrivals.len() > MOST_CELLS_TO_SEARCH
    {
        return Some(nearest);
    }
    let to_each: Vec<Vec<u32>> = targets.iter().map(|&at| distances(arrivals, &[at])).collect();
    let prices = prices(boxes.len(), targets.len(), |b, target| to_each[target][boxes[b]])?;
    // With spare targets, the final total would depend on which of them are used.
    if boxes.len() < targets.len() {
        return Some(nearest);
    }
    let potential = |cell: Cell| {
        let through =
            to_each.iter().zip(&prices).map(|(to, &price)| to[cell].saturating_add(price));
        through.min().unwrap_or(NEVER)
    };
    Some((0..arrivals.len()).map(potential).collect())
}

/// The Hungarian method's dual: prices at which each box can have a target that is among its
/// cheapest. Crates that match do not give these out.
fn prices(boxes: usize, targets: usize, cost: impl Fn(usize, usize) -> u32) -> Option<Vec<u32>> {
    let mut price = vec![0u32; targets];
    let mut owner: Vec<Option<usize>> = vec![None; targets];
    for newcomer in 0..boxes {
        // Dijkstra over targets: what it costs to get each, moving its owner on in turn.
        let offer = |b: usize, target: usize| cost(b, target).saturating_add(price[target]);
        let mut best: Vec<u32> = (0..targets).map(|target| offer(newcomer, target)).collect();
        let mut came_from: Vec<Option<usize>> = vec![None; targets];
        let mut is_done = vec![false; targets];
        let mut last = loop {
            let open = (0..targets).filter(|&target| !is_done[target] && best[target] != NEVER);
            let nearest = open.min_by_key(|&target| best[target])?;
            is_done[nearest] = true;
            let Some(displaced) = owner[nearest] else { break nearest };
            for target in 0..targets {
                let total = offer(displaced, target).saturating_add(best[nearest]);
                if total != NEVER && total - offer(displaced, nearest) < best[target] {
                    best[target] = total - offer(displaced, nearest);
                    came_from[target] = Some(nearest);
                }
            }
        };
        for target in (0..targets).filter(|&target| is_done[target]) {
            price[target] += best[last] - best[target];
        }
        while let Some(previous) = came_from[last] {
            owner[last] = owner[previous];
            last = previous;
        }
        owner[last] = Some(newcomer);
    }
    Some(price)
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
