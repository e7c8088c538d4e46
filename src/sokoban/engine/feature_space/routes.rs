//! Macro steps: everywhere that one box can be taken while the others stand still.
//!
//! Between two steps the player has to get round the box, which fails only where the box is a *cut
//! vertex* of the floor. One depth-first search (Hopcroft and Tarjan) finds those for every cell.

use crate::sokoban::board::{Board, Cell, Position};
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// Somewhere that the box can get to.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub cell: Cell,
    pub player: Cell,
    /// How many more regions the floor has than before the box moved.
    pub more_regions: isize,
    /// The cells that the player can then walk to.
    pub reach: u32,
    /// There is none where the box stands.
    link: Option<Link>,
}

/// The arrival before another, and the step from there.
#[derive(Clone, Copy)]
struct Link {
    previous: usize,
    step: usize,
}

impl Arrival {
    /// A box that has not moved.
    pub fn at(cell: Cell, player: Cell, reach: u32) -> Self {
        Self { cell, player, more_regions: 0, reach, link: None }
    }
}

/// The boxes that have a route, of all or `only` of these.
pub fn movable(
    table: &StepTable,
    safe: &SafeSteps,
    position: &Position,
    walks: &Walks,
    only: Option<&[Cell]>,
) -> Vec<Cell> {
    let mut movable = Vec::new();
    for &from in only.unwrap_or(&position.boxes) {
        let has_a_step = table.leaving[from].iter().any(|&number| {
            walks.reaches(table.all[number].stand)
                && safe.allows(number, |cell| position.has_box(cell))
        });
        if has_a_step {
            movable.push(from);
        }
    }
    movable
}

/// Every arrival of the box at `from`, nearest first. The first is where it stands.
pub fn routes(
    table: &StepTable,
    safe: &SafeSteps,
    position: &Position,
    from: Cell,
) -> Vec<Arrival> {
    let floor = CutVertices::new(table.board, position, from);
    let mut arrivals = vec![Arrival::at(from, position.player, 0)];
    // For each cell of the box, the sides of it that the player has been on, as bits.
    let mut seen = vec![0u8; table.board.len()];
    seen[from] = floor.side(from, position.player);
    let mut done = 0;
    while let Some(&Arrival { cell, player, .. }) = arrivals.get(done) {
        let side = floor.side(cell, player);
        for &number in &table.leaving[cell] {
            let step = &table.all[number];
            if !safe.allows(number, |cell| floor.has_box(cell))
                || floor.side(cell, step.stand) != side
            {
                continue;
            }
            let new_side = floor.side(step.to, step.player_after);
            if seen[step.to] & new_side == 0 {
                seen[step.to] |= new_side;
                let more_regions = floor.parts(step.to) - floor.parts(from);
                arrivals.push(Arrival {
                    cell: step.to,
                    player: step.player_after,
                    more_regions,
                    reach: floor.reach(step.to, new_side),
                    link: Some(Link { previous: done, step: number }),
                });
            }
        }
        done += 1;
    }
    arrivals
}

/// The steps that lead to the arrival numbered `last`.
pub fn steps_to(arrivals: &[Arrival], last: usize) -> Vec<usize> {
    let mut steps = Vec::new();
    let mut number = last;
    while let Some(link) = arrivals[number].link {
        steps.push(link.step);
        number = link.previous;
    }
    steps.reverse();
    steps
}

/// The side of a box that is not in a subtree that it cuts off. Those have the higher bits.
const MAIN_SIDE: u8 = 1;

/// A depth-first tree of the floor that the lifted box has opened to the player.
struct CutVertices<'a> {
    board: &'a Board,
    visits: Vec<DfsVisit>,
    /// The cells in the tree.
    count: u32,
}

#[derive(Clone, Copy, Default)]
struct DfsVisit {
    /// The cell's number in the order of the search, from 1. Its subtree has the numbers to `last`.
    first: u32,
    last: u32,
    /// The parent, if taking that away would cut this subtree off.
    cut_off_by: Option<u16>,
    /// How many subtrees taking this cell away would cut off.
    cuts: u8,
}

