//! A level as a picture that plays its plan in a loop. On paper it shows the start.

use std::ops::Range;

use super::LegalMoves;
use super::level::{Level, Tile};
use super::plan::CheckedPlan;
use crate::draw::booklet::{Sheet, in_words};
use crate::draw::key::{self, KeyEntry};
use crate::draw::{Colour, Drawing, Mark, Motion, Pen, Point, WHITE, Waypoint};

/// The side of a square, in the units of a drawing.
const CELL: f64 = 32.0;
const SECONDS_PER_MOVE: f64 = 0.2;
/// The pause before the plan and after it, counted in moves.
const PAUSE: usize = 5;
const RED: Colour = Colour(0xc01c28);

/// Walls are pale, so that a page can be photocopied.
fn wall(corner: Point) -> Mark {
    tile(corner, Colour(0xdadde1), Colour(0x55606e))
}

fn floor(corner: Point) -> Mark {
    tile(corner, WHITE, Colour(0xd0d0d0))
}

fn tile(corner: Point, fill: Colour, edge: Colour) -> Mark {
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

/// A red box that is crossed out.
fn stuck_box() -> Vec<Mark> {
    let cross = vec![vec![(8.0, 8.0), (24.0, 24.0)], vec![(24.0, 8.0), (8.0, 24.0)]];
    vec![a_box(Colour(0xf4a6a0), RED), Mark::Lines(cross, Pen::round(RED, 2.0))]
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

fn entry(mark: Mark, words: &str) -> KeyEntry {
    let sample = Drawing { marks: vec![mark], width: CELL, height: CELL };
    KeyEntry { sample: Some(sample), words: words.into() }
}

fn key_entries() -> Vec<KeyEntry> {
    vec![
        entry(player(), "Player: each move is one square up, down, left or right (u, d, l or r)."),
        entry(usual_box(), "Box: the player pushes one at a time, and cannot pull."),
        entry(goal((0.0, 0.0)), "Goal: the level is solved when every box is on a goal."),
        entry(wall((0.0, 0.0)), "Wall: neither the player nor a box can enter it."),
    ]
}

/// The level with its key under it. The boxes on the `stuck` squares are crossed out.
pub fn with_key(level: &Level, plan: Option<&LegalMoves>, stuck: &[usize]) -> Drawing {
    key::below(drawing(level, plan, stuck), &key_entries())
}

/// The squares that are inside the level or have a box or a goal, and the walls that touch them.
fn shown_squares(level: &Level) -> Vec<usize> {
    let mut matters = level.inside();
    for &square in &level.boxes {
        matters[square] = true;
    }
    for (square, &tile) in level.tiles.iter().enumerate() {
        if tile == Tile::Goal {
            matters[square] = true;
        }
    }
    let mut shown = Vec::new();
    for (square, &tile) in level.tiles.iter().enumerate() {
        if matters[square] || (tile == Tile::Wall && touches(level, square, &matters)) {
            shown.push(square);
        }
    }
    shown
}

/// Whether any of the 3x3 squares round `square` is marked.
fn touches(level: &Level, square: usize, is_marked: &[bool]) -> bool {
    let row = square / level.width;
    let column = square % level.width;
    for near_row in row.saturating_sub(1)..level.height().min(row + 2) {
        for near_column in column.saturating_sub(1)..level.width.min(column + 2) {
            if is_marked[near_row * level.width + near_column] {
                return true;
            }
        }
    }
    false
}

/// The rows and columns of a level that are in its picture.
struct View {
    level_width: usize,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl View {
    /// The smallest view that has all of `squares`.
    fn of(level: &Level, squares: &[usize]) -> Self {
        Self {
            level_width: level.width,
            rows: span(squares.iter().map(|square| square / level.width)),
            columns: span(squares.iter().map(|square| square % level.width)),
        }
    }

    /// Where the top left corner of `square` is drawn.
    fn corner(&self, square: usize) -> Point {
        let column = square % self.level_width - self.columns.start;
        let row = square / self.level_width - self.rows.start;
        (column as f64 * CELL, row as f64 * CELL)
    }
}

/// The shortest range that has all of `numbers`.
fn span(numbers: impl Iterator<Item = usize> + Clone) -> Range<usize> {
    let least = numbers.clone().min().unwrap_or(0);
    let most = numbers.max().unwrap_or(0);
    least..most + 1
}

fn drawing(level: &Level, plan: Option<&LegalMoves>, stuck: &[usize]) -> Drawing {
    let shown = shown_squares(level);
    let view = View::of(level, &shown);
    let mut marks = Vec::new();

    // Walls come after the floor, so that their edges are whole.
    for &square in shown.iter().filter(|&&square| level.tiles[square] != Tile::Wall) {
        marks.push(floor(view.corner(square)));
    }
    for &square in shown.iter().filter(|&&square| level.tiles[square] == Tile::Wall) {
        marks.push(wall(view.corner(square)));
    }

    let duration = plan.map_or(0, LegalMoves::moves) + 2 * PAUSE;
    let tracks = tracks(level, plan);
    for track in &tracks.boxes {
        let shape = if stuck.contains(&track.start()) { stuck_box() } else { vec![usual_box()] };
        marks.push(track.animate(shape, duration, &view));
    }
    marks.push(tracks.player.animate(vec![player()], duration, &view));

    // Goals are drawn last, so that they show on whatever stands there.
    for &square in shown.iter().filter(|&&square| level.tiles[square] == Tile::Goal) {
        marks.push(goal(view.corner(square)));
    }
    let width = view.columns.len() as f64 * CELL;
    let height = view.rows.len() as f64 * CELL;
    Drawing { marks, width, height }
}

/// The tracks of everything that can move.
struct Tracks {
    boxes: Vec<Track>,
    player: Track,
}

/// Plays `plan`, and notes when each box and the player arrive on each square.
fn tracks(level: &Level, plan: Option<&LegalMoves>) -> Tracks {
    let mut boxes: Vec<Track> = level.boxes.iter().map(|&square| Track::new(square)).collect();
    let mut player = Track::new(level.player);
    if let Some(plan) = plan {
        for (index, (now, pushed)) in plan.frames(level).enumerate() {
            let time = PAUSE + 1 + index;
            if let Some(number) = pushed {
                boxes[number].arrive(time, now.boxes[number]);
            }
            player.arrive(time, now.player);
        }
    }
    Tracks { boxes, player }
}

/// Where a box or the player goes. It glides from each keyframe to the next.
struct Track {
    keyframes: Vec<Keyframe>,
}

#[derive(Clone, Copy)]
struct Keyframe {
    /// The time, counted in moves.
    time: usize,
    square: usize,
}

impl Track {
    fn new(square: usize) -> Self {
        Self { keyframes: vec![Keyframe { time: 0, square }] }
    }

    fn start(&self) -> usize {
        self.keyframes[0].square
    }

    fn last(&self) -> Keyframe {
        self.keyframes[self.keyframes.len() - 1]
    }

    /// Stays put until one move before `time`, and then glides to `square`.
    fn arrive(&mut self, time: usize, square: usize) {
        let last = self.last();
        if last.time < time - 1 {
            self.keyframes.push(Keyframe { time: time - 1, square: last.square });
        }
        self.keyframes.push(Keyframe { time, square });
    }

    /// `shape`, going along this track once in every `duration` moves.
    fn animate(&self, shape: Vec<Mark>, duration: usize, view: &View) -> Mark {
        let motion = self.motion(duration, view);
        Mark::Group { origin: view.corner(self.start()), scale: 1.0, marks: shape, motion }
    }

    /// The animation of this track. `None` if the box or player never moves.
    fn motion(&self, duration: usize, view: &View) -> Option<Motion> {
        if self.keyframes.len() == 1 {
            return None;
        }
        let mut stops = Vec::new();
        for keyframe in &self.keyframes {
            let time = keyframe.time as f64 / duration as f64;
            stops.push(Waypoint { time, place: view.corner(keyframe.square) });
        }
        stops.push(Waypoint { time: 1.0, place: view.corner(self.last().square) });
        Some(Motion { seconds: duration as f64 * SECONDS_PER_MOVE, stops })
    }
}

/// One level's sheet. `result` is its plan, or the words to show if there is no plan.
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
    Sheet {
        number,
        identity: format!("{level:?}"),
        title: None,
        grade: None,
        technique: None,
        note: String::new(),
        key: key_entries(),
        puzzle,
        answer,
    }
}
