//! Solves a large open room as a person would: one box after another, each straight to its goal.
//!
//! In such a room nearly any order will do, but each position has hundreds of pushes, among which
//! the other engines get lost. Here each box is first given a goal, by the cheapest matching. Then the
//! player always takes the nearest box that can be brought to its own. If that leaves boxes over, the
//! next *attempt* takes those sooner. Attempts play forward and backward in turn, as goals that stand
//! in a block are easier to clear from the outside than to fill from the inside.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{CachedTable, Engine, Length, Method, Progress, Work};
use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Board, Cell, Position};
use crate::sokoban::potential::{Assignment, assignments};
use crate::sokoban::steps::{StepTable, arrivals};
use crate::sokoban::walks::{NEVER, Walks};

/// A smaller room is no trouble to the other engines, whose formulas go first.
const LEAST_CELLS: usize = 120;
const MOST_ATTEMPTS: usize = 12;
/// The search for one box's route gives up after this many states, and as many more for each push
/// that the box is from its goal.
const STATES_PER_PUSH: usize = 300;

pub struct Greedy<'a> {
    /// Forward, and then perhaps backward.
    tables: &'a [CachedTable<'a>],
    /// The boxes of each table, once an attempt has needed them.
    errands: Vec<Vec<Errand>>,
    attempts: usize,
    /// Cells flooded and states searched.
    effort: usize,
    limit: Limit,
}

/// One box to bring to its target.
struct Errand {
    assignment: Assignment,
    /// How often an attempt has left it over.
    urgency: usize,
}

/// Where one box and the player are, while the other boxes stand still.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct State {
    moved: Cell,
    player: Cell,
}

/// The state before, and the number of the step from there if the box has moved.
type Link = Option<(State, Option<usize>)>;

/// Whether the board is large, and most of it is away from any wall.
pub fn suits(board: &Board) -> bool {
    let open = (0..board.len()).filter(|&cell| board.around(cell).count() == 4).count();
    board.len() >= LEAST_CELLS && 2 * open > board.len()
}

