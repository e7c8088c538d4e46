//! A level's floor as a graph, with its cells numbered densely for the encoders.

use super::level::{Direction, Level, Tile};

/// A floor cell of a [`Board`].
pub type Cell = usize;

/// Where everything that moves is. Boxes have no names, so they are kept sorted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub boxes: Vec<Cell>,
    pub player: Cell,
}

impl Position {
    /// This position with the box at `from` moved to `to`, and the player at `player`.
    pub fn moved(&self, from: Cell, to: Cell, player: Cell) -> Self {
        let mut boxes: Vec<Cell> =
            self.boxes.iter().map(|&cell| if cell == from { to } else { cell }).collect();
        boxes.sort_unstable();
        Self { boxes, player }
    }

    pub fn has_box(&self, cell: Cell) -> bool {
        self.boxes.binary_search(&cell).is_ok()
    }
}

pub struct Board {
    /// The level's square for each cell.
    pub squares: Vec<usize>,
    /// Each cell's four neighbours. Toward a wall a cell is its own neighbour, so a flood fill need
    /// not test for walls.
    neighbours: Vec<[u16; 4]>,
    pub is_goal: Vec<bool>,
    pub start: Position,
}

impl Board {
    /// All of the level's floor.
    pub fn whole(level: &Level) -> Self {
        Self::of_squares(level, |square| level.tiles[square] != Tile::Wall)
    }

    /// The floor that the player can get to. `None` if a box beyond it is off its goal.
    pub fn playable(level: &Level) -> Option<Self> {
        let inside = level.inside();
        let is_stranded = |&square: &usize| !inside[square] && level.tiles[square] != Tile::Goal;
        if level.boxes.iter().any(is_stranded) {
            return None;
        }
        Some(Self::of_squares(level, |square| inside[square]))
    }

    fn of_squares(level: &Level, is_kept: impl Fn(usize) -> bool) -> Self {
        let squares: Vec<usize> = (0..level.tiles.len()).filter(|&at| is_kept(at)).collect();
        let neighbours = (0..squares.len()).map(|cell| neighbours(level, &squares, cell)).collect();
        let is_goal = squares.iter().map(|&square| level.tiles[square] == Tile::Goal).collect();
        let mut boxes: Vec<Cell> =
            level.boxes.iter().filter_map(|&square| cell_at(&squares, square)).collect();
        boxes.sort_unstable();
        let player = cell_at(&squares, level.player).expect("the player is on floor");
        Self { squares, neighbours, is_goal, start: Position { boxes, player } }
    }

    pub fn len(&self) -> usize {
        self.squares.len()
    }

    /// The cell of a level's `square`, if that is on this board.
    pub fn cell_at(&self, square: usize) -> Option<Cell> {
        cell_at(&self.squares, square)
    }

    /// The next cell that way, unless there is a wall.
    pub fn beside(&self, cell: Cell, direction: Direction) -> Option<Cell> {
        let next = self.around_or_itself(cell)[direction as usize];
        if next == cell { None } else { Some(next) }
    }

    /// The cells next to `cell`.
    pub fn around(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        self.around_or_itself(cell).into_iter().filter(move |&next| next != cell)
    }

    /// For each direction the next cell, or `cell` itself if there is a wall.
    #[inline]
    pub fn around_or_itself(&self, cell: Cell) -> [Cell; 4] {
        self.neighbours[cell].map(Cell::from)
    }

    pub fn goals(&self) -> Vec<Cell> {
        (0..self.len()).filter(|&cell| self.is_goal[cell]).collect()
    }

    pub fn is_solved(&self, boxes: &[Cell]) -> bool {
        boxes.iter().all(|&cell| self.is_goal[cell])
    }
}

/// The cell of a level's `square`, if that is among a board's sorted `squares`.
fn cell_at(squares: &[usize], square: usize) -> Option<Cell> {
    squares.binary_search(&square).ok()
}

/// The entry for `cell` in [`Board::neighbours`].
fn neighbours(level: &Level, squares: &[usize], cell: Cell) -> [u16; 4] {
    Direction::ALL.map(|direction| {
        let square = level.floor_beside(squares[cell], direction);
        let next = square.and_then(|square| cell_at(squares, square));
        next.unwrap_or(cell) as u16
    })
}
