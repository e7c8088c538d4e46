//! Looks for any plan. A position that fails its budget is not forgotten: it waits in a higher
//! layer, so plans can grow far longer than any bound that has been proved.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::learner::{FloodFilled, Learner};
use crate::sat::Stop;
use crate::sokoban::board::Position;
use crate::sokoban::engine::lemmas::{DEAD, Layer};
use crate::sokoban::steps::Push;

/// The queries before the first restart. Later ones come ever further apart.
const RESTART_INTERVAL: u64 = 300;

pub struct Explorer<'a> {
    pub learner: Learner<'a>,
    visits: Vec<Visit>,
    known: FxHashMap<Rc<Position>, usize>,
    /// The visit that seems nearest to a finish comes first, and among equals the newest.
    open: BinaryHeap<(Reverse<u32>, u64, usize)>,
    clock: u64,
    roots: usize,
    next_restart: u64,
}

struct Visit {
    /// The player is in the corner of the region.
    position: Rc<Position>,
    /// The visit and the step that lead here.
    parent: Option<(usize, usize)>,
    depth: u32,
    layer: Layer,
    /// When it was last opened. Older entries in the queue are stale.
    opened: u64,
}

pub enum Event {
    Nothing,
    /// A position that this explorer has not been in before.
    Reached(Rc<Position>),
    Finished(Rc<Position>),
    Impossible,
}

impl<'a> Explorer<'a> {
    pub fn new(learner: Learner<'a>) -> Self {
        let (steps, known, open) = (learner.steps, FxHashMap::default(), BinaryHeap::new());
        let mut explorer = Self {
            learner,
            visits: Vec::new(),
            known,
            open,
            clock: 0,
            roots: 0,
            next_restart: RESTART_INTERVAL,
        };
        for root in steps.roots() {
            explorer.visit(root, None);
        }
        explorer.roots = explorer.visits.len();
        explorer
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        self.visits.len() * (200 + 8 * self.learner.steps.origin.len()) + self.learner.bytes()
    }

    /// Works on the most promising position once.
    pub fn advance(&mut self) -> Result<Event, Stop> {
        let steps = self.learner.steps;
        self.restart_if_due();
        let Some(&(_, opened, number)) = self.open.peek() else { return Ok(Event::Impossible) };
        let visit = &self.visits[number];
        let (position, layer) = (Rc::clone(&visit.position), visit.layer);
        if opened != visit.opened {
            self.open.pop();
            return Ok(Event::Nothing);
        }
        if self.learner.lemmas.bound(&position) > layer {
            self.open.pop();
            self.reopen(number);
            let is_dead = |root: &Visit| self.learner.lemmas.bound(&root.position) == DEAD;
            let is_hopeless =
                self.visits[number].layer == DEAD && self.visits[..self.roots].iter().all(is_dead);
            return Ok(if is_hopeless { Event::Impossible } else { Event::Nothing });
        }
        let here = FloodFilled::new(steps, Position::clone(&position));
        if steps.is_finished(&position.boxes, &here.walks) {
            return Ok(Event::Finished(position));
        }
        Ok(match self.learner.step_or_learn(&here, layer)? {
            Some(taken) => {
                let step = &steps.all[taken];
                self.visit(
                    position.moved(step.from, step.to, step.player_after),
                    Some((number, taken)),
                )
            }
            None => Event::Nothing,
        })
    }

    /// Going back to the start, with all lemmas kept, gets the search out of hopeless corners.
    fn restart_if_due(&mut self) {
        let queries = self.learner.queries;
        if queries >= self.next_restart {
            self.next_restart = queries + queries / 5 + RESTART_INTERVAL;
            self.open.clear();
            (0..self.roots).for_each(|root| self.reopen(root));
        }
    }

    fn visit(&mut self, position: Position, parent: Option<(usize, usize)>) -> Event {
        let FloodFilled { mut position, walks } = FloodFilled::new(self.learner.steps, position);
        position.player = walks.corner();
        let depth = parent.map_or(0, |(parent, _)| self.visits[parent].depth + 1);
        if let Some(&number) = self.known.get(&position) {
            let visit = &mut self.visits[number];
            if depth < visit.depth {
                (visit.parent, visit.depth) = (parent, depth);
            }
            self.reopen(number);
            return Event::Nothing;
        }
        let position = Rc::new(position);
        self.known.insert(Rc::clone(&position), self.visits.len());
        self.visits.push(Visit {
            position: Rc::clone(&position),
            parent,
            depth,
            layer: 0,
            opened: 0,
        });
        self.reopen(self.visits.len() - 1);
        Event::Reached(position)
    }

    /// Queues a visit in the lowest layer that the lemmas allow it.
    fn reopen(&mut self, number: usize) {
        let visit = &mut self.visits[number];
        self.clock += 1;
        (visit.layer, visit.opened) = (self.learner.lemmas.bound(&visit.position), self.clock);
        if visit.layer != DEAD {
            let distance = visit.layer + self.learner.steps.potential_left(&visit.position.boxes);
            self.open.push((Reverse(distance), self.clock, number));
        }
    }

    pub fn has_reached(&self, position: &Position) -> bool {
        self.known.contains_key(position)
    }

    /// The pushes, in the order of play, between a root and `position`, if it has been reached.
    pub fn pushes_to(&self, position: &Position) -> Option<Vec<Push>> {
        let last = self.visits[*self.known.get(position)?].parent;
        let links = std::iter::successors(last, |&(parent, _)| self.visits[parent].parent);
        let mut path: Vec<usize> = links.map(|(_, step)| step).collect();
        path.reverse();
        Some(self.learner.steps.pushes(&path))
    }
}