impl<'a> Greedy<'a> {
    pub fn new(tables: &'a [CachedTable<'a>], limit: Limit) -> Self {
        Self { tables, errands: Vec::new(), attempts: 0, effort: 0, limit }
    }

    /// The steps of a plan for `table`, unless some of `errands` are left over.
    fn attempt(
        &mut self,
        table: &StepTable,
        errands: &mut [Errand],
    ) -> Result<Option<Vec<usize>>, Stop> {
        let size_of_region =
            |root: &Position| Walks::new(table.board, &root.boxes, root.player).region.len();
        let Some(mut position) = table.roots().into_iter().max_by_key(size_of_region) else {
            return Ok(None);
        };
        let mut left: Vec<&mut Errand> = errands.iter_mut().collect();
        left.retain(|errand| errand.assignment.to_target[errand.assignment.from] > 0);
        let mut steps = Vec::new();
        loop {
            let walks = Walks::new(table.board, &position.boxes, position.player);
            self.effort += table.board.len();
            if left.is_empty() {
                return Ok(table.is_finished(&position.boxes, &walks).then_some(steps));
            }
            left.sort_by_cached_key(|errand| {
                let beside = table.board.around(errand.assignment.from);
                (Reverse(errand.urgency), beside.map(|cell| walks.distance[cell]).min())
            });
            let Some((place, route)) = self.first_route(table, &position, &walks, &left)? else {
                for errand in left {
                    errand.urgency += 1;
                }
                return Ok(None);
            };
            left.remove(place);
            for &number in &route {
                let step = &table.all[number];
                position = position.moved(step.from, step.to, step.player_after);
            }
            steps.extend(route);
        }
    }

    /// The place of the first of `errands` that can be run now, and its steps.
    fn first_route(
        &mut self,
        table: &StepTable,
        position: &Position,
        walks: &Walks,
        errands: &[&mut Errand],
    ) -> Result<Option<(usize, Vec<usize>)>, Stop> {
        for (place, errand) in errands.iter().enumerate() {
            self.limit.check()?;
            let assignment = &errand.assignment;
            let is_taken = position.boxes.iter().any(|&cell| assignment.to_target[cell] == 0);
            if !is_taken && let Some(route) = self.route(table, position, walks, assignment) {
                return Ok(Some((place, route)));
            }
        }
        Ok(None)
    }

    /// The steps that take one box to its target, by A* over single moves. The box's distance counts
    /// double, which finds a good way far sooner than the best.
    fn route(
        &mut self,
        table: &StepTable,
        position: &Position,
        walks: &Walks,
        Assignment { from, to_target }: &Assignment,
    ) -> Option<Vec<usize>> {
        let is_free = |cell: Cell| cell == *from || !position.has_box(cell);
        let mut links: FxHashMap<State, Link> = FxHashMap::default();
        let mut open = BinaryHeap::new();
        for player in table.board.around(*from).filter(|&cell| walks.reaches(cell)) {
            let moves = walks.distance[player];
            open.push(Reverse((
                moves + 2 * to_target[*from],
                moves,
                State { moved: *from, player },
                None,
            )));
        }
        let most_states = STATES_PER_PUSH * (1 + to_target[*from] as usize);
        while let Some(Reverse((_, moves, state, link))) = open.pop()
            && links.len() < most_states
        {
            if links.contains_key(&state) {
                continue;
            }
            links.insert(state, link);
            self.effort += 50;
            if to_target[state.moved] == 0 {
                return Some(steps_to(state, &links));
            }
            let mut go_to = |next: State, step: Option<usize>| {
                let estimate = moves + 1 + 2 * to_target[next.moved];
                open.push(Reverse((estimate, moves + 1, next, Some((state, step)))));
            };
            for player in table.board.around(state.player) {
                if player != state.moved && is_free(player) {
                    go_to(State { player, ..state }, None);
                }
            }
            for &number in &table.leaving[state.moved] {
                let step = &table.all[number];
                if step.stand == state.player && is_free(step.clear) && to_target[step.to] != NEVER
                {
                    go_to(State { moved: step.to, player: step.player_after }, Some(number));
                }
            }
        }
        None
    }
}

fn steps_to(last: State, links: &FxHashMap<State, Link>) -> Vec<usize> {
    let mut steps = Vec::new();
    let mut state = last;
    while let Some((before, step)) = links[&state] {
        steps.extend(step);
        state = before;
    }
    steps.reverse();
    steps
}

/// `None` if the boxes cannot be matched with the targets.
fn errands(table: &StepTable) -> Option<Vec<Errand>> {
    let arrivals = arrivals(table.board, &table.all);
    let assignments = assignments(&arrivals, &table.origin, &table.targets)?;
    Some(assignments.into_iter().map(|assignment| Errand { assignment, urgency: 0 }).collect())
}

impl Engine for Greedy<'_> {
    fn method(&self) -> Method {
        Method::Greedy
    }

    /// Makes one whole attempt.
    fn advance(&mut self, _: Length) -> Result<Progress, Stop> {
        if self.attempts == MOST_ATTEMPTS {
            return Ok(Progress::Exhausted);
        }
        let way = self.attempts % self.tables.len();
        let table = &self.tables[way];
        self.attempts += 1;
        if self.errands.len() == way {
            let Some(errands) = errands(table) else { return Ok(Progress::Exhausted) };
            self.errands.push(errands);
        }
        let mut errands = std::mem::take(&mut self.errands[way]);
        let steps = self.attempt(table, &mut errands)?;
        self.errands[way] = errands;
        match steps {
            Some(steps) => Ok(Progress::Plan(table.pushes(&steps))),
            None => Ok(Progress::Working),
        }
    }

    fn work(&self) -> Work {
        (self.effort / 200) as Work
    }
}
