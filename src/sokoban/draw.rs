//! A level as a picture that plays its plan in a loop. On paper it shows the start.

use super::level::{Level, Tile};
use super::plan::CheckedPlan;
use crate::draw::booklet::{Sheet, in_words};
use crate::draw::key::{self, KeyEntry};
use crate::draw::{Colour, Drawing, Mark, Motion, Pen, Point, WHITE};

const CELL: f64 = 32.0;
const SECONDS_PER_MOVE: f64 = 0.2;
/// The pause at each end, in moves.
const PAUSE: usize = 5;
const RED: Colour = Colour(0xc01c28);

/// Walls are pale, so that a page can be photocopied.
fn tile(corner: Point, is_wall: bool) -> Mark {
    let (fill, edge) =
        if is_wall { (Colour(0xdadde1), Colour(0x55606e)) } else { (WHITE, Colour(0xd0d0d0)) };
    Mark::Rectangle { corner, size: (CELL, CELL), fill, pen: Some(Pen::square(edge, 1.0)) }
}

fn a_box(fill: Colour, edge: Colour) -> Mark {
    Mark::Rectangle {
        corner: (5.0, 5.0),
        size: (22.0, 22.0),
        fill,
        pen: Some(Pen::round(edge, 2.5)),
    }
}

fn usual_box() -> Mark {
    // Dark enough to be told from a wall in grey.
    a_box(Colour(0xd9a04a), Colour(0x5c3a0c))
}

fn player() -> Mark {
    Mark::Circle {
        centre: (CELL / 2.0, CELL / 2.0),
        radius: 11.0,
        fill: Colour(0x1a5fb4),
        pen: None,
    }
}

fn goal((x, y): Point) -> Mark {
    Mark::Circle {
        centre: (x + CELL / 2.0, y + CELL / 2.0),
        radius: 5.0,
        fill: WHITE,
        pen: Some(Pen::round(RED, 2.5)),
    }
}

fn entries() -> Vec<KeyEntry> {
    let entry = |mark: Mark, words: &str| KeyEntry {
        sample: Some(Drawing { marks: vec![mark], width: CELL, height: CELL }),
        words: words.into(),
    };
    vec![
        entry(player(), "Player: each move is one square up, down, left or right (u, d, l or r)."),
        entry(usual_box(), "Box: the player pushes one at a time, and cannot pull."),
        entry(goal((0.0, 0.0)), "Goal: the level is solved when every box is on a goal."),
        entry(tile((0.0, 0.0), true), "Wall: neither the player nor a box can enter it."),
    ]
}

/// The boxes on the `stuck` squares are marked.
pub fn with_key(level: &Level, plan: Option<&CheckedPlan>, stuck: &[usize]) -> Drawing {
    key::below(drawing(level, plan, stuck), &entries())
}

/// The squares that matter, and the walls that touch them. Deeper walls are left out.
fn shown_squares(level: &Level) -> Vec<usize> {
    let (mut matters, width) = (level.inside(), level.width);
    level.boxes.iter().for_each(|&square| matters[square] = true);
    let matters = |square: usize| matters[square] || level.tiles[square] == Tile::Goal;
    let near = |at: usize, end: usize| at.saturating_sub(1)..end.min(at + 2);
    let touches = |square: usize| {
        near(square / width, level.height())
            .any(|row| near(square % width, width).any(|column| matters(row * width + column)))
    };
    (0..level.tiles.len())
        .filter(|&square| matters(square) || (level.tiles[square] == Tile::Wall && touches(square)))
        .collect()
}

fn drawing(level: &Level, plan: Option<&CheckedPlan>, stuck: &[usize]) -> Drawing {
    let mut shown = shown_squares(level);
    let span = |along: &dyn Fn(&usize) -> usize| {
        (shown.iter().map(along).min().unwrap_or(0), shown.iter().map(along).max().unwrap_or(0) + 1)
    };
    let ((left, right), (top, bottom)) =
        (span(&|square| square % level.width), span(&|square| square / level.width));
    let corner = |square: usize| {
        ((square % level.width - left) as f64 * CELL, (square / level.width - top) as f64 * CELL)
    };
    // Walls come last, so that their edges are whole.
    let is_wall = |square: usize| level.tiles[square] == Tile::Wall;
    shown.sort_by_key(|&square| is_wall(square));
    let mut marks =
        Vec::from_iter(shown.iter().map(|&square| tile(corner(square), is_wall(square))));

    // For each box and then the player, the moves after which it is on a square.
    let mut tracks: Vec<Vec<(usize, usize)>> =
        level.boxes.iter().chain([&level.player]).map(|&square| vec![(0, square)]).collect();
    let moves = plan.map_or(0, CheckedPlan::moves);
    for (time, (now, pushed)) in (PAUSE + 1..).zip(plan.iter().flat_map(|plan| plan.frames(level)))
    {
        let moved = pushed.map(|number| (number, now.boxes[number]));
        for (number, square) in moved.into_iter().chain([(level.boxes.len(), now.player)]) {
            let (since, from) = tracks[number][tracks[number].len() - 1];
            tracks[number].extend((since < time - 1).then_some((time - 1, from)));
            tracks[number].push((time, square));
        }
    }
    for (number, track) in tracks.iter().enumerate() {
        let shape = if stuck.contains(&track[0].1) {
            let cross = vec![vec![(8.0, 8.0), (24.0, 24.0)], vec![(24.0, 8.0), (8.0, 24.0)]];
            vec![a_box(Colour(0xf4a6a0), RED), Mark::Lines(cross, Pen::round(RED, 2.0))]
        } else if number < level.boxes.len() {
            vec![usual_box()]
        } else {
            vec![player()]
        };
        let motion = motion(track, moves + 2 * PAUSE, corner);
        marks.push(Mark::Group { origin: corner(track[0].1), scale: 1.0, marks: shape, motion });
    }

    // Goals are drawn last, so that they show on whatever stands there.
    let goals = shown.iter().filter(|&&square| level.tiles[square] == Tile::Goal);
    marks.extend(goals.map(|&square| goal(corner(square))));
    Drawing { marks, width: (right - left) as f64 * CELL, height: (bottom - top) as f64 * CELL }
}

fn motion(
    track: &[(usize, usize)],
    length: usize,
    corner: impl Fn(usize) -> Point,
) -> Option<Motion> {
    let [_, .., (_, last)] = *track else { return None };
    let stop = |&(time, square): &(usize, usize)| (time as f64 / length as f64, corner(square));
    Some(Motion {
        seconds: length as f64 * SECONDS_PER_MOVE,
        stops: track.iter().chain(&[(length, last)]).map(stop).collect(),
    })
}

/// `result` is a plan, or the words that stand in its place.
pub fn sheet(number: usize, level: &Level, result: Result<&CheckedPlan, &str>) -> Sheet {
    let puzzle = drawing(level, None, &[]);
    let answer = match result {
        Ok(plan) => {
            let heading = format!(
                "Moves, row by row: {}. Pushes, in capitals: {}.",
                plan.moves(),
                plan.pushes()
            );
            in_words(&heading, &plan.lurd(), Some(&puzzle))
        }
        Err(words) => in_words(words, "", Some(&puzzle)),
    };
    Sheet { number, title: None, grade: None, note: String::new(), key: entries(), puzzle, answer }
}
