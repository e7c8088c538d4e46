//! A level as its file draws it. Squares are numbered from 0, row by row.

pub const MAX_SIDE: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
    Left,
    Right,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Up, Self::Down, Self::Left, Self::Right];

    pub fn opposite(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Down => Self::Up,
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    pub fn letter(self) -> char {
        ['U', 'D', 'L', 'R'][self as usize]
    }

    pub fn of_letter(letter: char) -> Option<Self> {
        Self::ALL.into_iter().find(|direction| direction.letter() == letter.to_ascii_uppercase())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tile {
    Wall,
    Floor,
    Goal,
}

/// A Sokoban level: walls, goals, boxes and the player. It is solved when every box is on a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    pub(crate) width: usize,
    pub(crate) tiles: Vec<Tile>,
    /// Sorted in a level that has been read. As a plan is played, each box keeps its place here.
    pub(crate) boxes: Vec<usize>,
    pub(crate) player: usize,
    /// The most moves that a plan may have, if the level's text says so.
    pub(crate) horizon: Option<usize>,
}

impl Level {
    pub(crate) fn height(&self) -> usize {
        self.tiles.len() / self.width
    }

    /// The square next to `square`, unless a wall or the edge is in the way.
    pub(crate) fn floor_beside(&self, square: usize, direction: Direction) -> Option<usize> {
        let column = square % self.width;
        let next = match direction {
            Direction::Up => square.checked_sub(self.width)?,
            Direction::Down => square + self.width,
            Direction::Left if column > 0 => square - 1,
            Direction::Right if column + 1 < self.width => square + 1,
            Direction::Left | Direction::Right => return None,
        };
        (*self.tiles.get(next)? != Tile::Wall).then_some(next)
    }

    /// For each square, whether the player could walk there if there were no boxes.
    pub(crate) fn inside(&self) -> Vec<bool> {
        let mut inside = vec![false; self.tiles.len()];
        let mut open = vec![self.player];
        while let Some(square) = open.pop() {
            if !inside[square] {
                inside[square] = true;
                open.extend(Direction::ALL.iter().filter_map(|&to| self.floor_beside(square, to)));
            }
        }
        inside
    }

    /// Whether walls keep the player from the edge.
    pub(crate) fn is_walled_in(&self) -> bool {
        let inside = self.inside();
        !(0..self.tiles.len()).any(|square| inside[square] && self.is_on_the_edge(square))
    }

    fn is_on_the_edge(&self, square: usize) -> bool {
        let [row, column] = self.position(square);
        row == 1 || column == 1 || row == self.height() || column == self.width
    }

    /// A copy of this level, with a wall round it if it had none.
    pub(crate) fn walled_in(&self) -> Self {
        if self.is_walled_in() {
            return self.clone();
        }
        let width = self.width + 2;
        let moved = |square: usize| (square / self.width + 1) * width + square % self.width + 1;
        let mut tiles = vec![Tile::Wall; width * (self.height() + 2)];
        for (square, &tile) in self.tiles.iter().enumerate() {
            tiles[moved(square)] = tile;
        }
        let boxes = self.boxes.iter().map(|&square| moved(square)).collect();
        Self { width, tiles, boxes, player: moved(self.player), horizon: self.horizon }
    }

    pub(crate) fn is_solved(&self) -> bool {
        self.box_off_a_goal().is_none()
    }

    /// The square of the first box that is on no goal.
    pub(crate) fn box_off_a_goal(&self) -> Option<usize> {
        self.boxes.iter().copied().find(|&square| self.tiles[square] != Tile::Goal)
    }

    /// The row and column of `square`, counted from 1.
    pub(crate) fn position(&self, square: usize) -> [usize; 2] {
        [square / self.width + 1, square % self.width + 1]
    }

    /// The square as messages name it.
    pub(crate) fn name(&self, square: usize) -> String {
        let [row, column] = self.position(square);
        format!("row {row} column {column}")
    }
}
