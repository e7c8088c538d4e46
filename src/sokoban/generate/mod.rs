//! Makes levels by hill climbing. No formula is involved.
//!
//! A [`backward`] search gives the best level that a [`room`] has, with its shortest plan. The room is
//! then changed a little, again and again, and each change is kept if its level is no worse.

mod backward;
mod design;
mod room;

use std::ops::RangeInclusive;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::level::{Direction, MAX_SIDE};
use super::solve::PlanError;
use crate::grade::Grade;
use crate::sat::Limit;
use backward::Backward;
pub use design::Design;
use room::{MOST_FLOOR, Room, centred};

/// For each box, the work that goes into a level, in positions searched.
const WORK_PER_BOX: usize = 700_000;
/// The generator may work this many times as long to get a level that fits the request.
const PATIENCE: usize = 40;
/// The generator gives up this many times sooner if no room has had a level, as with many boxes.
const LESS_IF_NO_LEVEL: usize = 5;
/// A box costs a change and a few moves, so a level has at least about this many points for each.
const FEWEST_POINTS_PER_BOX: usize = 8;
/// The work of setting a room up and judging its level.
const WORK_PER_ROOM: usize = 3000;
/// The work of judging a level that is then passed over, for each move of its plan.
const WORK_PER_MOVE: usize = 5;
/// The climb starts from the best of this many random rooms.
const FIRST_ROOMS: usize = 8;
/// The climb starts afresh after this many changes with no gain.
const MOST_IDLE_CHANGES: usize = 600;

const ANY_MOVES: RangeInclusive<usize> = 1..=usize::MAX;

pub struct LevelRequest {
    /// The height and the width, with the walls.
    size: [usize; 2],
    boxes: usize,
    moves: RangeInclusive<usize>,
    grade: Option<Grade>,
}

/// Why no level can fit a request.
#[derive(Debug)]
pub enum BadRequest {
    /// Each side is from 3 to [`MAX_SIDE`], and one is at least 5.
    Size,
    /// Each box needs a square and a goal, and a room has at most so much `floor`.
    TooManyBoxes { most: usize, floor: usize },
    /// Each box has to be pushed.
    FewerMovesThanBoxes,
}

/// Why a request that might have been met was not.
#[derive(Debug)]
pub enum NoLevel {
    Failed(PlanError),
    /// The work allowed ran out.
    NotReached,
    /// Every level that turned up is like an earlier one of the batch.
    Repeated,
}

impl From<PlanError> for NoLevel {
    fn from(error: PlanError) -> Self {
        Self::Failed(error)
    }
}

impl LevelRequest {
    /// What is asked for beyond a size and boxes, which give other levels anyway.
    fn wishes(&self) -> Vec<String> {
        let mut wishes = Vec::new();
        if self.moves != ANY_MOVES {
            wishes.push(format!("{}-{} moves", self.moves.start(), self.moves.end()));
        }
        if let Some(grade) = self.grade {
            wishes.push(grade.name().into());
        }
        wishes
    }

    /// Refuses what plainly cannot be had.
    pub fn new(
        size: [usize; 2],
        boxes: usize,
        moves: Option<RangeInclusive<usize>>,
        grade: Option<Grade>,
    ) -> Result<Self, BadRequest> {
        let request = Self { size, boxes, moves: moves.unwrap_or(ANY_MOVES), grade };
        let [height, width] = size;
        let sides = 3..=MAX_SIDE;
        if !sides.contains(&height) || !sides.contains(&width) || height.max(width) < 5 {
            return Err(BadRequest::Size);
        }
        let floor = request.space();
        let most = (floor - 1) / 2;
        if boxes > most {
            return Err(BadRequest::TooManyBoxes { most, floor });
        }
        if *request.moves.end() < boxes {
            return Err(BadRequest::FewerMovesThanBoxes);
        }
        Ok(request)
    }

    /// The most floor that a room can have.
    fn space(&self) -> usize {
        let [height, width] = self.size;
        ((height - 2) * (width - 2)).min(MOST_FLOOR)
    }

    fn fits(&self, design: &Design) -> bool {
        self.moves.contains(&design.plan.moves())
            && self.grade.is_none_or(|grade| design.grade() == grade)
    }

    /// A random limit on one level's points (its difficulty score), as a climb goes as high as it
    /// may. Many climbs stop short of it, and those give the grade's easier levels.
    fn ceiling(&self, rng: &mut ChaCha8Rng) -> Option<usize> {
        let band = design::band(self.grade?)?;
        let lowest = (band.start + band.len() / 4)
            .max(FEWEST_POINTS_PER_BOX * self.boxes)
            .max(self.moves.start().saturating_mul(2));
        Some(rng.random_range(lowest.min(band.end - 1)..band.end))
    }

    /// The most points that the grade allows.
    fn highest_ceiling(&self) -> Option<usize> {
        let band = design::band(self.grade?)?;
        Some(band.end - 1)
    }

    /// The longest level of `room` with at most `ceiling` points, and the work that it took to find.
    fn best_in(
        &self,
        room: &Room,
        ceiling: Option<usize>,
    ) -> Result<(Option<Design>, usize), NoLevel> {
        let most_states = WORK_PER_BOX / 10 * self.boxes.min(20);
        let search = Backward::search(room, *self.moves.end(), most_states);
        let mut work = search.states() + WORK_PER_ROOM;
        for (level, moves) in search.levels() {
            let design = Design::new(level, &moves).map_err(PlanError::WrongPlan)?;
            if ceiling.is_none_or(|ceiling| design.points() <= ceiling) {
                return Ok((Some(design), work));
            }
            work += WORK_PER_MOVE * moves.len();
        }
        Ok((None, work))
    }
}

