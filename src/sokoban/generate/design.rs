//! A generated level, how hard it is, and how well made it looks.

use std::ops::Range;

use super::room::extent;
use crate::grade::Grade;
use crate::sokoban::level::{Direction, Level, Tile};
use crate::sokoban::plan::CheckedPlan;

/// What one change of box adds to a level's points. A move adds 1.
const POINTS_PER_CHANGE: usize = 5;
/// The points at which each grade starts.
const GRADES: [usize; 4] = [0, 50, 110, 180];
/// A longer walk between two pushes is only tedious.
const LONGEST_FAIR_WALK: usize = 9;

pub struct Design {
    pub level: Level,
    /// It has the fewest moves.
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
        let (mut is_walked, mut holds_a_box) =
            (vec![false; level.tiles.len()], vec![false; level.tiles.len()]);
        is_walked[level.player] = true;
        level.boxes.iter().for_each(|&square| holds_a_box[square] = true);
        let (mut changes, mut last, mut walk, mut tedium) = (0, None, 0, 0);
        for (now, pushed) in plan.frames(&level) {
            is_walked[now.player] = true;
            walk = if pushed.is_some() { 0 } else { walk + 1 };
            tedium += usize::from(walk > LONGEST_FAIR_WALK || (last.is_none() && walk > 3));
            if let Some(number) = pushed {
                holds_a_box[now.boxes[number]] = true;
                changes += usize::from(last.replace(number) != pushed);
            }
        }
        (0..level.tiles.len())
            .filter(|&square| !is_walked[square] && !holds_a_box[square])
            .for_each(|square| level.tiles[square] = Tile::Wall);
        let corridors = (0..level.tiles.len())
            .filter(|&square| {
                is_walked[square] && !holds_a_box[square] && is_narrow(&level, square)
            })
            .count();
        let merit = (moves.len() + POINTS_PER_CHANGE * changes) as isize
            - (2 * tedium + 4 * corridors) as isize;
        Ok(Self { level, plan, changes, merit })
    }

    pub fn points(&self) -> usize {
        self.plan.moves() + POINTS_PER_CHANGE * self.changes
    }

    pub fn grade(&self) -> Grade {
        Grade::ALL[GRADES.partition_point(|&least| least <= self.points()) - 1]
    }

    /// A text that is the same for two levels if one is the other moved, turned or mirrored.
    pub fn outline(&self) -> String {
        let (level, [[top, bottom], [left, right]]) = (&self.level, extent(&self.level));
        let text = crate::sokoban::write::xsb(level);
        let mut rows: Vec<Vec<u8>> = text
            .lines()
            .skip(top)
            .take(bottom + 1 - top)
            .map(|row| row.as_bytes()[left..=right].to_vec())
            .collect();
        let views = (0..8).map(|view| {
            if view % 2 == 0 {
                rows.reverse();
            } else {
                rows = (0..rows[0].len())
                    .map(|column| rows.iter().map(|row| row[column]).collect())
                    .collect();
            }
            String::from_utf8_lossy(&rows.join(&b'\n')).into_owned()
        });
        views.min().unwrap_or_default()
    }
}

/// The points that a level of this grade may have. `None` if they have no end.
pub fn band(grade: Grade) -> Option<Range<usize>> {
    Some(GRADES[grade as usize]..*GRADES.get(grade as usize + 1)?)
}

/// Whether the square is in no 2x2 block of floor.
fn is_narrow(level: &Level, square: usize) -> bool {
    use Direction::{Down, Left, Right, Up};
    [(Up, Left), (Up, Right), (Down, Left), (Down, Right)].into_iter().all(|(along, across)| {
        let far =
            level.floor_beside(square, along).and_then(|next| level.floor_beside(next, across));
        far.and(level.floor_beside(square, across)).is_none()
    })
}