/// A cell on the way from the root to where the search is.
#[derive(Clone, Copy)]
struct OnPath {
    cell: Cell,
    /// How many of its neighbours have been looked at.
    tried: usize,
    /// The lowest number that its subtree has touched so far.
    lowest: u32,
}

impl<'a> CutVertices<'a> {
    fn new(board: &'a Board, position: &Position, lifted: Cell) -> Self {
        let mut tree = Self { board, visits: vec![DfsVisit::default(); board.len()], count: 0 };
        // A box counts as visited, and as too late to be anyone's way round.
        for &cell in &position.boxes {
            tree.visits[cell].first = u32::MAX;
        }
        tree.search_from(lifted);
        tree
    }

    /// Hopcroft and Tarjan's search. It keeps its own stack, as a path may cover the whole floor.
    fn search_from(&mut self, root: Cell) {
        let mut path = Vec::with_capacity(self.board.len());
        path.push(self.enter(root));
        while let Some(top) = path.last_mut() {
            if let Some(&next) = self.board.around_or_itself(top.cell).get(top.tried) {
                top.tried += 1;
                match self.visits[next].first {
                    0 => path.push(self.enter(next)),
                    number => top.lowest = top.lowest.min(number),
                }
                continue;
            }
            let OnPath { cell, lowest, .. } = *top;
            self.visits[cell].last = self.count;
            path.pop();
            if let Some(parent) = path.last_mut() {
                parent.lowest = parent.lowest.min(lowest);
                // If the subtree touches nothing above the parent, that is its only way out.
                if lowest >= self.visits[parent.cell].first {
                    self.visits[cell].cut_off_by = Some(parent.cell as u16);
                    self.visits[parent.cell].cuts += 1;
                }
            }
        }
    }

    /// Gives `cell` the next number.
    fn enter(&mut self, cell: Cell) -> OnPath {
        self.count += 1;
        self.visits[cell].first = self.count;
        OnPath { cell, tried: 0, lowest: self.count }
    }

    fn has_box(&self, cell: Cell) -> bool {
        self.visits[cell].first == u32::MAX
    }

    /// The roots of the subtrees that a box on `cell` cuts off.
    fn cut_off(&self, cell: Cell) -> impl Iterator<Item = &DfsVisit> {
        self.board
            .around(cell)
            .map(|next| &self.visits[next])
            .filter(move |next| next.cut_off_by == Some(cell as u16))
    }

    /// One bit, which is the same for two places if the player can walk between them past a box on `cell`.
    fn side(&self, cell: Cell, player: Cell) -> u8 {
        if self.visits[cell].cuts == 0 {
            return MAIN_SIDE;
        }
        let number = self.visits[player].first;
        match self
            .cut_off(cell)
            .position(|subtree| (subtree.first..=subtree.last).contains(&number))
        {
            Some(subtree) => 2 << subtree,
            None => MAIN_SIDE,
        }
    }

    /// The size of one `side` of a box on `cell`.
    fn reach(&self, cell: Cell, side: u8) -> u32 {
        let free_cells = self.count - 1;
        if self.visits[cell].cuts == 0 {
            return free_cells;
        }
        let mut sizes = self.cut_off(cell).map(|subtree| subtree.last - subtree.first + 1);
        if side == MAIN_SIDE {
            return free_cells - sizes.sum::<u32>();
        }
        let subtree = side.ilog2() as usize - 1;
        sizes.nth(subtree).unwrap_or(0)
    }

    /// The parts that a box on `cell` cuts this floor into.
    fn parts(&self, cell: Cell) -> isize {
        let visit = &self.visits[cell];
        let subtrees = isize::from(visit.cuts);
        // Only the root has no main side.
        let is_root = visit.first == 1;
        if is_root { subtrees } else { subtrees + 1 }
    }
}
