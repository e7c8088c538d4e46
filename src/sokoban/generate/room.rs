//! A room: floor and goals, with no boxes yet.

use rand::prelude::*;

use crate::sokoban::level::{Direction, Level, Tile};

/// A set of floor squares has to fit in 64 bits.
pub const MOST_FLOOR: usize = 64;

#[derive(Clone)]
pub struct Room {
    pub width: usize,
    pub tiles: Vec<Tile>,
}

impl Room {
    /// Carves about `floor` squares by a random walk that tends to keep its way, and scatters the goals.
    pub fn random(
        [height, width]: [usize; 2],
        floor: usize,
        goals: usize,
        rng: &mut impl Rng,
    ) -> Self {
        let mut room = Self { width, tiles: vec![Tile::Wall; height * width] };
        let mut square = height / 2 * width + width / 2;
        let mut heading = Direction::Up;
        let mut carved = 0;
        while carved < floor {
            if room.tiles[square] == Tile::Wall {
                room.tiles[square] = Tile::Floor;
                carved += 1;
            }
            if rng.random_ratio(2, 5) {
                heading = random_direction(rng);
            }
            let next = room.beside(square, heading);
            if room.is_within_the_border(next) {
                square = next;
            }
        }
        for &square in room.floor().sample(rng, goals) {
            room.tiles[square] = Tile::Goal;
        }
        room
    }

    /// The room with a goal moved, or a square beside the floor opened, or one walled up.
    pub fn changed(&self, most_floor: usize, rng: &mut impl Rng) -> Self {
        let mut room = self.clone();
        let floor = self.floor();
        for _ in 0..rng.random_range(1..=2) {
            let square = floor[rng.random_range(0..floor.len())];
            let next = self.beside(square, random_direction(rng));
            if room.tiles[square] == Tile::Goal {
                let anywhere = floor[rng.random_range(0..floor.len())];
                room.tiles.swap(square, anywhere);
            } else if room.can_open(next, most_floor) && rng.random_ratio(3, 4) {
                room.tiles[next] = Tile::Floor;
            } else if room.tiles[next] == Tile::Goal {
                room.tiles.swap(square, next);
            } else {
                room.tiles[square] = Tile::Wall;
            }
        }
        room
    }

    /// Whether `square` is a wall that may become floor.
    fn can_open(&self, square: usize, most_floor: usize) -> bool {
        self.tiles[square] == Tile::Wall
            && self.is_within_the_border(square)
            && self.floor().len() < most_floor
    }

    pub fn floor(&self) -> Vec<usize> {
        (0..self.tiles.len()).filter(|&square| self.tiles[square] != Tile::Wall).collect()
    }

    /// The square next to `square`, which must not be on the border.
    pub fn beside(&self, square: usize, direction: Direction) -> usize {
        match direction {
            Direction::Up => square - self.width,
            Direction::Down => square + self.width,
            Direction::Left => square - 1,
            Direction::Right => square + 1,
        }
    }

    fn is_within_the_border(&self, square: usize) -> bool {
        let height = self.tiles.len() / self.width;
        let row = square / self.width;
        let column = square % self.width;
        (1..height - 1).contains(&row) && (1..self.width - 1).contains(&column)
    }
}

fn random_direction(rng: &mut impl Rng) -> Direction {
    Direction::ALL[rng.random_range(0..4)]
}

/// The first and last row, and the first and last column, that have floor.
pub struct Extent {
    pub top: usize,
    pub bottom: usize,
    pub left: usize,
    pub right: usize,
}

impl Extent {
    pub fn of(level: &Level) -> Self {
        let floor = (0..level.tiles.len()).filter(|&square| level.tiles[square] != Tile::Wall);
        let rows: Vec<usize> = floor.clone().map(|square| square / level.width).collect();
        let columns: Vec<usize> = floor.map(|square| square % level.width).collect();
        Self {
            top: rows.iter().copied().min().unwrap_or(0),
            bottom: rows.iter().copied().max().unwrap_or(0),
            left: columns.iter().copied().min().unwrap_or(0),
            right: columns.iter().copied().max().unwrap_or(0),
        }
    }
}

/// The level with its floor in the middle of its walls.
pub fn centred(mut level: Level) -> Level {
    let Extent { top, bottom, left, right } = Extent::of(&level);
    let new_top = (level.height() - (bottom + 1 - top)) / 2;
    let new_left = (level.width - (right + 1 - left)) / 2;
    // Every square moves on by the same number. Only walls wrap round an edge, which does no harm.
    let count = level.tiles.len();
    let old_corner = top * level.width + left;
    let new_corner = new_top * level.width + new_left;
    let shift = (count + new_corner - old_corner) % count;
    level.tiles.rotate_right(shift);
    for square in &mut level.boxes {
        *square = (*square + shift) % count;
    }
    level.player = (level.player + shift) % count;
    level
}
