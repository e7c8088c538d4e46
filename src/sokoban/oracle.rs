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

/// Up, down, left and right, as rows down and columns to the right.
const STEPS: [(isize, isize); 4] = [(-1, 0), (1, 0), (0, -1), (0, 1)];

/// For each square and each of the [`STEPS`], the floor that lies that way.
type Neighbours = Vec<[Option<usize>; 4]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// A bit for each square that has a box.
    boxes: u128,
    player: usize,
}

impl State {
    fn new(boxes: &[usize], player: usize) -> Self {
        Self { boxes: boxes.iter().map(|square| 1 << square).sum(), player }
    }

    fn start(level: &Level) -> Self {
        Self::new(&level.boxes, level.player)
    }

    fn has_box(self, square: usize) -> bool {
        (self.boxes >> square) & 1 == 1
    }

    fn is_solved(self, goals: u128) -> bool {
        self.boxes & !goals == 0
    }

    /// The state after one of the [`STEPS`], if that is legal.
    fn step(self, neighbours: &Neighbours, way: usize) -> Option<Self> {
        let ahead = neighbours[self.player][way]?;
        if !self.has_box(ahead) {
            return Some(Self { boxes: self.boxes, player: ahead });
        }
        let beyond = neighbours[ahead][way]?;
        if self.has_box(beyond) {
            return None;
        }
        Some(Self { boxes: self.boxes ^ (1 << ahead) ^ (1 << beyond), player: ahead })
    }
}

fn neighbours(level: &Level) -> Neighbours {
    let squares = 0..level.tiles.len();
    squares.map(|square| STEPS.map(|step| floor_beside(level, square, step))).collect()
}

/// This does not call [`Level::floor_beside`], so that a mistake in that function would show.
fn floor_beside(level: &Level, square: usize, (down, right): (isize, isize)) -> Option<usize> {
    let row = (square / level.width).checked_add_signed(down)?;
    let column = (square % level.width).checked_add_signed(right)?;
    let next = row * level.width + column;
    if row >= level.height() || column >= level.width || level.tiles[next] == Tile::Wall {
        return None;
    }
    Some(next)
}

/// A bit for each square that is a goal.
fn goals(level: &Level) -> u128 {
    (0..level.tiles.len())
        .filter(|&square| level.tiles[square] == Tile::Goal)
        .map(|square| 1 << square)
        .sum()
}

#[derive(Clone, Copy, Debug)]
pub struct PlanLength {
    pub moves: usize,
    pub pushes: usize,
}

/// The lengths of the plans that trade moves for pushes: each has more moves and fewer pushes than
/// the one before. So the first has the fewest moves, and the last the fewest pushes.
pub fn best_plans(level: &Level) -> Vec<PlanLength> {
    let neighbours = neighbours(level);
    let goals = goals(level);
    let start = State::start(level);
    let mut fewest_pushes = FxHashMap::from_iter([(start, 0)]);
    let mut open = VecDeque::from([(start, 0, 0)]);
    let mut plans: Vec<PlanLength> = Vec::new();
    let mut pushes_to_beat = usize::MAX;
    while let Some((state, moves, pushes)) = open.pop_front() {
        if pushes >= pushes_to_beat {
            continue;
        }
        if state.is_solved(goals) {
            plans.retain(|earlier| earlier.moves != moves);
            plans.push(PlanLength { moves, pushes });
            pushes_to_beat = pushes;
        }
        for way in 0..STEPS.len() {
            let Some(next) = state.step(&neighbours, way) else { continue };
            let pushes = if next.boxes == state.boxes { pushes } else { pushes + 1 };
            if fewest_pushes.get(&next).is_none_or(|&known| pushes < known) {
                fewest_pushes.insert(next, pushes);
                open.push_back((next, moves + 1, pushes));
            }
        }
    }
    plans
}

pub fn is_solvable(level: &Level) -> bool {
    !best_plans(level).is_empty()
}

