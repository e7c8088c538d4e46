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
        let (mut square, mut heading, mut carved) =
            (height / 2 * width + width / 2, Direction::Up, 0);
        while carved < floor {
            carved +=
                usize::from(std::mem::replace(&mut room.tiles[square], Tile::Floor) == Tile::Wall);
            if rng.random_ratio(2, 5) {
                heading = Direction::ALL[rng.random_range(0..4)];
            }
            square = Some(room.beside(square, heading))
                .filter(|&next| room.is_within_the_border(next))
                .unwrap_or(square);
        }
        room.floor().sample(rng, goals).for_each(|&square| room.tiles[square] = Tile::Goal);
        room
    }

    /// The room with a goal moved, or a square beside the floor opened, or one walled up.
    pub fn changed(&self, most_floor: usize, rng: &mut impl Rng) -> Self {
        let (mut room, floor) = (self.clone(), self.floor());
        for _ in 0..rng.random_range(1..=2) {
            let square = floor[rng.random_range(0..floor.len())];
            let next = self.beside(square, Direction::ALL[rng.random_range(0..4)]);
            match (room.tiles[square], room.tiles[next]) {
                (Tile::Goal, _) => room.tiles.swap(square, floor[rng.random_range(0..floor.len())]),
                (_, Tile::Wall)
                    if self.is_within_the_border(next)
                        && room.floor().len() < most_floor
                        && rng.random_ratio(3, 4) =>
                {
                    room.tiles[next] = Tile::Floor
                }
                (_, Tile::Goal) => room.tiles.swap(square, next),
                _ => room.tiles[square] = Tile::Wall,
            }
        }
        room
    }

    pub fn floor(&self) -> Vec<usize> {
        (0..self.tiles.len()).filter(|&square| self.tiles[square] != Tile::Wall).collect()
    }

    /// `square` is within the border.
    pub fn beside(&self, square: usize, direction: Direction) -> usize {
        [square - self.width, square + self.width, square - 1, square + 1][direction as usize]
    }

    fn is_within_the_border(&self, square: usize) -> bool {
        (1..self.tiles.len() / self.width - 1).contains(&(square / self.width))
            && (1..self.width - 1).contains(&(square % self.width))
    }
}

/// The first and last row, and the first and last column, that have floor.
pub fn extent(level: &Level) -> [[usize; 2]; 2] {
    let floor = (0..level.tiles.len()).filter(|&square| level.tiles[square] != Tile::Wall);
    [0, 1].map(|axis| {
        let places = floor.clone().map(|square| level.position(square)[axis] - 1);
        [places.clone().min(), places.max()].map(Option::unwrap_or_default)
    })
}

/// The level with its floor in the middle of its walls.
pub fn centred(mut level: Level) -> Level {
    let ([[top, bottom], [left, right]], count) = (extent(&level), level.tiles.len());
    let corner = (level.height() - 1 + top - bottom) / 2 * level.width
        + (level.width - 1 + left - right) / 2;
    let shift = (count + corner - (top * level.width + left)) % count;
    level.tiles.rotate_right(shift);
    level
        .boxes
        .iter_mut()
        .chain([&mut level.player])
        .for_each(|square| *square = (*square + shift) % count);
    level
}
