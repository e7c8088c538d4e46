//! A generated level, how hard it is, and how well made it looks.

use std::ops::Range;

use super::room::Extent;
use crate::grade::Grade;
use crate::sokoban::level::{Direction, Level, Tile};
use crate::sokoban::plan::CheckedPlan;
use crate::sokoban::write::xsb;

/// *Points* score a level's difficulty: 1 for each move, and this many for each change of box.
const POINTS_PER_CHANGE: usize = 5;
/// The points at which each grade starts.
const GRADES: [usize; 4] = [0, 50, 110, 180];
/// A longer walk between two pushes is only tedious.
const LONGEST_FAIR_WALK: usize = 9;
/// A longer walk to the first push is tedious too.
const LONGEST_FIRST_WALK: usize = 3;
/// What a level's merit loses for each tedious move, and for each square of corridor.
const COST_OF_TEDIUM: usize = 2;
const COST_OF_CORRIDOR: usize = 4;

pub struct Design {
    pub level: Level,
    /// A plan with the fewest moves.
    pub plan: CheckedPlan,
    /// How often the plan turns to another box. The first push counts.
    pub changes: usize,
    /// The points, less what dull walks and corridors cost.
    pub merit: isize,
}

impl Design {
    /// Walls up the floor that the plan does not use. That takes plans away, so it stays the shortest.
    pub fn new(mut level: Level, moves: &[Direction]) -> Result<Self, String> {
        let plan = CheckedPlan::checked(&level, moves)?;
        let Usage { is_walked, holds_a_box, changes, tedious_moves } = Usage::of(&level, &plan);
        for (square, tile) in level.tiles.iter_mut().enumerate() {
            if !is_walked[square] && !holds_a_box[square] {
                *tile = Tile::Wall;
            }
        }
        let corridors = (0..level.tiles.len())
            .filter(|&square| is_walked[square] && !holds_a_box[square])
            .filter(|&square| is_narrow(&level, square))
            .count();
        let points = moves.len() + POINTS_PER_CHANGE * changes;
        let cost = COST_OF_TEDIUM * tedious_moves + COST_OF_CORRIDOR * corridors;
        Ok(Self { level, plan, changes, merit: points as isize - cost as isize })
    }

    pub fn points(&self) -> usize {
        self.plan.moves() + POINTS_PER_CHANGE * self.changes
    }

    pub fn grade(&self) -> Grade {
        let grades_reached = GRADES.iter().filter(|&&least| least <= self.points()).count();
        Grade::ALL[grades_reached - 1]
    }

    /// A text that is the same for two levels if one is the other moved, turned or mirrored.
    pub fn outline(&self) -> String {
        let Extent { top, bottom, left, right } = Extent::of(&self.level);
        let text = xsb(&self.level);
        let lines: Vec<&str> = text.lines().collect();
        let mut rows: Vec<Vec<u8>> =
            lines[top..=bottom].iter().map(|line| line.as_bytes()[left..=right].to_vec()).collect();
        // Flipping and transposing by turns goes through all eight symmetries of a square.
        let mut views = Vec::new();
        for _ in 0..4 {
            rows.reverse();
            views.push(joined(&rows));
            rows = transposed(&rows);
            views.push(joined(&rows));
        }
        views.into_iter().min().unwrap_or_default()
    }
}

/// How a plan uses its level.
struct Usage {
    /// For each square, whether the player is ever on it.
    is_walked: Vec<bool>,
    /// For each square, whether a box is ever on it.
    holds_a_box: Vec<bool>,
    /// As [`Design::changes`].
    changes: usize,
    /// The moves by which its walks are too long.
    tedious_moves: usize,
}

impl Usage {
    fn of(level: &Level, plan: &CheckedPlan) -> Self {
        let mut is_walked = vec![false; level.tiles.len()];
        let mut holds_a_box = vec![false; level.tiles.len()];
        is_walked[level.player] = true;
        for &square in &level.boxes {
            holds_a_box[square] = true;
        }
        let mut changes = 0;
        let mut tedious_moves = 0;
        let mut last_pushed = None;
        let mut walk = 0;
        for (now, pushed) in plan.frames(level) {
            is_walked[now.player] = true;
            if let Some(number) = pushed {
                holds_a_box[now.boxes[number]] = true;
                if pushed != last_pushed {
                    changes += 1;
                }
                last_pushed = pushed;
                walk = 0;
            } else {
                walk += 1;
                let fair =
                    if last_pushed.is_none() { LONGEST_FIRST_WALK } else { LONGEST_FAIR_WALK };
                if walk > fair {
                    tedious_moves += 1;
                }
            }
        }
        Self { is_walked, holds_a_box, changes, tedious_moves }
    }
}

fn transposed(rows: &[Vec<u8>]) -> Vec<Vec<u8>> {
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

fn joined(rows: &[Vec<u8>]) -> String {
    String::from_utf8_lossy(&rows.join(&b'\n')).into_owned()
}

/// The points that a level of this grade may have. `None` if they have no end.
pub fn band(grade: Grade) -> Option<Range<usize>> {
    let start = GRADES[grade as usize];
    let end = *GRADES.get(grade as usize + 1)?;
    Some(start..end)
}

/// Whether the square is in no 2x2 block of floor.
fn is_narrow(level: &Level, square: usize) -> bool {
    use Direction::{Down, Left, Right, Up};
    for (along, across) in [(Up, Left), (Up, Right), (Down, Left), (Down, Right)] {
        if let Some(next) = level.floor_beside(square, along)
            && level.floor_beside(next, across).is_some()
            && level.floor_beside(square, across).is_some()
        {
            return false;
        }
    }
    true
}