/// Whether some play from the start has the boxes and the player on these squares.
pub fn can_reach(level: &Level, boxes: &[usize], player: usize) -> bool {
    let wanted = State::new(boxes, player);
    reachable(level).any(|state| state == wanted)
}

/// Each state that some play from the start leads to, once. They are found only as they are asked for.
fn reachable(level: &Level) -> impl Iterator<Item = State> + use<> {
    let neighbours = neighbours(level);
    let mut seen = FxHashSet::default();
    let mut open = vec![State::start(level)];
    std::iter::from_fn(move || {
        while let Some(state) = open.pop() {
            if seen.insert(state) {
                open.extend((0..STEPS.len()).filter_map(|way| state.step(&neighbours, way)));
                return Some(state);
            }
        }
        None
    })
}

/// Whether `udlr` solves the level and never comes back to a position.
pub fn solves_without_a_loop(level: &Level, udlr: &str) -> bool {
    let neighbours = neighbours(level);
    let mut state = State::start(level);
    let mut earlier = Vec::new();
    for letter in udlr.chars() {
        earlier.push(state);
        let way = "UDLR".find(letter).unwrap();
        match state.step(&neighbours, way) {
            Some(next) if !earlier.contains(&next) => state = next,
            _ => return false,
        }
    }
    state.is_solved(goals(level))
}

/// The player's squares in every run of legal moves and waits that solves the level by `horizon`, up to
/// the first time that it is solved.
pub fn winning_runs(level: &Level, horizon: usize) -> Vec<Vec<usize>> {
    let neighbours = neighbours(level);
    let goals = goals(level);
    let mut runs = Vec::new();
    let mut open = vec![(State::start(level), vec![level.player])];
    while let Some((state, squares)) = open.pop() {
        if state.is_solved(goals) {
            runs.push(squares);
        } else if squares.len() <= horizon {
            let moved = (0..STEPS.len()).filter_map(|way| state.step(&neighbours, way));
            for next in moved.chain([state]) {
                open.push((next, [&squares[..], &[next.player]].concat()));
            }
        }
    }
    runs
}

/// Small levels with open edges. Some have spare goals, boxes on goals, or no boxes.
fn random_small_level(rng: &mut ChaCha8Rng) -> Level {
    let height = rng.random_range(2..=5);
    let width = rng.random_range(4..=5);
    let mut squares: Vec<usize> = (0..height * width).collect();
    squares.shuffle(rng);
    let mut tiles = vec![Tile::Floor; squares.len()];
    for _ in 0..rng.random_range(0..=squares.len() / 4) {
        tiles[squares.pop().unwrap()] = Tile::Wall;
    }
    let count = *[0, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 4, 4].choose(rng).unwrap();
    let player = squares[count];
    let mut boxes = squares[..count].to_vec();
    boxes.sort_unstable();
    squares.shuffle(rng);
    let goals = if rng.random_ratio(1, 4) { count + 1 } else { count };
    for &square in &squares[..goals] {
        tiles[square] = Tile::Goal;
    }
    Level { width, tiles, boxes, player, horizon: None }
}

/// A small level, solvable two times in three. Most random levels are dull, with a box stuck in a
/// corner or fewer than two boxes, so few of those are kept.
fn small_level(seed: u64) -> Level {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let wants_a_plan = rng.random_ratio(2, 3);
    loop {
        let level = random_small_level(&mut rng);
        let is_solvable_alone = |square| is_solvable(&with_one_box(&level, square));
        let is_dull = level.boxes.len() < 2 || !level.boxes.iter().copied().all(is_solvable_alone);
        let is_kept = !is_dull || rng.random_ratio(1, 200);
        if is_kept && is_solvable(&level) == wants_a_plan {
            return as_read(&level);
        }
    }
}

fn with_one_box(level: &Level, square: usize) -> Level {
    Level { boxes: vec![square], ..level.clone() }
}

