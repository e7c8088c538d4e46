//! An order in which to fill the targets, read off an easier game that is played the other way.
//!
//! Start with every target filled. A box that can get to where some box begins vanishes: those that
//! vanish first are the last to be filled. If none can, boxes are *parked* elsewhere until one can.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::routes::{Arrival, routes};
use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::CachedTable;
use crate::sokoban::walks::Walks;

/// After this many routes, the line that has emptied the most targets is taken as it is.
const MOST_ROUTES: usize = 20_000;

#[derive(Clone)]
struct Unpacking {
    position: Position,
    /// The cells where a box begins, less one for each box that has vanished.
    sources: Vec<Cell>,
    parent: Option<usize>,
    /// The boxes parked since one vanished.
    parked: usize,
}

/// The boxes at each point of the game, from its end to the full targets, and the routes that it took.
/// With `is_counted`, no two boxes may vanish at one cell.
pub fn unpack(
    opposite: &CachedTable,
    is_counted: bool,
    limit: Limit,
) -> Result<(Vec<Vec<Cell>>, usize), Stop> {
    let (board, safe) = (opposite.board, opposite.safe_steps(limit)?);
    let sources = Vec::from_iter(
        opposite.targets.iter().copied().filter(|cell| !opposite.origin.contains(cell)),
    );
    let root = |position: Position| Unpacking {
        position,
        sources: sources.clone(),
        parent: None,
        parked: 0,
    };
    let mut nodes = Vec::from_iter(opposite.roots().into_iter().map(root));
    let astray = |position: &Position| {
        position.boxes.iter().filter(|&&cell| !opposite.is_target[cell]).count()
    };
    let mut open =
        BinaryHeap::from_iter((0..nodes.len()).map(|number| Reverse((usize::MAX, 0, number))));
    let (mut seen, mut best, mut work) = (FxHashSet::default(), None::<usize>, 0);
    while let Some(Reverse((_, _, number))) =
        open.pop().filter(|_| work < MOST_ROUTES && nodes.len() < 10 * MOST_ROUTES)
    {
        limit.check()?;
        let Unpacking { mut position, mut sources, parked, .. } = nodes[number].clone();
        let walks = Walks::new(board, &position.boxes, position.player);
        position.player = walks.corner();
        if !seen.insert(position.clone()) {
            continue;
        }
        if parked == 0
            && best.is_none_or(|best| position.boxes.len() < nodes[best].position.boxes.len())
        {
            best = Some(number);
        }
        if parked == 0 && astray(&position) == 0 || sources.is_empty() {
            best = Some(number);
            break;
        }
        let at_hand = position
            .boxes
            .iter()
            .filter(|&&cell| board.around(cell).any(|next| walks.reaches(next)));
        let all: Vec<Vec<Arrival>> =
            at_hand.map(|&cell| routes(opposite, safe, &position, cell)).collect();
        work += all.len() + 1;
        let gone = vanishing(opposite, &all, &mut sources, is_counted);
        let parent = Some(number);
        if !gone.is_empty() {
            position.boxes.retain(|cell| !gone.contains(cell));
            open.push(Reverse((position.boxes.len(), 0, nodes.len())));
            nodes.push(Unpacking { position, sources, parent, parked: 0 });
            continue;
        }
        let regions = Walks::of_each_region(board, &position.boxes).len();
        for arrivals in &all {
            for arrival in arrivals[1..].iter().filter(|arrival| arrival.cell != arrivals[0].cell) {
                let position = position.moved(arrivals[0].cell, arrival.cell, arrival.player);
                let unmoved = position
                    .boxes
                    .iter()
                    .filter(|cell| opposite.origin.binary_search(cell).is_ok())
                    .count();
                let cost =
                    2 * parked + unmoved + 2 * regions.saturating_add_signed(arrival.more_regions);
                open.push(Reverse((position.boxes.len(), cost, nodes.len())));
                nodes.push(Unpacking {
                    position,
                    sources: sources.clone(),
                    parent,
                    parked: parked + 1,
                });
            }
        }
    }
    let line = std::iter::successors(best, |&number| nodes[number].parent);
    let line = Vec::from_iter(line.map(|number| nodes[number].position.boxes.clone()));
    Ok((if line.is_empty() { vec![opposite.origin.clone()] } else { line }, work))
}

/// The boxes whose routes reach a source. One that stands where it begins goes only if no other can.
fn vanishing(
    opposite: &CachedTable,
    all: &[Vec<Arrival>],
    sources: &mut Vec<Cell>,
    is_counted: bool,
) -> Vec<Cell> {
    let mut gone = Vec::new();
    for is_home in [false, true] {
        for arrivals in
            all.iter().filter(|arrivals| opposite.is_target[arrivals[0].cell] == is_home)
        {
            // The furthest source is the likeliest to be out of the others' reach.
            if let Some(source) =
                arrivals.iter().rev().find_map(|arrival| sources.binary_search(&arrival.cell).ok())
            {
                gone.push(arrivals[0].cell);
                if is_counted && !is_home {
                    sources.remove(source);
                }
            }
        }
        if !gone.is_empty() {
            break;
        }
    }
    gone
}
