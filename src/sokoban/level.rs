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
        Self::ALL[self as usize ^ 1]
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    pub width: usize,
    pub tiles: Vec<Tile>,
    /// Sorted in a level that has been read. As a plan is played, each box keeps its place here.
    pub boxes: Vec<usize>,
    pub player: usize,
    /// The most moves that a plan may have, if the level's text says so.
    pub horizon: Option<usize>,
}

impl Level {
    pub fn height(&self) -> usize {
        self.tiles.len() / self.width
    }

    /// The square next to `square`, unless a wall or the edge is in the way.
    pub fn floor_beside(&self, square: usize, direction: Direction) -> Option<usize> {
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
    pub fn inside(&self) -> Vec<bool> {
        let (mut inside, mut open) = (vec![false; self.tiles.len()], vec![self.player]);
        while let Some(square) = open.pop() {
            if !std::mem::replace(&mut inside[square], true) {
                open.extend(Direction::ALL.iter().filter_map(|&to| self.floor_beside(square, to)));
            }
        }
        inside
    }

    /// Whether walls keep the player from the edge.
    pub fn is_walled_in(&self) -> bool {
        let is_edge = |square: usize| {
            let (row, column) = (square / self.width, square % self.width);
            row == 0 || column == 0 || row + 1 == self.height() || column + 1 == self.width
        };
        !self.inside().iter().enumerate().any(|(square, &inside)| inside && is_edge(square))
    }

    /// The same level, with a wall round it if it had none.
    pub fn walled_in(&self) -> Self {
        if self.is_walled_in() {
            return self.clone();
        }
        let width = self.width + 2;
        let moved = |square: usize| (square / self.width + 1) * width + square % self.width + 1;
        let mut tiles = vec![Tile::Wall; width * (self.height() + 2)];
        self.tiles.iter().enumerate().for_each(|(square, &tile)| tiles[moved(square)] = tile);
        let boxes = self.boxes.iter().map(|&square| moved(square)).collect();
        Self { width, tiles, boxes, player: moved(self.player), horizon: self.horizon }
    }

    pub fn is_solved(&self) -> bool {
        self.boxes.iter().all(|&square| self.tiles[square] == Tile::Goal)
    }

    /// Row and column from 1.
    pub fn position(&self, square: usize) -> [usize; 2] {
        [square / self.width + 1, square % self.width + 1]
    }

    /// The square as messages name it.
    pub fn name(&self, square: usize) -> String {
        let [row, column] = self.position(square);
        format!("row {row} column {column}")
    }
}