/// The level after it has been through the writer and the reader, as a user's would have.
fn as_read(level: &Level) -> Level {
    let read = level_of(&xsb(level));
    assert_eq!(&read, level);
    read
}

/// Levels of up to 5x5. Choosing one takes longer than most tests of it, so all tests share them.
pub fn small_levels() -> &'static [Level] {
    static LEVELS: LazyLock<Vec<Level>> = LazyLock::new(|| (0..150).map(small_level).collect());
    &LEVELS
}

/// The [`small_levels`], one after another.
pub fn levels() -> impl Strategy<Value = Level> {
    let turn = std::cell::Cell::new(0);
    Just(()).prop_map(move |()| {
        let levels = small_levels();
        let level = &levels[turn.get() % levels.len()];
        turn.set(turn.get() + 1);
        level.clone()
    })
}

/// A level of 6x6 to 8x8 squares, not counting a border, with inner walls and two or three boxes.
///
/// Each box alone can be pushed to a goal of its own. So if there is no plan, that is because the
/// boxes and the player get in each other's way, which it takes an engine to prove.
pub fn large_level(seed: u64) -> Level {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let count = rng.random_range(2..=3);
    loop {
        let Room { mut level, mut floor } = random_large_room(&mut rng);
        floor.retain(|&square| square != level.player);
        floor.shuffle(&mut rng);
        for square in floor {
            let Some(&goal) = possible_goals(&level, square).choose(&mut rng) else { continue };
            level.tiles[goal] = Tile::Goal;
            level.boxes.push(square);
            if level.boxes.len() == count {
                level.boxes.sort_unstable();
                return level;
            }
        }
    }
}

struct Room {
    /// The level has no boxes or goals yet.
    level: Level,
    /// The squares that the player can walk to.
    floor: Vec<usize>,
}

fn random_large_room(rng: &mut ChaCha8Rng) -> Room {
    const LEAST_FLOOR: usize = 28;
    loop {
        let height = rng.random_range(6..=8);
        let width = rng.random_range(6..=8);
        // With fewer walls, the boxes would have too many places to be for exhaustive search.
        let random_tile = |_| if rng.random_ratio(1, 3) { Tile::Wall } else { Tile::Floor };
        let mut tiles: Vec<Tile> = (0..height * width).map(random_tile).collect();
        let player = rng.random_range(0..tiles.len());
        tiles[player] = Tile::Floor;
        let room = Level { width, tiles, boxes: Vec::new(), player, horizon: None };
        let floor: Vec<usize> = reachable(&room).map(|state| state.player).collect();
        if floor.len() >= LEAST_FLOOR {
            return Room { level: room, floor };
        }
    }
}

/// The squares that are no goal yet, and to which a box alone can be pushed from `start`.
fn possible_goals(level: &Level, start: usize) -> Vec<usize> {
    let mut visited = 0;
    for state in reachable(&with_one_box(level, start)) {
        visited |= state.boxes;
    }
    (0..level.tiles.len())
        .filter(|&square| (visited >> square) & 1 == 1)
        .filter(|&square| square != start && level.tiles[square] != Tile::Goal)
        .collect()
}

/// Counts the cases that a check was made on, so that a test cannot pass by skipping them all.
#[derive(Default)]
pub struct Tally {
    cases: usize,
}

impl Tally {
    pub fn count(&mut self) {
        self.cases += 1;
    }

    #[track_caller]
    pub fn assert_at_least(&self, least: usize) {
        assert!(
            self.cases >= least,
            "only {} cases were checked, of the {least} wanted",
            self.cases
        );
    }
}

/// Prints each of `levels` as its turn comes. So a failed test's output ends with its level.
pub fn announced(levels: &[Level]) -> impl Iterator<Item = &Level> {
    levels.iter().inspect(|level| println!("{}", xsb(level)))
}
