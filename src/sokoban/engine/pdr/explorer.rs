//! Looks for any plan. Positions are queued by their *layer*, the least that finishing from them is
//! known to cost. One that cannot finish at that cost is queued again with a higher layer, so plans
//! can grow far longer than any bound that has been proved.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::learner::{FloodFilled, Learner};
use crate::sat::Stop;
use crate::sokoban::board::Position;
use crate::sokoban::engine::lemmas::{DEAD, Layer};
use crate::sokoban::steps::Push;

/// The solver queries before the first restart. Later restarts come ever further apart.
const RESTART_INTERVAL: u64 = 300;

pub struct Explorer<'a> {
    pub learner: Learner<'a>,
    visits: Vec<Visit>,
    /// The number of each position's visit.
    known: FxHashMap<Rc<Position>, usize>,
    open: BinaryHeap<QueueEntry>,
    /// Ticks each time that any visit is opened (queued).
    clock: u64,
    /// How many of the first visits are *roots*: positions where play begins.
    roots: usize,
    next_restart: u64,
}

struct Visit {
    /// The player is put on the lowest-numbered cell within walking reach, so that positions that
    /// differ only by a walk are equal.
    position: Rc<Position>,
    /// How the position was reached. `None` for a root.
    link: Option<Link>,
    depth: u32,
    layer: Layer,
    /// The `clock` when this visit was last opened. Its older entries in the queue are stale.
    opened: u64,
}

/// The visit and the step that lead to another visit.
#[derive(Clone, Copy)]
struct Link {
    parent: usize,
    step: usize,
}

/// The greatest comes first: the visit that seems nearest to a finish, and among equals the newest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct QueueEntry {
    distance: Reverse<u32>,
    opened: u64,
    number: usize,
}

/// What came of one turn of an explorer.
pub enum Event {
    Nothing,
    /// A position that this explorer has not been in before.
    Reached(Rc<Position>),
    Finished(Rc<Position>),
    Impossible,
}

impl<'a> Explorer<'a> {
    pub fn new(learner: Learner<'a>) -> Self {
        let steps = learner.steps;
        let mut explorer = Self {
            learner,
            visits: Vec::new(),
            known: FxHashMap::default(),
            open: BinaryHeap::new(),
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
        let Some(&QueueEntry { opened, number, .. }) = self.open.peek() else {
            return Ok(Event::Impossible);
        };
        let visit = &self.visits[number];
        if opened != visit.opened {
            self.open.pop();
            return Ok(Event::Nothing);
        }
        let position = Rc::clone(&visit.position);
        let layer = visit.layer;

        // A lemma learned since the position was queued may have raised its layer.
        if self.learner.lemmas.bound(&position) > layer {
            self.open.pop();
            self.reopen(number);
            if self.visits[number].layer == DEAD && self.are_all_roots_dead() {
                return Ok(Event::Impossible);
            }
            return Ok(Event::Nothing);
        }

        let here = FloodFilled::new(steps, Position::clone(&position));
        if steps.is_finished(&position.boxes, &here.walks) {
            return Ok(Event::Finished(position));
        }
        let Some(taken) = self.learner.step_or_learn(&here, layer)? else {
            return Ok(Event::Nothing);
        };
        let step = &steps.all[taken];
        let next = position.moved(step.from, step.to, step.player_after);
        Ok(self.visit(next, Some(Link { parent: number, step: taken })))
    }

    fn are_all_roots_dead(&self) -> bool {
        let roots = &self.visits[..self.roots];
        roots.iter().all(|root| self.learner.lemmas.bound(&root.position) == DEAD)
    }

    /// Going back to the start, with all lemmas kept, gets the search out of hopeless corners.
    fn restart_if_due(&mut self) {
        let queries = self.learner.queries;
        if queries >= self.next_restart {
            self.next_restart = queries + queries / 5 + RESTART_INTERVAL;
            self.open.clear();
            for root in 0..self.roots {
                self.reopen(root);
            }
        }
    }

    /// Queues `position`, and keeps the shortest way to it that has been seen.
    fn visit(&mut self, position: Position, link: Option<Link>) -> Event {
        let FloodFilled { mut position, walks } = FloodFilled::new(self.learner.steps, position);
        position.player = walks.lowest_cell();
        let depth = match link {
            Some(link) => self.visits[link.parent].depth + 1,
            None => 0,
        };
        if let Some(&number) = self.known.get(&position) {
            let visit = &mut self.visits[number];
            if depth < visit.depth {
                visit.link = link;
                visit.depth = depth;
            }
            self.reopen(number);
            return Event::Nothing;
        }
        let position = Rc::new(position);
        let number = self.visits.len();
        self.known.insert(Rc::clone(&position), number);
        self.visits.push(Visit {
            position: Rc::clone(&position),
            link,
            depth,
            layer: 0,
            opened: 0,
        });
        self.reopen(number);
        Event::Reached(position)
    }

    /// Queues a visit in the lowest layer that the lemmas allow it.
    fn reopen(&mut self, number: usize) {
        let visit = &mut self.visits[number];
        self.clock += 1;
        visit.opened = self.clock;
        visit.layer = self.learner.lemmas.bound(&visit.position);
        if visit.layer != DEAD {
            let distance = visit.layer + self.learner.steps.potential_left(&visit.position.boxes);
            self.open.push(QueueEntry { distance: Reverse(distance), opened: self.clock, number });
        }
    }

    pub fn has_reached(&self, position: &Position) -> bool {
        self.known.contains_key(position)
    }

    /// The pushes, in the order of play, between a root and `position`, if it has been reached.
    pub fn pushes_to(&self, position: &Position) -> Option<Vec<Push>> {
        let mut number = *self.known.get(position)?;
        let mut path = Vec::new();
        while let Some(link) = self.visits[number].link {
            path.push(link.step);
            number = link.parent;
        }
        path.reverse();
        Some(self.learner.steps.pushes(&path))
    }
}
