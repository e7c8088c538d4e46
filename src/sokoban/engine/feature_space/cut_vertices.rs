//! How one box would cut up the floor, on each cell that it might stand on.
//!
//! The player can get round a box unless its cell is a *cut vertex* of the floor. One depth-first
//! search (Hopcroft and Tarjan) finds all of those.

use crate::sokoban::board::{Board, Cell, Position};

/// The side of a box that is not in a subtree that it cuts off. Those have the higher bits.
const MAIN_SIDE: u8 = 1;

/// A depth-first tree of the floor that the lifted box has opened to the player.
pub struct CutVertices<'a> {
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
    /// The floor of `position` once the box on `lifted` is taken off it.
    pub fn new(board: &'a Board, position: &Position, lifted: Cell) -> Self {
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

    pub fn has_box(&self, cell: Cell) -> bool {
        self.visits[cell].first == u32::MAX
    }

    /// The roots of the subtrees that a box on `cell` cuts off.
    fn cut_off(&self, cell: Cell) -> impl Iterator<Item = &DfsVisit> {
        self.board
            .around(cell)
            .map(|next| &self.visits[next])
            .filter(move |next| next.cut_off_by == Some(cell as u16))
    }

    /// One bit, which is the same for two places if the player can walk between them past a box on
    /// `cell`.
    pub fn side(&self, cell: Cell, player: Cell) -> u8 {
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
    pub fn reach(&self, cell: Cell, side: u8) -> u32 {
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
    pub fn parts(&self, cell: Cell) -> isize {
        let visit = &self.visits[cell];
        let subtrees = isize::from(visit.cuts);
        // Only the root has no main side.
        let is_root = visit.first == 1;
        if is_root { subtrees } else { subtrees + 1 }
    }
}
