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
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// After this many routes, the line that has emptied the most targets is taken as it is.
const MOST_ROUTES: usize = 20_000;
const MOST_NODES: usize = 10 * MOST_ROUTES;

pub struct PackingOrder {
    /// The boxes at each point of the game, from its end to the full targets.
    pub line: Vec<Vec<Cell>>,
    /// The work that it took to find, in routes.
    pub routes: usize,
}

/// Plays the game by best-first search. With `one_box_per_source`, no two boxes may vanish at one cell.
pub fn unpack(
    opposite: &CachedTable,
    one_box_per_source: bool,
    limit: Limit,
) -> Result<PackingOrder, Stop> {
    let mut game = Game::new(opposite, opposite.safe_steps(limit)?, one_box_per_source);
    let line = match game.search(limit)? {
        Some(best) => game.line_from(best),
        None => vec![opposite.origin.clone()],
    };
    Ok(PackingOrder { line, routes: game.routes })
}

struct Game<'a> {
    /// The steps of the other way, whose boxes begin on the targets that are to be filled.
    table: &'a StepTable<'a>,
    safe: &'a SafeSteps,
    one_box_per_source: bool,
    nodes: Vec<Node>,
    open: BinaryHeap<Reverse<QueueEntry>>,
    routes: usize,
}

/// A point of the game.
#[derive(Clone)]
struct Node {
    position: Position,
    /// The cells where a box begins, less one for each box that has vanished.
    sources: Vec<Cell>,
    parent: Option<usize>,
    /// The boxes parked since one vanished.
    parked: usize,
}

/// The least comes first, going by the fields in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct QueueEntry {
    boxes: usize,
    cost: usize,
    number: usize,
}

impl<'a> Game<'a> {
    fn new(table: &'a StepTable<'a>, safe: &'a SafeSteps, one_box_per_source: bool) -> Self {
        let mut game = Self {
            table,
            safe,
            one_box_per_source,
            nodes: Vec::new(),
            open: BinaryHeap::new(),
            routes: 0,
        };
        let sources: Vec<Cell> =
            table.targets.iter().copied().filter(|cell| !table.origin.contains(cell)).collect();
        for position in table.roots() {
            // A root waits until all that follows from the one before it has been tried.
            game.open.push(Reverse(QueueEntry {
                boxes: usize::MAX,
                cost: 0,
                number: game.nodes.len(),
            }));
            game.nodes.push(Node { position, sources: sources.clone(), parent: None, parked: 0 });
        }
        game
    }

    /// The node that ends the game, or else the one with the fewest boxes and none parked.
    fn search(&mut self, limit: Limit) -> Result<Option<usize>, Stop> {
        let mut seen = FxHashSet::default();
        let mut best = None;
        let mut fewest_boxes = usize::MAX;
        while self.routes < MOST_ROUTES && self.nodes.len() < MOST_NODES {
            let Some(Reverse(QueueEntry { number, .. })) = self.open.pop() else { break };
            limit.check()?;
            let mut node = self.nodes[number].clone();
            let walks = Walks::new(self.table.board, &node.position.boxes, node.position.player);
            node.position.player = walks.lowest_cell();
            if !seen.insert(node.position.clone()) {
                continue;
            }
            if self.is_over(&node) {
                return Ok(Some(number));
            }
            if node.parked == 0 && node.position.boxes.len() < fewest_boxes {
                best = Some(number);
                fewest_boxes = node.position.boxes.len();
            }
            self.expand(number, node, &walks);
        }
        Ok(best)
    }

    /// Whether no box has to vanish any more, or none can.
    fn is_over(&self, node: &Node) -> bool {
        let are_all_home = node.position.boxes.iter().all(|&cell| self.table.is_target[cell]);
        (node.parked == 0 && are_all_home) || node.sources.is_empty()
    }

    /// Lets the boxes vanish that can. If none can, it queues each way to park one.
    fn expand(&mut self, number: usize, mut node: Node, walks: &Walks) {
        // The arrivals of each box that the player can walk up to.
        let mut routes_by_box = Vec::new();
        for &cell in &node.position.boxes {
            if self.table.board.around(cell).any(|next| walks.reaches(next)) {
                routes_by_box.push(routes(self.table, self.safe, &node.position, cell));
            }
        }
        self.routes += routes_by_box.len() + 1;

        let gone = self.vanishing(&routes_by_box, &mut node.sources);
        if gone.is_empty() {
            self.queue_parkings(number, &node, &routes_by_box);
        } else {
            node.position.boxes.retain(|cell| !gone.contains(cell));
            self.queue(Node { parent: Some(number), parked: 0, ..node }, 0);
        }
    }

    /// The boxes whose routes reach a source. One that stands where it begins goes only if no other can.
    fn vanishing(&self, routes_by_box: &[Vec<Arrival>], sources: &mut Vec<Cell>) -> Vec<Cell> {
        let mut gone = Vec::new();
        for is_home in [false, true] {
            for arrivals in routes_by_box {
                let from = arrivals[0].cell;
                if self.table.is_target[from] != is_home {
                    continue;
                }
                let Some(source) = furthest_source(arrivals, sources) else { continue };
                gone.push(from);
                if self.one_box_per_source && !is_home {
                    sources.remove(source);
                }
            }
            if !gone.is_empty() {
                break;
            }
        }
        gone
    }

    /// Queues each place to park each box. It is best to park few, off the targets that are being
    /// emptied, and so as to leave the floor in few regions.
    fn queue_parkings(&mut self, number: usize, node: &Node, routes_by_box: &[Vec<Arrival>]) {
        let origin = &self.table.origin;
        let regions = Walks::of_each_region(self.table.board, &node.position.boxes).len();
        for arrivals in routes_by_box {
            let from = arrivals[0].cell;
            for arrival in &arrivals[1..] {
                if arrival.cell == from {
                    continue;
                }
                let position = node.position.moved(from, arrival.cell, arrival.player);
                let unmoved =
                    position.boxes.iter().filter(|cell| origin.binary_search(cell).is_ok()).count();
                let regions_after = regions.saturating_add_signed(arrival.more_regions);
                let cost = 2 * node.parked + unmoved + 2 * regions_after;
                let child = Node {
                    position,
                    sources: node.sources.clone(),
                    parent: Some(number),
                    parked: node.parked + 1,
                };
                self.queue(child, cost);
            }
        }
    }

    fn queue(&mut self, node: Node, cost: usize) {
        let boxes = node.position.boxes.len();
        self.open.push(Reverse(QueueEntry { boxes, cost, number: self.nodes.len() }));
        self.nodes.push(node);
    }

    /// The boxes of each node from `last` back to a root.
    fn line_from(&self, last: usize) -> Vec<Vec<Cell>> {
        let mut line = Vec::new();
        let mut next = Some(last);
        while let Some(number) = next {
            let node = &self.nodes[number];
            line.push(node.position.boxes.clone());
            next = node.parent;
        }
        line
    }
}

/// The place in `sources` of the furthest that a box gets to, which is the likeliest to be out of the
/// other boxes' reach.
fn furthest_source(arrivals: &[Arrival], sources: &[Cell]) -> Option<usize> {
    arrivals.iter().rev().find_map(|arrival| sources.binary_search(&arrival.cell).ok())
}
