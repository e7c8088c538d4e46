//! For tests: exhaustive search that shares nothing with the engines, and random levels to try it on.

use std::collections::{BTreeSet, HashMap, VecDeque};

use proptest::prelude::*;
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use super::level::{Level, Tile};

type Square = (isize, isize);
type State = (BTreeSet<Square>, Square);
const STEPS: [Square; 4] = [(-1, 0), (1, 0), (0, -1), (0, 1)];

fn tile(level: &Level, (row, column): Square) -> Tile {
    let inside =
        (0..level.height() as isize).contains(&row) && (0..level.width as isize).contains(&column);
    if inside { level.tiles[row as usize * level.width + column as usize] } else { Tile::Wall }
}

fn start(level: &Level) -> State {
    let at = |square: usize| ((square / level.width) as isize, (square % level.width) as isize);
    (level.boxes.iter().map(|&square| at(square)).collect(), at(level.player))
}

fn step(level: &Level, (boxes, (row, column)): &State, (down, right): Square) -> Option<State> {
    let (ahead, beyond) = ((row + down, column + right), (row + 2 * down, column + 2 * right));
    let mut boxes = boxes.clone();
    let is_stuck =
        boxes.remove(&ahead) && (tile(level, beyond) == Tile::Wall || !boxes.insert(beyond));
    (tile(level, ahead) != Tile::Wall && !is_stuck).then_some((boxes, ahead))
}

/// Each number of moves at which the level can be solved with fewer pushes than at any before.
/// The first entry has the fewest moves and the last the fewest pushes.
pub fn best_plans(level: &Level) -> Vec<(usize, usize)> {
    let mut fewest_pushes = HashMap::from([(start(level), 0)]);
    let (mut open, mut plans) =
        (VecDeque::from([(start(level), 0, 0)]), Vec::<(usize, usize)>::new());
    while let Some((state, moves, pushes)) = open.pop_front() {
        if plans.last().is_some_and(|plan| plan.1 <= pushes) {
            continue;
        }
        if state.0.iter().all(|&square| tile(level, square) == Tile::Goal) {
            plans.retain(|plan| plan.0 != moves);
            plans.push((moves, pushes));
        }
        for next in STEPS.into_iter().filter_map(|way| step(level, &state, way)) {
            let pushes = pushes + usize::from(next.0 != state.0);
            if fewest_pushes.get(&next).is_none_or(|&known| pushes < known) {
                fewest_pushes.insert(next.clone(), pushes);
                open.push_back((next, moves + 1, pushes));
            }
        }
    }
    plans
}

/// Whether `udlr` solves the level and never comes back to a position.
pub fn solves_without_a_loop(level: &Level, udlr: &str) -> bool {
    let mut trail = vec![start(level)];
    for letter in udlr.chars() {
        match step(level, trail.last().unwrap(), STEPS["UDLR".find(letter).unwrap()]) {
            Some(next) if !trail.contains(&next) => trail.push(next),
            _ => return false,
        }
    }
    trail.last().unwrap().0.iter().all(|&square| tile(level, square) == Tile::Goal)
}

/// Small levels with open edges. Some have spare goals, boxes on goals, or no boxes.
fn random_level(rng: &mut ChaCha8Rng) -> Level {
    let (height, width) = (rng.random_range(2..=5), rng.random_range(4..=5));
    let mut squares: Vec<usize> = (0..height * width).collect();
    squares.shuffle(rng);
    let mut tiles = vec![Tile::Floor; squares.len()];
    for _ in 0..rng.random_range(0..=squares.len() / 4) {
        tiles[squares.pop().unwrap()] = Tile::Wall;
    }
    let count = *[0, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 4, 4].choose(rng).unwrap();
    let (player, mut boxes) = (squares[count], squares[..count].to_vec());
    boxes.sort_unstable();
    squares.shuffle(rng);
    let goals = count + usize::from(rng.random_ratio(1, 4));
    squares[..goals].iter().for_each(|&square| tiles[square] = Tile::Goal);
    Level { width, tiles, boxes, player }
}

/// Most random levels have a box stuck in a corner, so few of those are kept.
pub fn levels() -> impl Strategy<Value = Level> {
    any::<u64>().prop_map(|seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let wants_a_plan = rng.random_ratio(2, 3);
        loop {
            let level = random_level(&mut rng);
            let alone = |&square: &usize| {
                !best_plans(&Level { boxes: vec![square], ..level.clone() }).is_empty()
            };
            let is_dull = level.boxes.len() < 2 || !level.boxes.iter().all(alone);
            let is_kept = !is_dull || rng.random_ratio(1, 200);
            if is_kept && best_plans(&level).is_empty() != wants_a_plan {
                return level;
            }
        }
    })
}
