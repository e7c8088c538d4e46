//! For tests: exhaustive search that shares nothing with the engines, and random levels to try it on.

use std::collections::VecDeque;
use std::sync::LazyLock;

use proptest::prelude::*;
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use rustc_hash::{FxHashMap, FxHashSet};

use super::level::{Level, Tile};
use super::read::tests::level_of;
use super::write::xsb;

/// A bit for each square that has a box, and the player's square.
type State = (u128, usize);

const STEPS: [(isize, isize); 4] = [(-1, 0), (1, 0), (0, -1), (0, 1)];

/// For each square and each of the [`STEPS`], the floor that lies that way.
fn neighbours(level: &Level) -> Vec<[Option<usize>; 4]> {
    let beside = |square: usize, (down, right): (isize, isize)| {
        let row =
            (square / level.width).checked_add_signed(down).filter(|&row| row < level.height())?;
        let column = (square % level.width)
            .checked_add_signed(right)
            .filter(|&column| column < level.width)?;
        Some(row * level.width + column).filter(|&next| level.tiles[next] != Tile::Wall)
    };
    (0..level.tiles.len()).map(|square| STEPS.map(|way| beside(square, way))).collect()
}

fn start(level: &Level) -> State {
    (level.boxes.iter().map(|square| 1 << square).sum(), level.player)
}

fn goals(level: &Level) -> u128 {
    (0..level.tiles.len())
        .filter(|&square| level.tiles[square] == Tile::Goal)
        .map(|square| 1 << square)
        .sum()
}

fn step(neighbours: &[[Option<usize>; 4]], (boxes, player): State, way: usize) -> Option<State> {
    let ahead = neighbours[player][way]?;
    if boxes >> ahead & 1 == 0 {
        return Some((boxes, ahead));
    }
    let beyond = neighbours[ahead][way]?;
    (boxes >> beyond & 1 == 0).then_some((boxes ^ 1 << ahead ^ 1 << beyond, ahead))
}

/// Each number of moves at which the level can be solved with fewer pushes than at any before.
/// The first entry has the fewest moves and the last the fewest pushes.
pub fn best_plans(level: &Level) -> Vec<(usize, usize)> {
    let (neighbours, goals) = (neighbours(level), goals(level));
    let mut fewest_pushes = FxHashMap::from_iter([(start(level), 0)]);
    let (mut open, mut plans) =
        (VecDeque::from([(start(level), 0, 0)]), Vec::<(usize, usize)>::new());
    while let Some((state, moves, pushes)) = open.pop_front() {
        if plans.last().is_some_and(|plan| plan.1 <= pushes) {
            continue;
        }
        if state.0 & !goals == 0 {
            plans.retain(|plan| plan.0 != moves);
            plans.push((moves, pushes));
        }
        for next in (0..4).filter_map(|way| step(&neighbours, state, way)) {
            let pushes = pushes + usize::from(next.0 != state.0);
            if fewest_pushes.get(&next).is_none_or(|&known| pushes < known) {
                fewest_pushes.insert(next, pushes);
                open.push_back((next, moves + 1, pushes));
            }
        }
    }
    plans
}

/// Whether some play from the start has the boxes and the player on these squares.
pub fn can_reach(level: &Level, boxes: &[usize], player: usize) -> bool {
    let (neighbours, wanted) =
        (neighbours(level), (boxes.iter().map(|square| 1 << square).sum(), player));
    let (mut seen, mut open) = (FxHashSet::default(), vec![start(level)]);
    while let Some(state) = open.pop().filter(|_| !seen.contains(&wanted)) {
        if seen.insert(state) {
            open.extend((0..4).filter_map(|way| step(&neighbours, state, way)));
        }
    }
    seen.contains(&wanted)
}

/// Whether `udlr` solves the level and never comes back to a position.
pub fn solves_without_a_loop(level: &Level, udlr: &str) -> bool {
    let (neighbours, mut trail) = (neighbours(level), vec![start(level)]);
    for letter in udlr.chars() {
        match step(&neighbours, *trail.last().unwrap(), "UDLR".find(letter).unwrap()) {
            Some(next) if !trail.contains(&next) => trail.push(next),
            _ => return false,
        }
    }
    trail.last().unwrap().0 & !goals(level) == 0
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
    Level { width, tiles, boxes, player, horizon: None }
}

/// Most random levels have a box stuck in a corner, so few of those are kept.
fn chosen_level(seed: u64) -> Level {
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
}

/// Choosing a level takes longer than most tests of it, so all tests go through one list. Each
/// level has been through the writer and the reader, as a user's would have.
pub fn levels() -> impl Strategy<Value = Level> {
    static LEVELS: LazyLock<Vec<Level>> = LazyLock::new(|| (0..150).map(chosen_level).collect());
    let turn = std::cell::Cell::new(0);
    Just(()).prop_map(move |()| {
        let level = &LEVELS[turn.replace(turn.get() + 1) % LEVELS.len()];
        assert_eq!(&level_of(&xsb(level)), level);
        level.clone()
    })
}