/// One hill climb: the room that it has got to, and how it has been going.
#[derive(Default)]
struct Climb {
    /// The room whose level has the most merit so far, and that merit.
    top: Option<(Room, isize)>,
    rooms_tried: usize,
    rooms_since_a_gain: usize,
}

impl Climb {
    /// A random room at first, and later the best one with a change.
    fn next_room(&mut self, request: &LevelRequest, rng: &mut ChaCha8Rng) -> Room {
        // Open floor makes the search long and the level easy, so rooms start tight.
        let floor = (10 + 3 * request.boxes + request.space() / 12).min(request.space());
        let most_floor = (floor + floor / 2).min(request.space());
        let room = match &self.top {
            Some((top, _)) if self.rooms_tried >= FIRST_ROOMS => top.changed(most_floor, rng),
            _ => Room::random(request.size, floor, request.boxes, rng),
        };
        self.rooms_tried += 1;
        self.rooms_since_a_gain += 1;
        room
    }

    /// Goes on from `room` if its level is no worse. Taking ties lets the climb cross a plateau.
    fn consider(&mut self, room: Room, merit: isize) {
        let to_beat = match self.top {
            Some((_, top_merit)) => top_merit,
            None => isize::MIN,
        };
        if merit > to_beat {
            self.rooms_since_a_gain = 0;
        }
        if merit >= to_beat {
            self.top = Some((room, merit));
        }
    }
}

/// The same `seed`, number and attempt give the same level. Later attempts climb less, and so vary more.
pub fn generate(
    request: &LevelRequest,
    [seed, index, attempt]: [u64; 3],
    limit: Limit,
) -> Result<Design, NoLevel> {
    let mut rng = ChaCha8Rng::seed_from_u64(crate::seed::mixed(seed, &request.wishes()));
    rng.set_stream((index << 8) | attempt);
    // Each attempt gets a quarter of the work of the one before.
    let enough_work = (WORK_PER_BOX * request.boxes.min(8)) >> (2 * attempt).min(20);
    let most_work = WORK_PER_BOX * PATIENCE * request.boxes.min(6);

    let mut ceiling = request.ceiling(&mut rng);
    let mut climb = Climb::default();
    let mut best: Option<Design> = None;
    let mut work = 0;
    // This rises when some level turns up, and falls when one fits the request.
    let mut allowed_work = most_work / LESS_IF_NO_LEVEL;
    while work < allowed_work {
        limit.check().map_err(PlanError::Stopped)?;
        // No level has fitted in the usual time, and a low ceiling may be why.
        if work > enough_work {
            ceiling = request.highest_ceiling();
        }
        let room = climb.next_room(request, &mut rng);
        let (design, room_work) = request.best_in(&room, ceiling)?;
        work += room_work;
        if let Some(design) = design {
            climb.consider(room, design.merit);
            if request.fits(&design) && best.as_ref().is_none_or(|best| design.merit > best.merit) {
                best = Some(design);
            }
            allowed_work = if best.is_some() { enough_work } else { most_work };
        }
        if climb.rooms_since_a_gain > MOST_IDLE_CHANGES {
            climb = Climb::default();
        }
    }
    let best = best.ok_or(NoLevel::NotReached)?;
    // The plan is played once more, on the level as it is given out.
    let moves: Vec<Direction> = best.plan.directions().collect();
    let design = Design::new(centred(best.level), &moves).map_err(PlanError::WrongPlan)?;
    Ok(design)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::level::Tile;
    use crate::sokoban::oracle::best_plans;
    use crate::sokoban::read::tests::level_of;

    #[test]
    fn each_plan_is_the_shortest_and_no_box_starts_on_a_goal() {
        let request = LevelRequest::new([6, 7], 2, Some(10..=25), None).unwrap();
        for seed in 0..12 {
            let Design { level, plan, .. } =
                generate(&request, [seed, 1, 3], Limit::default()).unwrap();
            assert_eq!(best_plans(&level)[0].moves, plan.moves());
            assert!((10..=25).contains(&plan.moves()));
            assert!(level.boxes.iter().all(|&square| level.tiles[square] == Tile::Floor));
        }
    }

    #[test]
    fn easy_levels_spread_over_their_band_and_use_all_their_floor() {
        let request = LevelRequest::new([7, 7], 2, None, Some(Grade::Easy)).unwrap();
        let mut points = std::collections::BTreeSet::new();
        for index in 0..10 {
            let design = generate(&request, [1, index, 3], Limit::default()).unwrap();
            let Design { level, plan, .. } = &design;
            let mut used = [&level.boxes[..], &[level.player]].concat();
            for (now, _) in plan.frames(level) {
                used.extend(now.boxes);
                used.push(now.player);
            }
            assert!(
                (0..level.tiles.len())
                    .all(|square| (level.tiles[square] != Tile::Wall) == used.contains(&square))
            );
            points.insert(design.points());
        }
        assert!(
            points.len() > 5 && points.first() < Some(&30) && points.last() < Some(&50),
            "{points:?}"
        );
    }

    #[test]
    fn a_level_has_one_outline_however_it_is_turned() {
        let outline = |text: &str, moves: &str| {
            let moves = Vec::from_iter(moves.chars().filter_map(Direction::of_letter));
            Design::new(level_of(text), &moves).unwrap().outline()
        };
        let across = outline("#####\n#@###\n# $.#\n#####\n", "DR");
        assert_eq!(across, outline("#####\n###.#\n###$#\n##@ #\n#####\n", "RU"));
        assert_ne!(across, outline("######\n#@ $.#\n######\n", "RR"));
    }
}
